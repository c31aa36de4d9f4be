package engine

import (
	"math"
	"slices"
	"strings"

	"relkit/analysis/claims"
	"relkit/analysis/life"
	"relkit/internal/base/numeric"
	"relkit/internal/base/prose"
	"relkit/internal/study"
	"relkit/internal/view"
)

// addClaimsRemarks says which corrections the life has, and which it lacks.
func (p *Population) addClaimsRemarks(v *view.View) {
	if r := p.pooledLots; r != nil {
		v.Warnf("The lots differ: %s. This life takes them to be alike, and only the forecast allows for it. "+
			"For the life of the current lots, let them drift (--lots drift).", DescribeLots(r.Record, r.All.Lots))
		v.Offer("Let the lots differ", func(s *study.Study) { s.Settings.Claims.Lots = "drift" })
	}
	c := p.Claims
	if c == nil {
		return
	}
	r := c.record
	if made := c.corrections(); made != nil {
		v.Notef("The life allows for %s.", prose.List(made))
	}
	if c.Lots != nil && len(c.Lots.Groups) > 1 {
		current := c.Lots.Groups[slices.IndexFunc(c.Lots.Groups, func(g claims.LotGroup) bool { return g.Current })]
		v.Notef("The life model is that of the current lots: %s.", NameLots(r.Record, current.Lots))
	}
	if c.Counting == claims.Repairs && !c.HasParts() {
		v.Notef("Units come back as often as if a repair left them as old as they were, so claims were counted as minimal repairs.")
	}
	r.addRecordRemarks(v)
	warnOfEnd(v, c.ApparentEnd, p.Unit, p.RecordedUntil > 0)
	r.warnOfLags(v)
	r.addDistanceRemarks(v)
	if r.Season != nil && r.Season.Months < 24 {
		v.Warnf("With under 24 months of claims, one bad winter or summer passes for a season.")
	}
}

func (r *claimsRecord) addRecordRemarks(v *view.View) {
	l, old := r.Ledger, r.TooOld.Claims
	switch end := view.AgeFormat(l.Unit).Text(r.End()); {
	case 4*old > r.All.Count():
		v.Warnf("The fit leaves out %s after %s, as goodwill, and keeps only %s. Check the length of the warranty, and its unit.",
			prose.Plural(old, "claim"), end, prose.Whole(r.All.Count()))
	case old > 0:
		v.Notef("The fit leaves out %s after %s, as goodwill.", prose.Plural(old, "claim"), end)
	}
	if r.StartsLate {
		v.Warnf("The first claim (%s) comes far too long after the first sale (%s). The claims were taken for an extract that starts then, "+
			"and the life allows for that. If there are earlier ones, add them.", l.Calendar.Name(r.Start), l.Calendar.Name(l.First()))
	}
	if l.MayWait && r.Wait == nil {
		v.Warnf("The sales list has dates of shipment and the claims have dates of sale, and nothing shows how long a unit waits between the two. " +
			"Every cost may be too low: give the mean wait (--wait), or add serial numbers to both lists.")
	}
}

func (c *Claims) corrections() (made []string) {
	r := c.record
	_, _, whole := r.Ledger.Periods()
	for _, correction := range []struct {
		applies bool
		words   string
	}{
		{!whole, "a last " + string(r.Ledger.Unit) + " that was seen in part"},
		{r.Delay != nil, "late reports"},
		{r.Wait != nil, "the wait before sale"},
		{r.Terms.DistanceLimit > 0, "the limit of " + DistanceFormat(r.Ledger).Text(r.Terms.DistanceLimit)},
		{c.Lots != nil, "lots that differ"},
		{r.Season != nil, "the season"},
	} {
		if correction.applies {
			made = append(made, correction.words)
		}
	}
	return made
}

// DistanceFormat is that of a ledger's odometers.
func DistanceFormat(l *claims.Ledger) view.Format { return view.FormatsOf(l.DistanceUnit, "").Given }

