// Package page says what a page is, and holds what all pages share. Each page is a
// folder below this one, and package all lists them.
package page

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"relkit/importers"
	"relkit/internal/engine"
	"relkit/internal/study"
	"relkit/internal/view"
	"relkit/policy"
)

// Page is all that the window, the workbook and the command line know of an analysis.
// Every function but Compute is optional.
type Page struct {
	// Name is that of the command, which Help and Example describe.
	Name, Help, Example string
	Title               string
	Section             Section
	// Icon is an SVG path on a 24 by 24 grid. A page without one is a sub-view of the one
	// before it, and is offered only where it Applies.
	Icon string
	// Occasional pages are offered only where they apply, although they have an icon.
	Occasional bool
	// NeedsData means that a typed-in model cannot stand in for a file.
	NeedsData bool
	// Applies reports whether the page is worth showing unasked. The data are nil if there are none.
	Applies func(study.Study, *importers.Data) bool
	// Supporting makes every view of the page so.
	Supporting bool

	// Fields are the page's settings. Those in OnlyIf are in use under some settings only.
	Fields []*study.Field
	OnlyIf map[*study.Field]func(study.Settings) bool
	// Offered keeps a field out of the window, until it is set, unless the data can use it. The data may be nil.
	Offered map[*study.Field]func(study.Study, *importers.Data) bool
	// Borrows lists the fields of other pages from which this one takes a default.
	Borrows []*study.Field
	// Pickers are further settings, for each of which the window has a control of its own.
	Pickers []*study.Field
	// Tucked lists fields that the window shows under "More options" on this page, although they are not Advanced.
	Tucked []*study.Field
	// Idle has the page's own rules for why a setting has no effect; see Run.WhyIdle.
	Idle map[*study.Field]func(Run) string

	Compute func(context.Context, *engine.Engine, study.Study) (Result, error)
	// Compare gives the result under every model that the data do not reject.
	Compare      func(context.Context, *engine.Engine, study.Study) (*view.Comparison, error)
	CompareShown Showing

	// ModelFree reports that the page rests on no life model, and ListsSubsets that it
	// shows each group and each failure mode.
	ModelFree    func(study.Settings) bool
	ListsSubsets func(*importers.Data) bool
	// OfAllParts means that the page takes every part, whichever is open. The inputs that parts have of their own are then in its table.
	OfAllParts bool
	// FitsClaimsByPart means that the page gives each part in a list of claims its own life.
	FitsClaimsByPart bool
	// Simulates means that the page has runs in place of draws. With ranges off, it cuts them short.
	Simulates bool
	// RepairChoice, if not nil, is the field in which MinimalRepair can be chosen.
	RepairChoice *study.Field
	// Reading returns the options for a page that reads the book in its own way.
	Reading func(context.Context, *engine.Engine, study.Study) (importers.Options, error)
	// OnCommand adjusts a study once the flags of the page's command have been applied.
	OnCommand func(*study.Study)
}

// Result gives each face what it needs, from one computation.
type Result interface {
	// View returns a new view each time, with a headline and at least one table.
	View() *view.View
	// JSON returns a struct, with some field, to encode. It is incomplete if the context ends.
	JSON(context.Context) any
}

// Section is a run of pages in the window's rail, and of sheets in the workbook.
type Section struct {
	// Heading may be empty. The workbook has the sections by ascending Rank.
	Heading string
	Rank    int
}

// The sections.
var (
	Decisions = Section{"DECISIONS", 1}
	Studies   = Section{"STUDIES", 2}
	Life      = Section{Rank: 3}
	Data      = Section{Rank: 4}
)

// Showing says where a comparison of models appears unasked.
type Showing int

// Each shows less than the one before.
const (
	WithWarning Showing = iota // in the workbook, and as a warning if the models disagree
	InWorkbook
	OnRequest
)

// HasData is the Applies of a page that suits any data.
func HasData(s study.Study, _ *importers.Data) bool { return s.Book != nil }

// Always is a rule that holds whatever it is asked of.
func Always[T any](T) bool { return true }

// Suits reports whether the page Applies.
func (p *Page) Suits(s study.Study, data *importers.Data) bool {
	return p.Applies == nil || p.Applies(s, data)
}

// UsesModel reports whether the page rests on the chosen life model.
func (p *Page) UsesModel(s study.Settings) bool { return p.ModelFree == nil || !p.ModelFree(s) }

// Uses reports whether a field is one of the page's, and matters under the settings.
func (p *Page) Uses(f *study.Field, s study.Settings) bool {
	return slices.Contains(p.Fields, f) && (p.OnlyIf[f] == nil || p.OnlyIf[f](s))
}

