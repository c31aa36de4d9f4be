package snapshots

import (
	"context"

	"relkit/importers"
	"relkit/internal/engine"
	"relkit/internal/study"
	"relkit/internal/view"
)

const wanted = "a snapshot needs the ages of the items now in service, or the times from a census to each next failure"

func need(why string) error { return &study.NeedError{Need: wanted + why, Example: "depot-ages"} }

// reading returns the options that read the book as recurrence times, unless it plainly
// holds lives. A kind that the user chose overrules a status.
func reading(ctx context.Context, e *engine.Engine, s study.Study) (importers.Options, error) {
	if s.Book == nil {
		return s.Reading, need(": open a file, or paste cells")
	}
	records, err := e.Records(ctx, s)
	if err != nil || !records.Recurrent() {
		if err == nil && records.Failures > 0 {
			if err := refuseLives(records, s.Settings); err != nil {
				return s.Reading, err
			}
		}
		s.Reading.Snapshot = true
		if records, err = e.Records(ctx, s); err != nil {
			return s.Reading, err
		}
	}
	if records.Failures == 0 && records.Suspensions > 0 {
		// A list of items in service may well say that each is running.
		if !AreAges.In(s.Settings).Meaning {
			return s.Reading, AreAges.Errorf("must be backward (ages at the census) for these data, since no time in them has ended")
		}
		s.Reading.Status = "none"
	}
	return s.Reading, nil
}

// refuseLives is for records in which some unit has failed.
func refuseLives(records *engine.Records, s study.Settings) error {
	switch oneAge := records.Layout == importers.LayoutTimes || records.Layout == importers.LayoutTimeStatus; {
	case !oneAge:
		return need(", and these data are lives")
	case s.Snapshot.Kind == "" && records.Suspensions > 0:
		return need(". These data look like lives: if they are times from a census, choose the snapshot layout for them")
	}
	return nil
}

// offerAsModel lets the other pages read the data as this one does, or stop.
func (r *Result) offerAsModel(v *view.View) {
	switch {
	case r.reading.Snapshot != r.studyReading.Snapshot || r.reading.Status != r.studyReading.Status:
		v.Offer("Use as the study's life model", func(s *study.Study) { s.Reading.Snapshot, s.Reading.Status = true, r.reading.Status })
	case r.fleet == nil:
		v.Offer("Stop using as the life model", func(s *study.Study) {
			s.Reading.Snapshot = false
			if s.Reading.Layout == importers.LayoutSnapshot {
				s.Reading.Layout = ""
			}
		})
	}
}
