package cli

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"relkit/internal/view"
)

// remarks end every JSON object.
type remarks struct {
	Summary  string   `json:"summary"`
	Notes    []string `json:"notes"`
	Warnings []string `json:"warnings"`
}

func remarksOf(summary string, notes, warnings []string) remarks {
	return remarks{summary, append([]string{}, notes...), append([]string{}, warnings...)}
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
