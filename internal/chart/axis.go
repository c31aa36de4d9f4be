package chart

import (
	"math"

	"relkit/internal/base/numeric"
	"relkit/internal/view"
)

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
