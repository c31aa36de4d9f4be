package study

import "slices"

// The fields that every range depends on.
var (
	Confidence = &Field{Flag: "confidence", Label: "Confidence", Quantity: Share, Advanced: true,
		Help:   "level of every range and reserve (default 0.95)",
		valid:  probability(),
		number: func(s *Settings) **float64 { return &s.Uncertainty.Confidence }}
	Resamples = &Field{Flag: "resamples", Label: "Draws", Advanced: true,
		Help:    "parameter draws behind the ranges; 0 turns ranges off (default 2000)",
		valid:   whole(0, 100_000),
		integer: func(s *Settings) **int { return &s.Uncertainty.Resamples }}
	Seed = &Field{Flag: "seed", Label: "Seed", Advanced: true,
		Help:    "seed of the random draws (default 1)",
		valid:   whole(0, 1<<53),
		integer: func(s *Settings) **int { return &s.Uncertainty.Seed }}
)

// The fields of the life model.
var (
	FitMethod = &Field{Flag: "method", Label: "Estimation", Advanced: true,
		Help:    "how parameters are estimated",
		Choices: []Choice{{"mle", "Maximum likelihood"}, {"rrx", "Rank regression on X"}, {"rry", "Rank regression on Y"}},
		choice:  func(s *Settings) *string { return &s.Model.Method }}
	FitRanks = &Field{Flag: "ranks", Label: "Median ranks", Advanced: true, Needs: "rank regression",
		Help:    "median ranks for rank regression",
		Choices: []Choice{{"exact", "Exact"}, {"benard", "Benard's"}},
		choice:  func(s *Settings) *string { return &s.Model.Ranks }}
	FitBounds = &Field{Flag: "bounds", Label: "Bounds", Advanced: true,
		Help:    "how confidence bounds are found",
		Choices: []Choice{{"likelihood", "Likelihood ratio"}, {"fisher", "Fisher matrix"}},
		choice:  func(s *Settings) *string { return &s.Model.Bounds }}
	FitAt = &Field{Flag: "at", Label: "Reliability at age", Quantity: Age,
		Help:  "ages at which to give the reliability",
		valid: positive(),
		list:  func(s *Settings) *[]float64 { return &s.Model.At }}
)

// The fields of the model-free life estimate.
var (
	SurvivalAt = &Field{Flag: "at", Label: "Age", Quantity: Age,
		Help:  "ages at which to give the share failed (default: every step)",
		valid: nonNegative(),
		list:  func(s *Settings) *[]float64 { return &s.Survival.At }}
	SurvivalMethod = &Field{Flag: "method", Label: "Estimator",
		Help: "estimator; interval data default to turnbull",
		Choices: []Choice{{KaplanMeier, "Kaplan-Meier"}, {"nelson-aalen", "Nelson-Aalen"},
			{"turnbull", "Turnbull"}, {lifeTable, "Life table"}},
		choice: func(s *Settings) *string { return &s.Survival.Method }}
	Breaks = &Field{Flag: "breaks", Label: "Interval edges", Quantity: Age, Needs: "the life-table method",
		Help:  "edges of the life table's intervals (default: round ages)",
		valid: nonNegative(),
		list:  func(s *Settings) *[]float64 { return &s.Survival.Breaks }}
	Withdrawals = &Field{Flag: "withdrawals", Label: "Withdrawals fall", Needs: "the life-table method",
		Help:    "where in a life table's interval the suspensions fall",
		Choices: []Choice{{"middle", "In the middle"}, {"start", "At the start"}, {"end", "At the end"}},
		choice:  func(s *Settings) *string { return &s.Survival.Withdrawals }}
)

// The methods of computing or estimating a renewal function, beside
// KaplanMeier and Empirical.
const (
	automatic   = "auto"
	xieRS       = "rs"
	asymptotic  = "asymptotic"
	lifeTable   = "life-table"
	frees       = "frees"
	freesLinear = "frees-linear"
	freesSmooth = "frees-smooth"
)

// The fields of the renewal function.
var (
	RenewalAt = &Field{Flag: "at", Label: "Time", Quantity: Age,
		Help:  "times at which to give M and V (default: round times over a few lives)",
		valid: nonNegative(),
		list:  func(s *Settings) *[]float64 { return &s.Renewal.At }}
	RenewalMethod = &Field{Flag: "method", Label: "Method",
		Help: "how M and V are found",
		Choices: []Choice{{automatic, "Life model"}, {xieRS, "Life model, Xie's RS"}, {asymptotic, "Life model, asymptote"},
			{KaplanMeier, "Kaplan-Meier"}, {lifeTable, "Life table"}, {Empirical, "Empirical (Grübel-Pitts)"},
			{frees, "Frees"}, {freesLinear, "Frees, linear"}, {freesSmooth, "Frees, smooth"}},
		choice: func(s *Settings) *string { return &s.Renewal.Method }}
	Step = &Field{Flag: "step", Label: "Grid step", Quantity: Age, Needs: "the rs method",
		Help:   "grid step of the rs method",
		valid:  positive(),
		number: func(s *Settings) **float64 { return &s.Renewal.Step }}
	Terms = &Field{Flag: "terms", Label: "Terms", Needs: "the Frees and empirical methods",
		Help:    "terms of the Frees sum (default: all)",
		valid:   whole(1, 1_000_000),
		integer: func(s *Settings) **int { return &s.Renewal.Terms }}
	RenewalStart = &Field{Flag: "start", Label: "First item", Advanced: true, Needs: "the auto and kaplan-meier methods",
		Help:    "state of the item in place at time 0",
		Choices: []Choice{{"new", "New, or of a known age"}, {"steady", "Steady state"}},
		choice:  func(s *Settings) *string { return &s.Renewal.Start }}
	FirstAge = &Field{Flag: "age", Label: "Age of first item", Quantity: Age, Advanced: true, Needs: "the auto and kaplan-meier methods, with a start that is not steady",
		Help:   "age of the item in place at time 0 (default 0)",
		valid:  nonNegative(),
		number: func(s *Settings) **float64 { return &s.Renewal.Age }}
)

