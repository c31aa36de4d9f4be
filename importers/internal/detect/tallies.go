package detect

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"relkit/importers/internal/role"
	"relkit/importers/internal/table"
	"relkit/importers/internal/value"
	"relkit/importers/internal/words"
)

// LooksLikeTotals reports a running time beside a number of failures, for each of some assets or periods.
func (d *Draft) LooksLikeTotals() (bool, error) {
	time, failed := d.totalsColumns()
	if time == nil || failed == nil || failed.Binary() || d.Has(role.Status, role.SuspendedCount, role.Removed, role.Start, role.End) {
		return false, nil
	}
	// Ages that are listed in order, with a count beside each, are grouped lives.
	inOrder := time.Rises == time.Numbers-1
	named := slices.ContainsFunc(d.Columns, func(c *table.Column) bool {
		mayName := AssetRank(c) >= AssetLikely || c.Calendar() || callsParts(c) && !c.Numeric()
		names := AssetRank(c) >= AssetCertain || !inOrder && mayName
		return c.Distinct() == c.Filled && names
	})
	return named || d.HoldsQuotient(time, failed, 0.9999), nil
}

func (d *Draft) totalsColumns() (time, failed *table.Column) {
	counts := slices.DeleteFunc(d.All(role.FailedCount), func(c *table.Column) bool { return !c.Whole() })
	return firstBest(d.All(role.Time), func(c *table.Column) int { return value.OneIf(AgeRank(c) == RankTime) }), cmp.Or(counts...)
}

// HoldsQuotient reports a column that is so closely correlated with the time divided by the failures, as a mean time between them is.
func (p *Plan) HoldsQuotient(time, failed *table.Column, closely float64) bool {
	quotient := slices.Clone(p.Numbers(time))
	for i, n := range p.Numbers(failed) {
		quotient[i] /= n
		if n == 0 {
			quotient[i] = math.NaN()
		}
	}
	return slices.ContainsFunc(p.Columns, func(c *table.Column) bool {
		return c != time && c.Numeric() && c.Numbers > 4 && p.Numbers(c).Correlation(quotient) > closely
	})
}

// SettleTotals keeps the running time, the failures and their labels.
func (d *Draft) SettleTotals() error {
	if !d.Has(role.FailedCount) {
		d.Recast(role.Count, role.FailedCount)
	}
	time, failed := d.totalsColumns()
	d.keepOnly(role.Time, time)
	d.keepOnly(role.FailedCount, failed)
	d.settleLabels()
	if err := d.fill([]role.Role{role.FailedCount, role.Time}); err != nil {
		return err
	}
	return d.keepLayoutRoles()
}

// readoutColumns are those of a test's readouts. The stock has the units at risk or still running, and may be nil.
type readoutColumns struct {
	age, failed, stock    *table.Column
	failedRole, stockRole role.Role
}

// LooksLikeReadouts reports counts that add up from row to row: units that dwindle by each row's failures, or a running total of them.
func (d *Draft) LooksLikeReadouts() (bool, error) {
	if d.Has(role.AtRisk, role.StillRunning, role.FailedSoFar) {
		return true, nil
	}
	r := d.findReadouts()
	if r.age == nil || r.failed == nil || d.Has(role.Status) {
		return false, nil
	}
	// If the counts account for every unit, the table needs no stock.
	suspended, uncounted := d.One(role.SuspendedCount), true
	if suspended != nil && suspended != r.stock && r.stock != nil {
		uncounted = r.stock.High > d.Numbers(r.failed).Total()+d.Numbers(suspended).Total()
	}
	return r.stock != nil && uncounted || r.stock == nil && r.failedRole == role.FailedSoFar, nil
}

func (d *Draft) findReadouts() readoutColumns {
	const mostColumns = 20
	if d.Partial || len(d.Columns) > mostColumns {
		return readoutColumns{age: d.One(role.Time)}
	}
	r := readoutColumns{age: d.readoutAge()}
	counts := d.Where(func(c *table.Column) bool { return c != r.age && c.Whole() && c.Low >= 0 && !d.fixed[c] })
	for _, failed := range slices.DeleteFunc(slices.Concat(d.All(role.FailedCount), counts), d.countsNoFailures) {
		failedRole := role.FailedCount
		if words.Says(failed.Name, words.Cumulative) && d.failuresIn(failed, role.FailedSoFar) != nil {
			failedRole = role.FailedSoFar
		}
		named := d.roles[failed] == role.FailedCount || failedRole == role.FailedSoFar && failed.Header.Has(words.Other|words.Failure)
		if r.failed == nil && named {
			r.failed, r.failedRole = failed, failedRole
		}
		if found, ok := d.findStock(readoutColumns{age: r.age, failed: failed}, counts, named); ok {
			return found
		}
	}
	return r
}

