package report

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"relkit/internal/base/numeric"
	"relkit/internal/chart"
	"relkit/internal/view"
)

// plot is a view's chart as a native one. Fields that the template reads are exported.
type plot struct {
	page *pageSheet
	spec *view.Chart
	// row and rows place the chart across the front.
	row, rows int
	// width and height are in pixels.
	width, height float64
	// live charts follow the costs, so Excel scales their Y axis.
	live bool
	x, y chart.Ruler
	// labelDepth is the extra room below the X axis, in pixels.
	labelDepth float64

	Title string
	X, Y  plotAxis
	// Area is the space within the axes, as shares of the chart.
	Area struct{ Left, Top, Width, Height float64 }
	// Bars, if there are any, put Lines over categories instead of over numbers.
	Bars, Lines []*trace
}

// trace is one series of a native chart.
type trace struct {
	Index      int
	Name, X, Y strip
	// Plus and Minus, if not nil, are the lengths of whiskers.
	Plus, Minus *strip
	Colour      string
	// Width is that of the line in points; 0 means none.
	Width  float64
	Dash   string
	Marker int
	// Labels, if not nil, stand on the Side of each point. With NameSide, the
	// name stands there instead.
	Labels         []string
	Side, NameSide string
	// Pale lines are translucent, since programs differ in which series they draw in front.
	Pale, Unlisted bool
}

type plotAxis struct {
	Title, Format string
	// Min, Max and Step are empty where Excel chooses.
	Min, Max, Step string
	// Drawn axes hold transformed values, so their ticks are a series.
	Drawn bool
}

// reservePlot makes room on the front for a chart of some rows.
func (p *pageSheet) reservePlot(c *view.Chart, rows int) *plot {
	const pixelsPerCharacter, pixelsPerPoint = 7, 4.0 / 3
	rows = int(math.Round(float64(rows) * p.width() / frontWidth))
	pl := &plot{page: p, spec: c, row: p.reserve(rows, 0), rows: rows, Title: c.Title,
		width: pixelsPerCharacter * p.width(), height: float64(rows) * rowHeight * pixelsPerPoint}
	p.sheet.set(p.row-1, 0)
	p.skip()
	return pl
}

func (pl *plot) shown() []view.Series {
	return slices.DeleteFunc(slices.Clone(pl.spec.Series), func(s view.Series) bool {
		return s.Hidden || s.X == nil || s.Y == nil || !slices.ContainsFunc(s.Y.Numbers, numeric.Finite)
	})
}

// draw turns the chart's specification into traces, from back to front.
func (pl *plot) draw() {
	c, series := pl.spec, pl.shown()
	pl.live = c.Y.Scale == view.Linear && slices.ContainsFunc(series, func(s view.Series) bool { return s.Y.Formulas != nil })
	pl.frame(series)
	if hasBars(series) {
		pl.drawOverCategories(series)
	} else {
		for _, s := range series {
			pl.drawBand(s)
		}
		pl.drawTicks()
		for _, s := range series {
			pl.drawSeries(s)
		}
		pl.drawEndOfData(series)
		for _, m := range c.Marks {
			pl.drawMark(m)
		}
	}
	for i, t := range slices.Concat(pl.Bars, pl.Lines) {
		t.Index = i
	}
}

// frame sets the plot area and the axes.
func (pl *plot) frame(series []view.Series) {
	const left, right, top, legendLine = 82.0, 26.0, 40.0, 17.0
	legend := 20.0
	for _, s := range series {
		legend += length(s.Name+s.BandName) + 14
	}
	bottom := 58 + legendLine*math.Ceil(6.5*legend/pl.width)
	if hasBars(series) {
		// Their labels may slant, or take two lines.
		pl.labelDepth = 14
	}
	if names := pl.spec.X.Categories; pl.spec.X.Unordered {
		pl.labelDepth = min(max(4.2*slices.Max(numeric.Map(names, length))-12, pl.labelDepth), pl.height/4)
	}
	bottom += pl.labelDepth
	a := &pl.Area
	a.Left, a.Top, a.Width, a.Height = left/pl.width, top/pl.height, 1-(left+right)/pl.width, 1-(top+bottom)/pl.height
	pl.x, pl.y = chart.Rulers(pl.spec, a.Width*pl.width, a.Height*pl.height)
	pl.X, pl.Y = axisOf(pl.spec.X, &pl.x), axisOf(pl.spec.Y, &pl.y)
	if pl.live {
		pl.Y.Max, pl.Y.Step = "", ""
		if pl.y.Low != 0 {
			pl.Y.Min = ""
		}
	}
}

