package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"relkit/internal/base/numeric"
	"relkit/internal/study"
	"relkit/internal/view"
)

// pageSheet is the sheet of one analysis. Its front, in the first columns, reads from
// top to bottom. Long tables stand to the right, under the frozen rows.
type pageSheet struct {
	section
	book  *book
	sheet *sheet
	// row is the front's next free row, gap the empty rows just above it, and
	// filled the points used on its present sheet of paper.
	row, gap int
	filled   float64
	places   map[*view.Column]area
	costs    []*cost
	// changed names the condition that a cost differs from the one exported. It
	// is empty if the analysis has no costs.
	changed  string
	headline area
	// figures holds the cell of each of Figures, with its limits to the right.
	figures []area
}

const (
	frontColumns = 8
	frontWidth   = 104.0
	frozenRows   = 2
)

func (b *book) addPage(s section) {
	p := &pageSheet{section: s, book: b, sheet: b.addSheet(cmp.Or(s.Sheet, s.Title)), row: frozenRows + 1, filled: rowHeight,
		places: map[*view.Column]area{}}
	b.pages = append(b.pages, p)
	p.watchCosts()
	front, side := placeTables(s.Tables)
	p.sizeFront(front)
	p.addTitle()
	p.addAnswer()

	// Charts take their places now, and their series once the tables have theirs.
	var plots []*plot
	charts := slices.DeleteFunc(slices.Clone(s.Charts), func(c *view.Chart) bool { return c.Heat != nil })
	if len(charts) > 0 {
		plots = append(plots, p.reservePlot(charts[0], 17))
	}
	for _, t := range front {
		p.addTable(t, false)
	}
	p.addComparison()
	p.addInputs()
	for _, c := range charts[min(len(charts), 1):] {
		plots = append(plots, p.reservePlot(c, 14))
	}
	p.addParagraphs("Method", remarkLook, s.Method)
	p.addParagraphs("Notes", remarkLook, s.Notes)

	p.sheet.printed = []area{{p.sheet, 0, 0, p.row - 1, frontColumns}}
	for _, t := range side {
		// The rows behind the lesser charts would only waste paper.
		if cells := p.addSideTable(thinned(t)); !t.Long || t == s.Tables[0] {
			p.sheet.printed = append(p.sheet.printed, cells)
		}
	}
	for _, t := range s.Formulas.Workings {
		p.addSideTable(t)
	}
	for _, t := range s.Tables {
		switch {
		case t.Sheet != "" && t.Open != nil:
			p.addRegister(t)
		case t.Sheet != "":
			p.addOwnSheet(t)
		}
	}
	p.defineChanged()
	for _, c := range plots {
		c.draw()
	}
	p.sheet.charts = plots
	for _, c := range s.Charts {
		if c.Heat != nil {
			b.addHeat(s.Title, c)
		}
	}
}

// addOwnSheet gives a table a sheet that shares the page's costs.
func (p *pageSheet) addOwnSheet(t *view.Table) {
	own, titled := *p, *p.View
	titled.Figures, titled.Details = nil, nil
	own.View, own.comparison = &titled, nil
	own.sheet, own.row, own.gap, own.filled = p.book.addSheet(t.Sheet), frozenRows+1, 0, rowHeight
	own.sizeFront([]*view.Table{t})
	own.addTitle()
	own.addTable(t, false)
	own.addParagraphs("Notes", remarkLook, t.Remarks)
	own.sheet.printed = []area{{own.sheet, 0, 0, own.row - 1, frontColumns}}
}

// placeTables keeps the small tables for the front.
func placeTables(tables []*view.Table) (front, side []*view.Table) {
	for _, t := range tables {
		switch {
		case t.Rows() == 0 || t.Sheet != "" || t.Excerpt:
		case t.Long || t.Rows() > 30 || len(t.Columns) > frontColumns:
			side = append(side, t)
		default:
			front = append(front, t)
		}
	}
	return front, side
}

// sizeFront fits the front's columns to its labels and tables.
func (p *pageSheet) sizeFront(tables []*view.Table) {
	widths := []float64{28, 14, 14, 14, 0, 0, 0, 0}
	for _, f := range slices.Concat(p.Figures, p.Details) {
		widths[0] = max(widths[0], min(length(f.Label), 40))
		if n := numberOf(f); n != nil {
			for i, v := range []float64{n.Value, n.Lower, n.Upper} {
				widths[i+1] = max(widths[i+1], length(n.Format.Text(v))+4)
			}
		}
	}
	if p.comparison != nil {
		tables = append(slices.Clone(tables), p.comparison.Table)
	}
	for _, t := range tables {
		for i, c := range t.Columns[:min(len(t.Columns), frontColumns)] {
			widths[i] = max(widths[i], p.widthOf(c))
		}
	}
	p.sheet.widths = widths
	spare := max(frontWidth-p.width(), 0)
	for i := 4; i < frontColumns; i++ {
		widths[i] = max(widths[i]+spare/4, 2)
	}
}

// width returns that of the front.
func (p *pageSheet) width() float64 { return numeric.Total(p.sheet.widths[:frontColumns]) }

