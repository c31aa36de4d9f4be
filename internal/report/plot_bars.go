package report

import (
	"math"
	"slices"

	"relkit/internal/base/numeric"
	"relkit/internal/view"
)

func hasBars(series []view.Series) bool {
	return slices.ContainsFunc(series, func(s view.Series) bool { return s.Style == view.Bars })
}

// drawOverCategories draws a chart that has bars, for which Excel needs every
// series over the same categories. Ranges become whiskers.
func (pl *plot) drawOverCategories(series []view.Series) {
	xs, categories := pl.categories(series)
	for _, s := range series {
		if s.Style != view.Bars && pl.spec.X.Categories == nil {
			s = resampled(s, xs)
		}
		aligned := func(title string, value func(row int) cell) *strip {
			cells := make([]cell, len(xs))
			for row, x := range s.X.Numbers[:min(len(s.X.Numbers), len(s.Y.Numbers))] {
				if i, found := slices.BinarySearch(xs, x); found {
					cells[i] = value(row)
				}
			}
			return new(pl.keep(title, cells))
		}
		t := pl.traceOf(s)
		t.X, t.Y = categories, *aligned(s.Name, func(row int) cell { return pl.ordinate(s.Y, row) })
		if s.Lower != nil && s.Upper != nil {
			t.Plus = aligned("Above", func(row int) cell { return difference(pl.ordinate(s.Upper, row), pl.ordinate(s.Y, row)) })
			t.Minus = aligned("Below", func(row int) cell { return difference(pl.ordinate(s.Y, row), pl.ordinate(s.Lower, row)) })
			if s.BandName != "" {
				t.Name = pl.name(cell{text: s.Name + ", with " + s.BandName})
			}
		}
		if s.Style == view.Bars {
			t.Colour = tint(colourOf(s), 0.8)
			pl.Bars = append(pl.Bars, t)
		} else {
			pl.Lines = append(pl.Lines, t)
		}
	}
}

// categories returns the places along X, and their labels.
func (pl *plot) categories(series []view.Series) (xs []float64, _ strip) {
	axis := pl.spec.X
	for _, s := range series {
		// A curve over numbers has points of its own, which would crowd the bars.
		if s.Style == view.Bars || axis.Categories != nil {
			xs = append(xs, s.X.Numbers...)
		}
	}
	xs = slices.DeleteFunc(numeric.Union(xs), func(x float64) bool { return !numeric.Finite(x) })
	labels := make([]cell, len(xs))
	for i, x := range xs {
		labels[i].text = axis.Format.Bare(x)
		if k := int(math.Round(x)); k >= 0 && k < len(axis.Categories) {
			labels[i].text = axis.Categories[k]
		}
	}
	pl.X.Drawn, pl.X.Step = false, constant(math.Ceil(float64(len(xs))/float64(max(len(pl.x.Ticks), 1))))
	if axis.Unordered {
		pl.X.Step = "1"
	}
	return xs, pl.keep(axis.Heading(), labels)
}

// resampled returns a curve at other ascending X, with gaps beyond its ends.
func resampled(s view.Series, xs []float64) view.Series {
	own := s.X.Numbers
	at := func(c *view.Column) *view.Column {
		if c == nil {
			return nil
		}
		values := slices.Repeat([]float64{math.NaN()}, len(xs))
		for i, x := range xs {
			if row, found := slices.BinarySearch(own, x); found {
				values[i] = c.Numbers[row]
			} else if row > 0 && row < len(own) {
				values[i] = c.Numbers[row-1] + (c.Numbers[row]-c.Numbers[row-1])*(x-own[row-1])/(own[row]-own[row-1])
			}
		}
		return &view.Column{Numbers: values}
	}
	s.X, s.Y, s.Lower, s.Upper = &view.Column{Numbers: xs}, at(s.Y), at(s.Lower), at(s.Upper)
	return s
}

func difference(a, b cell) cell {
	d := number(a.number-b.number, look{})
	if d.numeric && a.formula != nil && b.formula != nil {
		return d.computed(a.formula() + "-" + b.formula())
	}
	return d
}

// Apart reports that no category has two bars, so that each can take its whole width.
func (pl *plot) Apart() bool {
	for row := range pl.Bars[0].Y.cells.rows {
		bars := 0
		for _, t := range pl.Bars {
			if t.Y.cells.cell(row).numeric {
				bars++
			}
		}
		if bars > 1 {
			return false
		}
	}
	return true
}
