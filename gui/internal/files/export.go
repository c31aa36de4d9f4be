package files

import (
	"context"
	"errors"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"relkit/gui/internal/ui"
	"relkit/internal/base/numeric"
	"relkit/internal/page"
	"relkit/internal/report"
)

// Export asks for the sheets and the file, and writes the workbook.
func (f *Commands) Export() {
	f.shell.FinishEditing()
	s, e := f.ws.Study(), f.ws.Engine
	runTask(f, task[[]*page.Page]{
		doing: "Preparing the report", failure: "There is nothing to export yet",
		work: func(ctx context.Context, progress func(float64)) ([]*page.Page, error) {
			if s.Book != nil {
				if _, err := e.Data(ctx, s); err != nil {
					return nil, errors.New("the data cannot be read as they stand: see the Data page")
				}
			}
			applicable := report.Applicable(ctx, e.WithProgress(progress), s)
			if len(applicable) == 0 {
				return nil, errors.New("no analysis applies to this study: see the Life model page")
			}
			return applicable, nil
		},
		done: f.chooseSheets,
	})
}

func (f *Commands) chooseSheets(applicable []*page.Page) {
	columns := [2]*ui.Box{ui.Column(0), ui.Column(0)}
	for i, a := range applicable {
		columns[2*i/len(applicable)].Add(ui.NewCheck(a.Title, !f.unwantedSheets[a], func(on bool) { f.unwantedSheets[a] = !on }))
	}
	body := ui.Column(8,
		ui.Paragraph("The workbook opens with a one-page summary. Choose the sheets that follow it.", ui.Body),
		ui.Row(0, ui.Grow(columns[0]), ui.Grow(columns[1])).Stretch())
	f.dialogs.Ask("Export to Excel", body, ui.Offer{Label: "Cancel"}, ui.Offer{Label: "Export…", Action: func() {
		sheets := slices.DeleteFunc(slices.Clone(applicable), func(a *page.Page) bool { return f.unwantedSheets[a] })
		if len(sheets) == 0 {
			f.chooseSheets(applicable)
			f.dialogs.ShowError("No sheet is chosen", errors.New("tick at least one"))
			return
		}
		f.chooseFile(fileRequest{title: "Export to Excel", verb: "Export", name: f.baseName() + " report", extension: ".xlsx",
			chosen: func(path string) { f.exportTo(path, sheets) }})
	}})
}

func (f *Commands) exportTo(path string, sheets []*page.Page) {
	s, e := f.ws.Study(), f.ws.Engine
	var omitted []string
	f.WriteFile(path, func(ctx context.Context, out io.Writer, progress func(float64)) error {
		r, err := report.New(ctx, e.WithProgress(progress), s, report.Options{Sheets: sheets})
		if err != nil {
			return err
		}
		omitted = numeric.Map(r.Omissions, func(o report.Omission) string { return strings.Join(o.Sheets, ", ") + ": " + o.Err.Error() })
		_, err = r.Write(ctx, out)
		return err
	}, func() {
		f.announce(path)
		if len(omitted) > 0 {
			f.dialogs.ShowError("The workbook is saved without some sheets", errors.New(strings.Join(omitted, "\n")))
		}
	})
}

// announce says that a file is written, and offers to open it.
func (f *Commands) announce(path string) {
	f.shell.Say("Saved "+filepath.Base(path), ui.Offer{Label: "Open", Action: func() {
		if err := launch(path); err != nil {
			f.dialogs.ShowError("No program here opens "+filepath.Base(path), err)
		}
	}})
}

// SaveChart writes a chart as it is on show; extension is .png or .svg.
func (f *Commands) SaveChart(c *ui.Chart, pageTitle, extension string) {
	plot := c.ForFile()
	write := plot.WritePNG
	if extension == ".svg" {
		write = plot.WriteSVG
	}
	name := f.baseName() + " " + strings.ToLower(pageTitle)
	f.chooseFile(fileRequest{title: "Save the chart", verb: "Save", name: name, extension: extension, chosen: func(path string) {
		f.WriteFile(path, func(_ context.Context, out io.Writer, _ func(float64)) error { return write(out) }, func() { f.announce(path) })
	}})
}