func (p *pageSheet) addTitle() {
	s := p.sheet
	s.frozenRows, s.heights[0], s.heights[1] = frozenRows, 30, 30
	s.set(0, 0, text(s.name, titleLook))
	subtitle := remarkLook.literal()
	subtitle.underline = accent
	s.spread(area{s, 1, 0, 1, frontColumns}, text(p.book.subtitle(p), subtitle))
}

// reserve returns the first of some rows of the front, which then print on one
// sheet of paper. It also makes sure of room there for the rows that follow.
func (p *pageSheet) reserve(rows, following int) int {
	// Paper holds this many points for each character of the width it is scaled to.
	const pointsPerCharacter = 7.4
	room := pointsPerCharacter*p.width() - p.sheet.heights[0] - p.sheet.heights[1]
	if p.filled > rowHeight && p.filled+float64(rows+following)*rowHeight > room {
		// An empty row goes over with what follows, and keeps it clear of the title.
		p.sheet.breaks, p.filled = append(p.sheet.breaks, p.row-p.gap), float64(p.gap)*rowHeight
	}
	p.row, p.filled, p.gap = p.row+rows, p.filled+float64(rows)*rowHeight, 0
	return p.row - rows
}

func (p *pageSheet) skip() { p.row, p.filled, p.gap = p.row+1, p.filled+rowHeight, 1 }

// heighten makes room in a row of the front for wrapped text.
func (p *pageSheet) heighten(row int, height float64) {
	if height > rowHeight {
		p.sheet.heights[row], p.filled = height, p.filled+height-rowHeight
	}
}

func (p *pageSheet) rowsFor(c cell) int {
	words := c.text
	if c.formula != nil {
		words = outOfDate + words
	}
	size := c.look.fontSize()
	return int(math.Ceil(float64(lines(words, p.width(), size)) * 1.25 * size / rowHeight))
}

// addParagraph merges whole rows, since a tall one would show in the long tables too.
func (p *pageSheet) addParagraph(c cell) area {
	rows := p.rowsFor(c)
	return p.sheet.spread(area{p.sheet, p.reserve(rows, 0), 0, rows, frontColumns}, c)
}

// addHeading stays on one sheet of paper with the rows that follow.
func (p *pageSheet) addHeading(title string, following int) {
	p.sheet.stripe(p.reserve(1, following), frontColumns, headingLook, title)
}

func (p *pageSheet) addParagraphs(title string, l look, paragraphs []string) {
	if len(paragraphs) == 0 {
		return
	}
	// A short section stays whole, so that no paragraph is left alone on a sheet of paper.
	const shortSection = 16
	rows := numeric.Sum(paragraphs, func(words string) int { return p.rowsFor(text(words, l)) })
	p.addHeading(title, min(rows, shortSection))
	for _, words := range paragraphs {
		p.addParagraph(text(words, l))
	}
	p.skip()
}

func (p *pageSheet) addAnswer() {
	p.headline = p.addParagraph(p.restated(text(p.Headline, headlineLook), p.sheet, p.Formulas.Headline)).at(0)
	p.headline.columns = 1
	for _, warning := range p.Warnings {
		p.addParagraph(p.dated(text("Warning: "+warning, warningLook)))
	}
	if p.changed != "" {
		where := summaryName
		if costColumns(p.View) != nil {
			where = p.MainTable().Sheet
		}
		same := "Sums follow the costs on the " + where + " sheet. What cannot follow is struck out when they change."
		flag := p.addParagraph(text(same, remarkLook).computed(fmt.Sprintf("IF(%s,%s,%s)", p.changed, quoted(changedNotice), quoted(same))))
		p.sheet.when(p.changed, flag, flagged)
	}
	p.skip()
	p.addFigures()
}

const changedNotice = "The costs have been changed. Struck-out figures hold only for the original costs."

func (p *pageSheet) addComparison() {
	if c := p.comparison; c != nil && len(c.Table.Columns) <= frontColumns {
		conclusion := p.dated(text(c.Headline, remarkLook))
		p.addTable(c.Table, true, conclusion)
	}
}

// rangeFields are the inputs that the Provenance sheet gives once for all analyses.
var rangeFields = study.WithRanges()

func (p *pageSheet) addInputs() {
	inputs := slices.DeleteFunc(slices.Clone(p.Inputs), func(in view.Input) bool { return slices.Contains(rangeFields, in.Field) })
	if len(inputs) == 0 {
		return
	}
	p.addHeading("Inputs", len(inputs))
	for _, in := range inputs {
		value, status := number(in.Value, rowLook.right().in(figureFormat(in.Format, in.Value, false))), text("As entered", asideLook)
		if in.Field.Quantity == study.Money {
			c := p.costOf(in.Field)
			value, status = number(in.Value, rowLook.right().in(c.format())).computed(c.name), c.status(asideLook)
		} else if in.Default {
			status.text = "Default"
		}
		row := p.reserve(1, 0)
		p.sheet.stripe(row, frontColumns, rowLook, in.Field.Label)
		p.sheet.set(row, 1, value, status)
	}
	p.skip()
}

// level returns the confidence of the ranges, such as "95%".
func (s section) level() string {
	if in, ok := s.Input(study.Confidence); ok {
		return in.Format.Text(in.Value)
	}
	return "limit"
}
