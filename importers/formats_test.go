package importers_test

import (
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"relkit/analysis/life"
	"relkit/importers"
	"relkit/internal/base/check"
)

func TestAPlusInTheNumberFormatMarksASuspension(t *testing.T) {
	marks := map[string]bool{`0"+"`: true, `#,##0.000\+`: true, `General" +";-0`: true, `0.00E+00`: false, `+0;-0`: false}
	for code, suspended := range marks {
		f := excelize.NewFile()
		style, err := f.NewStyle(&excelize.Style{CustomNumFmt: &code})
		check.NoError(t, err)
		check.NoError(t, f.SetCellValue("Sheet1", "A1", "Hours"))
		check.NoError(t, f.SetSheetCol("Sheet1", "A2", &[]float64{0.5, 1.234, 3}))
		check.NoError(t, f.SetCellStyle("Sheet1", "A3", "A3", style))
		saved, err := f.WriteToBuffer()
		check.NoError(t, err)
		book, err := importers.Decode(t.Context(), saved.Bytes(), importers.OpenOptions{})
		check.NoError(t, err)
		data, err := importers.Read(t.Context(), book, importers.Options{})
		check.NoError(t, err)
		want := life.Failed(1.234, 1)
		if suspended {
			want = life.Suspended(1.234, 1)
		}
		if got := data.Records[1].Observation; got != want {
			t.Errorf("under %s, got %v, want %v", code, got, want)
		}
	}
}

func TestAFormatShowsEachNumberByItsOwnSection(t *testing.T) {
	for code, want := range map[string]string{
		`[>=2500]0"+";0`:                "-3 0 1 2500+",
		`[<2500]0;[Red]0"+"`:            "-3 0 1 2500+",
		`[=1]0"+";[>2000]">"0;0`:        "-3 0 1+ 2500+",
		`0;0"+"`:                        "3+ 0 1 2500",
		`[<0]0\+;0`:                     "3+ 0 1 2500",
		`0;-0"+";"-"`:                   "-3+ 0 1 2500",
		`0"+";0`:                        "-3 0+ 1+ 2500+",
		`0" h+";;;@`:                    "-3 0 1+ 2500+",
		`0;0" (still running)"`:         "3+ 0 1 2500",
		`[=1]"<"0;0`:                    "-3 0 <1 2500",
		`[=1]"Running";[=0]"Failed";0`:  "-3 Failed Running 2500",
		`0;(0);"n/a"`:                   "-3 0 1 2500",
		`0.0" a;b"`:                     "-3 0 1 2500",
		`[>100][h]:mm"+";[h]:mm`:        "-72:00:00 0:00:00 24:00:00 60000:00:00+",
		`d"d" h"h" m"m"`:                "-72:00:00 0:00:00 24:00:00 60000:00:00",
		`mm:ss.0`:                       "-72:00:00 0:00:00 24:00:00 60000:00:00",
		`[>100]mm\-dd\ hh:mm;0`:         "-3 0 1 1906-11-04",
		`[>100]dd.mm. h:mm AM/PM;0.0 h`: "-3 0 1 1906-11-04",
	} {
		w := newWorkbook(t, []any{-3}, []any{0}, []any{1}, []any{2500})
		w.format("A1", "A4", code)
		if got := strings.Join(cellsOf(w.book().Sheets()[0]), " "); got != want {
			t.Errorf("under %s, got %s, want %s", code, got, want)
		}
	}
}