// axisOf also moves a ruler's low end down to a tick, since Excel counts its ticks from there.
func axisOf(a view.Axis, r *chart.Ruler) plotAxis {
	axis := plotAxis{Title: a.Heading(), Format: "General", Drawn: a.Scale != view.Linear || a.Categories != nil}
	if !axis.Drawn && len(r.Ticks) > 1 {
		step := r.Ticks[1] - r.Ticks[0]
		r.Low = math.Floor(r.Low/step+1e-9) * step
		exact := view.Format{Notation: view.Exact}
		decimals := decimalsOf(exact, step)
		switch {
		case a.Format.Notation == view.Percent:
			decimals = decimalsOf(exact, 100*step)
		case a.Format.Currency != "" && step < 5:
			decimals = max(decimals, 2)
		}
		axis.Step, axis.Format = constant(step), digitsFormat(a.Format, decimals)
		if needsExponent(step) {
			axis.Format = "0.0E+00"
		}
	}
	axis.Min, axis.Max = constant(r.Low), constant(r.High)
	return axis
}

func colourOf(s view.Series) color.NRGBA { return chart.Light().Colour(s.Colour) }

// traceOf returns a series' trace, without its points.
func (pl *plot) traceOf(s view.Series) *trace {
	t := &trace{Name: pl.name(cell{text: s.Name}), Colour: tint(colourOf(s), 1), Width: 2}
	switch s.Style {
	case view.Dashed:
		t.Width, t.Dash = 1.5, "dash"
	case view.Points:
		t.Width, t.Marker = 0, 5
	}
	return t
}

// visibleRows returns the rows of a series to plot. Where Excel scales the axis,
// those far above the view's own top would flatten the rest.
func (pl *plot) visibleRows(s view.Series) (from, to int) {
	y := s.Y.Numbers
	out := func(row int) bool { return !numeric.Finite(y[row]) || pl.live && y[row] > 1.1*pl.y.High }
	for to = min(len(y), len(s.X.Numbers)); to > 0 && out(to-1); {
		to--
	}
	for from < to && out(from) {
		from++
	}
	return from, to
}

func (pl *plot) drawSeries(s view.Series) {
	from, to := pl.visibleRows(s)
	if from == to {
		return
	}
	t := pl.traceOf(s)
	pl.Lines = append(pl.Lines, t)
	xs, xPlaced := pl.page.places[s.X]
	ys, yPlaced := pl.page.places[s.Y]
	gaps := slices.ContainsFunc(slices.Concat(s.X.Numbers[from:to], s.Y.Numbers[from:to]), func(v float64) bool { return !numeric.Finite(v) })
	asTabulated := !gaps && s.Style != view.Steps && pl.spec.X.Scale == view.Linear && pl.spec.Y.Scale == view.Linear
	if xPlaced && yPlaced && asTabulated {
		t.X, t.Y = strip{xs.slice(from, to)}, strip{ys.slice(from, to)}
		return
	}
	var points path
	for row := from; row < to; row++ {
		x := number(pl.spec.X.Scale.Position(s.X.Numbers[row]), look{})
		if s.Style == view.Steps && row > from {
			points.add(x, pl.ordinate(s.Y, row-1))
		}
		points.add(x, pl.ordinate(s.Y, row))
	}
	t.X, t.Y = pl.keepPath(s.Name, points)
}

// ordinate returns the position of a column's value on the Y axis.
func (pl *plot) ordinate(c *view.Column, row int) cell {
	position := number(pl.spec.Y.Scale.Position(c.Numbers[row]), look{})
	if source, placed := pl.page.places[c]; placed && pl.live && c.Formulas != nil && position.numeric {
		return position.computed(source.at(row).from(nil))
	}
	return position
}

