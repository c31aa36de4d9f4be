package claims

import (
	"math"
	"math/rand/v2"
	"slices"
	"sort"
	"sync"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"relkit/analysis/life"
	"relkit/internal/base/numeric"
)

// LotRule says how lots may differ.
type LotRule int

// The rules.
const (
	// LotsAuto is LotsDrift if the search finds a split. Otherwise its estimate is that of LotsAlike, and its
	// draws allow for the drift that the search could have missed.
	LotsAuto LotRule = iota
	LotsAlike
	// LotsSteps gives one level to each group that the search finds.
	LotsSteps
	// LotsDrift gives each lot a level, near those of its neighbours.
	LotsDrift
)

// Lot is the units built in one month, or in one period of a chart.
type Lot struct {
	Name string
	// Start is its first tick.
	Start int
	// Units counts those shipped by the as-of date.
	Units float64
}

// findLots returns the lots with a unit shipped by now. Neighbours are joined where they are very many.
func (l *Ledger) findLots() (lots []Lot) {
	var built []int
	for _, s := range l.Sales {
		if s.Shipped <= l.AsOf && s.Units > 0 {
			built = append(built, s.Built)
		}
	}
	slices.Sort(built)
	built = slices.Compact(built)
	calendar, period := l.Calendar, func(tick int) int { return tick }
	if calendar.Unit == life.Day && calendar.Dated() {
		const aQuarter = 92
		calendar.Unit = life.Week
		if built[len(built)-1]-built[0] > aQuarter {
			calendar.Unit = life.Month
		}
		period = func(tick int) int { return calendar.Period(l.Calendar.Start(tick)) }
	}
	const mostLots = 120
	built = slices.CompactFunc(built, func(a, b int) bool { return period(a) == period(b) })
	for run := range slices.Chunk(built, (len(built)-1)/mostLots+1) {
		lots = append(lots, Lot{Name: calendar.Name(period(run[0])), Start: run[0]})
		if len(run) > 1 {
			lots[len(lots)-1].Name += " to " + calendar.Name(period(run[len(run)-1]))
		}
	}
	for _, s := range l.Sales {
		if s.Shipped <= l.AsOf {
			lots[lotOf(lots, s.Built)].Units += s.Units
		}
	}
	return lots
}

func lotOf(lots []Lot, built int) int {
	return max(sort.Search(len(lots), func(i int) bool { return lots[i].Start > built })-1, 0)
}

// LotGroup is some lots that fail alike.
type LotGroup struct {
	// Lots index those of the record, in order.
	Lots []int
	// Ratio is its rate of claims over that of the baseline, and Spread the standard error of its logarithm.
	Ratio, Spread float64
	Baseline      bool
	// Current marks the latest group that lasted, whose level new units are taken to have.
	Current bool
}

// Lots says how the lots of a record differ.
type Lots struct {
	// Rule is LotsSteps or LotsDrift.
	Rule LotRule
	// Groups are in the order of their first lots. There is only one if no split was found.
	Groups []LotGroup
	// Levels are by lot, and average 1 over the last lots of the current group.
	Levels []float64

	levels levels
	// index finds a lot among the levels, and reference lists the lots that average 1.
	index, reference []int
	// stream keeps its draws apart from all others.
	stream uint64
}

// falseAlarms is the chance that the search splits lots that are alike.
const falseAlarms = 0.05

// estimateLots returns nil for lots that are taken to be alike.
func (r *Record) estimateLots(claims []Claim, rule LotRule, chance float64, stream uint64) *Lots {
	if rule == LotsAlike || len(r.Lots) < 2 {
		return nil
	}
	t := r.lotTable(claims)
	labels := t.search(r.knownGroups(), chance)
	grouped := t.merged(labels).free()
	if len(t.atAge) == 0 || grouped == nil || slices.Max(labels) == 0 && rule != LotsDrift {
		return nil
	}
	l := &Lots{Rule: LotsSteps, levels: grouped, index: labels, stream: stream}
	l.describe(labels, grouped[0])
	if rule != LotsSteps {
		if drifting := t.drifting(labels); drifting != nil {
			l.Rule, l.levels, l.index = LotsDrift, drifting, indices(len(labels))
		}
	}
	l.Levels = l.draw(nil)
	return l
}

func (r *Record) lotTable(claims []Claim) table {
	return newTable(r.byLot, claims, func(c Claim) (int, int) { return r.LotOf(c), r.bin(c) })
}

// LotOf returns the index of a claim's lot.
func (r *Record) LotOf(c Claim) int { return lotOf(r.Lots, c.Built) }

func indices(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}

