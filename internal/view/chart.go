package view

import "math"

// Chart says what to draw, and nothing of how.
type Chart struct {
	// Name is a word or two, for choosing among a view's charts.
	Name  string
	Title string
	X, Y  Axis
	// Series has the main one first.
	Series []Series
	Marks  []Mark
	// ExtrapolatedFrom, if above 0, is the X beyond which there are no data.
	ExtrapolatedFrom float64
	// Heat, if not nil, is drawn in place of Series.
	Heat *Heat
}

// Axis describes one axis. Series hold plain values, whatever the scale.
type Axis struct {
	Label  string
	Format Format
	Scale  Scale
	// Min and Max fix the range when Max > Min; data outside it are clipped.
	Min, Max float64
	// Categories, if not nil, name the positions 0, 1, 2 and so on.
	Categories []string
	// Unordered says that no category can be guessed from its neighbours, so that each needs its label.
	Unordered bool
}

// Heading returns the label with its unit, such as "Cost rate ($/h)".
func (a Axis) Heading() string { return a.Format.Heading(a.Label) }

// Scale maps values to positions along an axis.
type Scale int

// The scales. A paper takes probabilities, and makes its family's distribution
// function a straight line against Log.
const (
	Linear Scale = iota
	Log
	WeibullPaper
	NormalPaper
	LogisticPaper
	InverseWeibullPaper
)

// Position returns where a value lies. It is NaN or infinite for a value that
// the scale cannot show.
func (s Scale) Position(v float64) float64 {
	switch s {
	case Log:
		return math.Log(v)
	case WeibullPaper:
		return math.Log(-math.Log1p(-v))
	case NormalPaper:
		return -math.Sqrt2 * math.Erfcinv(2*v)
	case LogisticPaper:
		return math.Log(v / (1 - v))
	case InverseWeibullPaper:
		return -math.Log(-math.Log(v))
	default:
		return v
	}
}

// Value is the inverse of Position.
func (s Scale) Value(position float64) float64 {
	switch s {
	case Log:
		return math.Exp(position)
	case WeibullPaper:
		return -math.Expm1(-math.Exp(position))
	case NormalPaper:
		return math.Erfc(-position/math.Sqrt2) / 2
	case LogisticPaper:
		return 1 / (1 + math.Exp(-position))
	case InverseWeibullPaper:
		return math.Exp(-math.Exp(-position))
	default:
		return position
	}
}

// Series is one curve or set of points. Its columns may also stand in one of
// the view's tables. NaN or an infinity leaves a gap.
type Series struct {
	Name  string
	Style Style
	// Colour is an index into the palette, or Muted. Series may share one.
	Colour int
	X, Y   *Column
	// Lower and Upper, if not nil, bound a band named BandName.
	Lower, Upper *Column
	BandName     string
	// Hidden series are off until the user turns them on.
	Hidden bool
}

// Muted is the colour of a reference curve.
const Muted = -1

// Style is how a series is drawn.
type Style int

// The styles. Steps holds each value until the next X.
const (
	Line Style = iota
	Dashed
	Steps
	Points
	Bars
)

// Mark points out one place: an optimum, or the present input.
type Mark struct {
	Label string
	// Y is NaN for a mark that is only a vertical line.
	X, Y float64
	// Formulas, if not nil, move the mark as the costs change.
	Formulas *MarkFormulas
}

// MarkFormulas have a nil X for a mark that moves only up and down.
type MarkFormulas struct{ Label, X, Y *Formula }

// MarkAt returns a mark that stays where it is.
func MarkAt(label string, x, y float64) Mark { return Mark{Label: label, X: x, Y: y} }

// Heat is a grid of signed values around 0, such as residuals. The chart's
// axes name its columns (X) and rows (Y) in their Categories.
type Heat struct {
	Label string
	// Values[row][column] is NaN for an empty cell.
	Values [][]float64
	// FlaggedRows and FlaggedColumns index those to call attention to.
	FlaggedRows, FlaggedColumns []int
}
