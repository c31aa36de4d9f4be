package inspect

import (
	"slices"
	"time"

	"relkit/analysis/claims"
	"relkit/analysis/life"
	"relkit/internal/view"
)

// claimsTable lists the claims as they were joined to their sales.
func claimsTable(l *claims.Ledger) *view.Table {
	type claim = claims.Claim
	t := &view.Table{Title: "Data", Long: true}
	date := func(title string, tick func(claim) int) {
		t.Columns = append(t.Columns, view.Texts(title, l.Claims, func(c claim) string {
			if l.Calendar.Unit == life.Day && l.Calendar.Dated() {
				return l.Calendar.Start(tick(c)).Format(time.DateOnly)
			}
			return l.Calendar.Name(tick(c))
		}))
	}
	if l.Waits {
		date("Ship date", func(c claim) int { return c.Shipped })
	}
	date("Sale date", func(c claim) int { return c.Sold })
	date("Repair date", func(c claim) int { return c.Repaired })
	if l.HasDelays() {
		date("Reported date", func(c claim) int { return c.Reported })
	}
	if slices.ContainsFunc(l.Claims, func(c claim) bool { return c.Count > 1 }) {
		t.Columns = append(t.Columns, view.Numbers("Count", view.Count, l.Claims, func(c claim) float64 { return float64(c.Count) }))
	}
	if l.HasDistances() {
		distance := view.Format{Notation: view.Exact, Unit: l.DistanceUnit.Plural()}
		t.Columns = append(t.Columns, view.Numbers("Odometer", distance, l.Claims, func(c claim) float64 { return c.Distance }))
	}
	if len(l.Parts) > 0 {
		t.Columns = append(t.Columns, view.Texts("Part", l.Claims, func(c claim) string { return label(l.Parts, int32(c.Part)) }))
	}
	if l.HasCosts() {
		t.Columns = append(t.Columns, view.Numbers("Cost each", view.Format{Notation: view.Exact}, l.Claims, func(c claim) float64 {
			return c.Cost
		}))
	}
	return t
}
