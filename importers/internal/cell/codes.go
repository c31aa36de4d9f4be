package cell

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"relkit/importers/internal/grid"
	"relkit/importers/internal/schema"
	"relkit/importers/internal/table"
	"relkit/importers/internal/words"
	"relkit/internal/base/prose"
)

// codeKey is table.Code, with every word for a missing value as a blank.
func codeKey(text string) string {
	if key := table.Code(text); key != schema.BlankCode && (text == "*" || !table.Missing(grid.Cell{Text: text})) {
		return key
	}
	return ""
}

// Holds reports whether a column has a row with the value of a code.
func Holds(all table.Codes, code schema.Code) bool { return all.Counts[codeKey(code.Value)] > 0 }

// Listed returns the codes that name a value of their own.
func Listed(codes []schema.Code) []schema.Code {
	return slices.DeleteFunc(slices.Clone(codes), func(code schema.Code) bool { return codeKey(code.Value) == schema.EveryRow })
}

// Rest returns what the options say of the rows that no code is listed for, or Unknown.
func (r *Reader) Rest(inLog bool) (status words.Status) {
	for _, code := range r.options.Codes {
		if codeKey(code.Value) == schema.EveryRow {
			status = schema.StatusOf(code.Meaning, inLog)
		}
	}
	return status
}

// OfTable returns the meaning of all the rows of the added table that a row is in, or Unknown.
func (r *Reader) OfTable(index int, inLog bool) words.Status {
	if added := r.table.Sheet.AddedAt(index); added != nil {
		return schema.StatusOf(schema.Meaning(added.Meaning), inLog)
	}
	return words.Unknown
}

// mostListed bounds the values of a column that are told apart.
const mostListed = 200

func (r *Reader) applyStated(s *Statuses) {
	if len(r.options.Codes) == 0 {
		return
	}
	s.stated, s.rest = map[string]words.Status{}, r.Rest(s.InLog)
	all := r.table.AllCodes(s.Column, mostListed)
	for _, code := range Listed(r.options.Codes) {
		s.stated[codeKey(code.Value)] = schema.StatusOf(code.Meaning, s.InLog)
		if !Holds(all, code) && len(all.Keys) < mostListed {
			r.report.WarnUnused("code "+prose.ShellWord(code.Value), "no row has that value under "+s.Column.Label())
		}
	}
	// Of 0 and 1, one meaning tells the other.
	for _, pair := range [][2]string{{"0", "1"}, {"1", "0"}} {
		if known := s.stated[pair[0]]; known != words.Unknown && s.Column.Binary() {
			s.byCode[pair[1]] = opposite(known)
		}
	}
}

// ListCodes makes a column the one whose values the report lists.
func (r *Reader) ListCodes(c *table.Column, inLog bool, meaning func(text string) words.Status) {
	r.report.Codes = sync.OnceValue(func() schema.CodeTable {
		list, all := schema.CodeTable{Column: c.Title()}, r.table.AllCodes(c, mostListed)
		for i, text := range all.Written {
			status := meaning(text)
			list.Codes = append(list.Codes, schema.CountedCode{
				Code: schema.Code{Value: cmp.Or(text, schema.BlankCode), Meaning: schema.MeaningOf(status, inLog)},
				Rows: all.Counts[all.Keys[i]], Bounding: status == words.LeftCensored || status == words.IntervalCensored})
		}
		slices.SortStableFunc(list.Codes, func(a, b schema.CountedCode) int { return b.Rows - a.Rows })
		return list
	})
}

// CodeChoices returns the likely meanings of some values, which are listed with the commonest first.
func CodeChoices(values []string, inLog bool) []schema.Choice {
	choices, alike := guessedChoices(values, inLog), []schema.Meaning{schema.Failure, schema.Suspension}
	if inLog {
		alike = append(alike, schema.Inspection)
	}
	for _, m := range alike {
		choices = append(choices, proposeCodes(values, inLog, func(string) schema.Meaning { return m }))
	}
	for _, rest := range alike[1:] {
		choices = append(choices, exceptions(values, schema.Failure, rest, inLog)...)
	}
	return append(choices, exceptions(values, schema.Suspension, schema.Failure, inLog)...)
}

// guessedChoices returns the choice that follows the words in the values, if they tell anything.
func guessedChoices(values []string, inLog bool) []schema.Choice {
	if !slices.ContainsFunc(values, func(text string) bool { return words.Hint(text) != words.Unknown }) {
		return nil
	}
	return []schema.Choice{proposeCodes(values, inLog, func(text string) schema.Meaning { return GuessMeaning(text, inLog) })}
}

// GuessMeaning takes a value for a failure unless its words say otherwise.
func GuessMeaning(text string, inLog bool) schema.Meaning {
	status := words.Hint(text)
	if status == words.Missing || status == words.No || table.Code(text) == "0" {
		status = words.Suspended
	}
	if inLog && status == words.Suspended {
		return schema.Inspection
	}
	return cmp.Or(schema.MeaningOf(status, inLog), schema.Failure)
}

// exceptions returns a choice for each of the commonest values, in which it alone has one meaning.
func exceptions(values []string, own, rest schema.Meaning, inLog bool) (choices []schema.Choice) {
	const most = 3
	for _, one := range values[:min(len(values), most)] {
		choices = append(choices, proposeCodes(values, inLog, func(text string) schema.Meaning {
			if text == one {
				return own
			}
			return rest
		}))
	}
	return choices
}

func proposeCodes(values []string, inLog bool, meaning func(text string) schema.Meaning) schema.Choice {
	var settings []schema.Setting
	var clauses []string
	for _, m := range schema.Meanings() {
		var names []string
		for _, text := range values {
			if meaning(text) == m {
				settings, names = append(settings, schema.SetCode(cmp.Or(text, schema.BlankCode), m)), append(names, NameCode(text))
			}
		}
		if names != nil {
			clauses = append(clauses, strings.ToLower(m.Label(inLog))+": "+prose.ListSome(names))
		}
	}
	return schema.Propose(strings.Join(clauses, "; "), settings...)
}

// NameCode names a value within a sentence.
func NameCode(text string) string {
	if text == "" {
		return "a blank"
	}
	return prose.Quote(text)
}
