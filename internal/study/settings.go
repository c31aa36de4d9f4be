package study

import (
	"strings"

	"relkit/analysis/dist"
	"relkit/analysis/life"
)

// Settings are the user's choices. Nil and empty mean "not set": the analysis
// then picks a value that suits the data.
type Settings struct {
	// Currency is a symbol or code; empty means "$".
	Currency    string              `json:"currency,omitempty"`
	Model       ModelSettings       `json:"model,omitzero"`
	Claims      ClaimsSettings      `json:"claims,omitzero"`
	Uncertainty UncertaintySettings `json:"uncertainty,omitzero"`
	Survival    SurvivalSettings    `json:"survival,omitzero"`
	Renewal     RenewalSettings     `json:"renewal,omitzero"`
	History     HistorySettings     `json:"history,omitzero"`
	Warranty    WarrantySettings    `json:"warranty,omitzero"`
	Replace     ReplaceSettings     `json:"replace,omitzero"`
	Spares      SparesSettings      `json:"spares,omitzero"`
	Forecast    ForecastSettings    `json:"forecast,omitzero"`
	Snapshot    SnapshotSettings    `json:"snapshot,omitzero"`
	Plan        PlanSettings        `json:"plan,omitzero"`
	Parts       PartsSettings       `json:"parts,omitzero"`
}

// ModelSettings choose the units to analyse and their life model.
type ModelSettings struct {
	// Group keeps only the units of one group.
	Group string `json:"group,omitempty"`
	// Mode keeps one failure mode; the others become suspensions.
	Mode string `json:"mode,omitempty"`
	// Dist is a family's name, KaplanMeier, Empirical or CompetingRisks;
	// empty means the recommended family.
	Dist  string      `json:"dist,omitempty"`
	Fixed []Parameter `json:"fixed,omitempty"`
	// ShapeRange, if set, holds the two ends of what is known of the Weibull's shape.
	ShapeRange []float64 `json:"shape_range,omitempty"`
	Method     string    `json:"method,omitempty"`
	Ranks      string    `json:"ranks,omitempty"`
	Bounds     string    `json:"bounds,omitempty"`
	// At lists ages at which to report the reliability.
	At []float64 `json:"at,omitempty"`
}

// Choose names another life model, and drops what was known only of the last.
func (m *ModelSettings) Choose(name string) {
	m.Dist, m.Fixed = name, nil
	if !m.MayBeWeibull() {
		m.ShapeRange = nil
	}
}

// MayBeWeibull reports whether the model named, if any, can take a ShapeRange.
func (m *ModelSettings) MayBeWeibull() bool {
	name := strings.TrimSpace(m.Dist)
	return name == "" || strings.EqualFold(name, dist.WeibullFamily.Name)
}

// The life models that are not a single family.
const (
	KaplanMeier    = "kaplan-meier"
	Empirical      = "empirical"
	CompetingRisks = "competing-risks"
)

// Parameter is a parameter that the user has fixed.
type Parameter struct {
	Name  string  `json:"name"`
	Value float64 `json:"value"`
}

// ClaimsSettings say what sales and claims lists do not. They bear on the life, and so on every page.
type ClaimsSettings struct {
	DistanceLimit *float64 `json:"distance_limit,omitempty"`
	// Usage is the median distance a year.
	Usage        *float64 `json:"usage,omitempty"`
	UsageSigma   *float64 `json:"usage_sigma,omitempty"`
	Delay        *float64 `json:"delay,omitempty"`
	Wait         *float64 `json:"wait,omitempty"`
	Lots         string   `json:"lots,omitempty"`
	DesignChange string   `json:"design_change,omitempty"`
	Season       bool     `json:"season,omitempty"`
}

// UncertaintySettings control every range.
type UncertaintySettings struct {
	Confidence *float64 `json:"confidence,omitempty"`
	Resamples  *int     `json:"resamples,omitempty"`
	Seed       *int     `json:"seed,omitempty"`
}

// SurvivalSettings are the inputs of the model-free life estimate.
type SurvivalSettings struct {
	At          []float64 `json:"at,omitempty"`
	Method      string    `json:"method,omitempty"`
	Breaks      []float64 `json:"breaks,omitempty"`
	Withdrawals string    `json:"withdrawals,omitempty"`
}

