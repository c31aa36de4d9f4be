package view

import (
	"fmt"
	"math"
	"strconv"
	"testing"

	"relkit/internal/study"
	"relkit/policy"
)

// excel writes a term with the names of its costs, and ⟨…⟩ round a number shown as text.
func excel(t Term) string {
	switch t := t.(type) {
	case Cost:
		return t.Field.Flag
	case Words:
		return strconv.Quote(string(t))
	case Shown:
		return "⟨" + excel(t.Number) + "⟩"
	case *Formula:
		terms := make([]any, len(t.Terms))
		for i, term := range t.Terms {
			terms[i] = excel(term)
		}
		return fmt.Sprintf(t.Pattern, terms...)
	}
	return fmt.Sprint(t)
}

func TestAPhraseGivesItsTextAndItsFormulaAtOnce(t *testing.T) {
	price := FormatsOf("", "").Price(&study.Field{Flag: "cost"}, 10)
	sum, open := price.Of(policy.Range{Value: 2, Lower: 1, Upper: 3}), price.Of(policy.Range{Value: 2, Lower: 1, Upper: math.Inf(1)})
	for _, c := range []struct {
		Phrase
		text, formula string
	}{
		{Say(Words("Pay "), sum, sum.RangeAside(0.9)), "Pay $20 (90% range $10 to $30)",
			`"Pay "&⟨cost*2⟩&" (90% range "&⟨cost*1⟩&" to "&⟨cost*3⟩&")"`},
		{open.RangeAside(0.9), " (90% range $10 or more)", `" (90% range "&⟨cost*1⟩&" or more)"`},
		{If(false, NewFormula("%s>15", price.Term()), price.Plus(sum), Words("little")), "little", `IF(cost>15,⟨cost+cost*2⟩,"little")`},
		{Say(price.Share(sum)), "200%", "⟨cost*2/cost⟩"},
	} {
		if got := excel(c.Formula()); c.Text != c.text || got != c.formula {
			t.Errorf("got %q by %s, want %q by %s", c.Text, got, c.text, c.formula)
		}
	}
	// Half a sentence that follows the costs would contradict the other half.
	for _, p := range []Phrase{Say(sum, price.Times(math.Inf(1))), Say(sum, price.Format.Number(5, nil)), Say(Count.Number(5, nil))} {
		if p.Formula() != nil {
			t.Errorf("%q has a formula", p.Text)
		}
	}
}
