package simulate

import "strings"

// IsList reports a list of withdrawals, which unlike the other forms that ParseScheme
// reads does not state the units on test.
func IsList(text string) bool {
	return !strings.Contains(text, ":") && !patternName.MatchString(strings.ToLower(strings.TrimSpace(text)))
}
