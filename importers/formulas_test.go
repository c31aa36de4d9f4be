package importers_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"relkit/importers"
	"relkit/internal/base/check"
)

// operands are the cells A1 to A12: one of each kind that formulas treat differently.
var operands = []any{nil, 0, 1, 2, -2.5, 45700.75, "", " ", "a", "A", "7", true}

// formulasToTry combines each operator and function with every operand.
func formulasToTry() []string {
	formulas := strings.Fields(`-2^2 2^3^2 1+2*3-4/8 50%*4 (1+2)*3 1-2-3 +A3 --A12 0.1+0.2=0.3 0.3-0.1-0.2 1&2=12 "a""b" TRUE() FALSE
		ROUND(2.675,2) ROUND(1234.5,-2)
		INT(0.3/0.1) DATE(2025,14,31) DATE(2024,3,0) TODAY()>46000 SUM(A1:A11) MIN(A1:A11) MAX(A:A,3) COUNT($A$1:A11) MAX(A1) AND(A3:A4) OR(A1:A2)
		Other!A1*2 SUM(Other!B1:B3) VLOOKUP("pump",Other!A:B,2,FALSE) VLOOKUP(7,Other!$A$1:$B$3,2,0) _xlfn.DAYS(45800,45700) 1.5E+3`)
	for i := range operands {
		a := fmt.Sprint("A", i+1)
		for _, pattern := range strings.Fields(`# -# IF(#,"F","S") IF(#,1) IF(#="","S","F") IF(#>0,#,"") NOT(#) ISBLANK(#) ISNUMBER(#)
		ISTEXT(#) ABS(#) INT(#)
			TRIM(#)="" UPPER(#) LOWER(#) LEN(#) IFERROR(#,9) IF(TRUE,#)="" ROUND(#,0) SUM(#,1) MIN(#,5) COUNT(#)
		AND(#,TRUE) OR(#,FALSE) DATEDIF(#,45800,"d")`) {
			formulas = append(formulas, strings.ReplaceAll(pattern, "#", a))
		}
		for j := range operands {
			for _, operator := range strings.Fields("+ - * / ^ & = <> < <= > >=") {
				formulas = append(formulas, fmt.Sprint(a, operator, "A", j+1))
			}
		}
	}
	return formulas
}

func TestCalculatedFormulasAgreeWithLibreOffice(t *testing.T) {
	if _, err := exec.LookPath("soffice"); testing.Short() || err != nil && os.Getenv("CI") == "" {
		t.Skip("this needs LibreOffice, and time")
	}
	w, formulas, folder := newWorkbook(t), formulasToTry(), t.TempDir()
	w.sheet("Other", []any{7, 70}, []any{"Pump", 80}, []any{"Seal", 90})
	check.NoError(t, w.SetSheetCol("Sheet1", "A1", &operands))
	for i, formula := range formulas {
		check.NoError(t, w.SetCellFormula("Sheet1", fmt.Sprint("C", i+1), formula))
	}
	check.NoError(t, w.SaveAs(filepath.Join(folder, "formulas.xlsx")))
	output, err := exec.CommandContext(t.Context(), "soffice",
		"-env:UserInstallation=file://"+filepath.ToSlash(filepath.Join(folder, "profile")),
		"--headless", "--convert-to", "xlsx", "--outdir", filepath.Join(folder, "out"), filepath.Join(folder, "formulas.xlsx")).CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	theirs, err := importers.Open(t.Context(), filepath.Join(folder, "out", "formulas.xlsx"), importers.OpenOptions{})
	check.NoError(t, err)
	// LibreOffice has no truth values of its own, and writes some as numbers.
	asNumber := strings.NewReplacer("TRUE", "1", "FALSE", "0")
	ours, calculated := w.book().Sheet("Sheet1"), 0
	for i, formula := range formulas {
		got, want := asNumber.Replace(ours.Text(i, 2)), asNumber.Replace(theirs.Sheet("Sheet1").Text(i, 2))
		if got == "#FORMULA" {
			continue
		}
		calculated++
		x, errGot := strconv.ParseFloat(got, 64)
		y, errWant := strconv.ParseFloat(want, 64)
		if errGot == nil && errWant == nil {
			check.Relative(t, formula, x, y, 1e-14)
		} else if got != want {
			t.Errorf("%s is %q, and in LibreOffice %q", formula, got, want)
		}
	}
	t.Logf("%d of %d are calculated", calculated, len(formulas))
	if 2*calculated < len(formulas) {
		t.Error("too few formulas are calculated")
	}
}

func TestSharedAndCircularFormulas(t *testing.T) {
	book := decode(t, rawWorkbook(t, `<row><c><v>2</v></c><c><f t="shared" si="0" ref="B1:B2">A1*$A$1</f></c><c><f>C1+1</f></c></row>
		<row><c><v>5</v></c><c><f t="shared" si="0"/></c><c><f t="array" ref="C2">SUM(A1:A2*2)</f></c></row>`))
	if got := strings.Join(cellsOf(book.Sheets()[0]), " "); got != "2|4|#FORMULA 5|10|#FORMULA" {
		t.Error(got)
	}
}

func TestAColumnOfUncertainFormulasIsNeverReadAsFailures(t *testing.T) {
	for header, e := range map[string]example{"Status": {want: "! no stored value & Excel"}, "Censored": {want: "! no stored value & Excel"},
		"Xyz": {want: "F10 F20 F30", warning: "no stored value"}} {
		w := newWorkbook(t, []any{"Hours", header}, []any{10}, []any{20}, []any{30})
		for row := 2; row <= 4; row++ {
			check.NoError(t, w.SetCellFormula("Sheet1", fmt.Sprint("B", row), fmt.Sprintf(`COUNTIF(A%d,">25")`, row)))
		}
		e.check(t, w.book())
	}
	example{want: "! no stored value"}.check(t, decode(t, `<?xml version="1.0"?>
<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"><Worksheet><Table>
		<Row><Cell><Data Type="String">Hours</Data></Cell><Cell><Data Type="String">Censored</Data></Cell></Row>
		<Row><Cell><Data Type="Number">5</Data></Cell><Cell Formula="=RC[-1]&gt;4"/></Row></Table></Worksheet></Workbook>`))
}

func TestWorkbooksThatScriptsWrite(t *testing.T) {
	const ten = "F120 F340 F515 F760 F905 F1180 F1420 F1675 F1930 F2210 "
	for name, want := range map[string]string{
		"formula-blank-test.xlsx":        "F120 S340 F515 S760 F905 S1180 F1420 S1675 F1930 S2210 F2500 S2500",
		"stored-zeros.xlsx":              ten + "S2500 S2500",
		"utf16-part.xlsx":                ten + "S2500 S2500",
		"biff8-in-book-stream.xls":       ten + "S2500 S2500",
		"xls-format-length.xls":          ten + "S2500 S2500",
		"xls-formula-record-0406.xls":    ten + "F2500 F2500",
		"xls-formula-not-calculated.xls": "! formulas with no stored value",
	} {
		t.Run(name, func(t *testing.T) {
			book, err := importers.Open(t.Context(), "testdata/"+name, importers.OpenOptions{})
			check.NoError(t, err)
			example{want: want}.check(t, book)
		})
	}
}
