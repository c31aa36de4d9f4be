package text

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"relkit/importers/internal/grid"
	"relkit/internal/base/parallel"
)

// Read returns the cells of delimited or space-aligned text.
func Read(ctx context.Context, content string, progress func(float64)) (sheet grid.Sheet, err error) {
	content = withNewlines(content)
	if strings.Count(content, "\n") > grid.MaxRows+1 {
		return grid.Sheet{}, grid.ErrTooManyRows
	}
	delimiter, content := declaredDelimiter(content)
	if delimiter == 0 {
		delimiter = sniff(content)
	}
	sheet.Delimiter = strings.Trim(string(delimiter), "\n")
	if delimiter == ' ' {
		sheet.Grid, err = readAligned(ctx, content, progress)
	} else {
		sheet.Grid, err = readDelimited(ctx, content, delimiter, progress)
	}
	return sheet, err
}

// withNewlines ends every line with \n. A \r before it is trimmed with the cell.
func withNewlines(s string) string {
	for _, end := range []string{"\u2028", "\u0085"} {
		if !strings.Contains(s, "\n") && !strings.Contains(s, "\r") {
			s = strings.ReplaceAll(s, end, "\n")
		}
	}
	if returns := strings.Count(s, "\r"); returns == 0 || returns == strings.Count(s, "\r\n") {
		return s
	}
	return strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(s)
}

// declaredDelimiter reads Excel's sep= line, which a spreadsheet does not number.
func declaredDelimiter(s string) (delimiter byte, rest string) {
	line, rest, _ := strings.Cut(s, "\n")
	line = strings.Trim(line, "\"\r")
	if len(line) >= 5 && strings.EqualFold(line[:4], "sep=") && line[4] < 0x80 && strings.Trim(line[5:], line[4:5]+`" `) == "" {
		return line[4], rest
	}
	return 0, s
}

// pieces cuts text at line ends into parts that can be read side by side.
func pieces(s string) []string {
	const size = 1 << 20
	var parts []string
	for len(s) > size {
		end := strings.IndexByte(s[size:], '\n')
		if end < 0 {
			break
		}
		parts, s = append(parts, s[:size+end+1]), s[size+end+1:]
	}
	return append(parts, s)
}

func readDelimited(ctx context.Context, content string, delimiter byte, progress func(float64)) (*grid.Grid, error) {
	parts := pieces(content)
	grids := make([]*grid.Grid, len(parts))
	err := parallel.Each(ctx, len(parts), progress, func(i int) (err error) {
		grids[i], err = readPiece(ctx, parts[i], delimiter, func(float64) {})
		return err
	})
	if _, open := errors.AsType[unclosedQuote](err); open && len(parts) > 1 {
		// A cut may have fallen on a line end within a cell.
		return readPiece(ctx, content, delimiter, progress)
	}
	if err != nil {
		return nil, err
	}
	return grid.Stack(grids...), nil
}

// unclosedQuote is the row, from 1, that opens a quotation for good.
type unclosedQuote int

func (row unclosedQuote) Error() string {
	return fmt.Sprintf("row %d opens a quotation mark that is never closed: the file may be cut short; if not, remove the mark", int(row))
}

// report passes on the progress at one step in many, unless the work is cancelled.
func report(ctx context.Context, step int, progress func(float64), done, all int) error {
	if step%(1<<14) != 0 {
		return nil
	}
	progress(float64(done) / float64(all))
	return ctx.Err()
}

func readPiece(ctx context.Context, content string, delimiter byte, progress func(float64)) (*grid.Grid, error) {
	var b grid.Builder
	var columns grid.ColumnCounter
	s := scanner{text: content, delimiter: delimiter}
	for s.at < len(content) {
		for column, more := 0, true; more; column++ {
			var field string
			field, more = s.field()
			if field == "" {
				continue
			}
			if !columns.Use(column) {
				return nil, grid.ErrTooManyColumns
			}
			b.Add(column, grid.Text, field)
		}
		if s.unclosed {
			return nil, unclosedQuote(b.Rows() + 1)
		}
		b.EndRow(false)
		if err := report(ctx, b.Rows(), progress, s.at, len(content)+1); err != nil {
			return nil, err
		}
	}
	return b.Grid(), nil
}

// scanner splits text into fields, forgiving spaces around quotes and quotes
// within fields.
type scanner struct {
	text      string
	at        int
	delimiter byte
	unclosed  bool
}

// field returns the next field, trimmed, and whether its row has more.
func (s *scanner) field() (field string, more bool) {
	text, end, delimiter := s.text, s.at, s.delimiter
	for end < len(text) && text[end] != delimiter && text[end] != '\n' {
		end++
	}
	stop := end
	if stop > s.at && text[stop-1] == '\r' {
		stop--
	}
	field = text[s.at:stop]
	if field != "" && bare[field[0]] && bare[field[len(field)-1]] {
		s.at = end + 1
		return field, end < len(text) && text[end] != '\n'
	}
	return s.dressed(stop, end)
}

// bare marks the characters at the ends of a field that needs no more work.
var bare = func() (table [256]bool) {
	for c := '('; c <= '~'; c++ {
		table[c] = c != '='
	}
	return table
}()

// dressed is field for one that may have spaces or quotes around it.
func (s *scanner) dressed(stop, end int) (field string, more bool) {
	text := s.text
	field = grid.Trim(text[s.at:stop])
	if field != "" && (field[0] == '"' || field[0] == '=' && strings.HasPrefix(field, `="`)) {
		quoted, after, ok := s.quoted(s.at + strings.IndexByte(text[s.at:], '"') + 1)
		if ok {
			field, end = quoted, after
		}
	} else if len(field) > 2 && field[0] == '\'' && field[len(field)-1] == '\'' {
		field = grid.Trim(field[1 : len(field)-1])
	}
	s.at = end + 1
	return field, end < len(text) && text[end] != '\n'
}

// quoted reads a field from after its opening quote. It is not one if other
// text follows the closing quote, as in `"Big" pump`.
func (s *scanner) quoted(start int) (field string, end int, ok bool) {
	text, doubled := s.text, false
	for end = start; ; end, doubled = end+1, true {
		i := strings.IndexByte(text[end:], '"')
		if i < 0 {
			s.unclosed = true
			return "", 0, false
		}
		end += i + 1
		if end == len(text) || text[end] != '"' {
			break
		}
	}
	field = text[start : end-1]
	for end < len(text) && text[end] != s.delimiter && text[end] != '\n' {
		if text[end] > ' ' && text[end] != 0xC2 && text[end] != 0xA0 {
			return "", 0, false
		}
		end++
	}
	if doubled {
		field = strings.ReplaceAll(field, `""`, `"`)
	}
	if len(field) > 2 && strings.HasPrefix(field, `="`) && strings.HasSuffix(field, `"`) {
		field = field[2 : len(field)-1]
	}
	return grid.Trim(field), end, true
}
