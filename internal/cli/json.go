package cli

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"

	"relkit/importers"
	"relkit/internal/base/numeric"
	"relkit/internal/view"
)

// remarks end every JSON object.
type remarks struct {
	Summary  string         `json:"summary"`
	Notes    []string       `json:"notes"`
	Warnings []string       `json:"warnings"`
	Doubts   []questionJSON `json:"doubts"`
}

func remarksOf(summary string, notes, warnings []string, doubts []*importers.Question) remarks {
	return remarks{summary, append([]string{}, notes...), append([]string{}, warnings...), numeric.Map(doubts, questionOf)}
}

type questionJSON struct {
	Text    string       `json:"text"`
	Choices []choiceJSON `json:"choices"`
}

type choiceJSON struct {
	Label string   `json:"label"`
	Flags []string `json:"flags"`
}

func questionOf(q *importers.Question) questionJSON {
	return questionJSON{q.Text, numeric.Map(q.Choices, func(c importers.Choice) choiceJSON { return choiceJSON{c.InFull(), q.Flags(c)} })}
}

// questionIn returns the question that an error asks, or nil. Bad cells ask whether to go on without them.
func questionIn(err error) *importers.Question {
	if bad, ok := errors.AsType[*importers.CellErrors](err); ok && bad.Remedies != nil && len(bad.Remedies.Choices) > 0 {
		return bad.Remedies
	}
	q, _ := errors.AsType[*importers.Question](err)
	return q
}

func printQuestion(w io.Writer, q *importers.Question) error {
	return printJSON(w, struct {
		Question questionJSON `json:"question"`
	}{questionOf(q)}, remarksOf(q.Text, nil, nil, nil))
}

// printJSON prints the fields of a struct, which has some, and then the remarks. It escapes
// every character that could steer a terminal, where encoding/json escapes only those
// below the space.
func printJSON(w io.Writer, object any, said remarks) error {
	var parts [2]strings.Builder
	for i, part := range []any{object, said} {
		encoder := json.NewEncoder(&parts[i])
		encoder.SetIndent("", "  ")
		encoder.SetEscapeHTML(false)
		if err := encoder.Encode(part); err != nil {
			return err
		}
	}
	var out strings.Builder
	for _, r := range strings.TrimSuffix(parts[0].String(), "\n}\n") + "," + strings.TrimPrefix(parts[1].String(), "{") {
		if view.Steers(r) {
			fmt.Fprintf(&out, `\u%04x`, r)
		} else {
			out.WriteRune(r)
		}
	}
	_, err := io.WriteString(w, out.String())
	return err
}
