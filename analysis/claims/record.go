package claims

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"
)

// Terms are what the lists do not say. Ages are in the ledger's Unit.
type Terms struct {
	// Recorded, if above 0, is the age up to which failures become claims: the length of the warranty.
	Recorded float64
	// DistanceLimit, if above 0, ends the cover too. It is in the unit of the odometers.
	DistanceLimit float64
	// Usage, if its Median is above 0, serves where the claims have few odometers.
	Usage Usage
	// Delay and Wait are means, for a ledger that does not have the dates.
	Delay, Wait float64
	Lots        LotRule
	// DesignChange, unless it is zero, is a date of building from which lots are known to differ.
	DesignChange time.Time
	Season       bool
	// Whole takes the claims to go back to the first sale, even if they seem to start later.
	Whole bool
}

// The errors of terms that a ledger cannot meet.
var (
	ErrNoUsage     = errors.New("needs a rate of use, and the claims have too few odometer readings within it to give one")
	ErrLongLag     = errors.New("is longer than the whole record")
	ErrNoTime      = errors.New("needs ages in a unit of time")
	ErrNoSaleDates = errors.New("needs the date of sale on each claim, since their ages otherwise include it")
)

// Record is a ledger under the terms of its warranty, with what all its parts share. It is immutable.
type Record struct {
	Ledger *Ledger
	Terms  Terms
	// Ages are those that the record has seen.
	Ages Ages
	// Start is the first tick whose repairs are on record. StartsLate says that it lies after the first sale, as in an
	// extract of recent claims.
	Start      int
	StartsLate bool
	// Covered holds the claims within the cover that have been reported. The others are goodwill: TooOld or TooFar.
	Covered        []Claim
	TooOld, TooFar Tally
	// WildReadings counts the odometers that were too far from the rest to be believed.
	WildReadings int
	// Delay runs from a repair to its report, and Wait from shipment to sale. Each may be nil, and so may Season.
	Delay, Wait *Lag
	Season      *Season
	Lots        []Lot
	// All is the cause of every covered claim.
	All *Cause

	// shipped holds each lot's units by tick, and byLot its exposure to the claims that are listed.
	shipped []series
	byLot   [][]float64
}

// NewRecord estimates the corrections that a ledger calls for.
func NewRecord(ctx context.Context, l *Ledger, terms Terms) (*Record, error) {
	if err := cmp.Or(l.Validate(), terms.validate(l)); err != nil {
		return nil, err
	}
	r := &Record{Ledger: l, Terms: terms, Start: l.First(), Lots: l.findLots()}
	if terms.Wait > 0 && !l.Waits {
		r.Terms.Lots = LotsAlike // A claim's date of sale does not tell its lot.
	}
	r.shipped = r.gather()
	r.Ages = l.AgesTo(min(l.ageAt(l.AsOf+1-l.First()), r.End()))
	r.sortClaims()
	r.findLags()
	if !terms.Whole && r.findStart() {
		r.findLags()
	}
	usage, err := r.findUsage()
	if err != nil {
		return nil, err
	}
	lots, err := r.findLevels()
	if err != nil {
		return nil, err
	}
	r.All = &Cause{Claims: r.Covered, Usage: usage, Lots: lots, scatter: r.scatterOf(r.Covered, lots, lotStream), usageStream: usageStream}
	return r, r.complete(ctx, r.All)
}

func (t Terms) validate(l *Ledger) error {
	for _, x := range []float64{t.Recorded, t.DistanceLimit, t.Usage.Median, t.Usage.Sigma, t.Delay, t.Wait} {
		if !(x >= 0 && x <= math.MaxFloat64) {
			return fmt.Errorf("the terms of a warranty must be 0 or more, not %g", x)
		}
	}
	if _, timed := l.Unit.PerYear(); t.DistanceLimit > 0 && !timed {
		return ErrNoTime
	}
	if history := l.Age(l.AsOf - l.First()); max(t.Delay, t.Wait) > history {
		return ErrLongLag
	}
	if t.Wait > 0 && !l.SaleDates {
		return ErrNoSaleDates
	}
	return nil
}