// The fields of the warranty.
var (
	Period = &Field{Flag: "period", Label: "Warranty period", Quantity: Age,
		Help:  "warranty periods; the summary is for the first",
		valid: positive(),
		list:  func(s *Settings) *[]float64 { return &s.Warranty.Periods }}
	WarrantyPolicy = &Field{Flag: "policy", Label: "Policy",
		Help: "what the customer gets at a failure",
		Choices: []Choice{{"replace", "Free replacement"}, {"repair", "Free repair"}, {"minimal-repair", "Minimal repair"},
			{"renewing", "Renewing replacement"}, {"pro-rata", "Pro-rata rebate"}, {"combined", "Combined rebate"}},
		choice: func(s *Settings) *string { return &s.Warranty.Policy }}
	UnitCost = &Field{Flag: "unit-cost", Label: "Unit cost", Quantity: Money,
		Help:   "cost of making one unit",
		valid:  nonNegative(),
		number: func(s *Settings) **float64 { return &s.Warranty.UnitCost }}
	ClaimCost = &Field{Flag: "claim-cost", Label: "Claim cost", Quantity: Money,
		Help:   "cost of one repair or claim",
		valid:  nonNegative(),
		number: func(s *Settings) **float64 { return &s.Warranty.ClaimCost }}
	Price = &Field{Flag: "price", Label: "Price", Quantity: Money,
		Help:   "selling price of one unit",
		valid:  positive(),
		number: func(s *Settings) **float64 { return &s.Warranty.Price }}
	FreePeriod = &Field{Flag: "free-period", Label: "Full rebate until", Quantity: Age, Needs: "the combined policy",
		Help:   "age up to which the combined policy refunds the full price (default: a quarter of the period)",
		valid:  nonNegative(),
		number: func(s *Settings) **float64 { return &s.Warranty.FreePeriod }}
	Units = &Field{Flag: "units", Label: "Units sold",
		Help:    "units that the reserve covers",
		valid:   whole(1, 1_000_000_000),
		integer: func(s *Settings) **int { return &s.Warranty.Units }}
	Discount = &Field{Flag: "discount", Label: "Yearly discount rate", Quantity: Share, Advanced: true,
		Help:   "yearly discount rate, such as 0.08; needs a unit of time",
		valid:  valid{0, 1, false, "from 0 to 1 (that is, 0% to 100%)"},
		number: func(s *Settings) **float64 { return &s.Warranty.Discount }}
	Budget = &Field{Flag: "budget", Label: "Budget per unit", Quantity: Money, Advanced: true,
		Help:   "warranty budget per unit, to find the longest period it allows",
		valid:  positive(),
		number: func(s *Settings) **float64 { return &s.Warranty.Budget }}
	ExtendTo = &Field{Flag: "extend-to", Label: "Extend to", Quantity: Age, Advanced: true,
		Help:   "longer period whose extra cost to give (default: half as long again)",
		valid:  positive(),
		number: func(s *Settings) **float64 { return &s.Warranty.ExtendTo }}
)

// The fields of planned replacement.
var (
	PlannedCost = &Field{Flag: "cost-planned", Label: "Planned cost", Quantity: Money,
		Help:   "cost of one planned replacement",
		valid:  positive(),
		number: func(s *Settings) **float64 { return &s.Replace.PlannedCost }}
	FailureCost = &Field{Flag: "cost-failure", Label: "Failure cost", Quantity: Money,
		Help:   "whole cost of one failure, with the replacement and the downtime",
		valid:  positive(),
		number: func(s *Settings) **float64 { return &s.Replace.FailureCost }}
	ReplacePolicy = &Field{Flag: "schedule", Label: "Schedule",
		Help: "the schedule that the summary is for",
		Choices: []Choice{{"block", "Block: all at set times"}, {"age", "Age: each at a set age"},
			{"minimal-repair", "Minimal repair between"}},
		choice: func(s *Settings) *string { return &s.Replace.Policy }}
	ReplaceAt = &Field{Flag: "at", Label: "Present interval", Quantity: Age,
		Help:  "intervals to cost; the first is taken as your present one",
		valid: positive(),
		list:  func(s *Settings) *[]float64 { return &s.Replace.At }}
)

