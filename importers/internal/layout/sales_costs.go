package layout

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"relkit/importers/internal/detect"
	"relkit/importers/internal/schema"
	"relkit/importers/internal/table"
	"relkit/importers/internal/value"
	"relkit/importers/internal/words"
	"relkit/internal/base/numeric"
	"relkit/internal/base/prose"
)

// settleSigns turns costs that are nearly all negative, as a ledger books them.
func (l *ledger) settleSigns() {
	negative := numeric.Sum(l.claims, func(c claim) int { return value.OneIf(c.cost < 0) })
	if negative == 0 || negative < 4*numeric.Sum(l.claims, func(c claim) int { return value.OneIf(c.cost > 0) }) {
		return
	}
	for i := range l.claims {
		l.claims[i].cost *= -1
	}
	l.Note("The costs are booked as negative sums, so their signs were turned.")
}

// joinVisits gives each row the dearest part of its unit and date, if many repairs have several parts. Parts
// that fail by themselves would seldom share a day.
func (l *ledger) joinVisits() {
	type visit struct {
		sale int32
		date *value.Stamp
	}
	dearest, shared := map[visit]claim{}, 0
	for _, c := range l.claims {
		if !l.ofOneUnit(c) || c.returned.Unit != "" {
			continue
		}
		first, met := dearest[visit{c.sale, c.returned}]
		shared += value.OneIf(met && first.part != c.part)
		if !met || c.cost > first.cost {
			dearest[visit{c.sale, c.returned}] = c
		}
	}
	if 10*shared <= len(l.claims) {
		return
	}
	for i, c := range l.claims {
		if first, met := dearest[visit{c.sale, c.returned}]; met {
			l.claims[i].part = first.part
		}
	}
	l.Note("Many repairs have a row for each of several parts. Each repair was taken as one claim, on its dearest part.")
}

func (l *ledger) ofOneUnit(c claim) bool { return c.sale >= 0 && l.sold[c.sale].units == 1 }

// netRows makes one claim of the rows with one serial number, date and part. A credit goes to the unit's last claim on that
// part, and one that cancels it takes it out.
func (l *ledger) netRows() {
	type key struct{ sale, part int32 }
	l.joinVisits()
	slices.SortStableFunc(l.claims, func(a, b claim) int {
		return cmp.Or(cmp.Compare(a.returned.Seconds, b.returned.Seconds), value.OneIf(a.cost < 0)-value.OneIf(b.cost < 0))
	})
	last, kept := map[key]int{}, l.claims[:0]
	for _, c := range l.claims {
		single := l.ofOneUnit(c)
		i, met := last[key{c.sale, c.part}]
		met = met && single
		switch {
		case met && (c.cost < 0 || kept[i].returned == c.returned && c.returned.Unit == ""):
			l.merge(&kept[i], c)
		case c.cost < 0:
			l.Tally(c.index, "with a credit that belongs to no claim in the list was left out")
		default:
			if single && c.units > 1 && l.hasDetails() && !l.Fixed(l.Counted) {
				c.units = 1
				l.Tally(c.index, "with several parts for one unit was counted as one claim")
			}
			last[key{c.sale, c.part}], kept = len(kept), append(kept, c)
		}
	}
	l.claims = kept
	l.blankOpenClaims()
	slices.SortStableFunc(l.claims, func(a, b claim) int { return a.index - b.index })
}

func (l *ledger) merge(into *claim, c claim) {
	l.twins += value.OneIf(table.KeyOf(l.Cells.Row(into.index)) == table.KeyOf(l.Cells.Row(c.index)))
	if math.IsNaN(into.cost) {
		into.cost = c.cost
	} else if !math.IsNaN(c.cost) {
		into.cost += c.cost
	}
	const halfACent = 0.005
	into.units = max(into.units, 1)
	switch {
	case c.cost < 0 && into.cost < halfACent:
		into.units, into.cost = 0, 0
		l.Tally(c.index, "with a credit that cancels its claim was left out, and so was the claim")
	case c.cost < 0:
		l.Tally(c.index, "with a credit was set against its claim")
	default:
		l.Tally(c.index, "was added to the claim with the same serial number, date and part")
	}
}

