// Package xlsx reads the stored values of .xlsx and .xlsm workbooks, and of
// Excel 2003 XML spreadsheets, as a stream.
package xlsx

import (
	"archive/zip"
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"
	"time"

	"golang.org/x/text/encoding/unicode"

	"relkit/importers/internal/formula"
	"relkit/importers/internal/grid"
	"relkit/importers/internal/markup"
	"relkit/importers/internal/numfmt"
)

// A part that is large and packed this tightly is no sheet: real ones shrink
// to between a fifth and a fortieth.
const (
	bombBytes = 48 << 20
	bombRatio = 120
)

var errBomb = errors.New("the file unpacks to more than a hundred times its size, as a zip bomb does, and is not read: if it is a real workbook, save the data as .csv")

// workbook is an open file.
type workbook struct {
	ctx      context.Context
	progress func(float64)
	parts    map[string]*zip.File
	// size and done count unpacked bytes.
	size, done int64
	// budget is the number of bytes of cell text still allowed, since many
	// cells can refer to one long string.
	budget   int64
	rows     int
	from1904 bool
	strings  sharedStrings
	styles   numfmt.Styles
	// calculateOnLoad says that the stored results of formulas may be placeholders.
	calculateOnLoad bool
	sheets          []sheetPart
	calculator      formula.Book
	// loaded holds the sheets that formulas have referred to, by the path of their part.
	loaded map[string]*formula.Sheet
}

type sheetPart struct {
	name, path string
	hidden     bool
}

func damaged(cause error) error {
	return fmt.Errorf("the workbook is damaged or cut short (%w): copy or save it again", cause)
}

// Read returns the sheets of a workbook.
func Read(ctx context.Context, r io.ReaderAt, size int64, progress func(float64)) ([]grid.Sheet, error) {
	archive, err := zip.NewReader(r, size)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, damaged(errors.New("its table of contents is missing"))
	}
	w := &workbook{ctx: ctx, progress: progress, parts: map[string]*zip.File{}, loaded: map[string]*formula.Sheet{}}
	if err := w.index(archive); err != nil {
		return nil, err
	}
	if err := w.contents(); err != nil {
		return nil, err
	}
	w.calculator = formula.Book{Sheet: w.sheetNamed, From1904: w.from1904, Today: time.Now()}
	sheets := make([]grid.Sheet, len(w.sheets))
	for i, part := range w.sheets {
		if err := w.screen(part.path); err != nil {
			return nil, err
		}
		reader := sheetReader{workbook: w}
		if err := w.scan(part.path, reader.element); err != nil {
			return nil, err
		}
		sheets[i] = grid.Sheet{Name: part.name, Grid: reader.cells.Grid(), Hidden: part.hidden}
		if err := w.calculate(&sheets[i], part, reader.formulas); err != nil {
			return nil, err
		}
		sheets[i].FillMerges(reader.merges)
	}
	return sheets, nil
}

