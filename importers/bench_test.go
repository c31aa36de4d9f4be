package importers_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"relkit/importers"
	"relkit/internal/base/check"
)

func benchmarkFile(b *testing.B, path string, rows int) {
	b.ReportAllocs()
	for b.Loop() {
		book, err := importers.Open(b.Context(), path, importers.OpenOptions{})
		check.NoError(b, err)
		d, err := importers.Read(b.Context(), book, options{})
		check.NoError(b, err)
		if len(d.Records) != rows {
			b.Fatalf("read %d of %d rows", len(d.Records), rows)
		}
	}
}

func BenchmarkText(b *testing.B) {
	day := func(n int) string { return time.Date(2010, 1, n, 0, 0, 0, 0, time.UTC).Format("02/01/2006") }
	for _, form := range []struct {
		name, header string
		row          func(*rand.Rand) string
	}{
		{"ages", "time,status", func(r *rand.Rand) string { return fmt.Sprintf("%.3f,%c", 1+1000*r.Float64(), "FS"[r.IntN(2)]) }},
		{"full precision", "time,status", func(r *rand.Rand) string { return fmt.Sprintf("%v,%d", 1+1000*r.Float64(), r.IntN(2)) }},
		{"quoted", `"time","status"`, func(r *rand.Rand) string { return fmt.Sprintf(`%.15g,"%c"`, 1+1000*r.Float64(), "FS"[r.IntN(2)]) }},
		{"aligned", "time  status", func(r *rand.Rand) string { return fmt.Sprintf("%9.3f  %c", 1+1000*r.Float64(), "FS"[r.IntN(2)]) }},
		{"dates", "serial,installed,failed", func(r *rand.Rand) string {
			return fmt.Sprintf("U%d,%s,%s", r.Int(), day(r.IntN(1000)), []string{"", day(1000 + r.IntN(1000))}[r.IntN(2)])
		}},
	} {
		for _, rows := range []int{100_000, 1_000_000} {
			b.Run(fmt.Sprint(form.name, "/", rows), func(b *testing.B) {
				random := rand.New(rand.NewPCG(1, 2))
				var text strings.Builder
				text.WriteString(form.header + "\n")
				for range rows {
					text.WriteString(form.row(random) + "\n")
				}
				path := filepath.Join(b.TempDir(), "lives.csv")
				check.NoError(b, os.WriteFile(path, []byte(text.String()), 0o600))
				benchmarkFile(b, path, rows)
			})
		}
	}
}

func BenchmarkWorkbook(b *testing.B) {
	const rows = 200_000
	f := excelize.NewFile()
	w, err := f.NewStreamWriter("Sheet1")
	check.NoError(b, err)
	check.NoError(b, w.SetRow("A1", []any{"Serial", "Hours", "Status"}))
	random := rand.New(rand.NewPCG(1, 2))
	for i := range rows {
		row := []any{fmt.Sprint("U-", i), 1 + 1000*random.Float64(), []string{"Failed", "Running"}[random.IntN(2)]}
		check.NoError(b, w.SetRow(fmt.Sprint("A", i+2), row))
	}
	check.NoError(b, w.Flush())
	path := filepath.Join(b.TempDir(), "lives.xlsx")
	check.NoError(b, f.SaveAs(path))
	benchmarkFile(b, path, rows)
}

// A log in doubt is also read under each choice that is offered.
func BenchmarkWorkOrders(b *testing.B) {
	for _, rows := range []int{100_000, 1_000_000} {
		b.Run(fmt.Sprint(rows), func(b *testing.B) {
			random := rand.New(rand.NewPCG(1, 2))
			var text strings.Builder
			text.WriteString("WONUM,ASSETNUM,WORKTYPE,REPORTDATE,ACTFINISH,ACTLABHRS\n")
			for i := range rows {
				at := 30*(i%50) + random.IntN(29)
				fmt.Fprintf(&text, "%d,P-%d,%s,%s,%s,%d\n", i, i/50, []string{"CM", "PM"}[random.IntN(2)], day(at), day(at+1), random.IntN(9))
			}
			book := decode(b, text.String())
			for b.Loop() {
				d, err := importers.Read(b.Context(), book, options{})
				check.NoError(b, err)
				if len(d.Histories) != rows/50 || len(d.Doubts) != 1 {
					b.Fatalf("read %d assets, with the doubts %v", len(d.Histories), d.Doubts)
				}
			}
		})
	}
}
