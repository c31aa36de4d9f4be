package text

import (
	"slices"
	"strings"

	"relkit/importers/internal/value"
	"relkit/importers/internal/words"
)

// sniff returns the delimiter that splits the start of the text most evenly:
// a space for aligned columns, and \n for a single column.
func sniff(content string) byte {
	head := content
	if len(head) > sniffBytes {
		head = head[:max(strings.LastIndexByte(head[:sniffBytes], '\n'), sniffBytes/2)]
	}
	best, bestScore := byte('\n'), 0.0
	for _, delimiter := range []byte{'\t', ';', '|', ','} {
		rows := split(head, delimiter)
		score := evenness(rows)
		if delimiter == ',' {
			score *= 0.7 // a comma also stands within numbers
			if commasInNumbers(head, rows) {
				continue
			}
		}
		if score > bestScore {
			best, bestScore = delimiter, score
		}
	}
	if bestScore < 0.3 && spaced(head) {
		return ' '
	}
	if bestScore < 0.15 {
		return '\n'
	}
	return best
}

func split(head string, delimiter byte) (rows [][]string) {
	s := scanner{text: head, delimiter: delimiter}
	for s.at < len(head) && len(rows) < 500 {
		var row []string
		for more := true; more; {
			var field string
			field, more = s.field()
			row = append(row, field)
		}
		if strings.Join(row, "") != "" {
			rows = append(rows, row)
		}
	}
	return rows
}

func hasValue(row []string) bool { return slices.ContainsFunc(row, value.Resembles) }

// evenness returns the share of rows that a delimiter splits. Rows of words
// count for little, since titles and notes have none.
func evenness(rows [][]string) float64 {
	var splitRows, all float64
	header := false
	for _, row := range rows {
		weight := 0.1
		if hasValue(row) {
			weight = 1
		} else if len(row) > 1 && words.Known(row[0]) && words.Known(row[1]) {
			header = true
		}
		all += weight
		if len(row) > 1 {
			splitRows += weight
		}
	}
	if header {
		// Rows may leave out their empty last cells.
		return 0.5 + 0.5*splitRows/all
	}
	return splitRows / max(all, 0.1)
}

// commasInNumbers reports whether the commas of the text are decimal marks or
// thousands separators: each stands between digits, and either the header has
// none, or the fields that they would make are no cells.
func commasInNumbers(head string, rows [][]string) bool {
	var header []string
	var widths [2]int // the rows of values with one field, and with more
	odd := false
	for _, row := range rows {
		if !hasValue(row) {
			if widths[0]+widths[1] == 0 {
				header = row
			}
			continue
		}
		if !betweenDigits(row) {
			return false
		}
		widths[min(len(row), 2)-1]++
		odd = odd || slices.ContainsFunc(row[1:], noCell)
	}
	if len(header) > 1 || strings.Contains(head, `"`) && widths[1] == 0 {
		return false
	}
	oneName := len(header) == 1 && (words.ReadHeader(header[0]).Unknown == 0 || !binaryColumn(rows))
	return oneName || odd || widths[0] > 0 && widths[1] > 0
}

// noCell reports whether a field can only be the rest of a number: 050, or 5 F.
func noCell(field string) bool {
	leadingZero := len(field) == 3 && field[0] == '0' && field[1] != '.'
	return leadingZero || strings.Contains(field, " ") || strings.HasSuffix(field, "+")
}

// betweenDigits reports whether each comma of a row can be part of a number.
func betweenDigits(row []string) bool {
	for i := 1; i < len(row); i++ {
		if left, right := row[i-1], row[i]; left == "" || right == "" || left[len(left)-1]-'0' > 9 || right[0]-'0' > 9 {
			return false
		}
	}
	_, ok := value.Number(value.Split(strings.Join(row, ",")).Digits, value.Comma)
	return ok || spacedNumbers(row)
}

// spacedNumbers reports whether a row, with its commas put back, is numbers and words.
func spacedNumbers(row []string) bool {
	return !slices.ContainsFunc(strings.Fields(strings.Join(row, ",")), func(field string) bool {
		return strings.Contains(field, ",") && !value.IsNumber(value.Split(field).Digits)
	})
}

// binaryColumn reports whether each row of values ends in a field of 0 or 1.
func binaryColumn(rows [][]string) bool {
	return !slices.ContainsFunc(rows, func(row []string) bool { return hasValue(row) && (len(row) != 2 || row[1] != "0" && row[1] != "1") })
}

// spaced reports whether spaces separate columns, and not just a number from
// its unit or its thousands.
func spaced(head string) bool {
	several, single, names := 0, 0, 0
	for line := range strings.Lines(head) {
		line = strings.TrimSpace(line)
		fields := strings.FieldsFunc(line, isSpace)
		if !hasValue(fields) {
			if several+single == 0 && line != "" {
				names = len(wideFields(line))
			}
			continue
		}
		parts := value.Split(line)
		isAge := value.IsNumber(parts.Digits) && (parts.Suffix == "" || parts.Suffix != "S" && words.Unit(parts.Suffix) != "")
		if len(fields) == 1 || isAge || isTime(line) {
			single++
		} else {
			several++
		}
	}
	return several > single || several > 0 && (names > 1 || several > single/20+2)
}
