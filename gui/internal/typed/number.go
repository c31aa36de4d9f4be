// Package typed converts between values and the text that people type, copy
// and paste.
package typed

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"relkit/importers"
	"relkit/internal/base/numeric"
	"relkit/internal/view"
)

// Number reads 1,500, 1.5e3 or 1,5. A currency sign or a percent sign beside
// the number is ignored.
func Number(text string) (float64, error) {
	bare := strings.TrimFunc(text, func(r rune) bool { return unicode.IsSpace(r) || r == '%' || unicode.Is(unicode.Sc, r) })
	value, err := importers.ParseNumber(bare)
	if err != nil || !numeric.Finite(value) {
		return 0, fmt.Errorf("“%s” is not a number", strings.TrimSpace(text))
	}
	return value, nil
}

// List reads numbers that are separated by semicolons, by a comma and a space,
// or by spaces or commas that cannot belong to one number.
func List(text string) ([]float64, error) {
	items := strings.Split(strings.ReplaceAll(text+" ", ", ", ";"), ";")
	return readEach(numeric.Map(items, strings.TrimSpace), " ,")
}

// readEach tries each item as one number, and then as several between each
// separator in turn.
func readEach(items []string, separators string) ([]float64, error) {
	var values []float64
	for _, item := range items {
		if item == "" {
			continue
		}
		value, err := Number(item)
		read := []float64{value}
		if err != nil && separators != "" {
			read, err = readEach(strings.Split(item, separators[:1]), separators[1:])
		}
		if err != nil {
			return nil, err
		}
		values = append(values, read...)
	}
	return values, nil
}

// Text writes numbers as List reads them.
func Text(values ...float64) string {
	texts := make([]string, len(values))
	for i, v := range values {
		texts[i] = strings.Replace(view.Format{Notation: view.Exact}.Bare(v), "−", "-", 1)
		if strings.Contains(texts[i], "×") {
			texts[i] = strconv.FormatFloat(v, 'g', -1, 64)
		}
	}
	return strings.Join(texts, "; ")
}

// Rounded returns a value to a number of significant digits.
func Rounded(value float64, digits int) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'e', digits-1, 64), 64)
	return rounded
}
