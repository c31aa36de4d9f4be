package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"relkit/internal/base/numeric"
	"relkit/internal/view"
)

// render writes a term of the page's view as it stands in a formula on a sheet.
func (p *pageSheet) render(t view.Term, on *sheet) string {
	switch t := t.(type) {
	case view.Cost:
		return p.costOf(t.Field).name
	case view.Cell:
		at := p.places[t.Column].at(t.Row)
		if at.sheet == on {
			return at.plain() // relative, as a person would write it
		}
		return at.from(on)
	case view.Span:
		return p.places[t.Column].from(on)
	case view.Constant:
		return constant(float64(t))
	case view.Words:
		return quoted(string(t))
	case view.Shown:
		return shown(p.render(t.Number, on), t.Format)
	case *view.Formula:
		if t == nil {
			break
		}
		return fmt.Sprintf(t.Pattern, numeric.Map(t.Terms, func(term view.Term) any { return p.render(term, on) })...)
	}
	return "NA()"
}

// following gives a cell of the page a formula, if there is one.
func (p *pageSheet) following(c cell, f *view.Formula) cell {
	if f != nil {
		c.formula = func() string { return p.render(f, p.sheet) }
	}
	return c
}

// quoted writes a text within a formula, in pieces below Excel's limit of 255 characters.
func quoted(words string) string {
	runes := slices.DeleteFunc([]rune(words), unicode.IsControl)
	var pieces []string
	for piece := range slices.Chunk(runes[:min(len(runes), 2400)], 120) {
		pieces = append(pieces, `"`+strings.ReplaceAll(string(piece), `"`, `""`)+`"`)
	}
	return cmp.Or(strings.Join(pieces, "&"), `""`)
}

// shown writes a number as text, about as its view would. Unlike TEXT, FIXED
// works whatever Excel's language.
func shown(value string, f view.Format) string {
	significant := func(value string, digits int) string {
		return fmt.Sprintf("FIXED(%[1]s,MAX(0,%[2]d-INT(LOG10(MAX(ABS(%[1]s),1E-9)))))", value, digits-1)
	}
	var digits string
	switch {
	case f.Notation == view.Percent:
		digits = "FIXED(100*(" + value + `),1)&"%"`
	case f.Notation == view.Whole:
		digits = "FIXED(" + value + ",0)"
	case f.Currency != "":
		digits = fmt.Sprintf("IF(%[1]s>=1,FIXED(%[1]s,IF(%[1]s<1000,2,0)),IF(%[1]s=0,\"0\",%[2]s))", value, significant(value, 3))
	default:
		digits = significant(value, 4)
	}
	before, after := f.Affixes()
	if before != "" {
		digits = quoted(before) + "&" + digits
	}
	if after != "" {
		digits += "&" + quoted(after)
	}
	return digits
}