// End returns the age after which failures are not on record, or +Inf.
func (r *Record) End() float64 {
	return min(cmp.Or(r.Terms.Recorded, math.Inf(1)), cmp.Or(r.Ledger.Followed, math.Inf(1)))
}

func (r *Record) bin(c Claim) int { return r.Ages.bin(c.Repaired - c.Sold) }

func (r *Record) sortClaims() {
	listed := slices.DeleteFunc(slices.Clone(r.Ledger.Claims), func(c Claim) bool { return c.Reported > r.Ledger.AsOf || c.Count == 0 })
	r.WildReadings = r.Ledger.dropWildReadings(listed)
	r.Covered = slices.DeleteFunc(listed, func(c Claim) bool {
		switch limit := r.Terms.DistanceLimit; {
		case r.bin(c) == r.Ages.Len():
			r.TooOld.Add(c)
		case limit > 0 && c.Distance > limit:
			r.TooFar.Add(c)
		default:
			return false
		}
		return true
	})
}

func (r *Record) findLags() {
	l := r.Ledger
	r.Delay = estimateLag(r.Covered, func(c Claim) sighting {
		if c.Undated {
			return sighting{}
		}
		return sighting{c.Reported - c.Repaired, l.AsOf - c.Repaired, c.Count}
	})
	r.Delay = cmp.Or(r.Delay, typedLag(r.Terms.Delay*l.Ticks()))
	if !l.Waits {
		r.Wait = typedLag(r.Terms.Wait * l.Ticks())
		return
	}
	r.Wait = estimateLag(r.Covered, func(c Claim) sighting {
		if c.Repaired-c.Sold+c.Shipped < r.Start { // With a shorter wait, it would have come before the record.
			return sighting{}
		}
		return sighting{c.Sold - c.Shipped, c.Sold - c.Shipped + l.AsOf - c.Reported, c.Count}
	})
}

// findStart moves the Start to the first report, if the rates by age since then call for many claims before it.
func (r *Record) findStart() bool {
	first, never := r.Ledger.AsOf, math.Inf(-1)
	for _, c := range r.Covered {
		first = min(first, c.Reported)
	}
	e := r.Scenario(0, Best).Exposure(&Cause{}, r.Ages)
	earlier, later := e.Reported(Sold, never, float64(first-1), first-1), e.Reported(Sold, float64(first-1), math.Inf(1), r.Ledger.AsOf)
	missing := 0.0
	for j, claims := range r.countByAge(r.Covered) {
		// An age that few units have passed since then tells little of its rate.
		const mostRatio = 3
		missing += claims * min(earlier[j]/max(later[j], 1e-9), mostRatio)
	}
	const telling = 15
	if missing > telling {
		r.Start, r.StartsLate = first, true
		r.Covered = slices.DeleteFunc(r.Covered, func(c Claim) bool { return c.Repaired < first })
	}
	return r.StartsLate
}

// findUsage returns nil where none is needed, and the odometers give none.
func (r *Record) findUsage() (*Usage, error) {
	limit, typed, fewest := r.Terms.DistanceLimit, &r.Terms.Usage, enoughReadings
	if typed.Median == 0 {
		typed, fewest = nil, fewestReadings
	}
	usage := cmp.Or(r.Ledger.estimateUsage(r.Covered, cmp.Or(limit, math.Inf(1)), fewest), typed)
	if usage == nil && limit > 0 {
		return nil, ErrNoUsage
	}
	return usage, nil
}

// findLevels finds the season and the lots, each allowing for the other.
func (r *Record) findLevels() (lots *Lots, err error) {
	for range 2 {
		if r.Terms.Season {
			if r.Season, err = r.estimateSeason(lots); err != nil {
				return nil, err
			}
		}
		best := r.Scenario(0, Best)
		r.byLot = make([][]float64, len(r.Lots))
		for lot := range r.byLot {
			r.byLot[lot] = best.OfLot(lot, r.Ages).Listed()
		}
		lots = r.estimateLots(r.Covered, r.Terms.Lots, falseAlarms, lotStream)
		if lots == nil || !r.Terms.Season {
			break
		}
	}
	return lots, nil
}
