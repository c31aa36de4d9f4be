package forecast

import (
	"time"

	"relkit/analysis/claims"
	"relkit/internal/base/numeric"
	"relkit/internal/page"
	"relkit/policy"
)

// claimsJSON is what a forecast says of the liability. A member that does not apply is null, or an empty list.
type claimsJSON struct {
	Margin      number           `json:"margin"`
	Unreported  *predictionJSON  `json:"unreported"`
	Unsold      *unsoldJSON      `json:"unsold"`
	Lots        []lotGroupJSON   `json:"lots"`
	Parts       []partJSON       `json:"parts"`
	Corrections []correctionJSON `json:"corrections"`
	RollForward *rollJSON        `json:"roll_forward"`
	Record      *recordJSON      `json:"record"`
}

type unsoldJSON struct {
	Units number `json:"units"`
	predictionJSON
}

type lotGroupJSON struct {
	Name       string         `json:"name"`
	Part       *string        `json:"part"`
	Lots       []string       `json:"lots"`
	Units      number         `json:"units"`
	Claims     number         `json:"claims"`
	Baseline   bool           `json:"baseline"`
	Current    bool           `json:"current"`
	Ratio      page.RangeJSON `json:"ratio"`
	ExcessCost number         `json:"excess_cost"`
}

type partJSON struct {
	Name        string            `json:"name"`
	Claims      int               `json:"claims"`
	Paid        number            `json:"paid"`
	Dist        string            `json:"dist"`
	Params      map[string]number `json:"params"`
	Outstanding predictionJSON    `json:"outstanding"`
	Reserve     number            `json:"reserve"`
}

type correctionJSON struct {
	Name string `json:"name"`
	Cost number `json:"cost"`
}

type rollJSON struct {
	Since       string `json:"since"`
	Opening     number `json:"opening"`
	NewUnits    number `json:"new_units"`
	CostPerUnit number `json:"cost_per_unit"`
	Added       number `json:"added"`
	Reported    number `json:"reported"`
	Change      number `json:"change"`
	Closing     number `json:"closing"`
}

type recordJSON struct {
	AsOf          string     `json:"as_of"`
	Covered       int        `json:"covered"`
	Goodwill      int        `json:"goodwill"`
	NoSale        int        `json:"no_sale"`
	BeforeSale    int        `json:"before_sale"`
	Delay         *lagJSON   `json:"delay"`
	Wait          *lagJSON   `json:"wait"`
	DistanceLimit number     `json:"distance_limit"`
	Usage         *usageJSON `json:"usage"`
	Season        []float64  `json:"season"`
}

// lagJSON is in the unit of the ages.
type lagJSON struct {
	Mean   number `json:"mean"`
	Median number `json:"median"`
	P90    number `json:"p90"`
}

type usageJSON struct {
	Median number `json:"median"`
	Sigma  number `json:"sigma"`
}

func (r *Result) claimsJSON() claimsJSON {
	money := func(multiple float64) number { return number(r.claimCost.Times(multiple).Value) }
	j := claimsJSON{Margin: number(r.margin().Value),
		Corrections: numeric.Map(r.bridge, func(s policy.BridgeStep) correctionJSON {
			return correctionJSON{corrections[s.Correction].key, money(s.Cost)}
		}),
		Lots: numeric.Map(r.lotGroups(), func(g lotGroup) lotGroupJSON {
			names := r.lotNames()
			return lotGroupJSON{g.name, page.Optional(g.part), numeric.Map(g.Lots, func(lot int) string { return names[lot] }), number(g.units),
				number(g.claims), g.Baseline, g.Current, page.RangeOf(g.ratio), money(g.excess)}
		}),
		Parts: numeric.Map(r.pareto(), func(p part) partJSON {
			family := r.claims.parts.Fits.Fits[0].Family
			return partJSON{p.Name, p.Count(), money(p.paid), family.Name, page.ByParameter(family, p.parameters),
				predictionOf(r, p.Amount.Claims, p.Cost), money(p.Reserve)}
		})}
	if roll := r.roll; roll != nil {
		lines := r.rollLines()
		j.RollForward = &rollJSON{roll.since.Format(time.DateOnly), number(lines.opening.Value), number(roll.NewUnits), money(roll.CostPerUnit),
			number(lines.added.Value), money(roll.Reported), number(lines.change.Value), number(lines.closing.Value)}
	}
	if c := r.claims; c != nil {
		j.Record = recordOf(c)
		if r.hasReserve() {
			j.Unreported = new(predictionOf(r, c.Unreported.Claims, c.Unreported.Cost))
			j.Unsold = &unsoldJSON{number(c.unsold), predictionOf(r, c.Unsold.Claims, c.Unsold.Cost)}
		}
	}
	return j
}

func recordOf(c *claimsProspect) *recordJSON {
	record, l := c.record(), c.ledger()
	lagOf := func(lag *claims.Lag) *lagJSON {
		if lag == nil {
			return nil
		}
		within := func(share float64) number { return number(float64(lag.Quantile(share)) / l.Ticks()) }
		return &lagJSON{number(lag.Mean() / l.Ticks()), within(0.5), within(0.9)}
	}
	j := &recordJSON{AsOf: l.Calendar.Name(l.AsOf), Covered: c.cause.Count(), Goodwill: record.TooOld.Claims + record.TooFar.Claims,
		NoSale: l.NoSale.Claims, BeforeSale: l.BeforeSale.Claims, Delay: lagOf(record.Delay), Wait: lagOf(record.Wait),
		DistanceLimit: page.None()}
	if l.Calendar.Dated() && !l.Calendar.Yearless {
		j.AsOf = lastDay(l.Calendar, l.AsOf).Format(time.DateOnly)
	}
	if limit := record.Terms.DistanceLimit; limit > 0 {
		j.DistanceLimit, j.Usage = number(limit), &usageJSON{number(c.cause.Usage.Median), number(c.cause.Usage.Sigma)}
	}
	if record.Season != nil {
		j.Season = record.Season.Levels
	}
	return j
}
