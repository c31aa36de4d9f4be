package engine

import (
	"context"
	"encoding/json"
	"slices"
	"strconv"

	"relkit/analysis/claims"
	"relkit/analysis/life"
	"relkit/importers"
	"relkit/internal/study"
	"relkit/internal/view"
)

// Records are the rows of one group, or of all, before they are made a sample.
type Records struct {
	Layout importers.Layout
	Unit   life.Unit
	// Group is the chosen one as the data spell it, or empty for all.
	Group         string
	Groups, Modes []string
	// These are as in importers.Data.
	Failures, Suspensions      int
	Shipments                  *life.Shipments
	Ledger                     *claims.Ledger
	Histories                  []life.History
	Recurrences                []life.Recurrence
	RecordedUntil, ApparentEnd float64
	// Memo holds all the work on these rows.
	Memo *Memo

	data *importers.Data
}

func newRecords(d *importers.Data, group string) *Records {
	if d == nil {
		return nil
	}
	if group != "" && len(d.Groups) > 0 {
		group = d.Groups[0]
	}
	return &Records{d.Layout, d.Unit, group, d.Groups, d.Modes, d.Failures, d.Suspensions,
		d.Shipments, d.Ledger, d.Histories, d.Recurrences, d.RecordedUntil, d.ApparentEnd, newMemo(), d}
}

// Recurrent reports that the ages are recurrence times, not lives.
func (r *Records) Recurrent() bool { return r.Layout == importers.LayoutSnapshot }

// OnlyTotals reports running times with their numbers of failures, which allow only a constant rate.
func (r *Records) OnlyTotals() bool { return r.Layout == importers.LayoutTotals }

// HasLives reports that the data say when units failed.
func (r *Records) HasLives() bool { return !r.Recurrent() && !r.OnlyTotals() }

// NounOf says what one of the Groups, or of the Modes, is called.
func (r *Records) NounOf(labels importers.Role) string {
	switch labels {
	case r.data.PartsIn:
		return "part"
	case importers.RoleMode:
		return "failure mode"
	}
	return "group"
}

// HasTypes reports a snapshot whose items have types.
func (r *Records) HasTypes() bool { return r.data.HasTypes() }

func needData(purpose string) error {
	return &study.NeedError{Need: purpose + " needs failure data: open a file, or paste cells", Example: "pumps"}
}

// Records reads the rows of the chosen group. With an *importers.Question or
// *importers.CellErrors it also returns what could be read.
func (e *Engine) Records(ctx context.Context, s study.Study) (*Records, error) {
	records, err := e.read(ctx, s)
	warranty := s.Settings.Forecast.Warranty
	if err != nil || s.Reading.RecordedUntil > 0 || warranty == nil || !study.Positive.Holds(*warranty) {
		return records, err
	}
	if records.Ledger != nil { // Its record is ended later, without another reading.
		return records, nil
	}
	return Remember(ctx, records.Memo, *warranty, func() (*Records, error) {
		if !records.data.StopsAt(*warranty) {
			return records, nil
		}
		return e.readUntilWarranty(ctx, s)
	})
}

// Data is Records with the importer's own account, to show how the book is read.
func (e *Engine) Data(ctx context.Context, s study.Study) (*importers.Data, error) {
	records, err := e.Records(ctx, s)
	if records == nil {
		return nil, err
	}
	return records.data, err
}

// AllData is Data for every group.
func (e *Engine) AllData(ctx context.Context, s study.Study) (*importers.Data, error) {
	s.Settings.Model.Group = ""
	return e.Data(ctx, s)
}

func (e *Engine) read(ctx context.Context, s study.Study) (*Records, error) {
	if s.Book == nil {
		return nil, needData("this")
	}
	options, group := s.Reading, s.Settings.Model.Group
	// Two readings are the same if a project would save them alike.
	saved, err := json.Marshal(options)
	if err != nil {
		return nil, err
	}
	groups, err := Remember(ctx, e.readings, Key(s.Book, string(saved)), func() (*Memo, error) { return newMemo(), nil })
	if err != nil {
		return nil, err
	}
	options.Progress = e.Progress
	return Remember(ctx, groups, group, func() (*Records, error) {
		data, err := importers.ReadGroup(ctx, s.Book, options, group)
		return newRecords(data, group), err
	})
}

// readUntilWarranty ends the record at the forecast's warranty. It leaves that out of
// the resolved options, so that a saved project goes on following its warranty.
func (e *Engine) readUntilWarranty(ctx context.Context, s study.Study) (*Records, error) {
	s.Reading.RecordedUntil = *s.Settings.Forecast.Warranty
	read, err := e.read(ctx, s)
	if err != nil {
		return read, err
	}
	data := *read.data
	data.Resolved.RecordedUntil = 0
	data.Notes = append(slices.Clone(data.Notes), "The record was ended at the forecast's warranty, since few failures or none come after it. "+
		"That holds for every page; --recorded-until sets another age.")
	return newRecords(&data, read.Group), nil
}

// Remarks returns a view with only what every page must say of the rows.
func (r *Records) Remarks() *view.View { return Remarks(r.data, r.Group) }

// Remarks is Records.Remarks for data as read. The group is empty unless they hold one alone.
func Remarks(data *importers.Data, group string) *view.View {
	v := &view.View{Notes: slices.Clone(data.Notes), Warnings: slices.Clone(data.Warnings)}
	v.AddDoubts(data.Doubts)
	if group != "" {
		v.Notef("Only the group %q is analysed.", group)
	}
	warnOfEnd(v, data.ApparentEnd, data.Unit, data.Resolved.RecordedUntil > 0)
	return v
}

// warnOfEnd says that failures seem not to be on record after an age, unless that is 0.
func warnOfEnd(v *view.View, end float64, unit life.Unit, answered bool) {
	if end == 0 {
		return
	}
	age := view.AgeFormat(unit).Text(end)
	finding := "Failures all but stop after " + age + ", and later ages are taken for survival."
	if answered {
		v.Notes = append(v.Notes, finding)
		return
	}
	v.Warnf("%s If they are no longer recorded then, as when a warranty ends, every cost comes out too low: "+
		"give that age as “Recorded until” on the Data page, or as --recorded-until %s.", finding, strconv.FormatFloat(end, 'f', -1, 64))
	v.Offer("Record ends at "+age, func(s *study.Study) { s.Reading.RecordedUntil = end })
}

// CurrencyOf returns the one that is set, or else that of the costs in the data, which may be nil.
func CurrencyOf(s study.Settings, data *importers.Data) string {
	if s.Currency == "" && data != nil && data.Ledger != nil {
		return data.Ledger.Currency
	}
	return s.Currency
}
