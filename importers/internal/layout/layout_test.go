package layout

import "testing"

// A tie would leave it to the order of the list, which is for people, to say which layout wins.
func TestLayoutsDifferInNameAndPriority(t *testing.T) {
	for i, a := range specs {
		for _, b := range specs[:i] {
			if a.Name == b.Name || a.Row == b.Row && a.Priority == b.Priority {
				t.Errorf("%s and %s have the same name, or the same priority for one kind of row", a.Name, b.Name)
			}
		}
	}
}