// The fields of the spares stock.
var (
	Horizon = &Field{Flag: "horizon", Label: "Horizon", Quantity: Age,
		Help:   "time that the stock must last",
		valid:  positive(),
		number: func(s *Settings) **float64 { return &s.Spares.Horizon }}
	Fleet = &Field{Flag: "fleet", Label: "Fleet size",
		Help:    "positions in service (default: the units still running, else all units in the data, else 1)",
		valid:   whole(1, 1_000_000_000),
		integer: func(s *Settings) **int { return &s.Spares.Fleet }}
	Service = &Field{Flag: "service", Label: "Service level", Quantity: Share,
		Help:   "chance that the stock suffices (default 0.95)",
		valid:  probability(),
		number: func(s *Settings) **float64 { return &s.Spares.Service }}
	SparesStart = &Field{Flag: "start", Label: "Fleet starts",
		Help:    "state of the fleet at time 0",
		Choices: []Choice{{"new", "New"}, {"steady", "In steady state"}, {"current", "At the ages in the data"}},
		choice:  func(s *Settings) *string { return &s.Spares.Start }}
	SpareCost = &Field{Flag: "spare-cost", Label: "Cost of a spare", Quantity: Money,
		Help:   "cost of one spare (default: the unit cost)",
		valid:  nonNegative(),
		number: func(s *Settings) **float64 { return &s.Spares.SpareCost }}
	BlockInterval = &Field{Flag: "block-interval", Label: "Block interval", Quantity: Age, Advanced: true,
		Help:   "time between planned replacements of the whole fleet, which also use spares",
		valid:  positive(),
		number: func(s *Settings) **float64 { return &s.Spares.BlockInterval }}
)

// Fields returns every setting that an analysis reads, apart from the choice
// of data and of life model.
func (a Analysis) Fields() []*Field {
	ranges := []*Field{Confidence, Resamples, Seed}
	switch a {
	case FitAnalysis:
		return slices.Concat([]*Field{FitAt, FitMethod, FitRanks, FitBounds}, ranges)
	case SurvivalAnalysis:
		return slices.Concat([]*Field{SurvivalMethod, SurvivalAt, Breaks, Withdrawals}, ranges)
	case RenewalAnalysis:
		return slices.Concat([]*Field{RenewalAt, RenewalMethod, Step, Terms, Breaks, Withdrawals, RenewalStart, FirstAge}, ranges)
	case WarrantyAnalysis:
		return slices.Concat([]*Field{Period, WarrantyPolicy, FreePeriod, UnitCost, ClaimCost, Price, Units, Discount, Budget, ExtendTo, RepairModel}, ranges)
	case ReplaceAnalysis:
		return slices.Concat([]*Field{PlannedCost, FailureCost, ReplacePolicy, ReplaceAt, RepairModel}, ranges)
	case SparesAnalysis:
		return slices.Concat([]*Field{Horizon, Fleet, Service, SparesStart, SpareCost, BlockInterval}, ranges)
	case ForecastAnalysis:
		return slices.Concat([]*Field{ForecastPeriods, PeriodLength, ForecastWarranty, FutureSales, ClaimCost, FirstFailuresOnly, RepeatsInChart, BacktestPeriods}, ranges)
	case HistoryAnalysis:
		return slices.Concat([]*Field{HistoryAt}, ranges)
	case SnapshotAnalysis:
		return slices.Concat(snapshotFields(), ranges)
	case PlanAnalysis:
		return planFields()
	default:
		return nil
	}
}

// UsesModel reports whether an analysis rests on the chosen life model.
func (a Analysis) UsesModel(s Settings) bool {
	switch a {
	case InspectAnalysis, SurvivalAnalysis:
		return false
	case RenewalAnalysis:
		return usesFamily(RenewalMethod.Chosen(s).Value)
	case SnapshotAnalysis:
		return s.Snapshot.Method != ordinate
	}
	return true
}

// FieldsInUse returns those of an analysis's fields that matter under the
// present settings.
func (a Analysis) FieldsInUse(s Settings) []*Field {
	return slices.DeleteFunc(a.Fields(), func(f *Field) bool { return !a.uses(f, s) })
}

func (a Analysis) uses(f *Field, s Settings) bool {
	method := RenewalMethod.Chosen(s).Value
	switch f {
	case FitRanks:
		return FitMethod.Chosen(s).Value != "mle"
	case Breaks, Withdrawals:
		return a == SurvivalAnalysis && s.Survival.Method == lifeTable || a == RenewalAnalysis && method == lifeTable
	case Step:
		return method == xieRS
	case Terms:
		return slices.Contains([]string{frees, freesLinear, freesSmooth, Empirical}, method)
	case RenewalStart:
		return method == automatic || method == KaplanMeier
	case FirstAge:
		return a.uses(RenewalStart, s) && s.Renewal.Start != "steady"
	case RepairModel:
		return a == ReplaceAnalysis || s.Warranty.Policy == "minimal-repair"
	case PlanTerms:
		return planUsesTerms(s)
	case FreePeriod:
		return s.Warranty.Policy == "combined"
	default:
		return true
	}
}
