package cli_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"
)

// eachRange finds the limits in a result by their names, with the estimate that stands beside them.
func eachRange(value any, path string, visit func(path string, estimate, lower, upper float64)) {
	switch v := value.(type) {
	case []any:
		for i, item := range v {
			eachRange(item, fmt.Sprint(path, ".", i), visit)
		}
	case map[string]any:
		for key, item := range v {
			eachRange(item, path+"."+key, visit)
			prefix, isLower := strings.CutSuffix(key, "lower")
			lower, hasLower := item.(float64)
			upper, hasUpper := v[prefix+"upper"].(float64)
			for _, name := range []string{strings.TrimSuffix(prefix, "_"), "value", "f", "returns"} {
				if estimate, ok := v[name].(float64); ok && isLower && hasLower && hasUpper {
					visit(path+"."+key, estimate, lower, upper)
					break
				}
			}
		}
	}
}

func TestEveryRangeHasWidthAndHoldsItsEstimate(t *testing.T) {
	var allFailed strings.Builder
	for i := range 40 {
		fmt.Fprintln(&allFailed, 1000+17*i)
	}
	commands := []string{"survival --at 10,1300,1800", "renewal --at 10,1300,1800", "warranty --period 10,1300,1800", "spares --horizon 10",
		"spares --horizon 1800",
		"warranty --period 1e8 --policy pro-rata --discount 0.05 --unit hour", "fit --at 10,1300,1800"}
	zeroWidth := regexp.MustCompile(`range \$?0 to \$?0\b[^.]`)
	for _, file := range []string{fileOf(t, allFailed.String()), "--example=pumps"} {
		for _, model := range []string{"weibull", "kaplan-meier"} {
			for _, command := range commands {
				t.Run(model+" "+command, func(t *testing.T) {
					t.Parallel()
					result, stderr := numbersOf(t, append(words(command), file, "--dist", model, "--resamples", "300")...)
					if result == nil && strings.Contains(command, "1e8") && model == "kaplan-meier" {
						return // beyond the ages that the data cover
					}
					ranges := 0
					eachRange(result, "", func(path string, estimate, lower, upper float64) {
						ranges++
						if !(lower <= estimate && estimate <= upper && lower < upper) {
							t.Errorf("%s: %g, with the range %g to %g", path, estimate, lower, upper)
						}
					})
					if summary, _ := result["summary"].(string); ranges == 0 || zeroWidth.MatchString(summary) {
						t.Errorf("%d ranges in %q: %s", ranges, summary, stderr)
					}
				})
			}
		}
	}
}
