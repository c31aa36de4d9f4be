package text

import (
	"context"
	"slices"
	"strings"
	"unicode/utf8"

	"relkit/importers/internal/grid"
	"relkit/importers/internal/value"
	"relkit/importers/internal/words"
)

// span is a field, and the characters of its line that it covers.
type span struct {
	text     string
	from, to int
}

func isSpace(r rune) bool {
	endsLine := r == '\r' || r == '\n'
	return r == ' ' || r == '\t' || r == '\u3000' || endsLine
}

// spans splits a line at runs of at least gap spaces outside quotes.
func spans(line string, gap int) []span {
	var found []span
	start, from, end, to := -1, 0, 0, 0
	quoted, position := false, 0
	flush := func() {
		if start >= 0 {
			found = append(found, span{grid.Trim(strings.Trim(line[start:end], `"`)), from, to})
		}
	}
	for i, r := range line {
		if r == '\t' {
			position += 7
		}
		position++
		if isSpace(r) && !quoted {
			continue
		}
		if start < 0 || position-1-to >= gap {
			flush()
			start, from = i, position-1
		}
		if r == '"' && (quoted || i == start) {
			quoted = !quoted
		}
		_, size := utf8.DecodeRuneInString(line[i:])
		end, to = i+size, position
	}
	flush()
	return found
}

func wideFields(line string) []span { return spans(line, 2) }

// phrases splits a line at every space, then joins what belongs together: a
// status of several words, a number and its unit, a date and its time.
func phrases(line string) []span {
	all := spans(line, 1)
	joined := all[:0]
	for i := 0; i < len(all); {
		n := min(3, len(all)-i)
		for n > 1 && !onePhrase(all[i:i+n]) {
			n--
		}
		joined = append(joined, join(all[i:i+n]))
		i += n
	}
	return joined
}

func join(parts []span) span {
	s := parts[0]
	for _, p := range parts[1:] {
		s.text, s.to = s.text+" "+p.text, p.to
	}
	return s
}

func onePhrase(parts []span) bool {
	for i, p := range parts {
		if p.text == "" || i > 0 && p.from-parts[i-1].to > 1 {
			return false
		}
	}
	first, last := parts[0].text, parts[len(parts)-1].text
	switch {
	case !value.Resembles(first):
		return len(first) > 1 && words.ReadStatus(join(parts).text) != words.Unknown && words.Fold(join(parts).text) != words.Fold(first)
	case len(parts) > 2:
		return false
	case strings.Contains(last, ":"):
		_, isDate := value.ReadDate(first + " " + last)
		return isDate
	}
	isUnit := (len(last) > 1 || last == "h") && !value.Resembles(last) && words.Unit(last) != ""
	return last == "+" || isUnit
}

// alignment is how the lines of a text divide into columns.
type alignment struct {
	split func(line string) []span
	// columns holds the extent of each column, if all full rows keep to them.
	columns []span
	width   int
}

func texts(fields []span) []string {
	all := make([]string, len(fields))
	for i, f := range fields {
		all[i] = f.text
	}
	return all
}

func align(head string) alignment {
	wide, narrow := measure(head, wideFields), measure(head, phrases)
	if wide.width > 1 && (wide.width >= narrow.width || !joinsValues(head)) {
		return wide
	}
	return narrow
}

// joinsValues reports whether a wide field holds two values, or a value and a status.
func joinsValues(head string) bool {
	for line := range strings.Lines(head) {
		if slices.ContainsFunc(wideFields(line), holdsTwoCells) {
			return true
		}
	}
	return false
}

func holdsTwoCells(field span) bool {
	parts := phrases(field.text)
	if len(parts) < 2 || parts[0].text == "" || parts[0].text[0]-'0' > 9 || isTime(field.text) {
		return false
	}
	number := value.Split(field.text)
	_, isNumber := value.Number(number.Digits, value.Comma)
	if status := words.ReadStatus(number.Suffix); isNumber && status != words.Failed && status != words.Suspended {
		return false
	}
	return value.Resembles(parts[1].text) || words.ReadStatus(parts[1].text) != words.Unknown
}

