package report

import (
	"math"
	"slices"

	"relkit/internal/base/numeric"
	"relkit/internal/view"
)

// numberOf returns the number behind a figure, unless the figure is only words.
func numberOf(f view.Figure) *view.Number {
	n := f.Number
	if n != nil && n.Formula == nil && !numeric.Finite(n.Value) {
		return nil
	}
	return n
}

func hasLimits(f view.Figure) bool {
	return numberOf(f) != nil && f.Range != ""
}

// addFigures lists the figures and the details, each with its limits.
func (p *pageSheet) addFigures() {
	figures := slices.Concat(p.Figures, p.Details)
	if len(figures) == 0 {
		return
	}
	s, row := p.sheet, p.reserve(1, len(figures))
	s.stripe(row, frontColumns, headerLook, "Key figures")
	s.set(row, 1, text("Value", headerLook.right()))
	if slices.ContainsFunc(figures, hasLimits) {
		s.set(row, 2, text("Lower "+p.level(), headerLook.right()), text("Upper "+p.level(), headerLook.right()))
		if p.changed != "" && p.book.data != nil {
			aside := headerLook
			aside.bold, aside.wrap, aside.colour, aside.across, aside.indent = false, false, faint, "left", 1
			s.set(row, 4, text("Limits are simulated", aside))
		}
	}
	for i, f := range figures {
		l := rowLook.right()
		l.bold = i < len(p.Figures)
		at := p.addFigure(f, l)
		if l.bold {
			p.figures = append(p.figures, at)
		}
	}
	p.skip()
}

func (p *pageSheet) addFigure(f view.Figure, l look) area {
	s, row := p.sheet, p.reserve(1, 0)
	s.stripe(row, frontColumns, rowLook)
	s.set(row, 0, text(f.Label, rowLook.wrapped().literal()))
	tall := lines(f.Label, s.widths[0], bodySize)
	at, n := area{s, row, 1, 1, 1}, numberOf(f)
	if n == nil {
		words := f.Value
		if f.Range != "" {
			words += " (" + f.Range + ")"
		}
		cells := at
		if length(words) > s.widths[1] {
			cells.columns, l.across, l.wrap = frontColumns-1, "left", true
			tall = max(tall, lines(words, p.width()-s.widths[0], bodySize))
		}
		s.spread(cells, text(words, l.literal()))
	} else {
		s.set(row, 1, p.figureCell(n.Format, n.Value, f.Value, n.Formula, l))
	}
	if p.stuck(f) {
		p.strikeWhenChanged(at)
	}
	if hasLimits(f) {
		l.bold, l.colour = false, faint
		s.set(row, 2, p.figureCell(n.Format, n.Lower, view.Missing, n.LowerFormula, l),
			p.figureCell(n.Format, n.Upper, "no limit", n.UpperFormula, l))
		if p.rangeStuck(f) {
			p.strikeWhenChanged(area{s, row, 2, 1, 2})
		}
	}
	if tall > 1 {
		p.heighten(row, heightOf(tall, bodySize))
	}
	return at
}

// figureCell holds a number with its unit, or else the words that stand for it.
func (p *pageSheet) figureCell(f view.Format, v float64, words string, formula *view.Formula, l look) cell {
	c := number(v, l.in(figureFormat(f, v, formula != nil)))
	if !c.numeric {
		c.text = words
	}
	return p.following(c, formula)
}

// stuck reports a figure that depends on the costs, and cannot follow them.
func (p *pageSheet) stuck(f view.Figure) bool {
	return (f.Number == nil || f.Number.Formula == nil) && p.dependsOnCosts(f.Label+f.Value)
}

// rangeStuck reports the same of a figure's range.
func (p *pageSheet) rangeStuck(f view.Figure) bool {
	n := f.Number
	if n != nil && n.LowerFormula != nil && (n.UpperFormula != nil || math.IsInf(n.Upper, 1)) {
		return false
	}
	return f.Range != "" && (p.dependsOnCosts(f.Range) || n != nil && n.Formula != nil)
}
