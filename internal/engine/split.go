package engine

import (
	"context"
	"slices"
	"sync"

	"relkit/analysis/fit"
	"relkit/analysis/life"
	"relkit/importers"
	"relkit/internal/base/numeric"
	"relkit/internal/base/parallel"
	"relkit/internal/base/prose"
	"relkit/internal/study"
)

// Split is a study's data, part by part.
type Split struct {
	// By is study.Group or study.Mode.
	By *study.Field
	// All holds the parts together.
	All   *Population
	Parts []Part
	// Shapes returns the range from which a part may borrow its shape, or nil.
	Shapes func() *fit.ShapeRange
}

// Part is one group or one failure mode, or a part that has no data.
type Part struct {
	Name string
	// Population is nil without data, or if there is an Err.
	Population *Population
	Err        error
	// Stream is the part's own number among random streams.
	Stream int
	// Memo is where to remember work on the part.
	Memo *Memo
}

// A part's memo keeps fewer results, since there may be a thousand of them.
const keptOfPart = 4

// SplitBy returns the field that chooses one of the data's parts, or nil if they have none.
func SplitBy(s study.Settings, data *importers.Data) *study.Field {
	if data == nil || data.Layout == importers.LayoutSnapshot {
		return nil
	}
	groups, modes := len(data.Groups) > 1, len(data.Modes) > 1
	switch {
	case groups && modes && study.Split.IsSet(s):
		return study.Split.In(s).Meaning
	case modes && (!groups || data.PartsIn == importers.RoleMode):
		return study.Mode
	case groups:
		return study.Group
	}
	return nil
}

// Split returns nil for data without parts. It takes every part, whichever is open. A chosen group
// or mode that is no part still applies.
func (e *Engine) Split(ctx context.Context, s study.Study) (*Split, error) {
	if s.Book == nil {
		return nil, nil
	}
	data, err := e.AllData(ctx, s)
	by := SplitBy(s.Settings, data)
	if err != nil || by == nil {
		return nil, err
	}
	*by.Text(&s.Settings) = ""
	all, err := e.Population(ctx, s)
	if err != nil {
		return nil, err
	}
	return Remember(ctx, all.Memo, Key(all, by), func() (*Split, error) {
		names, populationOf := all.Groups, e.groupsOf(s, all)
		if by == study.Mode {
			names, populationOf = all.Modes, all.modesApart()
		}
		if len(names) > MostGroups {
			return nil, &study.NeedError{Example: "mine", Need: "the data have " + prose.Plural(len(names), "part") + ", and at most " +
				prose.Whole(MostGroups) + " are taken one by one: keep some of the rows, or choose a coarser column"}
		}
		split := &Split{By: by, All: all, Parts: make([]Part, len(names))}
		split.Shapes = sync.OnceValue(split.sharedShapes)
		return split, parallel.Each(ctx, len(names), e.Progress, func(i int) error {
			part := Part{Name: names[i], Stream: i + 1, Memo: &Memo{keep: keptOfPart}}
			if p, err := populationOf(ctx, i); err == nil {
				part.Population = p
			} else {
				part.Err = err
			}
			split.Parts[i] = part
			return nil
		})
	})
}

type populationMaker func(ctx context.Context, part int) (*Population, error)

// groupsOf reads the book again for each group only where it must.
func (e *Engine) groupsOf(s study.Study, all *Population) populationMaker {
	groups := sync.OnceValue(all.data.Split)
	return func(ctx context.Context, i int) (*Population, error) {
		if groups() != nil {
			return newRecords(groups()[i], all.Groups[i]).population(ctx, all.mode, nil)
		}
		one := s
		one.Settings.Model.Group, one.Settings.Model.Mode = all.Groups[i], ""
		p, err := e.WithProgress(nil).Population(ctx, one)
		if err != nil || all.Mode == "" {
			return p, err
		}
		one.Settings.Model.Mode = all.Mode
		return e.WithProgress(nil).Population(ctx, one)
	}
}

func (s *Split) sharedShapes() *fit.ShapeRange {
	analysed := slices.DeleteFunc(slices.Clone(s.Parts), func(p Part) bool { return p.Population == nil })
	shapes, found := fit.SharedShapes(numeric.Map(analysed, func(p Part) *life.Sample { return p.Population.Sample }))
	if !found {
		return nil
	}
	return &shapes
}

// Unnamed counts the failures that belong to no part, and the suspensions that belong to no group.
func (s *Split) Unnamed() (failures, suspensions int) {
	failures, suspensions = s.All.Counts()
	for _, p := range s.Parts {
		if p.Population == nil {
			return 0, 0 // Its own are not known.
		}
		failed, suspended := p.Population.Counts()
		failures, suspensions = failures-failed, suspensions-suspended
	}
	if s.By == study.Mode {
		suspensions = 0
	}
	return max(failures, 0), max(suspensions, 0)
}
