package cli

import (
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"sync"
	"time"
	"unicode/utf8"

	"relkit/importers"
	"relkit/internal/view"
)

func printRemarks(w io.Writer, notes, warnings []string, doubts []*importers.Question) {
	for _, note := range notes {
		fmt.Fprintln(w, "Note:", view.Printable(note))
	}
	for _, warning := range warnings {
		if doubt := view.DoubtIn(doubts, warning); doubt != nil {
			fmt.Fprintln(w, "Doubt:", view.Printable(doubt.Error()))
		} else {
			fmt.Fprintln(w, "Warning:", view.Printable(warning))
		}
	}
}

func printView(w io.Writer, v *view.View, comparison *view.Comparison) {
	fmt.Fprintf(w, "%s\n\n", view.Printable(v.Headline))
	var rows [][]string
	for _, f := range slices.Concat(v.Figures, v.Details) {
		if f.Range != "" {
			f.Value += "  (" + f.Range + ")"
		}
		rows = append(rows, []string{f.Label, f.Value})
	}
	printGrid(w, rows, []bool{false, false})
	for _, t := range v.Tables {
		if !t.Long {
			printTable(w, t)
		}
	}
	if comparison != nil {
		fmt.Fprintf(w, "\n%s\n", view.Printable(comparison.Headline))
		printTable(w, comparison.Table)
	}
}

func printTable(w io.Writer, t *view.Table) {
	if t.Rows() == 0 {
		return
	}
	rows, numeric := make([][]string, t.Rows()+1), make([]bool, len(t.Columns))
	for i, c := range t.Columns {
		numeric[i] = c.Texts == nil
		rows[0] = append(rows[0], c.Heading())
		for row := range t.Rows() {
			rows[row+1] = append(rows[row+1], c.Cell(row))
		}
	}
	fmt.Fprintf(w, "\n%s\n", view.Printable(t.Title))
	printGrid(w, rows, numeric)
}

func printGrid(w io.Writer, rows [][]string, alignRight []bool) {
	widths := make([]int, len(alignRight))
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], utf8.RuneCountInString(cell))
		}
	}
	for _, row := range rows {
		var line strings.Builder
		for i, cell := range row {
			layout := "  %-*s"
			if alignRight[i] {
				layout = "  %*s"
			}
			fmt.Fprintf(&line, layout, widths[i], strings.ReplaceAll(view.Printable(cell), "\n", " "))
		}
		fmt.Fprintln(w, strings.TrimRight(line.String(), " "))
	}
}

// meter shows progress on a terminal, once the work has taken a second.
type meter struct {
	mu    sync.Mutex
	w     io.Writer
	next  time.Time
	shown bool
}

func newMeter(w io.Writer) *meter {
	m := &meter{next: time.Now().Add(time.Second)}
	if f, ok := w.(*os.File); ok {
		if info, err := f.Stat(); err == nil && info.Mode()&os.ModeCharDevice != 0 {
			m.w = w
		}
	}
	return m
}

func (m *meter) show(done float64) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if now := time.Now(); m.w != nil && now.After(m.next) {
		fmt.Fprintf(m.w, "\rWorking: %3.0f%%", 100*done)
		m.next, m.shown = now.Add(200*time.Millisecond), true
	}
}

func (m *meter) clear() {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.shown {
		fmt.Fprintf(m.w, "\r%14s\r", "")
		m.shown = false
	}
}
