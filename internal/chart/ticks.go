package chart

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot"

	"relkit/internal/view"
)

// ticks returns the positions of round values, at least gap pixels apart.
func (a axis) ticks(gap float64) []plot.Tick {
	room := max(math.Abs(a.to-a.from)/gap, 1)
	if a.Categories != nil {
		return a.categoryTicks(room)
	}
	var values []float64
	switch a.Scale {
	case view.Linear:
	case view.Log:
		values = a.spaced(logTiers(a.span, room), gap)
	default:
		values = a.spaced(probabilityTiers, gap)
	}
	if len(values) < 3 {
		if even := a.spaced([][]float64{a.evenValues(room)}, gap*0.99); len(even) > len(values) {
			values = even
		}
	}
	return a.labelled(values)
}

func (a axis) categoryTicks(room float64) []plot.Tick {
	var ticks []plot.Tick
	for i := 0; i < len(a.Categories); i += max(int(math.Ceil(a.length()/room)), 1) {
		if a.holds(float64(i)) {
			ticks = append(ticks, plot.Tick{Value: float64(i), Label: a.Categories[i]})
		}
	}
	return ticks
}

func (a axis) evenValues(room float64) []float64 {
	low, high := a.Scale.Value(a.low), a.Scale.Value(a.high)
	step := roundStep((high - low) / room)
	if a.Format.Notation == view.Whole {
		step = max(step, 1)
	}
	var values []float64
	for i := range int(room) + 2 {
		values = append(values, (math.Ceil(low/step-1e-9)+float64(i))*step)
	}
	return values
}

// roundStep returns the smallest of 1, 2 or 5 times a power of ten that is at
// least x.
func roundStep(x float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(x)))
	for _, m := range []float64{1, 2, 5} {
		if m*power >= x*(1-1e-9) {
			return m * power
		}
	}
	return 10 * power
}

// spaced takes values from each tier in turn, where there is room for them.
func (a axis) spaced(tiers [][]float64, gap float64) []float64 {
	var values []float64
	for _, v := range slices.Concat(tiers...) {
		crowded := func(taken float64) bool { return math.Abs(a.pixel(taken)-a.pixel(v)) < gap }
		if a.holds(a.Scale.Position(v)) && !slices.ContainsFunc(values, crowded) {
			values = append(values, v)
		}
	}
	slices.Sort(values)
	return values
}

func logTiers(s span, room float64) [][]float64 {
	perDecade := room / (s.length() / math.Ln10)
	multiples := []float64{1}
	switch {
	case perDecade*math.Log10(2) >= 1:
		multiples = []float64{1, 2, 5, 3, 7}
	case perDecade*math.Log10(3) >= 1:
		multiples = []float64{1, 3}
	}
	if perDecade < 8 {
		multiples = multiples[:min(len(multiples), 3)]
	}
	tiers := make([][]float64, len(multiples))
	for i, m := range multiples {
		for power := int(max(s.low/math.Ln10-1, -300)); power <= int(min(s.high/math.Ln10+1, 300)); power++ {
			tiers[i] = append(tiers[i], m*math.Pow10(power))
		}
	}
	return tiers
}

var probabilityTiers = [][]float64{
	{0.5, 0.1, 0.01, 0.9, 0.99, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-9, 0.999, 0.9999},
	{0.05, 0.2, 0.02, 0.7, 0.3, 0.95, 0.8, 5e-3, 2e-3, 5e-4, 2e-4, 5e-5, 2e-5},
}

// labelled writes each value in full, and on an even scale gives all the same
// number of decimals.
func (a axis) labelled(values []float64) []plot.Tick {
	factor, suffix := 1.0, ""
	if a.Format.Notation == view.Percent {
		factor, suffix = 100, "%"
	}
	ticks := make([]plot.Tick, len(values))
	decimals, even := 0, a.Scale == view.Linear
	for i, v := range values {
		ticks[i] = plot.Tick{Value: a.Scale.Position(v), Label: view.Format{Notation: view.Exact}.Bare(v * factor)}
		_, fraction, _ := strings.Cut(ticks[i].Label, ".")
		decimals = max(decimals, len(fraction))
		even = even && !strings.Contains(ticks[i].Label, "×")
	}
	if decimals == 1 && a.Format.Currency != "" {
		decimals = 2
	}
	for i, t := range ticks {
		if whole, fraction, _ := strings.Cut(t.Label, "."); even && decimals > 0 && t.Value != 0 {
			ticks[i].Label = whole + "." + fraction + strings.Repeat("0", decimals-len(fraction))
		}
		ticks[i].Label += suffix
	}
	return ticks
}

// Ruler is the extent of an axis and its ticks, for a program that draws the
// chart itself. All are positions on the axis's scale.
type Ruler struct {
	Low, High float64
	Ticks     []float64
	Labels    []string
}

// Rulers returns a chart's axes for a plot area of a size in logical pixels.
func Rulers(c *view.Chart, width, height float64) (x, y Ruler) {
	window := unplaced(c, Options{}).extent()
	return axis{Axis: c.X, span: window.x, to: width}.ruler(70), axis{Axis: c.Y, span: window.y, to: height}.ruler(28)
}

func (a axis) ruler(gap float64) Ruler {
	r := Ruler{Low: a.low, High: a.high}
	for _, t := range a.ticks(gap) {
		r.Ticks, r.Labels = append(r.Ticks, t.Value), append(r.Labels, t.Label)
	}
	return r
}
