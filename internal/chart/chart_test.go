package chart

import (
	"bytes"
	"encoding/xml"
	"errors"
	"image/color"
	"image/png"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/recorder"

	"relkit/internal/view"
)

func column(values ...float64) *view.Column { return &view.Column{Numbers: values} }

// costChart plots 100/x + x/4, which is least, at 10, where x is 20.
func costChart(points int) *view.Chart {
	x, y, lower, upper := column(), column(), column(), column()
	for i := 1; i <= points; i++ {
		t := 100 * float64(i) / float64(points)
		cost := 100/t + t/4
		x.Numbers, y.Numbers = append(x.Numbers, t), append(y.Numbers, cost)
		lower.Numbers, upper.Numbers = append(lower.Numbers, 0.9*cost), append(upper.Numbers, 1.2*cost)
	}
	return &view.Chart{
		Title: "Cost of <planned> replacement",
		X:     view.Axis{Label: "Interval", Format: view.Format{Unit: "h"}},
		Y:     view.Axis{Label: "Cost rate", Format: view.Format{Currency: "$", Unit: "/h"}, Max: 40},
		Series: []view.Series{
			{Name: "Block", X: x, Y: y, Lower: lower, Upper: upper, BandName: "95% range"},
			{Name: "Run to failure", Style: view.Dashed, Colour: view.Muted, X: column(0, 100), Y: column(30, 30)},
		},
		Marks:            []view.Mark{{Label: "Best: 20 h", X: 20, Y: 10}},
		ExtrapolatedFrom: 70,
	}
}

func TestCurveIsDrawnWhereItsValuesLie(t *testing.T) {
	p := New(costChart(100), FileOptions())
	a := p.Area()
	// The axes run from 0 to 100 and from 0 to 40; the cost at 50 is 14.5.
	x, y := (a.Left+a.Right)/2, a.Bottom-14.5/40*(a.Bottom-a.Top)
	if got := color.NRGBAModel.Convert(p.Picture(2).At(int(2*x), int(2*y))); got != Light().Palette[0] {
		t.Errorf("the pixel on the curve is %v", got)
	}
	r, _ := p.Read(Point{x + 1, a.Top + 5})
	got := []string{r.Heading}
	for _, v := range r.Values {
		got = append(got, v.Text, v.Range)
	}
	if !slices.Equal(got, []string{"Interval 50 h", "$14.50/h", "$13.05 to $17.40/h", "$30/h", ""}) {
		t.Errorf("read-out = %+v", r)
	}
}

func TestTicksAreRound(t *testing.T) {
	for _, c := range []struct {
		axis      view.Axis
		low, high float64
		want      string
	}{
		{view.Axis{}, 0, 2.1e6, "0 500,000 1,000,000 1,500,000 2,000,000"},
		{view.Axis{}, 0.05, 0.55, "0.1 0.2 0.3 0.4 0.5"},
		{view.Axis{Format: view.Format{Currency: "$"}}, 0, 2, "0 0.50 1.00 1.50 2.00"},
		{view.Axis{Format: view.Format{Notation: view.Whole}}, 0, 2, "0 1 2"},
		{view.Axis{Scale: view.Log}, 0.5, 2000, "1 10 100 1,000"},
		{view.Axis{Scale: view.Log}, 40, 1100, "50 100 200 500 1,000"},
		{view.Axis{Scale: view.WeibullPaper, Format: view.Format{Notation: view.Percent}}, 0.009, 0.9, "1% 10% 50% 90%"},
	} {
		a := axis{c.axis, span{c.axis.Scale.Position(c.low), c.axis.Scale.Position(c.high)}, 0, 360}
		var labels []string
		for _, tick := range a.ticks(60) {
			labels = append(labels, tick.Label)
		}
		if got := strings.Join(labels, " "); got != c.want {
			t.Errorf("ticks from %g to %g = %q, want %q", c.low, c.high, got, c.want)
		}
	}
}

func TestZoomAndToggle(t *testing.T) {
	c, options := costChart(100), FileOptions()
	p := New(c, options)
	a := p.Area()
	options.Window = p.Zoom(Rect{a.Left, a.Top, (a.Left + a.Right) / 2, a.Bottom})
	name, _ := p.SeriesAt(Point{p.legend[1].box.Left + 2, p.legend[1].box.Top + 2})
	options.Toggled = map[string]bool{name: true}
	p = New(c, options)
	r, _ := p.Read(Point{p.Area().Right, a.Bottom - 1})
	if r.Heading != "Interval 50 h" || len(r.Values) != 1 || r.Values[0].Name != "Block" {
		t.Errorf("read-out at the right edge = %+v", r)
	}
	if p.Zoom(p.Area().grown(1e4)) != (Window{}) {
		t.Error("zooming far out does not return to the whole chart")
	}
}

