package study

import (
	"strings"
	"time"

	"relkit/analysis/claims"
)

// The fields that say what sales and claims lists do not.
var (
	DistanceLimit = &Field{Flag: "distance-limit", Label: "Distance limit", Valid: Positive,
		Help:   "distance at which the listed units' warranty ends, in the unit of the odometers",
		Number: func(s *Settings) **float64 { return &s.Claims.DistanceLimit }}
	Usage = &Field{Flag: "usage", Label: "Distance a year", Advanced: true, Valid: Positive, Needs: "a limit in distance and in time",
		Help:   "median distance that a unit goes in a year",
		Number: func(s *Settings) **float64 { return &s.Claims.Usage }}
	UsageSigma = &Field{Flag: "usage-sigma", Label: "Spread of that distance", Advanced: true, Default: 0.55,
		Valid: Valid{High: 3, Words: "from 0 to 3"}, Needs: Usage.Needs,
		Help:   "standard deviation of the logarithm of the distance a year",
		Number: func(s *Settings) **float64 { return &s.Claims.UsageSigma }}
	Delay = &Field{Flag: "delay", Label: "Mean delay of reports", Quantity: Age, Advanced: true, Valid: NonNegative,
		Help:   "mean time from a repair to its report, for claims without that date",
		Number: func(s *Settings) **float64 { return &s.Claims.Delay }}
	Wait = &Field{Flag: "wait", Label: "Mean wait before sale", Quantity: Age, Advanced: true, Valid: NonNegative,
		Help:   "mean time from shipment to sale, for claims that cannot be traced to their shipment",
		Number: func(s *Settings) **float64 { return &s.Claims.Wait }}
	Lots = OneOf(&Field{Flag: "lots", Label: "Lots", Advanced: true, Help: "how the units of different build months may differ",
		Text: func(s *Settings) *string { return &s.Claims.Lots }},
		Means("auto", "Alike, unless they differ", claims.LotsAuto), Means("alike", "Alike", claims.LotsAlike),
		Means("steps", "In steps", claims.LotsSteps), Means("drift", "Drifting", claims.LotsDrift))
	DesignChange = &Field{Flag: "design-change", Label: "Design changed on", Advanced: true,
		Help: "`DATE` of building from which the units are known to differ",
		Text: func(s *Settings) *string { return &s.Claims.DesignChange }}
	Season = &Field{Flag: "season", Label: "Allow for the season", Advanced: true,
		Help:   "give each month of the year its own rate of claims",
		Switch: func(s *Settings) *bool { return &s.Claims.Season }}
)

// ClaimsFields lists them.
var ClaimsFields = []*Field{DistanceLimit, Lots.Field, DesignChange, Season, Delay, Wait, Usage, UsageSigma}

// Date returns the value of a TextField that holds a date, or the zero time if it is not set.
func (f *Field) Date(s Settings) (time.Time, error) {
	text := strings.TrimSpace(*f.Text(&s))
	if text == "" {
		return time.Time{}, nil
	}
	date, err := time.Parse("2006-1-2", text)
	if err != nil {
		return date, f.Errorf("must be a date written as 2025-03-31, not %q", text)
	}
	return date, nil
}
