package importers

import (
	"errors"
	"fmt"

	"relkit/analysis/life"
	"relkit/importers/internal/grid"
	"relkit/importers/internal/value"
	"relkit/importers/internal/words"
	"relkit/internal/base/prose"
)

// ParseNumber reads a typed number: 1500, 1,500, 1 500.5, 1.5e3 or, with a
// decimal comma, 1,5 and 1.500,5. A lone point is always a decimal mark, and a
// lone comma is one unless exactly three digits follow a number from 1 to 999.
func ParseNumber(text string) (float64, error) {
	text = grid.Trim(text)
	if text == "" {
		return 0, errors.New("a number is needed")
	}
	x, ok := value.RoughNumber(text)
	if !ok {
		return 0, fmt.Errorf("%s is not a number", prose.Quote(text))
	}
	return x, nil
}

// ParseUnit returns the unit that a word names in any known language, with a
// multiple if it has one: "hrs", "Tage", "1000 h". Another word is its own
// unit, in the singular. "auto" gives the empty Unit.
func ParseUnit(text string) life.Unit { return words.ParseUnit(text) }
