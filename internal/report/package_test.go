package report

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"io"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"relkit/internal/base/check"
)

// node is any element.
type node struct {
	XMLName  xml.Name
	Attrs    []xml.Attr `xml:",any,attr"`
	Text     string     `xml:",chardata"`
	Children []node     `xml:",any"`
}

func (n node) attr(name string) string {
	if i := slices.IndexFunc(n.Attrs, func(a xml.Attr) bool { return a.Name.Local == name }); i >= 0 {
		return n.Attrs[i].Value
	}
	return ""
}

// all returns the elements of a name, at any depth.
func (n node) all(name string) (found []node) {
	for _, c := range n.Children {
		if c.XMLName.Local == name {
			found = append(found, c)
		}
		found = append(found, c.all(name)...)
	}
	return found
}

const axisStart = "axId scaling delete axPos majorGridlines title numFmt majorTickMark minorTickMark tickLblPos spPr txPr crossAx crosses "

// sequences holds the order of children that ECMA-376 sets, and that Excel
// enforces by offering a repair.
var sequences = map[string]string{
	"worksheet":  "sheetPr dimension sheetViews sheetFormatPr cols sheetData autoFilter mergeCells conditionalFormatting dataValidations hyperlinks pageMargins pageSetup headerFooter rowBreaks colBreaks drawing",
	"chartSpace": "roundedCorners chart spPr",
	"plotArea":   "layout barChart lineChart scatterChart catAx valAx spPr",
	"ser":        "idx order tx spPr invertIfNegative marker dLbls errBars cat val xVal yVal smooth",
	"dLbls":      "dLbl spPr txPr dLblPos showLegendKey showVal showCatName showSerName showPercent showBubbleSize",
	"scaling":    "orientation max min",
	"valAx":      axisStart + "crossBetween majorUnit",
	"catAx":      axisStart + "auto lblAlgn lblOffset tickLblSkip noMultiLvlLbl",
	"legend":     "legendPos legendEntry overlay txPr",
}

func checkOrder(t *testing.T, part string, n node) {
	t.Helper()
	order, last := strings.Fields(sequences[n.XMLName.Local]), 0
	for _, c := range n.Children {
		if i := slices.Index(order, c.XMLName.Local); len(order) > 0 && i < last {
			t.Errorf("%s: %s is out of place in %s", part, c.XMLName.Local, n.XMLName.Local)
		} else {
			last = i
		}
		checkOrder(t, part, c)
	}
}

func parts(t *testing.T, content []byte) map[string]node {
	t.Helper()
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	check.NoError(t, err)
	nodes := map[string]node{}
	for _, f := range archive.File {
		r, err := f.Open()
		check.NoError(t, err)
		text, err := io.ReadAll(r)
		check.NoError(t, err)
		for _, wrong := range []string{"NaN", "+Inf", "-Inf", "%!"} {
			if bytes.Contains(text, []byte(wrong)) {
				t.Errorf("%s holds %s", f.Name, wrong)
			}
		}
		var n node
		check.NoError(t, xml.Unmarshal(text, &n))
		nodes[f.Name] = n
	}
	return nodes
}

var literal = regexp.MustCompile(`"([^"]|"")*"`)

// checkPackage checks what Excel is strict about and LibreOffice is not.
func checkPackage(t *testing.T, content []byte) {
	t.Helper()
	for name, n := range parts(t, content) {
		checkOrder(t, name, n)
		if n.XMLName.Local != "worksheet" {
			continue
		}
		if columns := n.all("col"); !slices.IsSortedFunc(columns, func(a, b node) int {
			return strings.Compare(strings.Repeat("0", 5-len(a.attr("min")))+a.attr("min"), strings.Repeat("0", 5-len(b.attr("min")))+b.attr("min"))
		}) {
			t.Errorf("%s: the columns are out of order", name)
		}
		checkMerges(t, name, n.all("mergeCell"))
		for _, c := range n.all("c") {
			for _, f := range c.all("f") {
				long := slices.ContainsFunc(literal.FindAllString(f.Text, -1), func(s string) bool { return length(s) > 255 })
				if long || len(f.Text) > 8192 || len(c.all("v")) != 1 || c.attr("space") != "" {
					t.Errorf("%s: %s is too long, or has no plain stored value: %s", name, c.attr("r"), f.Text)
				}
			}
		}
	}
}

func checkMerges(t *testing.T, part string, merges []node) {
	t.Helper()
	taken := map[[2]int]bool{}
	for _, m := range merges {
		from, to, _ := strings.Cut(m.attr("ref"), ":")
		left, top, err := excelize.CellNameToCoordinates(from)
		check.NoError(t, err)
		right, bottom, err := excelize.CellNameToCoordinates(to)
		check.NoError(t, err)
		for row := top; row <= bottom; row++ {
			for column := left; column <= right; column++ {
				if taken[[2]int{row, column}] {
					t.Errorf("%s: the merge %s overlaps another", part, m.attr("ref"))
				}
				taken[[2]int{row, column}] = true
			}
		}
	}
}
