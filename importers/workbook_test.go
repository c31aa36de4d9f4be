package importers_test

import (
	"archive/zip"
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"

	"relkit/importers"
	"relkit/internal/base/check"
)

// zipOf returns an archive of names and contents.
func zipOf(t testing.TB, parts ...string) string {
	t.Helper()
	var b strings.Builder
	archive := zip.NewWriter(&b)
	for i := 0; i < len(parts); i += 2 {
		w, err := archive.Create(parts[i])
		check.NoError(t, err)
		_, err = w.Write([]byte(parts[i+1]))
		check.NoError(t, err)
	}
	check.NoError(t, archive.Close())
	return b.String()
}

// rawWorkbook returns the smallest workbook with the given XML for its rows.
func rawWorkbook(t testing.TB, rows string) string {
	t.Helper()
	return zipOf(t,
		"xl/workbook.xml", `<workbook><sheets><sheet name="A &amp; B" r:id="1"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels", `<R><Relationship Id="1" Type="x/worksheet" Target="/xl/s.xml"/><Relationship Id="2" Type="x/sharedStrings" Target="t.xml"/></R>`,
		"xl/t.xml", "<sst><si>\n <r><t>Ho</t></r>\n <r><t>urs</t></r><rPh><t>x</t></rPh></si><si><t/></si></sst>",
		"xl/s.xml", `<?xml version="1.0"?><x:worksheet><!-- a > b --><x:sheetData>`+rows+`</x:sheetData></x:worksheet>`)
}

func TestWorkbookXML(t *testing.T) {
	book := decode(t, rawWorkbook(t, `<x:row><x:c t='s'><x:v>0</x:v></x:c><x:c t="s"><x:v>1</x:v></x:c>
<x:c t="inlineStr"><x:is><x:t>a_x000A_<![CDATA[<b>]]>&lt;</x:t></x:is></x:c></x:row>
		<row r="3" note="a>b"><c r="B3"><v>1.0000000000000001E-2</v></c><c t="b"><v>1</v></c><c t="e"><v>#N/A</v></c>
<c t="str"><f>""</f><v/></c><c t="d"><v>2024-02-29T00:00:00Z</v></c></row><row r="1048576"/>`))
	if diff := cmp.Diff([]string{"Hours||a\n<b><", "", "|0.01|TRUE|#N/A||2024-02-29"}, cellsOf(book.Sheet("A & B"))); diff != "" {
		t.Error(diff)
	}
	for _, rows := range []string{`<row r="2"><c><v>1</v></c></row><row r="1"/>`, `<row><c t="s"><v>7</v></c></row>`, `<row><c></row>`} {
		_, err := importers.Decode(t.Context(), []byte(rawWorkbook(t, rows)), importers.OpenOptions{})
		check.Error(t, err, "damaged")
	}
}

// workbook has helpers for writing a test's file with excelize.
type workbook struct {
	*excelize.File
	t *testing.T
}

func newWorkbook(t *testing.T, rows ...[]any) workbook {
	w := workbook{excelize.NewFile(), t}
	w.sheet("Sheet1", rows...)
	return w
}

func (w workbook) sheet(name string, rows ...[]any) {
	_, err := w.NewSheet(name)
	check.NoError(w.t, err)
	for i, row := range rows {
		check.NoError(w.t, w.SetSheetRow(name, fmt.Sprint("A", i+1), &row))
	}
}

func (w workbook) format(from, to, code string) {
	style, err := w.NewStyle(&excelize.Style{CustomNumFmt: &code})
	check.NoError(w.t, err)
	check.NoError(w.t, w.SetCellStyle("Sheet1", from, to, style))
}

func (w workbook) book() *importers.Book {
	content, err := w.WriteToBuffer()
	check.NoError(w.t, err)
	return decode(w.t, content.String())
}

func TestStoredValuesNotDisplayedOnes(t *testing.T) {
	codes := []string{"#,##0", `0.0 "days"`, `0\ \h`, "[Red]0.00E+00", "0%", "General", `General" d"`, "[$-409]0.0", `_-* #,##0\ "h"_-`}
	for _, code := range codes {
		w := newWorkbook(t, []any{"Age"}, []any{1234.5678}, []any{"1,250.5"})
		w.format("A2", "A3", code)
		example{want: "F1234.5678 F1250.5"}.check(t, w.book())
	}
	for _, code := range []string{"[h]:mm", "[hh]:mm:ss", "h:mm", "[$-F400]h:mm:ss AM/PM"} {
		w := newWorkbook(t, []any{"Run time"}, []any{5.5}, []any{0.25})
		w.format("A2", "A3", code)
		example{want: "F132 F6", unit: "hour"}.check(t, w.book())
	}
}

func TestDatesOfAChart(t *testing.T) {
	w := newWorkbook(t, []any{"Month", "Sold", 45323, 45352}, []any{45292, 100, 3, 4}, []any{45323, 140, nil, 2})
	w.format("C1", "D1", "mmm-yy")
	w.format("A2", "A3", `[$-407]mmmm\ yyyy;@`)
	example{want: "F0-1x3 F1-2x4 S2x93 F0-1x2 S1x138", unit: "month"}.check(t, w.book())
}

func TestHalfConvertedDates(t *testing.T) {
	rows := [][]any{{"Installed", "Failed"}}
	for day := range 6 {
		rows = append(rows, []any{45293 + day, "25/12/2024"})
	}
	w := newWorkbook(t, rows...)
	w.format("A2", "A7", "m/d/yyyy")
	example{want: "! swapped"}.check(t, w.book())
}

func TestMergedAndHiddenRows(t *testing.T) {
	w := newWorkbook(t, []any{"Report"}, []any{"Part", "Hours", "Status"}, []any{"Pump", 10, "F"}, []any{nil, 20}, []any{"Seal", 30,
		"S"}, []any{"Seal", 40, "F"})
	check.NoError(t, w.MergeCell("Sheet1", "A1", "C1"))
	check.NoError(t, w.MergeCell("Sheet1", "A3", "A4"))
	check.NoError(t, w.MergeCell("Sheet1", "C3", "C4"))
	check.NoError(t, w.SetRowVisible("Sheet1", 4, false))
	example{options: options{Where: []importers.Condition{{Column: "Part", Value: "pump"}}}, want: "F10 F20", note: "hides"}.check(t, w.book())
}

func TestRecordOnTwoLinesCountsOnce(t *testing.T) {
	w := newWorkbook(t, []any{"Hours", "Status", "Note"}, []any{10, "F", "worn"}, []any{nil, nil, "and cracked"}, []any{20, "S", "fine"})
	check.NoError(t, w.MergeCell("Sheet1", "A2", "A3"))
	check.NoError(t, w.MergeCell("Sheet1", "B2", "B3"))
	example{want: "F10 S20", note: "row 3"}.check(t, w.book())
}

func TestFormulasWithoutValues(t *testing.T) {
	w := newWorkbook(t, []any{"Hours", "Status"}, []any{10, "F"}, []any{nil, "S"})
	check.NoError(t, w.SetCellFormula("Sheet1", "A3", "A2*2.5"))
	example{want: "F10 S25", note: "calculated"}.check(t, w.book())
	check.NoError(t, w.SetCellFormula("Sheet1", "A3", "NOSUCH(A2)"))
	example{want: "! row 3 & no stored value"}.check(t, w.book())
}

func TestProtectedWorkbook(t *testing.T) {
	var content strings.Builder
	check.NoError(t, newWorkbook(t, []any{1}).Write(&content, excelize.Options{Password: "secret"}))
	_, err := importers.Decode(t.Context(), []byte(content.String()), importers.OpenOptions{})
	check.Error(t, err, "password")
}

func TestExportedWorkbook(t *testing.T) {
	for unit, suffix := range map[string]string{"hour": " (hours)", "": "", "1000 hour": " (1000 hours)", "km": " (km)", "shot": " (shots)"} {
		header := []any{"Start" + suffix, "End" + suffix, "Status", "Count", "Entry age" + suffix, "Failure mode", "Group", "Source row"}
		w := newWorkbook(t, []any{"Memo"}, []any{"Hours", "Status"}, []any{5, "F"})
		w.sheet("Data", header, []any{0, 10, "Failed", 2, 0, "None", "Total", 2}, []any{20, 20, "Failed", 1, 5, "Max", "Total", 3})
		w.sheet("Data 2", header, []any{30, nil, "Suspended", 7, 0, nil, "Total", 4})
		d, err := importers.Read(t.Context(), w.book(), options{})
		check.NoError(t, err)
		got := fmt.Sprint(lives(d), d.Modes, d.Groups, d.Unit, d.Records[2].Row)
		want := fmt.Sprint("F0-10x2 F20@5 S30x7", []string{"None", "Max"}, []string{"Total"}, unit, int32(4))
		if strings.ReplaceAll(got, " ", "") != strings.ReplaceAll(want, " ", "") {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	run(t, []example{
		{name: "intervals only", file: "[Data]|Start,End,Status,Count,Source row|0,1,Failed,1,1|1,2,Failed,2,2|2,3,Failed,3,3|3,4,Failed,4,4|4,5,Failed,5,5", want: "F0-1 F1-2x2 F2-3x3 F3-4x4 F4-5x5"},
		{name: "no failure", file: "[Data]|Start,End,Status,Count,Source row|5,,Suspended,1,2", want: "S5"},
		{name: "ages like years", file: "[Data]|Start (years),End (years),Status,Count|2000,2000,Failed,1", want: "F2000"},
	})
}
