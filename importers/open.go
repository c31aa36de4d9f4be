package importers

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"regexp"
	"strings"

	"relkit/importers/internal/grid"
	"relkit/importers/internal/text"
	"relkit/importers/internal/xls"
	"relkit/importers/internal/xlsx"
	"relkit/internal/base/files"
)

const textSheetName = "Sheet1"

// OpenOptions steer Open and Decode.
type OpenOptions struct {
	// Progress, if not nil, receives the share of the work done.
	Progress func(done float64)
}

var errEmpty = errors.New("the file is empty: export or save it again")

// Open reads the cells of a file: an .xlsx, .xlsm or .xls workbook, an HTML or
// XML table, or text. The content decides which, not the name.
func Open(ctx context.Context, path string, options OpenOptions) (*Book, error) {
	f, err := files.Open(path)
	if err != nil {
		return nil, openError(path, err)
	}
	defer f.Close()
	info, err := f.Stat()
	switch {
	case err != nil:
		return nil, openError(path, err)
	case info.IsDir():
		return nil, fmt.Errorf("%s is a folder: choose a file in it", path)
	case files.IsStream(info):
		return DecodeStream(ctx, f, options)
	}
	return decode(ctx, f, info.Size(), options)
}

// fileError words a failure to open a file, and keeps its cause for errors.Is.
type fileError struct {
	message string
	cause   error
}

func (e fileError) Error() string { return e.message }
func (e fileError) Unwrap() error { return e.cause }

func openError(path string, err error) error {
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return fileError{"the file " + path + " does not exist: check its name and folder", err}
	case files.IsBusy(err):
		return fileError{"the file " + path + " is held by another program, such as Excel: close it there, or save a copy and open that", err}
	case errors.Is(err, fs.ErrPermission):
		return fileError{"the file " + path + " may not be read: check its permissions, or close it in other programs", err}
	}
	return fmt.Errorf("the file cannot be read: %w", err)
}

// Decode is Open for the content of a file, or for cells pasted from a spreadsheet.
func Decode(ctx context.Context, data []byte, options OpenOptions) (*Book, error) {
	return decode(ctx, bytes.NewReader(data), int64(len(data)), options)
}

// DecodeStream is Open for a pipe, such as standard input. A long stream goes
// through a temporary file, so that one past the limits never fills the memory.
func DecodeStream(ctx context.Context, r io.Reader, options OpenOptions) (*Book, error) {
	var head bytes.Buffer
	if _, err := io.CopyN(&head, r, largeText); errors.Is(err, io.EOF) {
		return Decode(ctx, head.Bytes(), options)
	} else if err != nil {
		return nil, openError("", err)
	}
	spool, err := files.CreateTemporary(os.TempDir(), 0o600)
	if err != nil {
		return nil, fmt.Errorf("the input cannot be kept in a temporary file: %w", err)
	}
	defer files.RemoveTemporary(spool.Name())
	size, err := io.Copy(spool, io.LimitReader(io.MultiReader(&head, r), grid.MaxBytes+1))
	if err != nil {
		return nil, openError("", err)
	}
	return decode(ctx, spool, size, options)
}

func decode(ctx context.Context, r io.ReaderAt, size int64, options OpenOptions) (*Book, error) {
	progress := options.Progress
	if progress == nil {
		progress = func(float64) {}
	}
	buffer := make([]byte, min(size, 16))
	if _, err := r.ReadAt(buffer, 0); err != nil && !errors.Is(err, io.EOF) {
		return nil, openError("", err)
	}
	var sheets []grid.Sheet
	var err error
	switch head := string(buffer); {
	case size > grid.MaxBytes:
		err = grid.ErrTooLarge
	case strings.HasPrefix(head, "PK\x03\x04") || strings.HasPrefix(head, "PK\x05\x06"):
		sheets, err = xlsx.Read(ctx, r, size, progress)
	case strings.HasPrefix(head, "\xD0\xCF\x11\xE0"):
		sheets, err = xls.Read(ctx, r, size, progress)
	case foreignFormat(head) != "":
		err = fmt.Errorf("the file is %s, which is not supported: save the data as .xlsx or .csv", foreignFormat(head))
	default:
		sheets, err = decodeText(ctx, io.NewSectionReader(r, 0, size), progress)
	}
	if err != nil {
		return nil, err
	}
	book, columns := &Book{}, 0
	for _, sheet := range sheets {
		// A header does not count against the limit.
		if sheet.Grid.Rows() > grid.MaxRows+1 {
			return nil, grid.ErrTooManyRows
		}
		book.sheets = append(book.sheets, &Sheet{sheet})
		columns += sheet.Grid.Columns()
	}
	if columns == 0 {
		return nil, errEmpty
	}
	progress(1)
	return book, ctx.Err()
}

