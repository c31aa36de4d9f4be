package view

import (
	"fmt"
	"math"
	"strings"

	"relkit/policy"
)

// Phrase is some words, with the formula that words them again at other costs.
type Phrase struct {
	Text string
	// terms are joined in the formula. follows means that some cost changes them.
	terms   []Term
	follows bool
}

// Saying is a part of a phrase: Words, a Number or another Phrase.
type Saying interface{ phrase() Phrase }

func (p Phrase) phrase() Phrase { return p }

func (w Words) phrase() Phrase { return Phrase{Text: string(w), terms: []Term{w}} }

// A sum that has no formula leaves the whole phrase without one.
func (n Number) phrase() Phrase {
	text := n.Format.Text(n.Value)
	switch {
	case n.Formula != nil:
		return Phrase{text, []Term{Shown{n.Formula, n.Format}}, true}
	case n.Format.Currency != "":
		return Phrase{Text: text, terms: []Term{(*Formula)(nil)}}
	}
	return Words(text).phrase()
}

// Say joins the parts of a phrase.
func Say(parts ...Saying) (whole Phrase) {
	for _, part := range parts {
		p := part.phrase()
		whole = Phrase{whole.Text + p.Text, append(whole.terms, p.terms...), whole.follows || p.follows}
	}
	return whole
}

// Sayf returns words formatted as by fmt.Sprintf.
func Sayf(format string, args ...any) Words { return Words(fmt.Sprintf(format, args...)) }

// If chooses between two phrases: by holds at the present costs, and by the condition
// at any others.
func If(holds bool, condition *Formula, then, otherwise Saying) Phrase {
	a, b := then.phrase(), otherwise.phrase()
	p := Phrase{b.Text, []Term{NewFormula("IF(%s,%s,%s)", condition, a.joined(), b.joined())}, true}
	if holds {
		p.Text = a.Text
	}
	return p
}

func (p Phrase) joined() *Formula {
	return NewFormula("%s"+strings.Repeat("&%s", len(p.terms)-1), p.terms...)
}

// Formula returns nil for a phrase that cannot follow the costs, or need not.
func (p Phrase) Formula() *Formula {
	if !p.follows {
		return nil
	}
	return p.joined()
}

// RangeAside says " (95% range $9 to $15)", or nothing if there is no range.
func (n Number) RangeAside(confidence float64) Phrase {
	limits := n.Format.limits(n.Range)
	if limits == "" {
		return Phrase{}
	}
	opening, lower := Words(" ("+Share.Text(confidence)+" range "), n.Format.Number(n.Lower, n.LowerFormula)
	p := Say(opening, lower, Words(" to "), n.Format.Number(n.Upper, n.UpperFormula), Words(")"))
	if math.IsInf(n.Upper, 1) {
		p = Say(opening, lower, Words(" or more)"))
	}
	p.Text = string(opening) + limits + ")" // with a unit only once
	return p
}

// RangeAside is Number.RangeAside for a range that no cost changes.
func (f Format) RangeAside(r policy.Range, confidence float64) string {
	return Number{Range: r, Format: f}.RangeAside(confidence).Text
}

// WithRange writes "$12 (95% range $9 to $15)", or the value alone.
func (f Format) WithRange(r policy.Range, confidence float64) string {
	return f.Text(r.Value) + f.RangeAside(r, confidence)
}

// Answer sets the headline.
func (v *View) Answer(parts ...Saying) {
	p := Say(parts...)
	v.Headline, v.Formulas.Headline = p.Text, p.Formula()
}

// Mark returns a mark whose label and place follow the costs.
func (p Phrase) Mark(x, y Number) Mark {
	return Mark{p.Text, x.Value, y.Value, &MarkFormulas{p.joined(), x.Formula, y.Formula}}
}
