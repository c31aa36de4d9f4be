package chart

import (
	"math"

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

func (p Point) finite() bool { return numeric.Finite(p.X) && numeric.Finite(p.Y) }

func (p Point) towards(q Point, share float64) Point {
	return Point{p.X + share*(q.X-p.X), p.Y + share*(q.Y-p.Y)}
}

// depth returns how far p lies inside each of the four edges.
func (r Rect) depth(p Point) [4]float64 {
	return [4]float64{p.X - r.Left, r.Right - p.X, p.Y - r.Top, r.Bottom - p.Y}
}

// clipSegment returns the part of a segment inside r (Liang and Barsky, 1984).
func (r Rect) clipSegment(a, b Point) (from, to Point, ok bool) {
	enter, leave := 0.0, 1.0
	depthB := r.depth(b)
	for edge, da := range r.depth(a) {
		switch db := depthB[edge]; {
		case da < 0 && db < 0:
			return a, b, false
		case da < 0:
			enter = max(enter, da/(da-db))
		case db < 0:
			leave = min(leave, da/(da-db))
		}
	}
	from, to = a, b
	if enter > 0 {
		from = a.towards(b, enter)
	}
	if leave < 1 {
		to = a.towards(b, leave)
	}
	return from, to, enter <= leave
}

// clipLine returns the pieces of a line inside r. A point that is not finite
// breaks the line.
func (r Rect) clipLine(line []Point) [][]Point {
	var pieces [][]Point
	for i := 1; i < len(line); i++ {
		if !line[i-1].finite() || !line[i].finite() {
			continue
		}
		from, to, ok := r.clipSegment(line[i-1], line[i])
		if !ok {
			continue
		}
		if n := len(pieces) - 1; n >= 0 && pieces[n][len(pieces[n])-1] == from {
			pieces[n] = append(pieces[n], to)
		} else {
			pieces = append(pieces, []Point{from, to})
		}
	}
	for i, piece := range pieces {
		pieces[i] = thinned(piece)
	}
	return pieces
}

// clipPolygon returns the part of a polygon inside r (Sutherland and Hodgman,
// 1974).
func (r Rect) clipPolygon(polygon []Point) []Point {
	for edge := range 4 {
		kept := make([]Point, 0, len(polygon)+4)
		for i, b := range polygon {
			a := polygon[(i+len(polygon)-1)%len(polygon)]
			da, db := r.depth(a)[edge], r.depth(b)[edge]
			if (da < 0) != (db < 0) {
				kept = append(kept, a.towards(b, da/(da-db)))
			}
			if db >= 0 {
				kept = append(kept, b)
			}
		}
		polygon = kept
	}
	return thinned(polygon)
}

// thinned drops, in place, the points too near their predecessor to be seen.
func thinned(line []Point) []Point {
	const visible = 0.5
	if len(line) < 3 {
		return line
	}
	last := line[len(line)-1]
	kept := line[:1]
	for _, p := range line[1 : len(line)-1] {
		if q := kept[len(kept)-1]; math.Abs(p.X-q.X)+math.Abs(p.Y-q.Y) >= visible {
			kept = append(kept, p)
		}
	}
	return append(kept, last)
}

// stepped returns the line that holds each value until the next X.
func stepped(line []Point) []Point {
	steps := make([]Point, 0, 2*len(line))
	for i, p := range line {
		if i > 0 {
			steps = append(steps, Point{p.X, line[i-1].Y})
		}
		steps = append(steps, p)
	}
	return steps
}

func circle(centre Point, radius float64) []Point {
	points := make([]Point, 16)
	for i := range points {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(len(points)))
		points[i] = Point{centre.X + radius*cos, centre.Y + radius*sin}
	}
	return points
}