// RenewalSettings are the inputs of the renewal function.
type RenewalSettings struct {
	At     []float64 `json:"at,omitempty"`
	Method string    `json:"method,omitempty"`
	Step   *float64  `json:"step,omitempty"`
	Terms  *int      `json:"terms,omitempty"`
	// Start is "new" or "steady"; Age is that of the item first in place.
	Start string   `json:"start,omitempty"`
	Age   *float64 `json:"age,omitempty"`
}

// HistorySettings are the inputs of the fleet history.
type HistorySettings struct {
	At []float64 `json:"at,omitempty"`
	// RepairModel says what the minimal-repair policies use for an event log.
	RepairModel string `json:"repair_model,omitempty"`
}

// WarrantySettings are the inputs of the warranty cost.
type WarrantySettings struct {
	Periods    []float64 `json:"periods,omitempty"`
	Policy     string    `json:"policy,omitempty"`
	UnitCost   *float64  `json:"unit_cost,omitempty"`
	ClaimCost  *float64  `json:"claim_cost,omitempty"`
	Price      *float64  `json:"price,omitempty"`
	FreePeriod *float64  `json:"free_period,omitempty"`
	Discount   *float64  `json:"discount,omitempty"`
	Units      *int      `json:"units,omitempty"`
	Budget     *float64  `json:"budget,omitempty"`
	ExtendTo   *float64  `json:"extend_to,omitempty"`
	// One of these is the second limit: the one that the life is not measured in.
	DistanceLimit *float64 `json:"distance_limit,omitempty"`
	TimeLimit     *float64 `json:"time_limit,omitempty"`
}

// ReplaceSettings are the inputs of planned replacement.
type ReplaceSettings struct {
	PlannedCost *float64  `json:"cost_planned,omitempty"`
	FailureCost *float64  `json:"cost_failure,omitempty"`
	Policy      string    `json:"policy,omitempty"`
	At          []float64 `json:"at,omitempty"`
}

// SparesSettings are the inputs of the spares stock.
type SparesSettings struct {
	Horizon       *float64 `json:"horizon,omitempty"`
	Fleet         *int     `json:"fleet,omitempty"`
	Service       *float64 `json:"service,omitempty"`
	Start         string   `json:"start,omitempty"`
	BlockInterval *float64 `json:"block_interval,omitempty"`
	SpareCost     *float64 `json:"spare_cost,omitempty"`
	AgeInterval   *float64 `json:"age_interval,omitempty"`
	LeadTime      *float64 `json:"lead_time,omitempty"`
	Measure       string   `json:"service_measure,omitempty"`
}

// ForecastSettings are the inputs of the returns forecast. Its cost per claim
// is the warranty's.
type ForecastSettings struct {
	Periods           *int      `json:"periods,omitempty"`
	PeriodLength      *float64  `json:"period_length,omitempty"`
	Warranty          *float64  `json:"warranty,omitempty"`
	Future            []float64 `json:"future,omitempty"`
	FirstFailuresOnly bool      `json:"first_failures_only,omitempty"`
	RepeatsInChart    bool      `json:"repeats_in_chart,omitempty"`
	Backtest          *int      `json:"backtest,omitempty"`
	Inflation         *float64  `json:"inflation,omitempty"`
	// Since is the date from which to roll the liability forward.
	Since          string   `json:"since,omitempty"`
	OpeningBalance *float64 `json:"opening_balance,omitempty"`
}

// SnapshotSettings are the inputs of life estimation from recurrence times.
type SnapshotSettings struct {
	Kind        string            `json:"kind,omitempty"`
	Method      string            `json:"method,omitempty"`
	Horizon     *float64          `json:"horizon,omitempty"`
	Transitions *life.Transitions `json:"transitions,omitempty"`
}

// PlanSettings are the inputs of the test planner.
type PlanSettings struct {
	Schemes   []string  `json:"schemes,omitempty"`
	At        []float64 `json:"at,omitempty"`
	Runs      *int      `json:"runs,omitempty"`
	Method    string    `json:"method,omitempty"`
	Terms     *int      `json:"terms,omitempty"`
	Precision *float64  `json:"precision,omitempty"`
	// Units and Failures size the schemes that give no size of their own.
	Units             *int `json:"units,omitempty"`
	Failures          *int `json:"failures,omitempty"`
	CompareEstimators bool `json:"compare_estimators,omitempty"`
}
