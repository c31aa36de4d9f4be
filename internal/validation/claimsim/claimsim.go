// Package claimsim simulates a sales list and a claims list, unit by unit, and keeps the claims that are still to come.
// It shares no code with the estimates that it is used to judge.
package claimsim

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"relkit/analysis/dist"
)

// Part has a life in months.
type Part struct {
	Name string
	Life dist.Life
	Cost float64
	// Levels, if not nil, multiplies its hazard by the month of building, counted from 0.
	Levels func(month int) float64
}

// Design is a product, and the faults of its records. The zero value of each fault is none.
type Design struct {
	Months, PerMonth int
	AsOf             time.Time
	// Warranty is in months.
	Warranty float64
	Parts    []Part
	// Minimal repairs leave a part as old as it was. Otherwise it is replaced.
	Minimal bool
	// Limit and Usage are in kilometres. Usage is the median of a year, with a spread of 0.55.
	Limit, Usage float64
	// ByDistance makes the parts of a unit age as fast as it is used.
	ByDistance bool
	// Wait is a mean in months, and Delay a median in days.
	Wait, Delay float64
	// Goodwill is the share of the failures after the cover that are listed.
	Goodwill float64
	// CostSpread is a coefficient of variation, and LotSpread the standard deviation of the lots' log levels.
	CostSpread, Inflation, LotSpread float64
	// Season is the share by which the hazard rises in July and falls in January.
	Season float64
}

// Base is 24 months of 2,500 sales under a warranty of 36, with one part and no fault.
func Base() Design {
	return Design{Months: 24, PerMonth: 2500, AsOf: time.Date(2025, 6, 30, 0, 0, 0, 0, time.UTC), Warranty: 36, Usage: 20_000,
		Parts: []Part{{Name: "P-1001", Life: dist.Weibull{Shape: 1.5, Scale: 190}, Cost: 400}}}
}

// Lists are the two files, with what they do not show.
type Lists struct {
	Sales, Claims string
	// Outstanding is every covered claim that is not listed. Unreported and Unsold are among them.
	Outstanding, Unreported, Unsold Sum
	// NextYear counts the covered repairs of the coming 365 days.
	NextYear int
}

// Sum is some claims.
type Sum struct {
	Claims int
	Cost   float64
}

func (s *Sum) add(cost float64) { s.Claims, s.Cost = s.Claims+1, s.Cost+cost }

const month = 365.0 / 12

// unit has its days counted from the as-of date.
type unit struct {
	serial, lot, built, shipped, sold int
	// rate is in kilometres a day.
	rate float64
}

type row struct {
	reported int
	text     string
}

type run struct {
	Design
	*rand.Rand
	lists Lists
	rows  []row
}

// Simulate returns the same lists for the same seed.
func (d Design) Simulate(seed uint64) Lists {
	r := run{Design: d, Rand: rand.New(rand.NewPCG(seed, 17))}
	var sales strings.Builder
	sales.WriteString("Serial,Build date," + map[bool]string{false: "Sale date", true: "Ship date"}[d.Wait > 0] + "\n")
	serial := 100_000
	for lot := range d.Months {
		first := r.day(time.Date(d.AsOf.Year(), d.AsOf.Month()+time.Month(lot+1-d.Months), 1, 0, 0, 0, 0, time.UTC))
		days := r.day(r.date(first).AddDate(0, 1, 0)) - first
		level := math.Exp(d.LotSpread*r.NormFloat64() - d.LotSpread*d.LotSpread/2)
		for range d.PerMonth {
			u := unit{lot: lot, shipped: first + r.IntN(days), rate: d.Usage / 365 * math.Exp(0.55*r.NormFloat64())}
			if u.shipped > 0 {
				continue
			}
			serial++
			u.serial, u.built = serial, max(u.shipped-r.IntN(4), first)
			u.sold = u.shipped + int(math.Round(d.Wait*month*(r.ExpFloat64()+r.ExpFloat64())/2))
			fmt.Fprintf(&sales, "V%d,%s,%s\n", u.serial, r.text(u.built), r.text(u.shipped))
			for _, p := range d.Parts {
				r.follow(u, p, level)
			}
		}
	}
	slices.SortStableFunc(r.rows, func(a, b row) int { return cmp.Compare(a.reported, b.reported) })
	var claims strings.Builder
	claims.WriteString("Serial,Sale date,Repair date,Reported date,Odometer (km),Part,Cost\n")
	for _, row := range r.rows {
		claims.WriteString(row.text)
	}
	r.lists.Sales, r.lists.Claims = sales.String(), claims.String()
	return r.lists
}

func (r *run) day(date time.Time) int { return int(math.Round(date.Sub(r.AsOf).Hours() / 24)) }
func (r *run) date(day int) time.Time { return r.AsOf.AddDate(0, 0, day) }
func (r *run) text(day int) string    { return r.date(day).Format(time.DateOnly) }