// drawTicks draws the grid and the labels of the axes that Excel cannot.
func (pl *plot) drawTicks() {
	draw := func(r, other chart.Ruler, side string, point func(along, across float64) (x, y float64)) {
		var grid, feet path
		for _, tick := range r.Ticks {
			feet.addNumbers(point(tick, other.Low))
			grid.addNumbers(point(tick, other.Low))
			grid.addNumbers(point(tick, other.High))
			grid.addNumbers(math.NaN(), math.NaN())
		}
		if len(r.Ticks) == 0 {
			return
		}
		lines := &trace{Name: pl.name(cell{text: "Grid"}), Colour: faint, Pale: true, Width: 0.5, Unlisted: true}
		labels := &trace{Name: pl.name(cell{text: "Axis"}), Labels: r.Labels, Side: side, Unlisted: true}
		lines.X, lines.Y = pl.keepPath("Grid", grid)
		labels.X, labels.Y = pl.keepPath("Axis", feet)
		if !pl.live {
			pl.Lines = append(pl.Lines, lines)
		}
		pl.Lines = append(pl.Lines, labels)
	}
	if pl.X.Drawn {
		pl.Y.Min = constant(pl.y.Low)
		draw(pl.x, pl.y, "b", func(along, across float64) (float64, float64) { return along, across })
	}
	if pl.Y.Drawn {
		draw(pl.y, pl.x, "l", func(along, across float64) (float64, float64) { return across, along })
	}
}

func (pl *plot) drawEndOfData(series []view.Series) {
	x := pl.spec.X.Scale.Position(pl.spec.ExtrapolatedFrom)
	if pl.spec.ExtrapolatedFrom <= 0 || x <= pl.x.Low || x >= pl.x.High || len(series) == 0 {
		return
	}
	t := &trace{Name: pl.name(cell{text: "End of the data"}), Colour: faint, Width: 1, Dash: "sysDot"}
	t.X, t.Y = pl.keepPath("End of the data", pl.upright(x))
	pl.Lines = append(pl.Lines, t)
}

// upright returns a vertical line. On a live chart it is as tall as the main series.
func (pl *plot) upright(x float64) (line path) {
	top := number(pl.y.High, look{})
	if pl.live {
		s := pl.shown()[0]
		if from, to := pl.visibleRows(s); from < to {
			rows := s.Y.Numbers[from:to]
			top = pl.ordinate(s.Y, from+max(slices.Index(rows, slices.Max(rows)), 0))
		}
	}
	line.addNumbers(x, pl.y.Low)
	line.add(number(x, look{}), top)
	return line
}

func (pl *plot) drawMark(m view.Mark) {
	c, p := pl.spec, pl.page
	x, y, label := number(c.X.Scale.Position(m.X), look{}), number(c.Y.Scale.Position(m.Y), look{}), cell{text: cmp.Or(m.Label, "Mark")}
	aboveOrBelow := y.numeric && (y.number < pl.y.Low || y.number > pl.y.High)
	if !x.numeric || x.number < pl.x.Low || x.number > pl.x.High || aboveOrBelow {
		return
	}
	t := &trace{Colour: ink, Marker: 7, NameSide: "t", Unlisted: true}
	// Above a mark in the top tenth, its name would run into the title.
	if y.number > pl.y.High-(pl.y.High-pl.y.Low)/10 {
		t.NameSide = "b"
	}
	var points path
	if live := m.Formulas; live != nil {
		x, y, label = pl.moving(x, c.X.Scale, live.X), pl.moving(y, c.Y.Scale, live.Y), p.restated(label, p.book.plotted, live.Label)
	} else {
		label = p.dated(label)
	}
	points.add(x, y)
	if !y.numeric {
		points, t = pl.upright(x.number), &trace{Colour: ink, Width: 1, Dash: "sysDash"}
	}
	t.Name = pl.name(label)
	t.X, t.Y = pl.keepPath(m.Label, points)
	pl.Lines = append(pl.Lines, t)
}

// moving makes a mark's position follow the costs.
func (pl *plot) moving(position cell, scale view.Scale, value *view.Formula) cell {
	if value == nil {
		return position
	}
	formula := pl.page.render(value, pl.page.book.plotted)
	if scale == view.Log {
		formula = "LN(" + formula + ")"
	}
	return position.computed(formula)
}
