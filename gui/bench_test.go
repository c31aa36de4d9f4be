package gui

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"

	"relkit/gui/internal/resultpage"
	"relkit/gui/internal/ui"
)

// simulatedFleet returns Weibull lives, a little over half of them censored.
func simulatedFleet(rows int) string {
	random := rand.New(rand.NewPCG(1, 2))
	var csv strings.Builder
	csv.WriteString("Hours,Status\n")
	for range rows {
		age, status := 3000*math.Sqrt(random.ExpFloat64()), "F"
		if seen := 4500 * random.Float64(); seen < age {
			age, status = seen, "S"
		}
		fmt.Fprintf(&csv, "%.2f,%s\n", age+0.01, status)
	}
	return csv.String()
}

// drawChart rasterises the chart, as Fyne does before it paints a frame.
func (u *user) drawChart() {
	picture := every[*canvas.Raster](u.chart())[0]
	picture.Generator(int(picture.Size().Width), int(picture.Size().Height))
}

// BenchmarkChangedCost runs from a keystroke to the drawn chart with its bands.
func BenchmarkChangedCost(b *testing.B) {
	for page, field := range map[string]string{"Warranty": "Unit cost", "Replacement": "Failure cost", "Spares": "Cost of a spare"} {
		b.Run(page, func(b *testing.B) {
			u := newUser(b)
			u.click("Pumps")
			u.click(page)
			entry, p, cost := after[*ui.Entry](u, field), u.w.page().(*resultpage.Page), 4000
			for b.Loop() {
				cost++
				entry.SetText(fmt.Sprint(cost))
				u.waitFor("the result", p.Finished)
				u.drawChart()
				b.StopTimer()
				u.settle()
				b.StartTimer()
			}
		})
	}
}

// BenchmarkFirstResults runs from opening 10,000 rows to the first drawn chart.
func BenchmarkFirstResults(b *testing.B) {
	u := newUser(b)
	path := u.write("fleet.csv", simulatedFleet(10_000))
	for b.Loop() {
		u.w.files.Open(path)
		u.waitFor("the first result", func() bool {
			p, ok := u.w.page().(*resultpage.Page)
			return ok && p.Current()
		})
		u.drawChart()
		b.StopTimer()
		u.menu("Close")
		b.StartTimer()
	}
}

// BenchmarkMillionRows measures what the UI thread does on the Data page.
func BenchmarkMillionRows(b *testing.B) {
	u := newUser(b)
	u.w.files.Open(u.write("fleet.csv", simulatedFleet(1_000_000)))
	u.waitFor("the file", func() bool { return !u.w.ws.Blank() })
	u.click("Data")
	g := u.grid()
	u.selectCell(500_000, 0)
	b.Run("scroll a page", func(b *testing.B) {
		for b.Loop() {
			g.TypedKey(&fyne.KeyEvent{Name: fyne.KeyPageDown})
		}
	})
	b.Run("edit a cell", func(b *testing.B) {
		for b.Loop() {
			u.keys("7\n")
			b.StopTimer()
			u.w.ws.Pause()
			u.settle()
			b.StartTimer()
		}
	})
}