// FieldsInUse returns the fields that the page Uses.
func (p *Page) FieldsInUse(s study.Settings) []*study.Field {
	return slices.DeleteFunc(slices.Clone(p.Fields), func(f *study.Field) bool { return !p.Uses(f, s) })
}

// FieldsOnOffer returns those of the FieldsInUse that are worth showing for some data.
func (p *Page) FieldsOnOffer(s study.Study, data *importers.Data) []*study.Field {
	return slices.DeleteFunc(p.FieldsInUse(s.Settings), func(f *study.Field) bool {
		if p.OfAllParts && f.OfPart != nil {
			return true
		}
		return p.Offered[f] != nil && !f.IsSet(s.Settings) && !p.Offered[f](s, data)
	})
}

// Tucks reports a field that the window shows under "More options".
func (p *Page) Tucks(f *study.Field) bool { return f.Advanced || slices.Contains(p.Tucked, f) }

// InFull returns the study for a final answer, in which no simulation is cut short.
func (p *Page) InFull(s study.Study) study.Study {
	if p.Simulates {
		s.Settings.Uncertainty.Resamples = nil
	}
	return s
}

// validate checks the settings, since a project file may hold values that came through no setter.
func (p *Page) validate(s study.Settings) error {
	for _, f := range slices.Concat(p.Fields, p.Borrows) {
		if err := f.Validate(s); err != nil {
			return err
		}
	}
	return nil
}

// Prepare returns the study as the page computes it, with the life and the times of the open part.
func (p *Page) Prepare(ctx context.Context, e *engine.Engine, s study.Study) (_ study.Study, err error) {
	if p.OfAllParts {
		return s, p.validate(s.Settings.Shared())
	}
	if p.Section != Data {
		s, err = e.AsOpenPart(ctx, s)
	}
	return s, cmp.Or(err, p.validate(s.Settings))
}

// Build computes the page, and words it.
func (p *Page) Build(ctx context.Context, e *engine.Engine, s study.Study) (Result, *view.View, error) {
	s, err := p.Prepare(ctx, e, s)
	if err != nil {
		return nil, nil, err
	}
	r, v, err := p.compute(ctx, e, s)
	if err != nil {
		return nil, nil, err
	}
	v.Title, v.Supporting = p.Title, v.Supporting || p.Supporting
	p.sayWhichParts(ctx, e, s, v)
	v.Inputs = slices.DeleteFunc(v.Inputs, func(in view.Input) bool { return !p.Uses(in.Field, s.Settings) })
	if p.CompareShown == WithWarning {
		// The decision stands even if it cannot be made under other models.
		if c, err := p.OtherModels(ctx, e, s); err == nil && c != nil && c.Warning != "" {
			v.Warnings = append(v.Warnings, c.Warning)
		}
	}
	return r, v, ctx.Err()
}

// compute falls back on the recommended family alone, where others in the pool have tails too long to count.
func (p *Page) compute(ctx context.Context, e *engine.Engine, s study.Study) (Result, *view.View, error) {
	r, err := p.Compute(ctx, e, s)
	if err == nil {
		return r, r.View(), nil
	}
	if !errors.Is(err, policy.ErrTooFar) {
		return nil, nil, err
	}
	m, noModel := e.Model(ctx, s)
	if noModel != nil || m.Pool == nil {
		return nil, nil, err
	}
	s.Settings.Model.Choose(m.Name)
	r, v, err := p.compute(ctx, e, s)
	if err == nil {
		v.Warnf("Over so many lives, the failures of the other families cannot be counted. This result takes the %s to be right.", m.Noun)
	}
	return r, v, err
}

// View is Build for a face that needs only the view.
func (p *Page) View(ctx context.Context, e *engine.Engine, s study.Study) (*view.View, error) {
	_, v, err := p.Build(ctx, e, s)
	return v, err
}

// OtherModels returns the comparison of models, or nil if the page has none.
func (p *Page) OtherModels(ctx context.Context, e *engine.Engine, s study.Study) (*view.Comparison, error) {
	s, err := p.Prepare(ctx, e, s)
	switch {
	case p.Compare == nil || err != nil:
		return nil, err
	case s.Book == nil:
		return NoComparison("Other models need data to be fitted to. This one was typed in."), nil
	}
	return p.Compare(ctx, e, s)
}

// Computes adapts a function that returns a page's own type of result.
func Computes[R Result](compute func(context.Context, *engine.Engine, study.Study) (R, error),
) func(context.Context, *engine.Engine, study.Study) (Result, error) {
	return func(ctx context.Context, e *engine.Engine, s study.Study) (Result, error) { return compute(ctx, e, s) }
}
