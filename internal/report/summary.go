package report

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"relkit/internal/base/numeric"
	"relkit/internal/page"
	"relkit/internal/study"
)

const (
	summaryName = "Summary"
	tiles       = 4
	tileWidth   = 28.0
	// memoItems is as many notes or warnings as leave the memo legible on one page.
	memoItems = 8
)

// memo lays out the Summary sheet from top to bottom.
type memo struct {
	*book
	sheet *sheet
	row   int
}

// subtitle is for some of the pages.
func (b *book) subtitle(pages ...*pageSheet) string {
	model := b.about.Model
	if len(pages) == 1 && pages[0].page.OfAllParts {
		model = page.OwnModels
	}
	if b.data == nil {
		return b.source() + "  ·  " + model
	}
	return b.source() + "  ·  " + b.about.Data + "  ·  " + model
}

// made returns the day of the export. With no time of day, a repeated export is identical.
func (b *book) made() string { return time.Now().Format(time.DateOnly) + "T00:00:00Z" }

func (b *book) fillSummary(s *sheet) {
	m := &memo{book: b, sheet: s}
	s.widths, s.onePage = slices.Repeat([]float64{tileWidth}, tiles), true
	s.set(m.next(34), 0, text("Reliability report", titleLook))
	s.set(0, tiles-1, text(time.Now().Format("2 January 2006"), look{colour: faint, across: "right"}))
	m.addLine(text(b.subtitle(b.pages...), remarkLook.literal()))
	if len(b.Doubts()) > 0 {
		m.addLine(text("How the data are read is in doubt, and every figure rests on that: see Warnings.", warningLook))
	}
	m.addStatus()
	for _, p := range m.decisions() {
		m.addDecision(p)
	}
	m.addCosts()
	m.addList("Warnings", m.warnings(), "the sheets of the analyses")
	m.addList("Assumptions", m.assumptions(), "the Provenance sheet")
	m.addList("Left out", numeric.Map(m.Omissions, func(o Omission) cell { return text(o.reason(), remarkLook) }), "the Provenance sheet")
	s.printed = []area{{s, 0, 0, m.row, tiles}}
}

// decisions returns the pages whose answers the summary gives.
func (m *memo) decisions() []*pageSheet {
	if main := slices.DeleteFunc(slices.Clone(m.pages), func(p *pageSheet) bool { return p.Supporting }); len(main) > 0 {
		return main
	}
	return m.pages
}

// next returns a new row of a height.
func (m *memo) next(height float64) int {
	m.sheet.set(m.row, 0)
	m.sheet.heights[m.row] = height
	m.row++
	return m.row - 1
}

func (m *memo) addLine(c cell) area {
	words := c.text
	if c.formula != nil {
		words += outOfDate
	}
	size := c.look.fontSize()
	return m.sheet.spread(area{m.sheet, m.next(heightOf(lines(words, tiles*tileWidth, size), size)), 0, 1, tiles}, c)
}

func (m *memo) addHeading(title string) area {
	l := headingLook
	l.upright = "bottom"
	row := m.next(25)
	m.sheet.stripe(row, tiles, l, title)
	return area{m.sheet, row, 0, 1, 1}
}

// addStatus says whether the costs are placeholders, as entered or changed since.
func (m *memo) addStatus() {
	if len(m.costs) == 0 {
		return
	}
	var changes, placeholders []string
	for _, c := range m.costs {
		changes = append(changes, c.changed())
		if c.Placeholder() {
			placeholders = append(placeholders, "NOT("+c.changed()+")")
		}
	}
	const madeUp = "Some costs are placeholders, so the sums that rest on them are only illustrations. Enter your own under Costs."
	status := "Change a cost in the yellow cells below, and the figures, tables and charts follow."
	changed := "OR(" + strings.Join(changes, ",") + ")"
	condition := changed
	formula := fmt.Sprintf("IF(%s,%s,%s)", changed, quoted(changedNotice), quoted(status))
	if len(placeholders) > 0 {
		remain := "OR(" + strings.Join(placeholders, ",") + ")"
		formula = fmt.Sprintf(`IF(%s,%s&IF(%s,%s,""),%s)`, changed, quoted(changedNotice), remain, quoted(" Some costs are still placeholders."),
			quoted(madeUp))
		status, condition = madeUp, "OR("+changed+","+remain+")"
	}
	line := m.sheet.spread(area{m.sheet, m.next(rowHeight), 0, 1, tiles}, text(status, remarkLook).computed(formula))
	m.sheet.when(condition, line, flagged)
}