// follow takes one part of a unit from failure to failure. A season thins failures that come at its highest rate.
func (r *run) follow(u unit, p Part, level float64) {
	if p.Levels != nil {
		level *= p.Levels(u.lot)
	}
	speed, cover := 1/month, min(r.Warranty*month, cmp.Or(r.Limit, math.Inf(1))/u.rate)
	if r.ByDistance {
		speed *= u.rate * 365 / r.Usage
	}
	followed := cover
	if r.Goodwill > 0 {
		followed = max(cover, 0.5-float64(u.sold))
	}
	for renewed, hazard := 0.0, 0.0; ; {
		hazard += r.ExpFloat64() / (level * (1 + r.Season))
		if hazard > p.Life.CumulativeHazard((followed-renewed)*speed) {
			return
		}
		age := renewed + p.Life.InverseHazard(hazard)/speed
		day := int(math.Floor(float64(u.sold) + 0.5 + age))
		if r.Float64()*(1+r.Season) > 1+r.Season*math.Cos(2*math.Pi*float64(r.date(day).YearDay()-196)/365) {
			continue
		}
		if !r.Minimal {
			renewed, hazard = age, 0
		}
		if age <= cover || r.Float64() < r.Goodwill {
			r.claim(u, p, day, age, age <= cover)
		}
	}
}

func (r *run) claim(u unit, p Part, day int, age float64, covered bool) {
	variance := math.Log1p(r.CostSpread * r.CostSpread)
	cost := p.Cost * math.Pow(1+r.Inflation, float64(day)/365) * math.Exp(math.Sqrt(variance)*r.NormFloat64()-variance/2)
	reported := day + int(math.Round(r.Delay*math.Exp(0.9*r.NormFloat64())))
	if reported <= 0 {
		r.rows = append(r.rows, row{reported, fmt.Sprintf("V%d,%s,%s,%s,%.0f,%s,%.2f\n", u.serial, r.text(u.sold), r.text(day), r.text(reported),
			max(u.rate*age, 2), p.Name, cost)})
	}
	if reported <= 0 || !covered {
		return
	}
	r.lists.Outstanding.add(cost)
	switch {
	case day <= 0:
		r.lists.Unreported.add(cost)
	case u.sold > 0:
		r.lists.Unsold.add(cost)
	}
	if day > 0 && day <= 365 {
		r.lists.NextYear++
	}
}

// Catalogue returns parts whose frequencies fall by Zipf's law, with shapes from 0.6 to 3. Those that wear out cost more.
// life returns the one with a shape on Weibull paper and a cumulative hazard at 36 months.
func Catalogue(count int, claimsPerUnit float64, life func(shape, hazard float64) dist.Life) (parts []Part) {
	source, harmonic := rand.New(rand.NewPCG(2024, 1)), 0.0
	for i := range count {
		harmonic += 1 / float64(i+1)
	}
	for i := range count {
		shape := 0.6 * math.Pow(5, source.Float64())
		parts = append(parts, Part{Name: fmt.Sprint("P-", 1001+i), Life: life(shape, claimsPerUnit/harmonic/float64(i+1)),
			Cost: math.Round(280 * shape * math.Exp(0.6*source.NormFloat64()))})
	}
	return parts
}

// Weibull is a life for Catalogue.
func Weibull(shape, hazard float64) dist.Life {
	return dist.Weibull{Shape: shape, Scale: 36 / math.Pow(hazard, 1/shape)}
}

// Lognormal is a life for Catalogue, which agrees with the Weibull at 9 months too.
func Lognormal(shape, hazard float64) dist.Life {
	late, early := dist.Normal.InverseHazard(hazard), dist.Normal.InverseHazard(hazard/math.Pow(4, shape))
	sigma := math.Log(4) / (late - early)
	return dist.Lognormal{Mu: math.Log(36) - sigma*late, Sigma: sigma}
}

// Example is the design of the built-in example: motorcycles whose water pump got worse with a new supplier.
func Example() Design {
	d := Base()
	d.PerMonth, d.Limit, d.Usage, d.Wait, d.Delay, d.CostSpread, d.Goodwill = 180, 40_000, 12_000, 2, 25, 0.5, 0.05
	d.Parts = []Part{
		{"Water pump", Weibull(1.5, 0.4), 420, func(month int) float64 { return 1 + 1.5*float64(min(month/10, 1)) }},
		{"Regulator", Weibull(0.7, 0.12), 160, nil},
		{"Fork seal", Weibull(1.3, 0.18), 210, nil},
		{"Clutch", Weibull(2.4, 0.2), 690, nil},
		{"Display", Weibull(0.9, 0.05), 540, nil},
	}
	return d
}
