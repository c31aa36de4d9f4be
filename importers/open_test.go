package importers_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"relkit/importers"
	"relkit/internal/base/check"
)

func open(t testing.TB, name string) *importers.Book {
	t.Helper()
	book, err := importers.Open(t.Context(), filepath.Join("testdata", name), importers.OpenOptions{})
	check.NoError(t, err)
	return book
}

func cellsOf(s *importers.Sheet) (rows []string) {
	for i := range s.Rows() {
		row := make([]string, s.Columns())
		for j := range row {
			row[j] = s.Text(i, j)
		}
		rows = append(rows, strings.TrimRight(strings.Join(row, "|"), "|"))
	}
	return rows
}

// The files of each set hold the same simulated data.
func TestOneSampleInManyForms(t *testing.T) {
	for _, set := range []struct {
		files                 []string
		failures, suspensions int
	}{
		{[]string{"state-columns.csv", "plus-sign.csv", "yes-no.csv", "no-header.txt", "thousands.csv", "two-columns.csv", "european.csv",
			"censored-flag.csv", "web-export.xls", "bench-report.xlsx", "legacy.xls"}, 20, 10},
		{[]string{"dates.csv", "dates-1904.xlsx"}, 22, 18},
		{[]string{"nevada-calendar.csv", "nevada-by-age.csv"}, 1124, 19544},
		{[]string{"event-log.csv"}, 37, 8},
	} {
		var first []observation
		for _, name := range set.files {
			o := options{}
			if set.failures != 1124 {
				o.AsOf = "2025-06-30"
			}
			d, err := importers.Read(t.Context(), open(t, name), o)
			check.NoError(t, err)
			if first == nil {
				first = sampleOf(t, d)
			}
			if diff := cmp.Diff(first, sampleOf(t, d)); diff != "" || d.Failures != set.failures || d.Suspensions != set.suspensions {
				t.Errorf("%s has %d failures and %d suspensions\n%s", name, d.Failures, d.Suspensions, diff)
			}
		}
	}
}

func TestEncodings(t *testing.T) {
	const western = "Prüfdauer,Zustand,Gerät\n10,läuft,Größe"
	for _, e := range []struct {
		encoding encoding.Encoding
		text     string
	}{
		{unicode.UTF8BOM, western}, {charmap.Windows1252, western}, {charmap.Macintosh, western}, {charmap.CodePage850, western},
		{unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), western}, {unicode.UTF16(unicode.BigEndian, unicode.UseBOM), western},
		{unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), "时间,状态\n10,失效"}, {unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), western},
		{utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), western},
		{charmap.Windows1252, "Durée,État\n1\u00a0200,Défaillance"}, {charmap.Windows1252, "Tempo,Situação\n10,Não"},
		{charmap.Windows1254, "Süre,Durum\n10,Arızalı\n20,Çalışıyor"}, {charmap.Windows1251, "Hours,Site\n10,Новосибирск"},
		{charmap.Windows1250, "Hours,Site\n10,Plzeň\n20,Łódź"},
		{simplifiedchinese.GBK, "时间,状态\n10,失效"}, {traditionalchinese.Big5, "時間,狀態\n10,故障"},
		{traditionalchinese.Big5, "安裝日期,故障日期\n2023年1月15日,2023年3月15日\n2023年5月1日,2023年6月1日\n2023年10月1日,2023年12月31日"},
		{japanese.ShiftJIS, "時間,状態,表\n10,打ち切り,ポンプ"}, {japanese.EUCJP, "時間,状態\n10,故障"}, {korean.EUCKR, "시간,상태\n10,고장"},
		{charmap.Windows1252, "Hours,Site\n10,Süd"},
		{simplifiedchinese.GBK, "Hours,Site\n10,上海工厂"}, {japanese.ShiftJIS, "Hours,Site\n10,東京工場"}, {korean.EUCKR, "Hours,Site\n10,울산공장"},
	} {
		encoded, err := e.encoding.NewEncoder().String(e.text)
		check.NoError(t, err)
		if got, want := strings.Join(cellsOf(decode(t, encoded).Sheets()[0]), "\n"), strings.ReplaceAll(e.text, ",", "|"); got != want {
			t.Errorf("%v: got %q, want %q", e.encoding, got, want)
		}
	}
	// One stray byte does not spoil the rest of a UTF-8 file.
	example{want: "S10 S20 F30"}.check(t, decode(t, "Prüfdauer,Zustand,Ort\n10,läuft,K\xf6ln\n20,läuft,Ulm\n30,Ausfall,Ulm"))
}

