package importers

import (
	"math"
	"slices"
	"strconv"

	"relkit/analysis/empirical"
	"relkit/analysis/life"
	"relkit/importers/internal/detect"
	"relkit/internal/base/prose"
)

// endRecord follows units only up to Options.RecordedUntil. A later failure, such as
// a claim paid as goodwill, shows only that its unit was running until then.
func (r *result) endRecord() {
	d, until := r.data, r.options.RecordedUntil
	if until == 0 || r.Shape.Row == detect.Recurrence || d.Layout == LayoutTotals {
		return
	}
	d.RecordedUntil = until
	// An event log goes by the age of the asset, and is cut as it is read.
	if r.Shape.Row != detect.Event {
		r.cutRecords(until)
	}
	age := "age " + strconv.FormatFloat(until, 'f', -1, 64)
	if r.Unit != "" {
		age += " (" + r.Unit.Plural() + ")"
	}
	switch {
	case r.Late.Units == 0:
		r.Note("No unit is older than %s, so --recorded-until changes nothing.", age)
	case r.Late.Failures == 0:
		r.Note("Failures are recorded only until %s, so units were followed that far.", age)
	default:
		r.Note("Failures are recorded only until %s, so units were followed that far. That leaves out %s, such as goodwill claims.", age, prose.Plural(r.Late.Failures, "later failure"))
	}
}

func (r *result) cutRecords(until float64) {
	d := r.data
	// With exact ages, a Nevada chart puts a return at the end of a column that may start in time.
	lastOnRecord := until
	if s := r.Shipments; s != nil {
		if s.ExactAges {
			lastOnRecord = math.Nextafter(until+1, 0)
		}
		r.Shipments = s.Until(until)
	}
	for i := range d.Records {
		record := &d.Records[i]
		o := &record.Observation
		if o.Kind() == life.Suspension && o.Start >= until {
			d.Outlasting = append(d.Outlasting, *o)
		}
		if o.Age() <= until {
			continue
		}
		r.Late.Units += o.Count
		switch kind := o.Kind(); {
		case kind == life.Suspension:
			o.Start = until
		case max(o.Start, o.Entry) < until, kind == life.Exact && o.End <= lastOnRecord:
			o.Start, o.End = min(o.Start, until), until
		default:
			r.Late.Failures += o.Count
			o.Start, o.End, record.Mode = until, math.Inf(1), -1
		}
		if o.Entry >= until {
			r.Tally(int(record.Row)-1, "was left out for a unit first seen after failures stop being recorded")
			o.Count = 0
		}
	}
	d.Records = slices.DeleteFunc(d.Records, func(record Record) bool { return record.Count == 0 })
}

// incidence goes by the age of the asset in an event log, and of the unit otherwise.
func (d *Data) incidence() *empirical.Incidence {
	return empirical.NewIncidence(func(yield func(life.Observation) bool) {
		for _, h := range d.Histories {
			for _, age := range h.Failures {
				// The asset stays at risk, so its failure adds no time.
				yield(life.Observation{Start: age, End: age, Entry: age, Count: 1})
			}
			yield(life.Observation{Start: h.End, End: math.Inf(1), Entry: h.Start, Count: 1})
		}
		for i := 0; i < len(d.Records) && d.Histories == nil; i++ {
			yield(d.Records[i].Observation)
		}
	})
}

// The significance levels at which a fall in the rate is taken for the end of the
// record. Returns by period usually do stop with a warranty, so they need less proof.
const (
	unpromptedForReturns, unprompted = 0.01, 1e-4
	promptedForReturns, prompted     = 1, 0.01
)

func (d *Data) apparentEnd() float64 {
	if d.Layout == LayoutTotals || d.Ledger != nil { // Late reports would pass for an end.
		return 0
	}
	if d.Shipments == nil {
		return d.incidence().RecordEnd(unprompted)
	}
	// Counted from the middle of a period, a whole warranty ends within a column.
	return math.Floor(d.incidence().RecordEnd(unpromptedForReturns))
}

// StopsAt reports whether the data follow units beyond an age at which a warranty is
// known to end, and the failures stop there or dwindle to a few.
func (d *Data) StopsAt(age float64) bool {
	if d.Shipments == nil {
		return d.Layout != LayoutTotals && d.incidence().FallsAt(age, prompted)
	}
	return d.incidence().FallsAt(age, promptedForReturns)
}