// isTime reports a date or a duration, which may have spaces within it.
func isTime(text string) bool {
	_, isDate := value.ReadDate(text)
	_, isDuration := value.CompoundHours(text)
	return isDate || isDuration
}

func measure(head string, split func(string) []span) alignment {
	a := alignment{split: split}
	var rows [][]span
	counts := map[int]int{}
	for line := range strings.Lines(head) {
		fields := split(line)
		if len(fields) > 0 {
			rows = append(rows, fields)
		}
		if hasValue(texts(fields)) {
			counts[len(fields)]++
		}
	}
	for width, n := range counts {
		if width > a.width && n > len(rows)/20 {
			a.width = width
		}
	}
	for _, fields := range rows {
		if len(fields) != a.width || !hasValue(texts(fields)) {
			continue
		}
		if a.columns == nil {
			a.columns = fields
		}
		for i, f := range fields {
			a.columns[i].from, a.columns[i].to = min(a.columns[i].from, f.from), max(a.columns[i].to, f.to)
		}
	}
	for i := 1; i < len(a.columns); i++ {
		if a.columns[i].from < a.columns[i-1].to {
			a.columns = nil
		}
	}
	return a
}

// cells returns the cells of a line.
func (a alignment) cells(line string) []string {
	fields := a.split(line)
	if hasValue(texts(fields)) {
		return a.place(fields)
	}
	switch wide := wideFields(line); {
	case len(wide) == a.width, len(fields) != a.width && len(wide) > 1:
		return a.place(wide)
	case len(fields) == a.width:
		return texts(fields)
	}
	fields = names(spans(line, 1), a.width)
	switch {
	case len(fields) == a.width-1 && line[0] == '"':
		return texts(fields) // R gives no name to its row numbers
	case len(fields) > a.width, len(fields) < a.width && !isSpace(rune(line[0])):
		return []string{grid.Trim(line)}
	}
	return a.place(fields)
}

// place puts fields under the nearest columns, with blanks where they skip one.
func (a alignment) place(fields []span) []string {
	if a.columns == nil || len(fields) >= a.width {
		return texts(fields)
	}
	cells := make([]string, a.width)
	next := 0
	for i, f := range fields {
		distance := func(c int) int { return max(a.columns[c].from-f.to, f.from-a.columns[c].to, -1) }
		for next < a.width-(len(fields)-i) && distance(next+1) < distance(next) {
			next++
		}
		cells[next] = f.text
		next++
	}
	return cells
}

// names joins the words of a header that only single spaces divide, as in
// "Time to failure (h) Status".
func names(fields []span, width int) []span {
	if len(fields) <= width {
		return fields
	}
	joined := fields[:1]
	open := false
	for _, f := range fields[1:] {
		h := words.ReadHeader(f.text)
		linking := h.Concepts&^(words.To|words.From) == 0 && h.Unit == "" && h.Unknown == 0
		bracketed := strings.HasPrefix(f.text, "(") || strings.HasPrefix(f.text, "[")
		if last := &joined[len(joined)-1]; open || linking || bracketed || h.Has(words.Date|words.Mode) {
			*last = join([]span{*last, f})
		} else {
			joined = append(joined, f)
		}
		open = linking
	}
	return joined
}

func readAligned(ctx context.Context, content string, progress func(float64)) (*grid.Grid, error) {
	a := align(content[:min(len(content), sniffBytes/4)])
	var b grid.Builder
	done := 0
	for line := range strings.Lines(content) {
		if len(line) > sniffBytes && strings.Count(line, " ") > grid.MaxColumns {
			return nil, grid.ErrTooManyColumns
		}
		cells := a.cells(line)
		if len(cells) > grid.MaxUsedColumns {
			return nil, grid.ErrTooManyColumns
		}
		for column, cell := range cells {
			b.Add(column, grid.Text, cell)
		}
		done += len(line)
		b.EndRow(false)
		if err := report(ctx, b.Rows(), progress, done, len(content)); err != nil {
			return nil, err
		}
	}
	return b.Grid(), nil
}