func TestWebPages(t *testing.T) {
	book := decode(t, `<meta charset="windows-1252"><style>td{}</style><table><tr><td><table>
		<tr><th colspan=3>Report<tr><th>Part<th>Hours<br>run<th>Status
		<tr><td rowspan=2>Gr`+"\xf6"+`&szlig;e<td x:num="1234.5678">1,235<td><b>F</b>&nbsp;
		<tr><td>20<sup>1</sup><td>S</table></table>`)
	want := []string{"Report", "Part|Hours run|Status", "Größe|1234.5678|F", "Größe|20^1|S"}
	if diff := cmp.Diff(want, cellsOf(book.Sheets()[0])); diff != "" {
		t.Error(diff)
	}
}

func TestExcel2003XML(t *testing.T) {
	book := decode(t, `<?xml version="1.0"?>
<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet" xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">
		<Styles><Style ss:ID="d"><NumberFormat ss:Format="[h]:mm"/></Style></Styles>
		<Worksheet ss:Name="Lives"><Table><Row ss:Index="2"><Cell ss:MergeAcross="1"><Data ss:Type="String">a &amp; b</Data></Cell>
		<Cell><Data ss:Type="Number">1.5</Data><Comment><Data>no</Data></Comment></Cell></Row><Row/>
		<Row><Cell ss:Index="2"><Data ss:Type="DateTime">2024-02-29T00:00:00.000</Data></Cell>
		<Cell ss:StyleID="d"><Data ss:Type="DateTime">1900-01-02T06:00:00.000</Data></Cell>
		<Cell ss:StyleID="d"><Data ss:Type="DateTime">1900-04-09T00:00:00.000</Data></Cell></Row></Table></Worksheet></Workbook>`)
	if diff := cmp.Diff([]string{"", "a & b||1.5", "", "|2024-02-29|54:00:00|2400:00:00"}, cellsOf(book.Sheet("Lives"))); diff != "" {
		t.Error(diff)
	}
}

// cells.xls was written by xlwt.
func TestLegacyWorkbook(t *testing.T) {
	book := open(t, "cells.xls")
	want := []string{"-5|12.34|-0.07|1e+300|2495.85|536870911|TRUE|Größe 故障", "2024-02-29 06:30:00|132:00:00|1234.5678|#DIV/0!",
		"Pump|1", "Pump|2"}
	if diff := cmp.Diff(want, cellsOf(book.Sheet("Cells"))); diff != "" {
		t.Error(diff)
	}
	// These strings run over several records.
	for i := range 120 {
		if got, want := book.Sheet("Strings").Text(i, 0), fmt.Sprintf("%03d", i)+strings.Repeat([]string{"故", "é"}[i%2], 97); got != want {
			t.Fatalf("string %d is %q", i, got)
		}
	}
}

func TestUnusableFiles(t *testing.T) {
	legacy, err := os.ReadFile("testdata/legacy.xls")
	check.NoError(t, err)
	modern, err := os.ReadFile("testdata/bench-report.xlsx")
	check.NoError(t, err)
	cut, err := os.ReadFile("testdata/cut-short.xlsx")
	check.NoError(t, err)
	for _, bad := range [][2]string{
		{"", "empty"}, {" \r\n,,\n", "empty"}, {"%PDF-1.7", "PDF"}, {`{"time":[1]}`, "JSON"},
		{"\x7fELF\x02\x01\x01\x00\x00\x03\x04\x01\x02", "neither"},
		{string(modern[:len(modern)/2]), "cut short"}, {string(cut), "cut short"}, {string(legacy[:len(legacy)/2]), "cut short"},
		{strings.Replace(string(legacy), "\xe1\x00\x02\x00", "\x2f\x00\x02\x00", 1), "password"},
		{strings.Replace(string(legacy), "\x09\x08\x10\x00\x00\x06", "\x09\x08\x10\x00\x00\x05", 1), "Excel 95"},
		{"<table><tr><td>1<tr><td>2", "cut short"}, {"<html><p>Hello</html>", "without a table"},
		{"a,b\n1,\"two\n3,4", "row 2"}, {"\xff\xfe1\x00\n\x002", "cut short"},
		{strings.Repeat("1,", 1001), "1,000 columns"}, {strings.Repeat("1\n", 10_000_002), "10,000,000 rows"},
		{zipOf(t, "content.xml", "<a/>"), "OpenDocument"}, {zipOf(t, "lives.csv", "1"), "zip archive"}, {zipOf(t, "xl/workbook.bin", ""),
			".xlsb"},
		{zipOf(t, "xl/workbook.xml", strings.Repeat(" ", 50<<20)), "zip bomb"},
	} {
		_, err := importers.Decode(t.Context(), []byte(bad[0]), importers.OpenOptions{})
		check.Error(t, err, bad[1])
	}
}

