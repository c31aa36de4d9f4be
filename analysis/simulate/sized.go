package simulate

import "strings"

// IsList reports a list of withdrawals, which unlike the other forms that ParseScheme
// reads does not state the units on test.
func IsList(text string) bool {
	_, err := parseList(strings.ToLower(strings.TrimSpace(text)))
	return err == nil
}