func (m *memo) addDecision(p *pageSheet) {
	s := m.sheet
	s.links = append(s.links, link{m.addHeading(p.Title), p.sheet})
	sentence := text(p.Headline, look{colour: ink, wrap: true})
	if p.headline.cell(0).formula != nil {
		sentence = sentence.computed(p.headline.from(s))
	}
	line := m.addLine(sentence)
	s.heights[line.row] += 4
	if len(p.figures) == 0 {
		return
	}
	small := look{size: 9, colour: faint, fill: wash, across: "left", indent: 1}
	labels, values, ranges := m.next(16), m.next(21), m.next(15)
	for _, row := range []int{labels, values, ranges} {
		s.stripe(row, tiles, small)
	}
	for i, f := range p.Figures[:min(len(p.Figures), tiles)] {
		s.set(labels, i, text(f.Label, small.literal()))
		if at := s.set(values, i, m.tileValue(p, i)); p.stuck(f) {
			p.strikeWhenChanged(at)
		}
		if f.Range == "" {
			continue
		}
		if at := s.set(ranges, i, m.tileRange(p, i, small)); p.rangeStuck(f) {
			p.strikeWhenChanged(at)
		}
	}
}

func (m *memo) tileValue(p *pageSheet, i int) cell {
	source := p.figures[i].cell(0)
	l := look{size: 15, bold: true, colour: ink, fill: wash, across: "left", indent: 1, format: source.look.format}
	value := p.Figures[i].Value
	if length(value) > 18 {
		l.size, l.wrap = 9, !source.numeric
	}
	c := cell{text: value, number: source.number, numeric: source.numeric, look: l}
	if source.formula != nil {
		c = c.computed(p.figures[i].from(m.sheet))
	}
	return c
}

func (m *memo) tileRange(p *pageSheet, i int, l look) cell {
	f, lead := p.Figures[i], p.level()+": "
	c := text(lead+f.Range, l)
	if !hasLimits(f) || f.Number.LowerFormula == nil || f.Number.UpperFormula == nil {
		return c
	}
	lower, upper := p.figures[i], p.figures[i]
	lower.column, upper.column = lower.column+1, upper.column+2
	bare := f.Number.Format
	bare.Unit = ""
	return c.computed(fmt.Sprintf(`IF(%s,%s&%s&" to "&%s,%s)`, p.changed, quoted(lead),
		shown(lower.from(m.sheet), bare), shown(upper.from(m.sheet), f.Number.Format), quoted(c.text)))
}

func (m *memo) addCosts() {
	if len(m.costs) == 0 {
		return
	}
	m.addHeading("Costs")
	for _, c := range m.costs {
		row := m.next(rowHeight)
		input := look{colour: inputInk, fill: inputFill, underline: hairline, across: "right", format: c.format()}
		m.sheet.set(row, 0, text(c.Field.Label, rowLook), number(c.Value, input), c.status(asideLook),
			text(strings.Join(c.users, ", "), asideLook))
		c.cell = area{m.sheet, row, 1, 1, 1}
		m.define(c.name, c.cell.from(nil))
	}
	m.sheet.inputs = m.costs
}

func (m *memo) addList(title string, items []cell, rest string) {
	if len(items) == 0 {
		return
	}
	m.addHeading(title)
	if len(items) > memoItems+1 {
		items = append(items[:memoItems], text(fmt.Sprintf("There are %d more on %s.", len(items)-memoItems, rest), items[0].look))
	}
	for _, c := range items {
		m.addLine(c)
	}
}

// warnings names the analysis of each warning that is not common to several.
func (m *memo) warnings() (items []cell) {
	for _, warning := range m.Warnings() {
		pages := slices.DeleteFunc(slices.Clone(m.pages), func(p *pageSheet) bool { return !slices.Contains(p.Warnings, warning) })
		if len(pages) == 1 {
			items = append(items, pages[0].dated(text(pages[0].Title+": "+warning, warningLook)))
		} else {
			items = append(items, text(warning, warningLook))
		}
	}
	return items
}

// assumptions are those of the data and the decisions. The other sheets have their own.
func (m *memo) assumptions() []cell {
	var sentences, defaults, notes []string
	if m.data != nil {
		sentences, notes = append(sentences, m.data.Summary), appendNew(notes, m.data.Notes...)
	}
	for _, p := range m.decisions() {
		notes = appendNew(notes, p.Notes...)
		for _, in := range p.Inputs {
			if in.Default && !in.Field.Advanced && in.Field.Quantity != study.Money && p.changed != "" {
				defaults = appendNew(defaults, strings.ToLower(in.Field.Label)+" "+in.Format.Text(in.Value))
			}
		}
	}
	if len(defaults) > 0 {
		sentences = append(sentences, "These were not given, and are defaults: "+strings.Join(defaults, "; ")+".")
	}
	if i := slices.IndexFunc(m.pages, func(p *pageSheet) bool { return slices.ContainsFunc(p.Figures, hasLimits) }); i >= 0 {
		sentences = append(sentences, "Ranges are at "+m.pages[i].level()+" confidence. Each sheet gives its method, and what its ranges allow for.")
	}
	return numeric.Map(append(sentences, notes...), func(sentence string) cell { return text(sentence, remarkLook) })
}
