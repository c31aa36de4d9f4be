package prose

import (
	"math"
	"testing"
)

func TestWords(t *testing.T) {
	for want, got := range map[string]string{
		"1 unit":          Plural(1, "unit"),
		"12,000 rows":     Plural(12000.0, "row"),
		"infinite spares": Plural(math.Inf(1), "spare"),
		"1,234.6":         Number(1234.56, 5),
		"a, b and c":      List([]string{"a", "b", "c"}),
		"a or b":          Alternatives([]string{"a", "b"}),
		"Élan is gone.":   Sentence("élan is gone"),
	} {
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
