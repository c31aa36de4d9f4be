// Package xls reads the stored values of Excel 97-2003 workbooks (BIFF8),
// following Microsoft's [MS-XLS] specification.
package xls

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/richardlehane/mscfb"

	"relkit/importers/internal/grid"
	"relkit/importers/internal/numfmt"
)

// The records that matter.
const (
	recFormula    = 0x0006
	recEOF        = 0x000A
	recDate1904   = 0x0022
	recFilePass   = 0x002F
	recContinue   = 0x003C
	recBoundSheet = 0x0085
	recMulRK      = 0x00BD
	recRString    = 0x00D6
	recXF         = 0x00E0
	recMergeCells = 0x00E5
	recSST        = 0x00FC
	recLabelSST   = 0x00FD
	recNumber     = 0x0203
	recLabel      = 0x0204
	recBoolErr    = 0x0205
	recString     = 0x0207
	recRow        = 0x0208
	recRK         = 0x027E
	recFormat     = 0x041E
	recBOF        = 0x0809
	recUncalced   = 0x005E
	recRecalcID   = 0x01C1
	// Some programs give a formula the number that its record had in Excel 3 or 4.
	recFormula3, recFormula4 = 0x0206, 0x0406
	// The cells of Excel 2.
	recInteger2, recNumber2, recLabel2, recBoolErr2 = 0x0002, 0x0003, 0x0004, 0x0005
)

var (
	errDamaged  = errors.New("the .xls workbook is damaged or cut short: copy or save it again")
	errPassword = errors.New("the workbook is protected by a password: save a copy without one")
	errOld      = errors.New("the file is a workbook of Excel 95 or earlier, which is not supported: save it as .xlsx or .csv")
)

// Read returns the sheets of a compound file.
func Read(ctx context.Context, r io.ReaderAt, size int64, progress func(float64)) ([]grid.Sheet, error) {
	stream, err := workbookStream(r, size)
	if err != nil {
		return nil, err
	}
	return readStream(ctx, stream, progress)
}

// plausible checks the counts of sectors in the header of a compound file
// against its size, since the library allocates by them.
func plausible(r io.ReaderAt, size int64) bool {
	var header [512]byte
	if _, err := r.ReadAt(header[:], 0); err != nil {
		return false
	}
	for _, offset := range []int{40, 44, 64, 72} {
		if int64(binary.LittleEndian.Uint32(header[offset:])) > size/512 {
			return false
		}
	}
	return true
}

func workbookStream(r io.ReaderAt, size int64) (stream []byte, err error) {
	defer func() {
		if recover() != nil {
			stream, err = nil, errDamaged
		}
	}()
	if !plausible(r, size) {
		return nil, errDamaged
	}
	document, err := mscfb.New(r)
	if err != nil {
		return nil, errDamaged
	}
	var chosen *mscfb.File
	for _, file := range document.File {
		// Book is the name up to Excel 95, but some programs still use it.
		switch name := strings.ToLower(file.Name); {
		case name == "encryptedpackage":
			return nil, errPassword
		case len(file.Path) == 0 && (name == "workbook" || name == "book" && chosen == nil):
			chosen = file
		}
	}
	if chosen == nil {
		return nil, errors.New("the file is an Office document but not a workbook: save the data as .xlsx or .csv")
	}
	if chosen.Size < 0 || chosen.Size > size {
		return nil, errDamaged
	}
	stream = make([]byte, chosen.Size)
	if _, err := io.ReadFull(chosen, stream); err != nil {
		return nil, errDamaged
	}
	return stream, nil
}

// workbook holds what all sheets share.
type workbook struct {
	from1904 bool
	strings  []string
	formats  map[int]*numfmt.Format
	styles   numfmt.Styles
	// calculated says that a spreadsheet program, and no script, saved the file.
	calculated bool
	sheets     []sheetEntry
	// budget is the number of bytes of cell text still allowed.
	budget int
}

type sheetEntry struct {
	name   string
	offset int
	hidden bool
}

func readStream(ctx context.Context, stream []byte, progress func(float64)) ([]grid.Sheet, error) {
	w := workbook{formats: map[int]*numfmt.Format{}, budget: 100<<20 + 4*len(stream)}
	done, err := substream(stream, 0, w.global)
	if err != nil {
		return nil, err
	}
	var sheets []grid.Sheet
	for _, entry := range w.sheets {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		reader := sheetReader{workbook: &w}
		length, err := substream(stream, entry.offset, reader.record)
		done += length
		if err == nil && done > len(stream) {
			err = errDamaged // sheets overlap
		}
		if err != nil {
			return nil, fmt.Errorf("sheet %q: %w", entry.name, err)
		}
		sheets = append(sheets, reader.sheet(entry))
		progress(float64(done) / float64(len(stream)))
	}
	return sheets, nil
}

func (w *workbook) global(id int, r *record) error {
	switch id {
	case recFilePass:
		return errPassword
	case recDate1904:
		w.from1904 = r.uint(2) == 1
	case recFormat:
		format := r.uint(2)
		// Some programs overstate the length, and Excel takes what is there.
		w.formats[format], r.short = numfmt.Parse(format, strings.TrimRight(r.text(r.uint(2)), "\x00")), false
	case recRecalcID:
		w.calculated = true
	case recXF:
		r.uint(2)
		format := r.uint(2)
		if w.formats[format] == nil {
			w.formats[format] = numfmt.Parse(format, "")
		}
		w.styles = append(w.styles, w.formats[format])
	case recBoundSheet:
		offset, state, kind := r.uint(4), r.uint(1), r.uint(1)
		name := r.text(r.uint(1))
		if kind == 0 {
			w.sheets = append(w.sheets, sheetEntry{name, offset, state&3 != 0})
		}
	case recSST:
		r.uint(4)
		for n := r.uint(4); n > 0 && !r.empty(); n-- {
			w.strings = append(w.strings, r.text(r.uint(2)))
		}
	}
	return nil
}
