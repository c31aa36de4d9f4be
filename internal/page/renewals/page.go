// Package renewals is the page of the renewal function M(t) and its variance V(t).
package renewals

import (
	"slices"

	"relkit/analysis/renewal"
	"relkit/internal/page"
	"relkit/internal/page/survival"
	"relkit/internal/study"
)

// Page describes it to the faces.
var Page = &page.Page{Name: "renewal", Title: "Renewals", Section: page.Life,
	Help:    "Compute the renewal function M(t) and its variance V(t)",
	Example: "relkit renewal --dist weibull --param shape=2 --param scale=1000 --at 500,1000,5000", Icon: "M3 20H8V15H13V10H18V5H21",
	Supporting: true, ModelFree: func(s study.Settings) bool { return !Method.In(s).Meaning.NeedsModel() },
	Fields: study.WithRanges(At, Method.Field, Step, Terms, survival.Breaks, survival.Withdrawals.Field, Steady.Field, FirstAge),
	OnlyIf: map[*study.Field]func(study.Settings) bool{
		Step: methodIs(renewal.MethodRS), survival.Breaks: methodIs(renewal.MethodLifeTable),
		survival.Withdrawals.Field: methodIs(renewal.MethodLifeTable), Steady.Field: takesStart,
		Terms:    methodIs(renewal.MethodEmpirical, renewal.MethodFrees, renewal.MethodFreesLinear, renewal.MethodFreesSmooth),
		FirstAge: func(s study.Settings) bool { return takesStart(s) && !Steady.In(s).Meaning },
	},
	Idle:    map[*study.Field]func(page.Run) string{study.Confidence: page.WhyNoConfidence},
	Compute: page.Computes(compute), Compare: compare, CompareShown: page.InWorkbook,
}

func methodIs(methods ...renewal.Method) func(study.Settings) bool {
	return func(s study.Settings) bool { return slices.Contains(methods, Method.In(s).Meaning) }
}

var takesStart = methodIs(renewal.MethodAuto, renewal.MethodKaplanMeier)

func option(m renewal.Method, label string) study.Option[renewal.Method] {
	return study.Means(string(m), label, m)
}

// The page's settings.
var (
	At = &study.Field{Flag: "at", Label: "Time", Quantity: study.Age, Valid: study.NonNegative,
		Help: "times at which to give M and V (default: round times over a few lives)",
		List: func(s *study.Settings) *[]float64 { return &s.Renewal.At }}
	Method = study.OneOf(&study.Field{Flag: "method", Label: "Method",
		Help: "how M and V are found",
		Text: func(s *study.Settings) *string { return &s.Renewal.Method }},
		option(renewal.MethodAuto, "Life model"), option(renewal.MethodRS, "Life model, Xie's RS"),
		option(renewal.MethodAsymptotic, "Life model, asymptote"), option(renewal.MethodKaplanMeier, "Kaplan-Meier"),
		option(renewal.MethodLifeTable, "Life table"), option(renewal.MethodEmpirical, "Empirical (Grübel-Pitts)"),
		option(renewal.MethodFrees, "Frees"), option(renewal.MethodFreesLinear, "Frees, linear"),
		option(renewal.MethodFreesSmooth, "Frees, smooth"))
	Step = &study.Field{Flag: "step", Label: "Grid step", Quantity: study.Age, Valid: study.Positive, Needs: "the rs method",
		Help:   "grid step of the rs method",
		Number: func(s *study.Settings) **float64 { return &s.Renewal.Step }}
	Terms = &study.Field{Flag: "terms", Label: "Terms", Valid: study.Whole(1, 1_000_000), Needs: "the Frees and empirical methods",
		Help:    "terms of the Frees sum (default: all)",
		Integer: func(s *study.Settings) **int { return &s.Renewal.Terms }}
	Steady = study.OneOf(&study.Field{Flag: "start", Label: "First item", Advanced: true, Needs: "the auto and kaplan-meier methods",
		Help: "state of the item in place at time 0",
		Text: func(s *study.Settings) *string { return &s.Renewal.Start }},
		study.Means("new", "New, or of a known age", false), study.Means("steady", "Steady state", true))
	FirstAge = &study.Field{Flag: "age", Label: "Age of first item", Quantity: study.Age, Advanced: true, Valid: study.NonNegative,
		Needs:  "the auto and kaplan-meier methods, with a start that is not steady",
		Help:   "age of the item in place at time 0 (default 0)",
		Number: func(s *study.Settings) **float64 { return &s.Renewal.Age }}
)