func TestUnusablePaths(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "lives.csv")
	_, err := importers.Open(t.Context(), path, importers.OpenOptions{})
	check.Error(t, err, "does not exist")
	if !errors.Is(err, fs.ErrNotExist) {
		t.Error("the cause is lost")
	}
	_, err = importers.Open(t.Context(), folder, importers.OpenOptions{})
	check.Error(t, err, "folder")
	check.NoError(t, os.WriteFile(path, nil, 0o600))
	check.NoError(t, os.Truncate(path, 1<<30+1))
	_, err = importers.Open(t.Context(), path, importers.OpenOptions{})
	check.Error(t, err, "1 GB")
}

func TestLongStreamPastTheLimit(t *testing.T) {
	_, err := importers.DecodeStream(t.Context(), strings.NewReader(strings.Repeat("12,F\n", 10_000_002)), importers.OpenOptions{})
	check.Error(t, err, "10,000,000 rows")
}

// A long table is cut into pieces and read on all cores, up to its first odd row.
func TestLongTable(t *testing.T) {
	const rows = 150_000
	for _, odd := range []string{"", "\n", "\"two\nlines\"\n"} {
		var text strings.Builder
		text.WriteString("Hours,Status,Note\n")
		for i := range rows {
			fmt.Fprintf(&text, "%d.5,%s,%s\n", i, []string{"F", "S", "Failed"}[i%3], strings.TrimSuffix(odd, "\n"))
			if i == 100_000 && odd == "\n" {
				text.WriteString(odd)
			}
		}
		d, err := importers.Read(t.Context(), decode(t, text.String()), options{})
		check.NoError(t, err)
		if len(d.Records) != rows || d.Suspensions != rows/3 {
			t.Fatalf("got %d records and %d suspensions", len(d.Records), d.Suspensions)
		}
		for i, r := range d.Records {
			if r.Start != float64(i)+0.5 || math.IsInf(r.End, 1) != (i%3 == 1) || i <= 100_000 && int(r.Row) != i+2 {
				t.Fatalf("record %d is %+v", i, r)
			}
		}
	}
}

func TestProgressAndCancelling(t *testing.T) {
	content := []byte("Hours,Count\n" + strings.Repeat("12.5,3\n", 500_000))
	last := 0.0
	book, err := importers.Decode(t.Context(), content, importers.OpenOptions{Progress: func(done float64) { last = done }})
	check.NoError(t, err)
	check.Absolute(t, "progress", last, 1, 0)
	ctx, cancel := context.WithCancel(t.Context())
	if _, err := importers.Read(ctx, book, options{Progress: func(float64) { cancel() }}); !errors.Is(err, context.Canceled) {
		t.Errorf("Read gave %v", err)
	}
	if _, err := importers.Decode(ctx, content, importers.OpenOptions{}); !errors.Is(err, context.Canceled) {
		t.Errorf("Decode gave %v", err)
	}
}

func TestStoredBookKeepsEverything(t *testing.T) {
	for _, book := range []*importers.Book{open(t, "cells.xls"), open(t, "european.csv"), decode(t, "a,\"b\"\"\\\n\tc\"\n\n,1")} {
		var first, second bytes.Buffer
		_, err := book.WriteTo(&first)
		check.NoError(t, err)
		again, err := importers.ReadBook(bytes.NewReader(first.Bytes()))
		check.NoError(t, err)
		_, err = again.WriteTo(&second)
		check.NoError(t, err)
		if diff := cmp.Diff(cellsOf(book.Sheets()[0]), cellsOf(again.Sheets()[0])); diff != "" || first.String() != second.String() {
			t.Errorf("the book changed:\n%s", diff)
		}
		_, err = importers.ReadBook(bytes.NewReader(first.Bytes()[:first.Len()-5]))
		check.Error(t, err, "damaged")
	}
}

func TestEditsLeaveTheOriginal(t *testing.T) {
	sheet := importers.NewSheet("Lives", [][]string{{"a", "b"}, {"1", " 2 "}, {"3"}})
	edited := sheet.WithCells(1, 1, [][]string{{"", "x"}, {"4"}, {"5"}}).WithRowsInserted(1, 1).WithoutRows([]int{0})
	if diff := cmp.Diff([][]string{{"a|b", "1|2", "3"}, {"", "1||x", "3|4", "|5"}}, [][]string{cellsOf(sheet), cellsOf(edited)}); diff != "" {
		t.Error(diff)
	}
}