func (r *claimsRecord) warnOfLags(v *view.View) {
	history := r.Ledger.AsOf - r.Ledger.First()
	for i, lag := range []*claims.Lag{r.Delay, r.Wait} {
		if name := [...]string{"delays of reports", "waits before sale"}[i]; lag != nil && 3*lag.Quantile(0.9) > history {
			v.Warnf("A tenth of the %s are longer than a third of the whole record. Any that are longer than the record cannot be seen, "+
				"so every cost may be too low.", name)
		}
	}
}

func (r *claimsRecord) addDistanceRemarks(v *view.View) {
	limit, f := r.Terms.DistanceLimit, DistanceFormat(r.Ledger)
	if r.WildReadings > 0 {
		v.Notef("The odometer was too far from the others to be believed in %s. Such a claim counts, without its reading.", prose.Plural(r.WildReadings, "claim"))
	}
	switch {
	case limit == 0 && r.Ledger.HasDistances():
		v.Warnf("The claims have odometer readings, and no distance limit is set. If the warranty has one, every cost is too high: give it on the Forecast page (--distance-limit, or in other commands --recorded-within).")
		return
	case limit == 0:
		return
	case r.foundLimit:
		v.Notef("The odometers stay within %s, which was taken for the limit of their warranty. The Forecast page, or --recorded-within, sets another.", f.Text(limit))
	}
	r.addGoodwillRemarks(v, f)
	switch u := r.All.Usage; {
	case u.Readings == 0:
		v.Notef("The distance a year is the one typed in. If parts wear by distance, the claimants drive more than that, and less is outstanding.")
	case u.Readings < 50:
		v.Warnf("Only %s show how soon units reach the limit. If you know the distance a year, give it (--usage).", prose.Plural(u.Readings, "odometer reading"))
	}
}

func (r *claimsRecord) addGoodwillRemarks(v *view.View, f view.Format) {
	limit, far := r.Terms.DistanceLimit, r.TooFar.Claims
	if far == 0 {
		return
	}
	share := float64(far) / float64(far+r.All.Count())
	if share <= 0.05 {
		v.Notef("The fit leaves out %s beyond %s, as goodwill.", prose.Plural(far, "claim"), f.Text(limit))
		return
	}
	v.Warnf("%s of the claims lie beyond the limit of %s, and were left out as goodwill. Is the limit in miles, and are the odometers in kilometres? "+
		"It must be in their unit.", view.Share.Text(view.Roughly(share)), f.Text(limit))
	if converted := math.Round(limit * life.KilometresInAMile); r.Ledger.DistanceUnit != life.Mile {
		v.Offer("The limit is in miles", func(s *study.Study) { s.Settings.Claims.DistanceLimit = &converted })
	}
}

// NameLots names some of a record's lots, by their runs.
func NameLots(r *claims.Record, lots []int) string {
	var runs []string
	for first := 0; first < len(lots); {
		last := first
		for last+1 < len(lots) && lots[last+1] == lots[last]+1 {
			last++
		}
		name := r.Lots[lots[first]].Name
		if last > first {
			name += " to " + r.Lots[lots[last]].Name
		}
		runs, first = append(runs, name), last+1
	}
	return prose.List(runs)
}

// DescribeLots says how the groups differ from their baseline, or nothing if there is only one.
func DescribeLots(r *claims.Record, lots *claims.Lots) string {
	others := slices.DeleteFunc(slices.Clone(lots.Groups), func(g claims.LotGroup) bool { return g.Baseline })
	const mostNamed = 3
	named := numeric.Map(others[:min(len(others), mostNamed)], func(g claims.LotGroup) string {
		return "those of " + NameLots(r, g.Lots) + " fail at " + prose.Number(g.Ratio, 2) + " times the usual rate"
	})
	if len(others) > mostNamed {
		named = append(named, "there are "+prose.Whole(len(others)-mostNamed)+" more such groups")
	}
	return strings.Join(named, "; ")
}