// findStock completes the columns with one that falls by those failures, be they each row's own or a running total.
func (d *Draft) findStock(r readoutColumns, counts []*table.Column, named bool) (readoutColumns, bool) {
	for _, r.failedRole = range []role.Role{role.FailedCount, role.FailedSoFar} {
		each := d.failuresIn(r.failed, r.failedRole)
		for _, r.stock = range counts {
			r.stockRole = d.stockRole(r.stock, each, named)
			if r.stockRole != "" && r.stock != r.failed {
				return r, true
			}
		}
	}
	return r, false
}

// readoutAge returns the likeliest of the columns that rise from row to row.
func (d *Draft) readoutAge() *table.Column {
	rising := d.Where(func(c *table.Column) bool {
		if d.fixed[c] {
			return d.roles[c] == role.Time
		}
		return AgeRank(c) > 0 && c.Numbers > 2 && c.Rises == c.Numbers-1
	})
	// Numbers of documents rise too, but hardly grow.
	return firstBest(rising, func(c *table.Column) int {
		return 8*value.OneIf(d.fixed[c]) + 4*value.OneIf(d.roles[c] == role.End) + 2*value.OneIf(d.roles[c] == role.Time) +
			value.OneIf(c.High > 2*c.Low)
	})
}

func (d *Draft) countsNoFailures(c *table.Column) bool {
	return c.Binary() || d.Is(c, role.SuspendedCount, role.Removed) || c.Header.Has(words.Other) && !words.Says(c.Name, words.Cumulative)
}

// failuresIn returns the failures of each row, from a column in one of the two roles, or nil if it cannot be a running total.
func (d *Draft) failuresIn(c *table.Column, as role.Role) table.Series {
	each := d.Numbers(c)
	if as == role.FailedCount {
		return each
	}
	steps := d.Follow(nil, nil).Steps(each)
	if steps.Share(table.NotNegative) < 1 {
		return nil
	}
	steps[0] = each[0]
	return steps
}

// stockRole tells whether a column falls by each row's failures before that row or after it, and now and then by some units withdrawn.
// Where the headers name both, it may do that in every row.
func (d *Draft) stockRole(c *table.Column, failures table.Series, named bool) role.Role {
	if failures == nil || c.Rises > 0 || c.Low == c.High || c.Blank > 0 {
		return ""
	}
	falls, suspended := d.Steps(nil, c)[1:], make(table.Series, len(failures))
	floats.Scale(-1, falls)
	if other := cmp.Or(d.All(role.SuspendedCount, role.Removed)...); other != nil && other != c {
		suspended = d.Numbers(other)
	}
	last, called := len(failures)-1, named && strings.Contains(words.Fold(c.Name), "risk")
	fits := func(failed, suspended table.Series) bool {
		withdrawn := falls.Minus(failed)
		return withdrawn.Share(table.NotNegative) == 1 && (called || withdrawn.Minus(suspended).Share(table.Zero) >= 0.5)
	}
	switch {
	case fits(failures[:last], suspended[:last]) && d.Numbers(c).Minus(failures).Share(table.NotNegative) == 1:
		return role.AtRisk
	case fits(failures[1:], suspended[1:]):
		return role.StillRunning
	}
	return ""
}

// SettleReadouts gives the age, the failures and the stock their roles.
func (d *Draft) SettleReadouts() error {
	r := d.findReadouts()
	d.keepOnly(role.Time, cmp.Or(r.age, firstBest(d.All(role.Time, role.End), AgeRank)))
	if !slices.ContainsFunc(d.All(role.FailedCount, role.FailedSoFar), d.Fixed) && r.failed != nil {
		d.dropGuesses(role.FailedCount)
		d.roles[r.failed] = r.failedRole
	}
	if !d.Has(role.AtRisk, role.StillRunning, role.Tested) && r.stock != nil {
		d.roles[r.stock] = r.stockRole
	}
	if !d.Has(role.Time) || !d.Has(role.FailedCount, role.FailedSoFar, role.StillRunning) {
		return errors.New("readouts need a column of ages and one of the numbers failed: give those columns their roles")
	}
	d.settleLabels()
	return d.keepLayoutRoles()
}
