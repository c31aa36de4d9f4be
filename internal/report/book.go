package report

import (
	"archive/zip"
	"compress/flate"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"relkit/internal/base/files"
	"relkit/internal/base/numeric"
	"relkit/internal/version"
)

// book is a workbook laid out, ready to be written.
type book struct {
	*Report
	sheets []*sheet
	pages  []*pageSheet
	costs  []*cost
	names  []excelize.DefinedName
	// plotted is the hidden sheet of the points that only charts use.
	plotted *sheet
}

// layOut arranges a report on sheets of at most maxRows rows.
func layOut(r *Report, maxRows int) *book {
	b := &book{Report: r, plotted: newSheet("Chart data")}
	b.plotted.hidden = true
	summary := b.addSheet(summaryName)
	for _, s := range r.sections {
		b.addPage(s)
	}
	b.fillSummary(summary)
	if r.withData {
		b.addData(maxRows)
	}
	b.addProvenance()
	if len(b.plotted.rows) > 0 {
		b.sheets = append(b.sheets, b.plotted)
	}
	return b
}

func (b *book) addSheet(name string) *sheet {
	s := newSheet(name)
	b.sheets = append(b.sheets, s)
	return s
}

func (b *book) define(name, meaning string) {
	b.names = append(b.names, excelize.DefinedName{Name: name, RefersTo: meaning})
}

func (b *book) visibleNames() []string {
	var names []string
	for _, s := range b.sheets {
		if !s.hidden {
			names = append(names, s.name)
		}
	}
	return names
}

// writer turns sheets into a file.
type writer struct {
	file   *excelize.File
	styles map[look]int
	// charts counts the chart parts so far.
	charts int
}

func (b *book) write(ctx context.Context, out io.Writer) (err error) {
	// Without a folder of ours, excelize finds its own place for a large sheet.
	spill, _ := files.TemporaryFolder()
	defer files.RemoveTemporary(spill)
	w := &writer{file: excelize.NewFile(excelize.Options{TmpDir: spill}), styles: map[look]int{{}: 0}}
	defer func() { err = errors.Join(err, w.file.Close()) }()
	w.file.SetZipWriter(quickZip)
	if err := b.declare(w.file); err != nil {
		return err
	}
	for _, s := range b.sheets {
		// What is set after a sheet's rows are streamed would be lost.
		if err := errors.Join(w.addCharts(s), w.addFilter(s), w.setUp(s), w.addRules(s)); err != nil {
			return fmt.Errorf("the sheet %s cannot be written: %w", s.name, err)
		}
		if err := w.stream(ctx, s); err != nil {
			return err
		}
	}
	return w.file.Write(out)
}

// quickZip gives up a little size for speed.
func quickZip(out io.Writer) excelize.ZipWriter {
	archive := zip.NewWriter(out)
	archive.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) { return flate.NewWriter(w, 2) })
	return archive
}

// declare creates the sheets, and everything that belongs to the whole workbook.
func (b *book) declare(f *excelize.File) error {
	errs := []error{f.SetSheetName(f.GetSheetName(0), b.sheets[0].name),
		f.SetDocProps(&excelize.DocProperties{Title: "Reliability report", Creator: "relkit " + version.Number, Created: b.made(),
			Modified: b.made()})}
	names := slices.Clone(b.names)
	for _, s := range b.sheets {
		_, err := f.NewSheet(s.name)
		errs = append(errs, err, f.SetSheetVisible(s.name, !s.hidden))
		if len(s.printed) > 0 {
			areas := numeric.Map(s.printed, func(a area) string { return a.from(nil) })
			names = append(names, excelize.DefinedName{Name: "_xlnm.Print_Area", RefersTo: strings.Join(areas, ","), Scope: s.name})
		}
		if s.frozenRows > 0 {
			names = append(names, excelize.DefinedName{Name: "_xlnm.Print_Titles", RefersTo: s.printTitles(), Scope: s.name})
		}
	}
	for _, name := range names {
		errs = append(errs, f.SetDefinedName(&name))
	}
	return errors.Join(errs...)
}

