package chart

import (
	"math"
	"slices"
	"strings"

	"relkit/internal/base/numeric"
	"relkit/internal/view"
)

// span is a range of positions on an axis.
type span struct{ low, high float64 }

func emptySpan() span { return span{math.Inf(1), math.Inf(-1)} }

func (s *span) include(position float64) {
	if numeric.Finite(position) {
		s.low, s.high = min(s.low, position), max(s.high, position)
	}
}

func (s span) length() float64 { return s.high - s.low }

func (s span) holds(position float64) bool {
	slack := 1e-9 * s.length()
	return position >= s.low-slack && position <= s.high+slack
}

func (s span) padded(share float64) span {
	return span{s.low - share*s.length(), s.high + share*s.length()}
}

// usable returns the span, widened if it is empty or too narrow to divide.
func (s span) usable(scale view.Scale) span {
	const largest = 1e300
	s = span{max(s.low, -largest), min(s.high, largest)}
	switch {
	case !(s.low <= s.high):
		return span{0, 1}
	case s.length() > max(1e-9*math.Abs(s.high), 1/largest):
		return s
	case scale != view.Linear:
		return span{s.low - 1, s.high + 1}
	case math.Abs(s.low) < 1e9/largest:
		return span{0, 1}
	}
	return span{min(0, 2*s.low), max(0, 2*s.high)}
}

// axis maps values to pixels.
type axis struct {
	view.Axis
	span
	// from and to are the pixels of the span's low and high ends.
	from, to float64
}

// pixel is not finite for a value that the scale cannot show.
func (a axis) pixel(value float64) float64 {
	// Clipping would lose its precision further out than this many axis lengths.
	const farthest = 1e6
	share := (a.Scale.Position(value) - a.low) / a.length()
	if numeric.Finite(share) {
		share = min(max(share, -farthest), farthest)
	}
	return a.from + share*(a.to-a.from)
}

func (a axis) position(pixel float64) float64 {
	return a.low + (pixel-a.from)/(a.to-a.from)*a.length()
}

func (a axis) value(pixel float64) float64 { return a.Scale.Value(a.position(pixel)) }

// text writes a value of the axis for the read-out.
func (a axis) text(value float64) string {
	if i := int(math.Round(value)); i >= 0 && i < len(a.Categories) {
		return a.Categories[i]
	}
	return a.Format.Text(value)
}

type tick struct {
	value float64
	label string
}

// ticks returns round values, at least gap pixels apart.
func (a axis) ticks(gap float64) []tick {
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
		values = a.spaced(probabilityTiers(), gap)
	}
	if len(values) < 3 {
		if even := a.spaced([][]float64{a.evenValues(room)}, gap*0.99); len(even) > len(values) {
			values = even
		}
	}
	return a.labelled(values)
}

func (a axis) categoryTicks(room float64) []tick {
	var ticks []tick
	for i := 0; i < len(a.Categories); i += max(int(math.Ceil(a.length()/room)), 1) {
		if a.holds(float64(i)) {
			ticks = append(ticks, tick{float64(i), a.Categories[i]})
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

func probabilityTiers() [][]float64 {
	return [][]float64{
		{0.5, 0.1, 0.01, 0.9, 0.99, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-9, 0.999, 0.9999},
		{0.05, 0.2, 0.02, 0.7, 0.3, 0.95, 0.8, 5e-3, 2e-3, 5e-4, 2e-4, 5e-5, 2e-5},
	}
}

// labelled writes each value in full, and on an even scale gives all the same
// number of decimals.
func (a axis) labelled(values []float64) []tick {
	factor, suffix := 1.0, ""
	if a.Format.Notation == view.Percent {
		factor, suffix = 100, "%"
	}
	ticks := make([]tick, len(values))
	decimals, even := 0, a.Scale == view.Linear
	for i, v := range values {
		ticks[i] = tick{v, view.Format{Notation: view.Exact}.Bare(v * factor)}
		_, fraction, _ := strings.Cut(ticks[i].label, ".")
		decimals = max(decimals, len(fraction))
		even = even && !strings.Contains(ticks[i].label, "×")
	}
	if decimals == 1 && a.Format.Currency != "" {
		decimals = 2
	}
	for i, t := range ticks {
		if whole, fraction, _ := strings.Cut(t.label, "."); even && decimals > 0 && t.value != 0 {
			ticks[i].label = whole + "." + fraction + strings.Repeat("0", decimals-len(fraction))
		}
		ticks[i].label += suffix
	}
	return ticks
}
