package importers_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"relkit/analysis/life"
	"relkit/importers"
	"relkit/internal/base/check"
	"relkit/internal/base/numeric"
)

// example is a file, with | for each line end, and how it must be read: its
// lives in the notation of lives, "? option" for a question, or "! words" for
// an error.
type example struct {
	name, file, want string
	options          importers.Options
	// note must be part of a note, and warning of a warning. Without one there may be none.
	note, warning string
	unit          life.Unit
	// doubts names the checks that must doubt the reading, and no other may.
	doubts string
}

// lives writes records as F120, S130x2, F0-10 and F50@20.
func lives(d *importers.Data) string {
	var all []string
	for _, r := range d.Records {
		s := fmt.Sprintf("F%.10g", r.End)
		switch r.Kind() {
		case life.Suspension:
			s = fmt.Sprintf("S%.10g", r.Start)
		case life.Interval:
			s = fmt.Sprintf("F%.10g-%.10g", r.Start, r.End)
		case life.Exact:
		}
		if r.Entry > 0 {
			s += fmt.Sprintf("@%g", r.Entry)
		}
		if r.Count != 1 {
			s += fmt.Sprintf("x%d", r.Count)
		}
		all = append(all, s)
	}
	for _, r := range d.Recurrences {
		all = append(all, fmt.Sprintf("%s>%s:%g%s", r.From, r.To, r.Time, map[bool]string{true: "+"}[r.Running]))
	}
	return strings.Join(all, " ")
}

func decode(t testing.TB, content string) *importers.Book {
	t.Helper()
	book, err := importers.Decode(t.Context(), []byte(content), importers.OpenOptions{})
	check.NoError(t, err)
	return book
}

// bookOf makes a book of a file, or of sheets written as "[Name]|rows".
func bookOf(t testing.TB, file string) *importers.Book {
	t.Helper()
	file = strings.NewReplacer("|", "\n", "¦", "|").Replace(file)
	if !strings.HasPrefix(file, "[") {
		return decode(t, file)
	}
	book := importers.NewBook()
	for part := range strings.SplitSeq(file[1:], "\n[") {
		name, content, _ := strings.Cut(part, "]\n")
		book = book.WithSheet(decode(t, content).Sheets()[0].WithName(name))
	}
	return book
}

func run(t *testing.T, examples []example) {
	t.Helper()
	for _, e := range examples {
		t.Run(e.name, func(t *testing.T) {
			book := bookOf(t, e.file)
			e.check(t, book)
			// A wrong layout gives an error or valid data, and never a panic.
			for layout := uint8(0); int(layout) < len(importers.Layouts()) && len(e.file) < 1000; layout++ {
				readBookAnyhow(t, book, layout)
				readBookAnyhow(t, book, layout|0xC0)
			}
		})
	}
}

func (e example) check(t *testing.T, book *importers.Book) {
	t.Helper()
	d, err := importers.Read(t.Context(), book, e.options)
	var question *importers.Question
	switch asked := errors.As(err, &question); {
	case err == nil && (e.want[0] == '?' || e.want[0] == '!'):
		t.Fatalf("got %s (%s), want %s", lives(d), d.Summary, e.want)
	case e.want[0] == '?' && asked && question.Option == e.want[2:]:
		checkAnswers(t, book, e.options, question)
		return
	case e.want[0] == '!' && !asked:
		check.Error(t, err, strings.Split(e.want[2:], " & ")...)
		return
	case err != nil:
		t.Fatalf("got the error %v, want %s", err, e.want)
	}
	if got := lives(d); got != e.want {
		t.Fatalf("got %s, want %s\n%s %q", got, e.want, d.Summary, d.Notes)
	}
	check.Contains(t, strings.Join(d.Notes, "\n"), e.note)
	check.Contains(t, strings.Join(d.Warnings, "\n"), e.warning)
	if e.warning == "" && len(d.Warnings) > 0 {
		t.Errorf("needless warnings: %q", d.Warnings)
	}
	e.checkDoubts(t, book, d)
	if e.unit != "" && d.Unit != e.unit {
		t.Errorf("the unit is %q, want %q", d.Unit, e.unit)
	}
	checkResolved(t, book, d)
}

func (e example) checkDoubts(t *testing.T, book *importers.Book, d *importers.Data) {
	t.Helper()
	if got := numeric.Map(d.Doubts, func(q *importers.Question) string { return q.Option }); strings.Join(got, " ") != e.doubts {
		t.Errorf("the doubts are %q, want %q", d.Doubts, e.doubts)
	}
	for _, q := range d.Doubts {
		checkAnswers(t, book, e.options, q)
	}
}

func checkResolved(t *testing.T, book *importers.Book, d *importers.Data) {
	t.Helper()
	again, err := importers.Read(t.Context(), book, d.Resolved)
	check.NoError(t, err)
	found := func(d *importers.Data) []any {
		return []any{d.Records, d.Recurrences, d.Shipments, d.Histories, d.Unit, d.Layout}
	}
	if diff := cmp.Diff(found(d), found(again)); diff != "" {
		t.Errorf("the resolved options read the book differently:\n%s", diff)
	}
}

// checkAnswers makes sure that every choice settles its question.
func checkAnswers(t *testing.T, book *importers.Book, options importers.Options, q *importers.Question) {
	t.Helper()
	for _, choice := range q.Choices {
		again := openQuestions(importers.Read(t.Context(), book, options.Answer(q, choice.Value)))
		if slices.ContainsFunc(again, func(next *importers.Question) bool { return next.Option == q.Option }) {
			t.Errorf("after the answer %q, it asks again: %v", choice.Value, again)
		}
	}
}

type observation = life.Observation

// sampleOf returns the observations sorted and merged.
func sampleOf(t *testing.T, d *importers.Data) []observation {
	t.Helper()
	sample, err := life.NewSample(d.Observations())
	check.NoError(t, err)
	return sample.Observations()
}
