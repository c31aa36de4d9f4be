package layout

import (
	"relkit/analysis/life"
	"relkit/importers/internal/detect"
	"relkit/importers/internal/grid"
	"relkit/importers/internal/role"
	"relkit/importers/internal/table"
)

var totals = Spec{detect.Shape{
	Name: "totals", Label: "Running time and number of failures", Row: detect.Tally,
	Needed: []role.Role{role.Time, role.FailedCount}, Optional: []role.Role{role.Asset, role.Group, role.AgeUnit},
	Matches: (*detect.Draft).LooksLikeTotals, Settle: (*detect.Draft).SettleTotals,
}, readTotals}

// readTotals spreads each row's failures evenly over its time. That gives the likelihood of a constant rate, and of no other life.
func readTotals(r *reading) error {
	time, failed := r.One(role.Time), r.One(role.FailedCount)
	r.SettleUnit()
	r.Note("Totals do not say when each failure came, so they give a constant failure rate and cannot show wear-out.")
	return r.walk(func(index int, row *grid.Row) *table.Fault {
		running, f := r.Age(time, index, row)
		if f != nil {
			return f
		}
		failures, f := r.Units(failed, row)
		switch {
		case f != nil:
			return f
		case failures == 0:
			if table.Missing(failed.In(row)) {
				r.Tally(index, "with no number of failures was read as having none")
			}
			r.record(index, row, life.Suspended(running, 1))
		case running == 0:
			return time.Fault("is no running time in which to fail")
		default:
			r.record(index, row, life.Failed(running/float64(failures), failures))
		}
		return nil
	})
}
