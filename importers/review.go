package importers

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"relkit/analysis/life"
	"relkit/importers/internal/detect"
	"relkit/importers/internal/doubt"
	"relkit/importers/internal/layout"
	"relkit/importers/internal/schema"
	"relkit/internal/base/numeric"
	"relkit/internal/base/prose"
)

// review tests a reading, which err may have stopped, and returns what is to stop it now. It tries every choice that it offers.
func (r reader) review(ctx context.Context, read *result, err error) error {
	findings := read.findings()
	if err == nil && findings == nil {
		return nil
	}
	t := r.trial(read.options)
	var doubts []*Question
	for _, f := range findings {
		if f.Asks || err == nil {
			f.Choices = t.vet(ctx, f.Question)
		}
		switch void := f.NeedsRival && len(f.Choices) < 2; {
		case f.Asks && !void:
			return f.Question
		case !void:
			doubts = append(doubts, f.Question)
		}
	}
	if err != nil {
		return t.offerWaysOn(ctx, read, err)
	}
	read.data.Doubts = doubts
	return nil
}

// findings runs the checks on a reading whose rows have been read, even if some of them could not be.
func (r *result) findings() []doubt.Finding {
	if !r.started {
		return doubt.ReviewUnread(r.Plan)
	}
	const enough = 2000
	records := r.data.Records
	reading := &doubt.Reading{Plan: r.Plan, Failures: r.data.Failures, Suspensions: r.data.Suspensions, Outlived: r.Outlived}
	for i := 0; i < len(records); i += 1 + len(records)/enough {
		reading.Lives = append(reading.Lives, layout.Record(records[i]))
	}
	return doubt.Review(reading)
}

// trialRows is how many rows of each sheet a choice is tried on, so that a long file takes no longer to doubt than a short one.
const trialRows = 6000

// trial tries the choices that lead on from some options.
type trial struct {
	reader
	options Options
	// cut says that the book has been cut short.
	cut bool
}

func (r reader) trial(options Options) trial {
	t := trial{reader: r, options: options}
	t.options.Progress = nil
	for _, s := range r.book.sheets {
		if s.Rows() > trialRows {
			t.book, t.cut = t.book.WithSheet(&Sheet{*s.stored.Head(trialRows)}), true
		}
	}
	return t
}

// offerWaysOn adds to what stopped a reading the other readings that the cells allow.
func (t trial) offerWaysOn(ctx context.Context, read *result, err error) error {
	q, asks := errors.AsType[*Question](err)
	bad, hasBadCells := errors.AsType[*CellErrors](err)
	switch {
	case asks:
		q.Choices = doubt.AmongRivals(read.Plan, q)
		if choices := t.vet(ctx, q); choices != nil {
			q.Choices = choices
		}
	case hasBadCells:
		bad.Remedies = &Question{Option: schema.SkipBadRows, Text: bad.Error(),
			Choices: append([]Choice{schema.Propose("leave those rows out", schema.Setting{Flag: schema.SkipBadRows})},
				doubt.Remedies(read.Plan)...)}
		if 3*bad.Total > read.End-read.First {
			bad.Remedies.Choices = slices.Concat(bad.Remedies.Choices, doubt.OtherAges(read.Plan), doubt.Rivals(read.Plan))
		}
		bad.Remedies.Choices = t.vet(ctx, bad.Remedies)
	case errors.Is(err, detect.ErrUnclear):
		q = &Question{Option: "layout", Text: prose.Sentence(err.Error()) + " Or is it one of these?", Choices: doubt.Rivals(read.Plan)}
		q.Choices = t.vet(ctx, q)
		if q.Choices != nil {
			return q
		}
	}
	return err
}

// vet returns the choices that lead to a reading or to a further question, each once and with its outcome. Those
// that leave no failure come last.
func (t trial) vet(ctx context.Context, q *Question) (sound []Choice) {
	var unlikely []Choice
	for i, c := range q.Choices {
		if slices.ContainsFunc(q.Choices[:i], func(earlier Choice) bool { return earlier.Value == c.Value }) {
			continue
		}
		read, err := t.read(ctx, t.options.Answer(q, c.Value))
		keeps := slices.Equal(schema.Settings(q, c), []schema.Setting{doubt.Accept(q.Option)})
		if !keeps && !leadsOn(read, err) {
			continue
		}
		// An answered check does not come back.
		if !keeps && slices.ContainsFunc(read.findings(), func(f doubt.Finding) bool { return f.Option == q.Option }) {
			c = schema.Propose(c.Label, append(schema.Settings(q, c), doubt.Accept(q.Option))...)
		}
		c.Outcome = t.outcome(read, err)
		if err == nil && read.data.Failures == 0 && !keeps {
			unlikely = append(unlikely, c)
		} else {
			sound = append(sound, c)
		}
	}
	return append(sound, unlikely...)
}

// leadsOn reports a reading, a further question, or bad cells beside enough good ones to go on with.
func leadsOn(read *result, err error) bool {
	if bad, hasBadCells := errors.AsType[*CellErrors](err); hasBadCells {
		return read.data.Failures > 0 && bad.Total <= 20*len(read.data.Records)
	}
	_, asks := errors.AsType[*Question](err)
	return err == nil || asks
}

// outcome sums up a reading, even one that still has some bad cells or failures at age 0.
func (t trial) outcome(read *result, err error) string {
	q, asks := errors.AsType[*Question](err)
	if read == nil || len(read.data.Records) == 0 || asks && q.Option != "zero-ages" {
		return ""
	}
	d := read.data
	failures := slices.DeleteFunc(slices.Clone(d.Records), func(r Record) bool { return r.Kind() == life.Suspension || r.End == 0 })
	n := numeric.Sum(failures, func(r Record) int { return r.Count })
	text := prose.Whole(n) + " failed, " + prose.Whole(d.Suspensions) + " suspended"
	if read.bad.Total > 0 {
		text += ", " + prose.Plural(read.bad.Total, "bad row")
	}
	if t.cut {
		text += " in the first " + prose.Plural(trialRows, "row")
	}
	slices.SortFunc(failures, func(a, b Record) int { return cmp.Compare(a.End, b.End) })
	passed := 0
	for _, r := range failures {
		passed += r.Count
		if 2*passed >= n {
			return text + "; typically at " + d.sayAge(r.End)
		}
	}
	return text
}
