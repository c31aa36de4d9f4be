// Package numfmt tells from a spreadsheet's number format what a stored
// number is: a number, a date or a duration, and whether it marks a suspension.
package numfmt

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"relkit/importers/internal/grid"
	"relkit/importers/internal/value"
)

func builtIn(id int) grid.Kind {
	switch {
	case id >= 18 && id <= 21, id >= 45 && id <= 47, id == 32, id == 33:
		return grid.Duration
	case id >= 14 && id <= 22, id >= 27 && id <= 36, id >= 50 && id <= 58:
		return grid.Date
	}
	return grid.Number
}

// Styles holds the format of each of a workbook's cell styles.
type Styles []*Format

// At returns nil, the general format, for a style that does not exist.
func (s Styles) At(style int) *Format {
	if style < len(s) {
		return s[style]
	}
	return nil
}

// Cell returns the cell for a stored number. from1904 names the workbook's date
// system. What the format adds to the meaning, such as the + of a suspension, becomes
// part of the text. A nil format is the general one.
func (f *Format) Cell(x float64, from1904 bool) grid.Cell {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return grid.Cell{Text: "#NUM!", Kind: grid.Error}
	}
	s := f.sectionFor(x)
	switch {
	case s.word != "":
		return grid.Cell{Text: s.word}
	case s.prefix == "" && s.suffix == "":
		return s.plain(x, from1904)
	case s.unsigned:
		x = math.Abs(x)
	}
	text := s.plain(x, from1904).Text
	if _, decimals, _ := strings.Cut(text, "."); len(decimals) == 3 {
		text += "0" // 1.234 could be read as a thousand.
	}
	return grid.Cell{Text: s.prefix + text + s.suffix}
}

func (s *section) plain(x float64, from1904 bool) grid.Cell {
	const daysTo1904, daysTo10000, daysTo1927 = 1462, 2958466, 10_000
	dated := s.kind == grid.Date || s.countsDays && x > daysTo1927
	switch {
	case dated && x > 0 && x < daysTo10000-daysTo1904:
		if from1904 {
			x += daysTo1904
		}
		return Date(time.Unix(value.Serial(x), 0).UTC())
	case s.kind == grid.Duration && math.Abs(x) < 1e7:
		return duration(x)
	case x != 0 && (math.Abs(x) < 1e-6 || math.Abs(x) >= 1e21):
		return grid.Cell{Text: strconv.FormatFloat(x, 'g', -1, 64), Kind: grid.Number}
	}
	return grid.Cell{Text: strconv.FormatFloat(x, 'f', -1, 64), Kind: grid.Number}
}

// Date returns the cell for a moment.
func Date(t time.Time) grid.Cell {
	return grid.Cell{Text: strings.TrimSuffix(t.Format(time.DateTime), " 00:00:00"), Kind: grid.Date}
}

func duration(days float64) grid.Cell {
	ms := int64(math.Round(math.Abs(days) * value.DaySeconds * 1000))
	text := strings.TrimSuffix(fmt.Sprintf("%d:%02d:%02d.%03d", ms/3600000, ms/60000%60, ms/1000%60, ms%1000), ".000")
	if days < 0 {
		text = "-" + text
	}
	return grid.Cell{Text: text, Kind: grid.Duration}
}

// Boolean returns the cell for a truth value.
func Boolean(truth bool) grid.Cell {
	if truth {
		return grid.Cell{Text: "TRUE"}
	}
	return grid.Cell{Text: "FALSE"}
}
