package importers_test

import (
	"math"
	"os"
	"path/filepath"
	"testing"

	"relkit/importers"
	"relkit/internal/base/check"
)

// readAnyhow reads content in a layout, and checks that what comes of it is valid.
func readAnyhow(t *testing.T, content []byte, layout uint8) {
	book, err := importers.Decode(t.Context(), content, importers.OpenOptions{})
	if err == nil {
		readBookAnyhow(t, book, layout)
	}
}

// The low bits of layout choose it, and the high ones other options.
func readBookAnyhow(t *testing.T, book *importers.Book, layout uint8) {
	o := options{ZeroAges: "drop", SkipBadRows: layout&0x80 != 0}
	if layouts := importers.Layouts(); int(layout&15) < len(layouts) {
		o.Layout = layouts[layout&15]
	}
	if layout&0x40 != 0 {
		o.AsOf, o.DateOrder, o.FailureCode = "2024-03-01", "dmy", "1"
	}
	if matrix, err := importers.ReadTransitions(book); err == nil && len(matrix.P) != len(matrix.Types) {
		t.Errorf("%d rows for %d types", len(matrix.P), len(matrix.Types))
	}
	d, err := importers.Read(t.Context(), book, o)
	if err != nil {
		return
	}
	for _, r := range d.Records {
		check.NoError(t, r.Validate())
	}
	if d.Shipments != nil {
		check.NoError(t, d.Shipments.Validate())
	}
}

func FuzzFile(f *testing.F) {
	names, err := filepath.Glob("testdata/*.*")
	check.NoError(f, err)
	for _, name := range names {
		content, err := os.ReadFile(name)
		check.NoError(f, err)
		f.Add(content, uint8(15))
	}
	f.Fuzz(readAnyhow)
}

func FuzzTable(f *testing.F) {
	for _, block := range documentedExamples(f) {
		for layout := range uint8(12) {
			f.Add([]byte(block.file), layout)
		}
	}
	f.Fuzz(readAnyhow)
}

func FuzzSheetXML(f *testing.F) {
	f.Add(`<row r="1"><c r="A1" t="s"><v>0</v></c></row><row hidden="1"><c><f>A1</f><v>2.5</v></c><c t="inlineStr"><is><t>F</t></is></c></row><mergeCell ref="A1:A2"/>`)
	f.Fuzz(func(t *testing.T, rows string) { readAnyhow(t, []byte(rawWorkbook(t, rows)), 15) })
}

func FuzzParseNumber(f *testing.F) {
	f.Add("-1,234.5e3")
	f.Fuzz(func(t *testing.T, text string) {
		if x, err := importers.ParseNumber(text); err == nil && (math.IsNaN(x) || math.IsInf(x, 0)) {
			t.Errorf("%q is %v", text, x)
		}
	})
}