// foreignFormat names the format of a file that starts so, if it is a known one.
func foreignFormat(head string) string {
	for _, known := range [][2]string{
		{"%PDF-", "a PDF document"}, {"\x89PNG", "an image"}, {"\xFF\xD8\xFF", "an image"}, {"GIF8", "an image"},
		{"\x1F\x8B", "a gzip archive"}, {"7z\xBC\xAF", "a 7-Zip archive"}, {"Rar!", "a RAR archive"},
		{"SQLite format", "an SQLite database"}, {"PAR1\x15", "a Parquet file"}, {`{\rtf`, "a rich-text document"},
		{"\x09\x00\x04\x00", "a workbook of Excel 2"}, {"\x09\x02\x06\x00", "a workbook of Excel 3"},
		{"\x09\x04\x06\x00", "a workbook of Excel 4"},
		{"MIME-Version:", "a web archive (.mht)"}, {"ID;PWXL", "a SYLK file (.slk)"}, {"ID;PCALC", "a SYLK file (.slk)"},
		{`{"`, "JSON"}, {"[{", "JSON"}, {"{\n", "JSON"}, {"[\n", "JSON"}, {"{\r", "JSON"}, {"[\r", "JSON"},
	} {
		if strings.HasPrefix(head, known[0]) {
			return known[1]
		}
	}
	return ""
}

// largeText is the size from which text is checked against the limits before
// it is loaded.
const largeText = 32 << 20

// checkLimits refuses large text at the cost of one pass through a small buffer.
func checkLimits(ctx context.Context, r *io.SectionReader) error {
	buffer := make([]byte, 1<<20)
	feeds, returns := 0, 0
	for offset := int64(0); offset < r.Size() && ctx.Err() == nil; offset += int64(len(buffer)) {
		n, err := r.ReadAt(buffer, offset)
		if err != nil && !errors.Is(err, io.EOF) {
			return openError("", err)
		}
		if offset == 0 {
			head, _, err := text.Decode(string(buffer[:n]))
			if errors.Is(err, text.ErrBinary) || n > 0 && head == "" && buffer[0] == 0 {
				return text.ErrBinary
			}
			if isMarkup(head) {
				return nil
			}
			if _, err := text.Read(ctx, head, func(float64) {}); errors.Is(err, grid.ErrTooManyColumns) {
				return err
			}
		}
		feeds += bytes.Count(buffer[:n], []byte{'\n'})
		returns += bytes.Count(buffer[:n], []byte{'\r'})
		if feeds > grid.MaxRows+1 || feeds == 0 && returns > grid.MaxRows+1 {
			return grid.ErrTooManyRows
		}
	}
	return ctx.Err()
}

var pageTag = regexp.MustCompile(`<(html|table|!doctype|\?xml|meta|style|body|div|workbook|head)`)

func isMarkup(content string) bool {
	head := strings.ToLower(strings.TrimSpace(content[:min(len(content), 4096)]))
	return strings.HasPrefix(head, "<") && pageTag.MatchString(head) || strings.Contains(head, "<table") && strings.Contains(head, "<tr")
}

func isXMLWorkbook(content string) bool {
	return strings.Contains(content[:min(len(content), 4096)], "urn:schemas-microsoft-com:office:spreadsheet") &&
		strings.Contains(content, "Worksheet>")
}

func decodeText(ctx context.Context, r *io.SectionReader, progress func(float64)) ([]grid.Sheet, error) {
	if r.Size() > largeText {
		if err := checkLimits(ctx, r); err != nil {
			return nil, err
		}
	}
	var raw strings.Builder
	raw.Grow(int(r.Size()))
	if _, err := io.Copy(&raw, r); err != nil {
		return nil, openError("", err)
	}
	content, codePage, err := text.Decode(raw.String())
	var sheets []grid.Sheet
	switch {
	case err != nil:
	case strings.Trim(content, ",;|\" \t\r\n") == "":
		err = errEmpty
	case !isMarkup(content):
		sheets = make([]grid.Sheet, 1)
		sheets[0], err = text.Read(ctx, content, progress)
		sheets[0].Name = textSheetName
	case isXMLWorkbook(content):
		sheets, err = xlsx.ReadXML(ctx, content)
	default:
		sheets, err = text.ReadHTML(ctx, content, progress)
	}
	for i := range sheets {
		if codePage != "" {
			sheets[i].Notes = append(sheets[i].Notes, "The text is not Unicode; it was read as "+codePage+".")
		}
	}
	return sheets, err
}
