// Package report writes a study's views as an Excel workbook: a one-page
// summary, a sheet for each analysis, the data and the provenance.
package report

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"
	"strings"

	"relkit/importers"
	"relkit/internal/base/numeric"
	"relkit/internal/base/parallel"
	"relkit/internal/engine"
	"relkit/internal/page"
	"relkit/internal/page/all"
	"relkit/internal/page/history"
	"relkit/internal/page/inspect"
	"relkit/internal/study"
	"relkit/internal/view"
)

// Options choose what a workbook holds.
type Options struct {
	// Sheets lists the analyses to include; nil means all that apply.
	// inspect.Page stands for the Data sheet.
	Sheets []*page.Page
}

// Report is the content of a workbook.
type Report struct {
	study study.Study
	// data is nil for a typed-in model.
	data     *importers.Data
	about    engine.Summary
	sections []section
	withData bool
	// Omissions are the analyses that were wanted and could not be given.
	Omissions []Omission
}

// section is one analysis.
type section struct {
	*view.View
	page *page.Page
	// comparison is nil unless there are other models to show.
	comparison *view.Comparison
}

func (s section) rank() int {
	if s.Supporting && !s.page.Supporting {
		return 2*s.page.Section.Rank + 1
	}
	return 2 * s.page.Section.Rank
}

// Omission says why some sheets are left out.
type Omission struct {
	Sheets []string
	Err    error
}

func (o Omission) reason() string {
	return strings.Join(o.Sheets, ", ") + ": " + strings.TrimSuffix(o.Err.Error(), ".") + "."
}

// Applicable returns the analyses that a workbook of the study can hold.
func Applicable(ctx context.Context, e *engine.Engine, s study.Study) []*page.Page {
	return slices.DeleteFunc(candidates(ctx, e, s), func(p *page.Page) bool {
		if p.Simulates {
			return false // That is too long to run only to see whether it can.
		}
		_, err := p.View(ctx, e, s.WithoutRanges())
		return err != nil
	})
}

// candidates leaves out the pages that make sense only when asked for, or only for
// another kind of data.
func candidates(ctx context.Context, e *engine.Engine, s study.Study) []*page.Page {
	own, _ := e.AsOpenPart(ctx, s)
	data, _ := e.Data(ctx, own)
	return slices.DeleteFunc(all.Sheets(), func(p *page.Page) bool { return !p.Suits(own, data) })
}

// New computes a report. An analysis that fails becomes an Omission; it is an
// error only if the data cannot be read, or if nothing is left.
func New(ctx context.Context, e *engine.Engine, s study.Study, options Options) (*Report, error) {
	r := &Report{study: s}
	if err := r.read(ctx, e); err != nil {
		return nil, err
	}
	wanted := options.Sheets
	if wanted == nil {
		wanted = candidates(ctx, e, s)
	}
	if err := r.add(ctx, e, slices.DeleteFunc(all.Sheets(), func(p *page.Page) bool { return !slices.Contains(wanted, p) })); err != nil {
		return nil, err
	}
	if len(r.sections) == 0 && !r.withData && len(r.Omissions) > 0 {
		return nil, r.Omissions[0].Err
	}
	return r, nil
}

// omit names together the sheets that one cause keeps out.
func (r *Report) omit(sheet string, err error) {
	i := slices.IndexFunc(r.Omissions, func(o Omission) bool { return o.Err.Error() == err.Error() })
	if i < 0 {
		i, r.Omissions = len(r.Omissions), append(r.Omissions, Omission{Err: err})
	}
	r.Omissions[i].Sheets = append(r.Omissions[i].Sheets, sheet)
}

func (r *Report) read(ctx context.Context, e *engine.Engine) (err error) {
	if own, _ := e.AsOpenPart(ctx, r.study); own.Book != nil {
		r.data, err = e.Data(ctx, own)
	}
	if question := new(*importers.Question); errors.As(err, question) && r.data != nil && len(r.data.Histories) > 0 {
		// A fleet's history stands even while a question about its lives is open.
		if _, failure := history.Page.View(ctx, e, r.study); failure == nil {
			r.about = engine.Summary{Data: r.data.Layout.Label(), Model: "No life model"}
			return nil
		}
	}
	if err == nil {
		r.about, err = e.Describe(ctx, r.study)
	}
	return err
}

// add computes pages side by side, since each has stretches of work for one core.
func (r *Report) add(ctx context.Context, e *engine.Engine, pages []*page.Page) error {
	sections, errs := make([]section, len(pages)), make([]error, len(pages))
	err := parallel.Each(ctx, len(pages), e.Progress, func(i int) error {
		sections[i], errs[i] = r.compute(ctx, e.WithProgress(nil), pages[i])
		return nil
	})
	for i, p := range pages {
		switch {
		case errs[i] != nil:
			r.omit(p.Title, errs[i])
		case p == inspect.Page:
			r.withData = true
		default:
			r.sections = append(r.sections, sections[i])
		}
	}
	// A view that only supports the others of its kind, for these data, comes after them.
	slices.SortStableFunc(r.sections, func(a, b section) int { return cmp.Compare(a.rank(), b.rank()) })
	return err
}

func (r *Report) compute(ctx context.Context, e *engine.Engine, p *page.Page) (section, error) {
	if p == inspect.Page {
		_, err := e.Data(ctx, r.study)
		return section{}, err
	}
	s := p.InFull(r.study)
	v, err := p.View(ctx, e, s)
	if err != nil {
		return section{}, err
	}
	v.Inputs = slices.DeleteFunc(v.Inputs, func(in view.Input) bool { return !numeric.Finite(in.Value) })
	added := section{View: v, page: p}
	if p.CompareShown != page.OnRequest {
		// A result stands without its comparison.
		if c, err := p.OtherModels(ctx, e, s); err == nil && c != nil && c.Table.Rows() > 1 {
			added.comparison = c
		}
	}
	return added, nil
}

// Included returns the analyses that the workbook holds.
func (r *Report) Included() []*page.Page {
	pages := numeric.Map(r.sections, func(s section) *page.Page { return s.page })
	if r.withData {
		pages = append(pages, inspect.Page)
	}
	return pages
}

// Notes returns the notes of the data and of all analyses, each once.
func (r *Report) Notes() []string {
	var notes []string
	if r.data != nil {
		notes = appendNew(notes, r.data.Notes...)
	}
	for _, s := range r.sections {
		notes = appendNew(notes, s.Notes...)
	}
	return notes
}

// Doubts returns the open questions about how the data are read.
func (r *Report) Doubts() []*importers.Question {
	if r.data == nil {
		return nil
	}
	return r.data.Doubts
}

// Warnings returns the warnings of all analyses, each once.
func (r *Report) Warnings() []string {
	var warnings []string
	if r.data != nil {
		warnings = engine.Remarks(r.data, "").Warnings
	}
	for _, s := range r.sections {
		warnings = appendNew(warnings, s.Warnings...)
	}
	return warnings
}

func appendNew(list []string, items ...string) []string {
	for _, item := range items {
		if !slices.Contains(list, item) {
			list = append(list, item)
		}
	}
	return list
}

func (r *Report) source() string { return cmp.Or(r.study.Provenance.Name, "A typed-in life model") }

// Write writes the workbook, and returns the names of its visible sheets.
func (r *Report) Write(ctx context.Context, w io.Writer) ([]string, error) {
	b := layOut(r, excelRows)
	return b.visibleNames(), b.write(ctx, w)
}