// blankOpenClaims takes a cost of 0 for one not yet known, if the latest claims have it far more often than the others.
// The claims are in the order of their dates.
func (l *ledger) blankOpenClaims() {
	zeros := func(claims []claim) float64 {
		return float64(numeric.Sum(claims, func(c claim) int { return value.OneIf(c.cost == 0 && c.units > 0) })) / float64(max(len(claims), 1))
	}
	latest := len(l.claims) * 3 / 4
	open := zeros(l.claims[latest:]) > 2*zeros(l.claims[:latest])+0.05
	for i, c := range l.claims {
		switch {
		case c.cost != 0 || c.units == 0:
		case open:
			l.claims[i].cost = math.NaN()
			l.Tally(c.index, "with a cost of 0 was taken to be unsettled, since the latest claims have most of those")
		default:
			l.Tally(c.index, "with a cost of 0 was counted as a claim that cost nothing")
		}
	}
}

// currencies lists those that the costs, their headers or a column of their own name.
func (l *ledger) currencies() (symbols []string) {
	for _, column := range l.costs {
		symbols = append(symbols, column.Symbols...)
	}
	for _, c := range l.Columns {
		if strings.Contains(words.Fold(c.Name), "currency") && !c.Numeric() && !l.chosenBy(c) {
			return slices.Compact(slices.Sorted(slices.Values(c.Codes.Written)))
		}
	}
	if symbols == nil && l.Costs != nil {
		symbols = value.CurrencyIn(l.Costs[0].Name)
	}
	return slices.Compact(slices.Sorted(slices.Values(symbols)))
}

// currency is empty unless the costs name exactly one.
func (l *ledger) currency() string {
	if symbols := l.currencies(); len(symbols) == 1 && l.Costs != nil && utf8.RuneCountInString(symbols[0]) <= 4 {
		return symbols[0]
	}
	return ""
}

func (l *ledger) chosenBy(c *table.Column) bool {
	return slices.ContainsFunc(l.Options.Where, func(k schema.Condition) bool { return words.Key(k.Column) == words.Key(c.Name) })
}

// checkClaims says where the costs come from, and warns of rows that should not be added up with the others.
func (l *ledger) checkClaims() {
	l.checkCosts()
	for _, c := range l.Columns {
		others := slices.DeleteFunc(slices.Clone(c.Codes.Written), func(text string) bool { return !words.Says(text, words.Uncovered) })
		const mostKinds = 12
		if len(others) > 0 && c.Distinct() <= mostKinds && !l.chosenBy(c) {
			l.Warn("Rows marked %s under %s count like all others. If they are no claims under the warranty, keep only the rest (--where).",
				prose.ListSome(prose.Quoted(others)), c.Label())
		}
	}
	for _, c := range slices.Concat(l.sales.Columns, l.Columns) {
		if c.Numeric() && c.Distinct() > 1 && detect.NamesWarrantyLength(c) && !l.chosenBy(c) {
			l.Warn("Under %s the units have warranties of several lengths, and one length is applied to all. Analyse each by itself (--where).", c.Label())
			break
		}
	}
	const many = 3
	if l.Serial != nil && l.SoldUnits == nil && len(l.claims) > many*len(l.sold) {
		l.Warn("There are %s for %s, since each row of the sales list counts as one. If its rows are batches, add a column of quantities.",
			prose.Plural(len(l.claims), "claim"), prose.Plural(len(l.sold), "unit"))
	}
}

func (l *ledger) checkCosts() {
	if l.Costs == nil {
		return
	}
	if len(l.Costs) > 1 {
		l.Note("The cost of a claim is the sum of %s.", table.Labels(l.Costs))
	}
	if l.OtherCosts != nil {
		l.Note("The cost of a claim is that under %s, and not %s.", table.Labels(l.Costs), table.Labels(l.OtherCosts))
	}
	if l.twins > 0 {
		l.Warn("The costs of rows that repeat another in every cell were added to it (%s). If they are copies, leave them out (--drop-repeats).",
			prose.Plural(l.twins, "row"))
	}
	if symbols := l.currencies(); len(symbols) > 1 {
		l.Warn("The costs are in several currencies (%s), and were added as they stand. Convert them to one.", prose.ListSome(symbols))
	}
}
