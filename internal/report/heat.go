package report

import (
	"fmt"
	"image/color"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"relkit/internal/base/numeric"
	"relkit/internal/chart"
	"relkit/internal/view"
)

// addHeat gives a heat map a sheet of coloured cells.
func (b *book) addHeat(analysis string, c *view.Chart) {
	name := analysis + " map"
	for n := 2; slices.Contains(b.visibleNames(), name); n++ {
		name = analysis + " map " + strconv.Itoa(n)
	}
	s, h := b.addSheet(name), c.Heat
	s.landscape, s.onePage, s.frozenRows, s.frozenColumns = true, true, 3, 1
	s.heights[0], s.heights[1], s.heights[2] = 30, 24, 30
	s.set(0, 0, text(c.Title, look{size: 15, bold: true, colour: ink}))
	legend := fmt.Sprintf("%s: orange above 0, blue below. Across: %s.", h.Label, strings.ToLower(c.X.Heading()))
	if len(h.FlaggedRows)+len(h.FlaggedColumns) > 0 {
		legend += " Flagged rows and columns are marked with !"
	}
	s.set(1, 0, text(legend, look{size: smallSize, colour: faint}))
	s.set(2, 0, text(c.Y.Heading(), headerLook))
	s.widths = []float64{16}

	limit := chart.HeatLimit(h)
	for i, values := range h.Values {
		s.set(3+i, 0, heatLabel(c.Y, i, h.FlaggedRows))
		for j, v := range values[:min(len(values), excelize.MaxColumns-1)] {
			if j+1 == len(s.widths) {
				label := heatLabel(c.X, j, h.FlaggedColumns)
				label.look.across = "center"
				s.set(2, j+1, label)
				s.widths = append(s.widths, min(max(length(label.text)+1, 6), 11))
			}
			if numeric.Finite(v) {
				s.set(3+i, j+1, number(v, look{size: smallSize, colour: ink, across: "center", format: "0.0", fill: heatColour(v / limit)}))
			}
		}
	}
}

func heatLabel(a view.Axis, i int, flags []int) cell {
	c := text(strconv.Itoa(i+1), headerLook.literal())
	if i < len(a.Categories) {
		c.text = a.Categories[i]
	}
	if slices.Contains(flags, i) {
		c.text, c.look.colour, c.look.fill = c.text+" !", caution, highlight
	}
	return c
}

// heatColour takes a value from −1 to 1.
func heatColour(v float64) string {
	theme, strength := chart.Light(), 0.8*math.Round(math.Abs(v)*chart.HeatLevels)/chart.HeatLevels
	switch {
	case strength == 0:
		return tint(theme.Faint, 0.06)
	case v < 0:
		return tint(theme.Palette[0], strength)
	}
	return tint(theme.Palette[1], strength)
}

// tint mixes a share of a colour with white.
func tint(c color.NRGBA, share float64) string {
	mix := func(v uint8) uint8 { return uint8(math.Round(255 - share*(255-float64(v)))) }
	return fmt.Sprintf("%02X%02X%02X", mix(c.R), mix(c.G), mix(c.B))
}
