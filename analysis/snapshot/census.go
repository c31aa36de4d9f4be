package snapshot

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"relkit/analysis/life"
	"relkit/internal/base/numeric"
)

// FewestTimes is the number of ended times that each transition needs.
const FewestTimes = 10

// census is the recurrence times, sorted by type.
type census struct {
	types []string
	// cells are in order of from, and then of to.
	cells []cell
	// open holds, for each type, the running times whose successor is not known.
	open [][]life.Recurrence
	// given is the user's matrix in the order of types, or nil.
	given [][]float64
}

// cell holds one transition's times. Where no successor is recorded, to is −1
// and the cell holds all the times of a type.
type cell struct {
	from, to int
	times    []life.Recurrence
}

func (c *census) hasSuccessors() bool { return c.cells[0].to >= 0 }

func (c *census) name(x cell) string {
	if x.to < 0 {
		return fmt.Sprintf("the type %q", c.types[x.from])
	}
	return transitionName(c.types[x.from], c.types[x.to])
}

func countEnded(times []life.Recurrence) (ended int) {
	for _, r := range times {
		if !r.Running {
			ended += r.Count
		}
	}
	return ended
}

func positions(times []life.Recurrence) float64 {
	return float64(numeric.Sum(times, func(r life.Recurrence) int { return r.Count }))
}

func folded(name string) string { return strings.ToLower(strings.Join(strings.Fields(name), " ")) }

// typesOf returns the types in alphabetical order, and whether any successor is recorded.
func typesOf(recurrences []life.Recurrence) (types []string, successors bool, err error) {
	for _, r := range recurrences {
		if r.From == "" {
			return nil, false, errors.New("a time has no type: give the type of the item fitted in every row")
		}
		successors = successors || r.To != ""
		for _, name := range []string{r.From, r.To} {
			if name != "" && !slices.Contains(types, name) {
				types = append(types, name)
			}
		}
		if len(types) > MostTypes {
			return nil, false, fmt.Errorf("there are more than %d types of item (%s, …): merge some, or check the column of types", MostTypes, strings.Join(types[:4], ", "))
		}
	}
	if len(types) == 0 {
		return nil, false, life.ErrEmpty
	}
	slices.SortFunc(types, func(a, b string) int { return cmp.Or(cmp.Compare(folded(a), folded(b)), cmp.Compare(a, b)) })
	return types, successors, nil
}

func newCensus(recurrences []life.Recurrence, given *life.Transitions) (*census, error) {
	types, successors, err := typesOf(recurrences)
	if err != nil {
		return nil, err
	}
	c, times := &census{types: types, open: make([][]life.Recurrence, len(types))}, square[[]life.Recurrence](len(types))
	for _, r := range recurrences {
		switch from, to := slices.Index(types, r.From), slices.Index(types, r.To); {
		case to >= 0 || !successors:
			times[from][max(to, 0)] = append(times[from][max(to, 0)], r)
		case r.Running:
			c.open[from] = append(c.open[from], r)
		default:
			return nil, fmt.Errorf("an item of type %q failed at %g, but has no next type: give the type that replaced it, or mark it as still running", r.From, r.Time)
		}
	}
	for from, row := range times {
		before := len(c.cells)
		for to, list := range row {
			if len(list) > 0 && successors {
				c.cells = append(c.cells, cell{from, to, list})
			} else if len(list) > 0 {
				c.cells = append(c.cells, cell{from, -1, list})
			}
		}
		if len(c.cells) == before {
			return nil, fmt.Errorf("no item of type %q was seen to fail, so its life and its successors are unknown: add its rows, or check its spelling", types[from])
		}
	}
	for _, x := range c.cells {
		if ended := countEnded(x.times); ended < FewestTimes {
			return nil, fmt.Errorf("%s has too few rows: %d ended, and its life needs at least %d: merge types, or leave those rows out", c.name(x), ended, FewestTimes)
		}
	}
	if given != nil {
		return c, c.adopt(*given)
	}
	return c, c.checkObserved()
}

// checkObserved checks the matrix that will be estimated.
func (c *census) checkObserved() error {
	if !c.hasSuccessors() {
		return nil
	}
	seen := square[float64](len(c.types))
	for _, x := range c.cells {
		seen[x.from][x.to] = 1
	}
	return CheckTransitions(life.Transitions{Types: c.types, P: normalised(seen)})
}

// adopt takes the user's matrix, if it fits the data.
func (c *census) adopt(given life.Transitions) error {
	if err := CheckTransitions(given); err != nil {
		return err
	}
	places := make([]int, len(c.types))
	for j, name := range c.types {
		places[j] = slices.IndexFunc(given.Types, func(other string) bool { return folded(other) == folded(name) })
		if places[j] < 0 || slices.Contains(places[:j], places[j]) {
			return fmt.Errorf("the transition matrix has no row for the type %q: it has %s", name, strings.Join(given.Types, ", "))
		}
	}
	for i, name := range given.Types {
		if !slices.Contains(places, i) {
			return fmt.Errorf("the type %q of the transition matrix has no rows in the data, so its life is unknown: add them, or take it out of the matrix", name)
		}
	}
	p := square[float64](len(c.types))
	for j := range p {
		for k := range p {
			p[j][k] = given.P[places[j]][places[k]]
			seen := slices.ContainsFunc(c.cells, func(x cell) bool { return x.from == j && x.to == k })
			switch name := transitionName(c.types[j], c.types[k]); {
			case seen && p[j][k] == 0:
				return fmt.Errorf("%s is in the data, but the matrix gives it a probability of 0: correct one or the other", name)
			case !seen && p[j][k] > 0 && c.hasSuccessors():
				return fmt.Errorf("%s has a probability of %g, but no rows from which to estimate its life: add them, or set it to 0", name, p[j][k])
			}
		}
	}
	c.given = normalised(p)
	return nil
}