// knownGroups labels the lots by whether they were built after the change of design.
func (r *Record) knownGroups() []int {
	labels := make([]int, len(r.Lots))
	if first := r.FirstLotFrom(r.Terms.DesignChange); first > 0 {
		for i := first; i < len(labels); i++ {
			labels[i] = 1
		}
	}
	return labels
}

// FirstLotFrom returns the first lot that was mostly built on or after a date, or 0 if that splits none from the others.
func (r *Record) FirstLotFrom(date time.Time) int {
	if date.IsZero() || !r.Ledger.Calendar.Dated() {
		return 0
	}
	tick := r.Ledger.Calendar.Period(date)
	for i, lot := range r.Lots {
		next := r.Ledger.AsOf + 1
		if i+1 < len(r.Lots) {
			next = r.Lots[i+1].Start
		}
		if 2*tick <= lot.Start+next {
			return i
		}
	}
	return 0
}

// search splits off one lot, or one with all the later lots of its group, while the likelihood ratio passes
// Bonferroni's limit. It labels the groups in order of their first lots.
func (t table) search(labels []int, chance float64) []int {
	const mostGroups = 10 // More would explain nothing.
	height := func(labels []int) float64 {
		groups := slices.Max(labels) + 1
		return t.merged(labels).climb(vague(groups), make([]float64, groups)).height
	}
	limit := math.Pow(distuv.UnitNormal.Quantile(chance/float64(4*len(labels))), 2) / 2
	for top := height(labels); slices.Max(labels) < mostGroups-1; {
		var best []int
		top += limit
		for lot := range labels {
			for _, last := range slices.Compact([]int{lot, len(labels) - 1}) {
				tried := splitOff(labels, lot, last)
				if h := height(tried); h > top {
					best, top = tried, h
				}
			}
		}
		if best == nil {
			break
		}
		labels = best
	}
	return labels
}

// splitOff makes a group of the lots from first to last that are in the group of the first.
func splitOff(labels []int, first, last int) []int {
	split := slices.Clone(labels)
	for i := first; i <= last; i++ {
		if labels[i] == labels[first] {
			split[i] = -1
		}
	}
	var met []int
	for i, label := range split {
		if !slices.Contains(met, label) {
			met = append(met, label)
		}
		split[i] = slices.Index(met, label)
	}
	return split
}

// describe finds the groups, with the first that lasted as the baseline and the last as the current one.
func (l *Lots) describe(labels []int, fit component) {
	l.Groups = make([]LotGroup, len(fit.mode))
	longest := 0
	for lot, label := range labels {
		l.Groups[label].Lots = append(l.Groups[label].Lots, lot)
		longest = max(longest, len(l.Groups[label].Lots))
	}
	lasting := slices.DeleteFunc(slices.Clone(labels), func(g int) bool { return len(l.Groups[g].Lots) < min(longest, 3) })
	base, current := lasting[0], &l.Groups[lasting[len(lasting)-1]]
	for g := range l.Groups {
		variance := fit.covariance.At(g, g) + fit.covariance.At(base, base) - 2*fit.covariance.At(g, base)
		l.Groups[g].Ratio, l.Groups[g].Spread = math.Exp(fit.mode[g]-fit.mode[base]), math.Sqrt(max(variance, 0))
	}
	const recent = 6
	l.Groups[base].Baseline, current.Current, l.reference = true, true, current.Lots[max(len(current.Lots)-recent, 0):]
}

// draw returns a level for each lot: the best estimate, without a source.
func (l *Lots) draw(source *rand.Rand) []float64 {
	drawn := l.levels.draw(source)
	return relativeTo(numeric.Map(l.index, func(i int) float64 { return drawn[i] }), l.reference)
}

// scatter is the drift that may hide among lots in which no split was found.
type scatter struct {
	// levels are found only when a draw needs them, and may be nil.
	levels func() levels
	stream uint64
}

// scatterOf returns nil unless the lots were left to the search, and it found them alike.
func (r *Record) scatterOf(claims []Claim, lots *Lots, stream uint64) *scatter {
	if lots != nil || r.Terms.Lots != LotsAuto || len(r.Lots) < 2 || len(claims) == 0 {
		return nil
	}
	return &scatter{sync.OnceValue(func() levels { return r.lotTable(claims).drifting(nil) }), stream}
}

// draw centres on the level 1. It returns nil without a source.
func (s *scatter) draw(source *rand.Rand) []float64 {
	if source == nil || s.levels() == nil {
		return nil
	}
	drawn := s.levels().draw(source)
	floats.Div(drawn, s.levels().draw(nil))
	return relativeTo(drawn, indices(len(drawn)))
}