func TestLabelsNeitherOverlapNorLeaveThePlot(t *testing.T) {
	c := costChart(100)
	c.Marks = append(c.Marks, view.Mark{Label: "Present: 22 h", X: 22, Y: 10.05}, view.Mark{Label: "End", X: 100, Y: math.NaN()})
	for _, size := range []Point{{420, 240}, {900, 540}} {
		labels := New(c, Options{Width: size.X, Height: size.Y}).Labels()
		for i, l := range labels {
			box := l.box()
			outside := box.Left < 0 || box.Right > size.X || box.Top < 0 || box.Bottom > size.Y
			if outside || slices.ContainsFunc(labels[:i], func(o Label) bool { return o.box().overlaps(box) }) {
				t.Errorf("at %v, %q lies at %v", size, l.Text, box)
			}
		}
	}
}

func TestHeatReadsItsCells(t *testing.T) {
	p := New(&view.Chart{
		X: view.Axis{Categories: []string{"Feb", "Mar"}}, Y: view.Axis{Categories: []string{"Lot 1", "Lot 2"}},
		Heat: &view.Heat{Label: "Residual", Values: [][]float64{{0.5, 4}, {math.NaN(), -1}}, FlaggedRows: []int{0}},
	}, FileOptions())
	at := Point{p.Area().Right - 20, p.Area().Top + 20}
	if r, _ := p.Read(at); r.Heading != "Lot 1, Mar" || r.Values[0].Text != "4" {
		t.Errorf("read-out = %+v", r)
	}
	if got := color.NRGBAModel.Convert(p.Picture(1).At(int(at.X), int(at.Y))); got != Light().Palette[1] {
		t.Errorf("the largest residual is drawn in %v", got)
	}
}

func TestFilesAreWellFormed(t *testing.T) {
	var picture, drawing bytes.Buffer
	if err := errors.Join(WritePNG(&picture, costChart(100)), WriteSVG(&drawing, costChart(100))); err != nil {
		t.Fatal(err)
	}
	if size, err := png.DecodeConfig(&picture); err != nil || size.Width != 1800 || size.Height != 1080 {
		t.Errorf("PNG of %d by %d, %v", size.Width, size.Height, err)
	}
	var svg struct {
		Texts []string `xml:"g>text"`
	}
	if err := xml.Unmarshal(drawing.Bytes(), &svg); err != nil || !slices.Contains(svg.Texts, "Cost of <planned> replacement") {
		t.Errorf("SVG texts %q, %v", svg.Texts, err)
	}
	if WritePNG(io.Discard, nil) == nil {
		t.Error("no error for a missing chart")
	}
}

func pathOf(action recorder.Action) vg.Path {
	switch a := action.(type) {
	case *recorder.Stroke:
		return a.Path
	case *recorder.Fill:
		return a.Path
	}
	return nil
}

func TestAwkwardValuesStayOnThePage(t *testing.T) {
	awkward := []float64{0, 0, 1, 0.5, 0.5, -3, 1e-300, 1e300, 1 + 1e-15, 7, math.NaN(), math.Inf(1), math.Inf(-1)}
	random := rand.New(rand.NewPCG(1, 2))
	pick := func() float64 { return awkward[random.IntN(len(awkward))] }
	for range 2000 {
		n := random.IntN(5)
		draw := func() *view.Column {
			c := column()
			for range n {
				c.Numbers = append(c.Numbers, pick())
			}
			return c
		}
		c := &view.Chart{
			X:      view.Axis{Scale: view.Scale(random.IntN(2))},
			Y:      view.Axis{Scale: view.Scale(random.IntN(6)), Min: pick(), Max: pick()},
			Series: []view.Series{{Name: "A", Style: view.Style(random.IntN(5)), X: draw(), Y: draw(), Lower: draw(), Upper: draw()}},
			Marks:  []view.Mark{{Label: "M", X: pick(), Y: pick()}}, ExtrapolatedFrom: pick(),
		}
		p := New(c, Options{Width: 300, Height: 200})
		p.Read(Point{150, 100})
		for _, action := range p.drawing.Actions {
			for _, step := range pathOf(action) {
				if at := p.pixel(step.Pos); step.Type != vg.CloseComp && !(Rect{0, 0, 300, 200}).Contains(at) {
					t.Fatalf("a shape reaches %v for X %v, Y %v on %+v", at, c.Series[0].X.Numbers, c.Series[0].Y.Numbers, c)
				}
			}
		}
	}
}

func BenchmarkDraw(b *testing.B) {
	for name, points := range map[string]int{"200 points": 200, "100,000 points": 100_000} {
		c := costChart(points)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				New(c, Options{Width: 800, Height: 460, Theme: Light()}).Picture(1)
			}
		})
	}
}