func (w *workbook) index(archive *zip.Reader) error {
	packed := uint64(0)
	for _, f := range archive.File {
		name := strings.ToLower(strings.TrimPrefix(strings.ReplaceAll(f.Name, `\`, "/"), "/"))
		w.parts[name] = f
		switch {
		case f.Flags&1 != 0:
			return errors.New("the file is protected by a password: save a copy without one")
		case !strings.HasSuffix(name, ".xml") && !strings.HasSuffix(name, ".rels"):
			continue
		case f.UncompressedSize64 > grid.MaxBytes:
			return grid.ErrTooLarge
		}
		packed += min(f.CompressedSize64, grid.MaxBytes)
		w.size += int64(f.UncompressedSize64)
		if w.size > grid.MaxBytes {
			return grid.ErrTooLarge
		}
	}
	if w.size > bombBytes && uint64(w.size) > bombRatio*packed {
		return errBomb
	}
	w.budget = min(grid.MaxBytes, 100<<20+2*w.size)
	for _, other := range [][2]string{
		{"xl/workbook.bin", "an Excel binary workbook (.xlsb)"}, {"content.xml", "an OpenDocument file (.ods)"},
		{"word/document.xml", "a Word document"}, {"ppt/presentation.xml", "a PowerPoint presentation"},
		{"index/document.iwa", "an Apple Numbers file"},
	} {
		if w.parts[other[0]] != nil {
			return fmt.Errorf("the file is %s, which is not supported: save the data as .xlsx or .csv", other[1])
		}
	}
	if w.parts["_rels/.rels"] == nil && w.parts["xl/workbook.xml"] == nil {
		return errors.New("the file is a zip archive, not a workbook: unpack it, and open the .xlsx or .csv file inside")
	}
	return nil
}

// partReader reports progress, and stops when the work is cancelled or a part
// is read more often than any workbook needs.
type partReader struct {
	io.Reader
	w *workbook
}

func (p partReader) Read(b []byte) (int, error) {
	if err := p.w.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := p.Reader.Read(b)
	const step = 1 << 20
	p.w.done += int64(n)
	if p.w.done > 2*p.w.size+step {
		return 0, errors.New("its parts overlap")
	}
	if p.w.done%step < int64(n) {
		p.w.progress(min(float64(p.w.done)/float64(p.w.size+1), 1))
	}
	return n, err
}

// scan passes the start of each element of a part to visit.
func (w *workbook) scan(name string, visit func(*markup.Scanner) error) error {
	part := w.parts[strings.ToLower(name)]
	if part == nil {
		return damaged(fmt.Errorf("its part %q is missing", name))
	}
	r, err := part.Open()
	if err != nil {
		return damaged(err)
	}
	defer r.Close()
	s := markup.NewScanner(asUTF8(partReader{r, w}))
	for token := s.Next(); token != markup.Done; token = s.Next() {
		if token != markup.Start {
			continue
		}
		if err := visit(s); err != nil && s.Err() == nil {
			return err
		}
	}
	if s.Err() != nil && w.ctx.Err() == nil {
		return damaged(s.Err())
	}
	return w.ctx.Err()
}

// asUTF8 decodes a part in UTF-16, the other encoding that a workbook may use.
func asUTF8(r io.Reader) io.Reader {
	buffered := bufio.NewReader(r)
	head, _ := buffered.Peek(2) // A fault recurs when the part is read.
	switch string(head) {
	case "\xFF\xFE", "<\x00":
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder().Reader(buffered)
	case "\xFE\xFF", "\x00<":
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder().Reader(buffered)
	}
	return buffered
}

// screen refuses a large sheet that has too many rows or no end, at the cost
// of unpacking it, which is a small part of reading it.
func (w *workbook) screen(name string) error {
	part := w.parts[strings.ToLower(name)]
	if part == nil || part.UncompressedSize64 < bombBytes {
		return nil
	}
	r, err := part.Open()
	if err != nil {
		return damaged(err)
	}
	defer r.Close()
	const overlap = 64
	buffer, rows, text := make([]byte, 1<<20), 0, asUTF8(r)
	for w.ctx.Err() == nil {
		n, err := io.ReadFull(text, buffer[overlap:])
		seen := buffer[:overlap+n]
		rows += bytes.Count(seen[overlap:], []byte("</row>"))
		if rows > grid.MaxRows+1 {
			return grid.ErrTooManyRows
		}
		if err != nil && !bytes.Contains(seen[max(n-1024, 0):], []byte("worksheet>")) {
			return damaged(markup.ErrTruncated)
		} else if err != nil {
			break
		}
		copy(buffer, seen[n:])
	}
	return w.ctx.Err()
}

type relation struct{ id, kind, target string }

// relations returns the parts that a part refers to.
func (w *workbook) relations(name string) (found []relation, err error) {
	folder, file := path.Split(name)
	err = w.scan(folder+"_rels/"+file+".rels", func(s *markup.Scanner) error {
		if s.Is("Relationship") {
			target, absolute := strings.CutPrefix(strings.ReplaceAll(s.Attribute("Target"), `\`, "/"), "/")
			if !absolute {
				target = path.Join(folder, target)
			}
			found = append(found, relation{s.Attribute("Id"), path.Base(s.Attribute("Type")), target})
		}
		return nil
	})
	return found, err
}

// contents reads the strings and the styles, and lists the worksheets.
func (w *workbook) contents() error {
	main := "xl/workbook.xml"
	roots, _ := w.relations("") // without them, the usual name serves
	for _, r := range roots {
		if r.kind == "officeDocument" {
			main = r.target
		}
	}
	related, err := w.relations(main)
	worksheets := map[string]string{}
	for _, r := range related {
		switch {
		case err != nil:
		case r.kind == "worksheet":
			worksheets[r.id] = r.target
		case w.parts[strings.ToLower(r.target)] == nil:
		case r.kind == "sharedStrings":
			err = w.scan(r.target, w.strings.element)
		case r.kind == "styles":
			err = w.readStyles(r.target)
		}
	}
	if err != nil {
		return err
	}
	return w.scan(main, func(s *markup.Scanner) error {
		if s.Is("workbookPr") {
			w.from1904 = w.from1904 || s.Flag("date1904")
		} else if s.Is("calcPr") {
			w.calculateOnLoad = s.Flag("fullCalcOnLoad")
		} else if target := worksheets[s.Attribute("id")]; s.Is("sheet") && target != "" {
			delete(worksheets, s.Attribute("id"))
			hidden := strings.HasSuffix(s.Attribute("state"), "idden")
			w.sheets = append(w.sheets, sheetPart{unescaped([]byte(s.Attribute("name"))), target, hidden})
		}
		return nil
	})
}

func (w *workbook) readStyles(name string) error {
	formats := map[int]*numfmt.Format{}
	section := ""
	return w.scan(name, func(s *markup.Scanner) error {
		id := markup.Integer(s.Raw("numFmtId"))
		switch {
		case s.Depth() == 2:
			section = string(s.Name())
		case section == "numFmts":
			formats[id] = numfmt.Parse(id, s.Attribute("formatCode"))
		case section == "cellXfs" && s.Is("xf"):
			if formats[id] == nil {
				formats[id] = numfmt.Parse(id, "")
			}
			w.styles = append(w.styles, formats[id])
		}
		return nil
	})
}
