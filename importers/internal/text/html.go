package text

import (
	"context"
	"errors"
	"io"
	"strconv"
	"strings"

	"golang.org/x/net/html"

	"relkit/importers/internal/grid"
	"relkit/importers/internal/numfmt"
)

// htmlTable is a table whose end has not been reached.
type htmlTable struct {
	cells   grid.Builder
	merges  []grid.Merge
	covered []int // for each column, the first row that no rowspan covers
	column  int
	inRow   bool
	// The open cell.
	inCell bool
	span   int
	text   strings.Builder
	stored string // the number that Excel keeps beside what it displays
}

type htmlReader struct {
	open    []*htmlTable
	sheets  []grid.Sheet
	columns grid.ColumnCounter
	unseen  bool // within a script or a style
	closed  bool // the page has ended
}

// ReadHTML returns each table of a page as a sheet.
func ReadHTML(ctx context.Context, content string, progress func(float64)) ([]grid.Sheet, error) {
	source := strings.NewReader(content)
	z := html.NewTokenizer(source)
	var r htmlReader
	for n := 1; ; n++ {
		token := z.Next()
		if token == html.ErrorToken {
			break
		}
		if err := r.token(token, z); err != nil {
			return nil, err
		}
		if err := report(ctx, n, progress, len(content)-source.Len(), len(content)); err != nil {
			return nil, err
		}
	}
	if !errors.Is(z.Err(), io.EOF) || len(r.open) > 0 && !r.closed {
		return nil, errors.New("the web page stops in the middle of a table, so it is cut short: export it again")
	}
	for len(r.open) > 0 {
		r.closeTable()
	}
	if len(r.sheets) == 0 {
		return nil, errors.New("the file is a web page or XML without a table: save the data as .xlsx or .csv")
	}
	return r.sheets, nil
}

func (r *htmlReader) token(token html.TokenType, z *html.Tokenizer) error {
	if token == html.TextToken && len(r.open) > 0 && !r.unseen {
		r.open[len(r.open)-1].text.Write(z.Text())
	}
	opens := token == html.StartTagToken || token == html.SelfClosingTagToken
	if !opens && token != html.EndTagToken {
		return nil
	}
	name, _ := z.TagName()
	switch string(name) {
	case "script", "style":
		r.unseen = token == html.StartTagToken
	case "html", "body":
		r.closed = !opens
	case "table":
		switch {
		case opens && len(r.open) >= 64:
			return errors.New("the web page nests its tables too deeply: save the data as .xlsx or .csv")
		case opens:
			r.open = append(r.open, &htmlTable{})
		case len(r.open) > 0:
			r.closeTable()
		}
	}
	if len(r.open) == 0 {
		return nil
	}
	return r.within(r.open[len(r.open)-1], string(name), opens, z)
}

func (r *htmlReader) within(t *htmlTable, name string, opens bool, z *html.Tokenizer) error {
	switch name {
	case "tr":
		t.closeRow()
		t.inRow, r.unseen = opens, false
		if t.cells.Rows() > grid.MaxRows+1 {
			return grid.ErrTooManyRows
		}
	case "td", "th":
		t.closeCell()
		if opens {
			r.unseen = false
			t.openCell(z)
			if !r.columns.Use(t.column) {
				return grid.ErrTooManyColumns
			}
		}
	case "sup":
		if opens {
			t.text.WriteByte('^') // so that a footnote mark is not read as a digit
		}
	case "br", "p", "div":
		t.text.WriteByte(' ')
	}
	return nil
}

func (t *htmlTable) openCell(z *html.Tokenizer) {
	t.inRow, t.inCell, t.span, t.stored = true, true, 1, ""
	t.text.Reset()
	row, down := t.cells.Rows(), 1
	for t.column < len(t.covered) && t.covered[t.column] > row {
		t.column++
	}
	for more := true; more; {
		var key, content []byte
		key, content, more = z.TagAttr()
		n, _ := strconv.Atoi(string(content))
		switch string(key) {
		case "colspan":
			t.span = min(max(n, 1), grid.MaxUsedColumns)
		case "rowspan":
			down = min(max(n, 1), grid.MaxRows)
		case "x:num", "sdval":
			t.stored = string(content)
		}
	}
	if down > 1 {
		t.merges = append(t.merges, grid.Merge{Top: row, Bottom: row + down - 1, Column: t.column})
		t.covered = append(t.covered, make([]int, max(t.column+t.span-len(t.covered), 0))...)
		for i := range t.span {
			t.covered[t.column+i] = row + down
		}
	}
}

func (t *htmlTable) closeCell() {
	if !t.inCell {
		return
	}
	cell := grid.Cell{Text: grid.Trim(strings.Join(strings.Fields(t.text.String()), " "))}
	// What is shown may be rounded. Dates and durations are stored as numbers too, and are left as shown.
	shownAsNumber := strings.Trim(cell.Text, "0123456789,. ") == "" && strings.Count(cell.Text, ".") < 2
	if x, err := strconv.ParseFloat(t.stored, 64); err == nil && shownAsNumber {
		cell = new(numfmt.Format).Cell(x, false)
	}
	t.cells.Add(t.column, cell.Kind, cell.Text)
	t.column, t.inCell = t.column+t.span, false
}

func (t *htmlTable) closeRow() {
	t.closeCell()
	if t.inRow {
		t.cells.EndRow(false)
	}
	t.column, t.inRow = 0, false
}

func (r *htmlReader) closeTable() {
	t := r.open[len(r.open)-1]
	r.open = r.open[:len(r.open)-1]
	t.closeRow()
	if sheet := (grid.Sheet{Name: "Table " + strconv.Itoa(len(r.sheets)+1), Grid: t.cells.Grid()}); sheet.Grid.Columns() > 0 {
		sheet.FillMerges(t.merges)
		r.sheets = append(r.sheets, sheet)
	}
}
