// Package numfmt tells from a spreadsheet's number format what a stored
// number is: a number, a date or a duration, and whether it marks a suspension.
package numfmt

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"relkit/importers/internal/grid"
	"relkit/importers/internal/value"
	"relkit/importers/internal/words"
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

// Format is a number format. The first of its sections whose condition holds shows a number.
type Format struct{ sections []section }

type section struct {
	// operator is empty in a section for all the remaining numbers.
	operator string
	limit    float64
	// unsigned says that the section is for negative numbers, and shows no sign.
	unsigned bool
	kind     grid.Kind
	// countsDays marks a duration such as d h:mm, which may also be a date without its month.
	countsDays bool
	// prefix and suffix mark a censored age, as in <120 and 120+.
	prefix, suffix string
	// word is what is shown in place of the number, such as Failed.
	word string
}

var general = section{kind: grid.Number}

var (
	// pieces cuts a code into quoted texts, brackets, escapes, keywords and single characters.
	pieces    = regexp.MustCompile(`(?is)"[^"]*"?|\[[^\]]*\]|[\\_*].|general|standard|am/pm|a/p|e[+-]|.`)
	condition = regexp.MustCompile(`^\[(<=|>=|<>|<|>|=) *([-+.0-9eE]+)\]$`)
	elapsed   = regexp.MustCompile(`^\[(h+|m+|s+)\]$`)
	minutes   = regexp.MustCompile(`h+m+|m+s+`)
)

// Parse reads a format. The code is empty for a built-in one.
func Parse(id int, code string) *Format {
	if code == "" {
		return &Format{[]section{{kind: builtIn(id)}}}
	}
	f, all := &Format{}, pieces.FindAllString(code, 1000)
	// The fourth section is for text.
	for len(all) > 0 && len(f.sections) < 3 {
		end := slices.Index(all, ";")
		if end < 0 {
			end = len(all)
		}
		if !slices.Contains(all[:end], "@") {
			f.sections = append(f.sections, parseSection(all[:end]))
		}
		all = all[min(end+1, len(all)):]
	}
	f.settle()
	return f
}

// settle decides what depends on the other sections.
func (f *Format) settle() {
	if n := len(f.sections); n > 1 {
		// Without conditions of their own, the sections are for positive, negative and 0.
		first, second := &f.sections[0], &f.sections[1]
		if second.operator == "" && (first.operator == "" || n == 3) {
			second.operator = "<"
		}
		first.operator = cmp.Or(first.operator, [...]string{2: ">=", 3: ">"}[n])
	}
	worded := slices.DeleteFunc(slices.Clone(f.sections), func(s section) bool { return s.word == "" })
	for i := range f.sections {
		// A section that positive numbers reach too keeps the sign.
		s := &f.sections[i]
		s.unsigned = s.unsigned && s != f.sectionFor(math.SmallestNonzeroFloat64) && s != f.sectionFor(math.MaxFloat64)
		// Two words name codes. One alone, such as "none", is only how 0 looks.
		if len(worded) < 2 {
			s.word = ""
		}
	}
}

func parseSection(pieces []string) (s section) {
	var codes, before, after string
	for _, piece := range pieces {
		lower, literal := strings.ToLower(piece), ""
		switch match := condition.FindStringSubmatch(piece); {
		case match != nil:
			s.operator = match[1]
			s.limit, _ = strconv.ParseFloat(match[2], 64)
		case elapsed.MatchString(lower):
			codes += "[" + lower[1:2]
		case lower == "general" || lower == "standard":
			codes += "#"
		case piece[0] == '"' || piece[0] == '\\':
			literal = strings.Trim(piece, `"\`)
		case len(piece) == 1 && strings.ContainsAny(lower, "0#?ymdhs"):
			codes += lower
		case utf8.RuneCountInString(piece) == 1:
			literal = piece
		}
		if codes == "" {
			before += literal
		} else {
			after += literal
		}
	}
	s.readCodes(codes)
	s.readLiterals(codes, strings.TrimSpace(before), strings.TrimSpace(after))
	return s
}

// readCodes takes the placeholders alone, with [ before one of elapsed time.
func (s *section) readCodes(codes string) {
	codes = strings.TrimRight(codes, "0") // the fractions of a second, or the digits of a number
	timed := strings.ContainsAny(codes, "hs")
	switch {
	case strings.Contains(codes, "["):
		s.kind = grid.Duration
	case codes == "" || strings.ContainsAny(codes, "0#?"):
		s.kind = grid.Number // 0.0 h, with its unit not quoted
	case !timed || strings.ContainsAny(minutes.ReplaceAllString(codes, ""), "ym") || strings.Contains(codes, "ddd"):
		s.kind = grid.Date
	default:
		s.kind, s.countsDays = grid.Duration, strings.Contains(codes, "d")
	}
}

func (s *section) readLiterals(codes, before, after string) {
	s.unsigned = !strings.ContainsAny(before, "-−(")
	switch {
	case codes == "":
		if strings.ContainsFunc(before, unicode.IsLetter) {
			s.word = before
		}
	case s.kind == grid.Date:
	case strings.Contains(after, "+") || slices.Contains([]string{">", "≥", ">="}, before) || words.SaysRunning(before+" "+after):
		s.suffix = "+"
	case before == "<" || before == "≤" || before == "<=":
		s.prefix = "<"
	}
}

func (s *section) holds(x float64) bool {
	return s.operator == "" || strings.ContainsRune(s.operator, rune("<=>"[cmp.Compare(x, s.limit)+1]))
}

func (f *Format) sectionFor(x float64) *section {
	for i := 0; f != nil && i < len(f.sections); i++ {
		if f.sections[i].holds(x) {
			return &f.sections[i]
		}
	}
	return &general
}

// IsDuration reports whether the format shows a day as hours.
func (f *Format) IsDuration() bool { return f.sectionFor(1).kind == grid.Duration }