func (w *writer) setUp(s *sheet) error {
	const a4 = 9
	orientation, pagesTall := "portrait", 0
	if s.landscape {
		orientation = "landscape"
	}
	if s.onePage {
		pagesTall = 1
	}
	f := w.file
	errs := []error{
		f.SetSheetProps(s.name, &excelize.SheetPropsOptions{FitToPage: new(true), DefaultRowHeight: new(rowHeight), CustomHeight: new(true)}),
		f.SetSheetView(s.name, 0, &excelize.ViewOptions{ShowGridLines: new(s.records > 0)}),
		f.SetPageLayout(s.name, &excelize.PageLayoutOptions{Size: new(a4), Orientation: &orientation, FitToWidth: new(max(s.pagesWide, 1)),
			FitToHeight: &pagesTall}),
		f.SetPageMargins(s.name, &excelize.PageLayoutMarginsOptions{Left: new(0.5), Right: new(0.5), Top: new(0.55), Bottom: new(0.7),
			Header: new(0.3), Footer: new(0.35)}),
		f.SetHeaderFooter(s.name, &excelize.HeaderFooterOptions{OddFooter: "&L&8relkit " + version.Number + "&C&8&A&R&8Page &P of &N"}),
	}
	// Excel needs the widths in order, and excelize puts each new one first.
	for i, width := range slices.Backward(s.widths) {
		errs = append(errs, f.SetColWidth(s.name, columnName(i), columnName(i), width))
	}
	if s.frozenRows > 0 {
		pane, corner := "bottomLeft", cellName(s.frozenRows, s.frozenColumns)
		if s.frozenColumns > 0 {
			pane = "bottomRight"
		}
		errs = append(errs, f.SetPanes(s.name, &excelize.Panes{Freeze: true, XSplit: s.frozenColumns, YSplit: s.frozenRows, TopLeftCell: corner,
			ActivePane: pane, Selection: []excelize.Selection{{SQRef: corner, ActiveCell: corner, Pane: pane}}}))
	}
	for _, row := range s.breaks {
		errs = append(errs, f.InsertPageBreak(s.name, cellName(row, 0)))
	}
	return errors.Join(errs...)
}

// addRules adds the links, the checks on input cells and the conditional formats.
func (w *writer) addRules(s *sheet) error {
	var errs []error
	for _, l := range s.links {
		errs = append(errs, w.file.SetCellHyperLink(s.name, l.cell.plain(), l.to.prefix()+"A1", "Location"))
	}
	for _, c := range s.inputs {
		errs = append(errs, w.file.AddDataValidation(s.name, c.validation()))
	}
	for _, r := range s.rules {
		format, err := w.file.NewConditionalStyle(r.effect.style())
		errs = append(errs, err, w.file.SetConditionalFormat(s.name, r.cells.plain(),
			[]excelize.ConditionalFormatOptions{{Type: "formula", Criteria: r.condition, Format: &format}}))
	}
	return errors.Join(errs...)
}

// addCharts lets excelize anchor each chart, and then replaces its part, since
// excelize can neither store a chart's values nor label single points.
func (w *writer) addCharts(s *sheet) error {
	// These are excelize's pixels for a cell whose size is not set yet. They put
	// a chart's corners on those of cells.
	const cellWidth, cellHeight = 64, 20
	for _, c := range s.charts {
		err := w.file.AddChart(s.name, cellName(c.row, 0), &excelize.Chart{Type: excelize.Scatter,
			Dimension: excelize.ChartDimension{Width: frontColumns * cellWidth, Height: uint(c.rows * cellHeight)},
			Format:    excelize.GraphicOptions{Name: c.Title, AltText: c.Title, PrintObject: new(true)}})
		if err != nil {
			return err
		}
		part, err := c.part()
		if err != nil {
			return err
		}
		w.charts++
		w.file.Pkg.Store(fmt.Sprintf("xl/charts/chart%d.xml", w.charts), part)
	}
	return nil
}

func (w *writer) stream(ctx context.Context, s *sheet) error {
	out, err := w.file.NewStreamWriter(s.name)
	if err != nil {
		return err
	}
	for _, m := range s.merges {
		if err := out.MergeCell(cellName(m.row, m.column), cellName(m.row+m.rows-1, m.column+m.columns-1)); err != nil {
			return err
		}
	}
	var values []any
	for row := range len(s.rows) + s.records {
		values = values[:0]
		for _, c := range s.cells(row) {
			value, err := w.value(c)
			if err != nil {
				return err
			}
			values = append(values, value)
		}
		if err := errors.Join(ctx.Err(), out.SetRow(cellName(row, 0), values, excelize.RowOpts{Height: s.heights[row]})); err != nil {
			return err
		}
	}
	return out.Flush()
}

// value returns a cell as the stream writer takes it; nil is no cell.
func (w *writer) value(c cell) (any, error) {
	style, known := w.styles[c.look]
	if !known {
		var err error
		if style, err = w.file.NewStyle(c.look.style()); err != nil {
			return nil, err
		}
		w.styles[c.look] = style
	}
	out := excelize.Cell{StyleID: style}
	if c.formula != nil {
		// Space around a stored text would make excelize write an attribute that Excel rejects.
		out.Formula, c.text = c.formula(), strings.TrimSpace(c.text)
	}
	switch {
	case c.numeric:
		out.Value = c.number
	case c.text != "":
		out.Value = c.text
	case style == 0:
		return nil, nil
	}
	return out, nil
}
