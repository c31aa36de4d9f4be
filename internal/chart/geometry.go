package chart

import (
	"math"
	"slices"

	"relkit/internal/base/numeric"
)

// Point is a place on a plot, in logical pixels from its top left corner.
type Point struct{ X, Y float64 }

// Rect is an upright rectangle.
type Rect struct{ Left, Top, Right, Bottom float64 }

// Contains reports whether p lies in the rectangle or on its edge.
func (r Rect) Contains(p Point) bool {
	return p.X >= r.Left && p.X <= r.Right && p.Y >= r.Top && p.Y <= r.Bottom
}

func (r Rect) grown(by float64) Rect {
	return Rect{r.Left - by, r.Top - by, r.Right + by, r.Bottom + by}
}

func (r Rect) overlaps(o Rect) bool {
	return r.Left < o.Right && o.Left < r.Right && r.Top < o.Bottom && o.Top < r.Bottom
}

func (r Rect) corners() []Point {
	return []Point{{r.Left, r.Top}, {r.Right, r.Top}, {r.Right, r.Bottom}, {r.Left, r.Bottom}}
}

func (p Point) isGap() bool { return !numeric.Finite(p.X) || !numeric.Finite(p.Y) }

// unbroken returns the stretches between the gaps of a line. No plotter can take a gap.
func unbroken[T any](line []T, isGap func(T) bool) (stretches [][]T) {
	for len(line) > 0 {
		end := slices.IndexFunc(line, isGap)
		if end < 0 {
			end = len(line)
		}
		if end > 1 {
			stretches = append(stretches, line[:end])
		}
		line = line[min(end+1, len(line)):]
	}
	return stretches
}

// thinned drops, in place, the points of a stretch too near their predecessor to be seen.
func thinned(line []Point) []Point {
	const visible = 0.5
	last := line[len(line)-1]
	kept := line[:1]
	for _, p := range line[1 : len(line)-1] {
		if q := kept[len(kept)-1]; math.Abs(p.X-q.X)+math.Abs(p.Y-q.Y) >= visible {
			kept = append(kept, p)
		}
	}
	return append(kept, last)
}
