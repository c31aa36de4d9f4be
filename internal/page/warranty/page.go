// Package warranty is the page that costs a warranty, and its reserve.
package warranty

import (
	"relkit/importers"
	"relkit/internal/page"
	"relkit/internal/study"
	"relkit/policy"
)

// Page describes it to the faces.
var Page = &page.Page{Name: "warranty", Title: "Warranty", Section: page.Decisions, Help: "Cost a warranty, and its reserve",
	Example: "relkit warranty --example pumps --period 2000 --policy repair --claim-cost 450 --units 500",
	Icon:    "M12 3L19.5 6V12C19.5 16.5 16.5 19.5 12 21C7.5 19.5 4.5 16.5 4.5 12V6ZM9 12L11.2 14.2L15.2 9.8",
	Fields: study.WithRanges(Period, Policy.Field, FreePeriod, UnitCost, ClaimCost, Price, Units, Discount, Budget, ExtendTo,
		DistanceLimit, TimeLimit, study.Usage, study.UsageSigma, page.RepairModel.Field),
	Offered: map[*study.Field]func(study.Study, *importers.Data) bool{DistanceLimit: agesAreTimes, TimeLimit: agesAreDistances,
		study.Usage: hasSecondLimit, study.UsageSigma: hasSecondLimit},
	OnlyIf: map[*study.Field]func(study.Settings) bool{
		FreePeriod:             func(s study.Settings) bool { return Policy.In(s).Meaning.policy == policy.Combined },
		page.RepairModel.Field: func(s study.Settings) bool { return Policy.In(s).Meaning.policy == policy.MinimalRepair },
	},
	Idle: map[*study.Field]func(page.Run) string{study.Usage: whyNoUsage, study.UsageSigma: whyNoUsage, ClaimCost: func(r page.Run) string {
		return page.Unless(Policy.In(r.Settings).Meaning.pays == ClaimCost, "this policy pays the unit cost or the price. Choose --policy repair to pay it")
	}},
	RepairChoice: Policy.Field, Compute: page.Computes(compute), Compare: compare,
}

// offer is a policy, with the cost at which it pays a claim and the account of its method.
type offer struct {
	policy policy.WarrantyPolicy
	pays   *study.Field
	method string
}

// The page's settings.
var (
	Period = &study.Field{Flag: "period", Label: "Warranty period", Quantity: study.Age, Valid: study.Positive,
		Help: "warranty periods; the summary is for the first",
		List: func(s *study.Settings) *[]float64 { return &s.Warranty.Periods }}
	Policy = study.OneOf(&study.Field{Flag: "policy", Label: "Policy",
		Help: "what the customer gets at a failure",
		Text: func(s *study.Settings) *string { return &s.Warranty.Policy }},
		study.Means("replace", "Free replacement", offer{policy.FreeReplacement, UnitCost,
			"Each failure within the period gets a new unit, covered for the rest of that period. The cost is the unit cost times M, the expected number of renewals."}),
		study.Means("repair", "Free repair", offer{policy.FreeRepair, ClaimCost,
			"Each failure within the period gets a repair that leaves the unit as good as new. The cost is the claim cost times M, the expected number of renewals."}),
		study.Means(page.MinimalRepair, "Minimal repair", offer{policy.MinimalRepair, ClaimCost,
			"Each failure within the period gets a repair that leaves the unit as old as it was. The cost is the claim cost times the cumulative hazard H."}),
		study.Means("renewing", "Renewing replacement", offer{policy.Renewing, UnitCost,
			"Each failure gets a new unit with a whole new period. The cost is the unit cost times F/(1 − F), for F the share that fails within one period."}),
		study.Means("pro-rata", "Pro-rata rebate", offer{policy.ProRata, Price,
			"A first failure within the period is refunded the price times the unused share of the period."}),
		study.Means("combined", "Combined rebate", offer{policy.Combined, Price,
			"A first failure is refunded the whole price during the free period, and then a share that falls in a straight line to 0 at the end."}))
	UnitCost = &study.Field{Flag: "unit-cost", Label: "Unit cost", Quantity: study.Money, Valid: study.NonNegative, Default: 100,
		Help:   "cost of making one unit",
		Number: func(s *study.Settings) **float64 { return &s.Warranty.UnitCost },
		OfPart: func(p *study.Part) study.PartInput { return study.PartInput{Value: &p.Cost} }}
	ClaimCost = &study.Field{Flag: "claim-cost", Label: "Claim cost", Quantity: study.Money, Valid: study.NonNegative,
		Help:   "cost of one repair or claim",
		Number: func(s *study.Settings) **float64 { return &s.Warranty.ClaimCost },
		OfPart: func(p *study.Part) study.PartInput { return study.PartInput{Value: &p.ClaimCost} }}
	Price = &study.Field{Flag: "price", Label: "Price", Quantity: study.Money, Valid: study.Positive,
		Help:   "selling price of one unit",
		Number: func(s *study.Settings) **float64 { return &s.Warranty.Price }}
	FreePeriod = &study.Field{Flag: "free-period", Label: "Full rebate until", Quantity: study.Age, Valid: study.NonNegative,
		Needs:  "the combined policy",
		Help:   "age up to which the combined policy refunds the full price (default: a quarter of the period)",
		Number: func(s *study.Settings) **float64 { return &s.Warranty.FreePeriod }}
	Units = &study.Field{Flag: "units", Label: "Units sold", Valid: study.Whole(1, 1_000_000_000), Default: 1000,
		Help:    "units that the reserve covers",
		Integer: func(s *study.Settings) **int { return &s.Warranty.Units }}
	Discount = &study.Field{Flag: "discount", Label: "Yearly discount rate", Quantity: study.Share, Advanced: true,
		Valid:  study.Valid{High: 1, Words: "from 0 to 1", InPercent: "0% to 100%"},
		Help:   "yearly discount rate, such as 0.08; needs a unit of time",
		Number: func(s *study.Settings) **float64 { return &s.Warranty.Discount }}
	Budget = &study.Field{Flag: "budget", Label: "Budget per unit", Quantity: study.Money, Advanced: true, Valid: study.Positive,
		Help:   "warranty budget per unit, to find the longest period it allows",
		Number: func(s *study.Settings) **float64 { return &s.Warranty.Budget }}
	ExtendTo = &study.Field{Flag: "extend-to", Label: "Extend to", Quantity: study.Age, Advanced: true, Valid: study.Positive,
		Help:   "longer period whose extra cost to give (default: half as long again)",
		Number: func(s *study.Settings) **float64 { return &s.Warranty.ExtendTo }}
	DistanceLimit = &study.Field{Flag: "distance-limit", Label: "Distance limit", Advanced: true, Valid: study.Positive,
		Help:   "distance that ends the warranty, if it comes before the period ends; for ages in a unit of time",
		Number: func(s *study.Settings) **float64 { return &s.Warranty.DistanceLimit }}
	TimeLimit = &study.Field{Flag: "time-limit", Label: "Time limit in months", Advanced: true, Valid: study.Positive,
		Help:   "`MONTHS` that end the warranty, if they pass before the period ends; for ages in a distance",
		Number: func(s *study.Settings) **float64 { return &s.Warranty.TimeLimit }}
)

// ReadClaimCost takes a placeholder from the unit cost.
func ReadClaimCost(in *study.Inputs) float64 {
	return in.NumberOr(ClaimCost, 0.6*UnitCost.Value(in.Settings))
}
