package validation

import (
	"strings"
	"testing"

	"relkit/analysis/simulate"
	"relkit/internal/base/check"
)

func TestPaperSchemesHaveThePublishedSizes(t *testing.T) {
	schemes, sizes := PaperSchemes(), [][2]int{{16, 8}, {16, 10}, {30, 15}, {30, 20}, {50, 25}, {50, 35}}
	for i, removed := range schemes {
		if s := simulate.Scheme(removed); [2]int{s.Units(), s.Failures()} != sizes[i/3] {
			t.Errorf("scheme %d is %v", i+1, s)
		}
	}
	if len(schemes) != 18 || simulate.Scheme(schemes[11]).String() != "0x17,2,4,4" || simulate.Scheme(schemes[16]).String() != "1x15,0x20" {
		t.Errorf("got %v", schemes)
	}
}

func TestPapersAreReproduced(t *testing.T) {
	var summary strings.Builder
	check.NoError(t, Papers(t.Context(), 500, &summary))
	check.Contains(t, summary.String(), "| 2, exponential M | 252 |", "| 6, lognormal V | 252 |", "| 1, exponential | 54 |",
		"| 2, Erlang | 52 |")
}

func TestAGapCountsBothSidesErrors(t *testing.T) {
	c := printedCell{printed: 1, ours: simulate.Average{Value: 1.1, Error: 0.01}, runRatio: 3}
	check.Relative(t, "gap", c.gap(), 5, 1e-4)
}
