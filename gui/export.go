package gui

import (
	"context"
	"errors"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"relkit/gui/internal/ui"
	"relkit/internal/report"
	"relkit/internal/study"
	"relkit/internal/view"
)

// export asks for the sheets and the file, and writes the workbook.
func (w *window) export() {
	w.finishEditing()
	s, engine := w.study(), w.engine
	runTask(w, task[[]study.Analysis]{
		doing: "Preparing the report", failure: "There is nothing to export yet",
		work: func(ctx context.Context, progress func(float64)) ([]study.Analysis, error) {
			if s.Book != nil {
				if _, err := engine.Data(ctx, s); err != nil {
					return nil, errors.New("the data cannot be read as they stand: see the Data page")
				}
			}
			applicable := report.Applicable(ctx, engine.WithProgress(progress), s)
			if len(applicable) == 0 {
				return nil, errors.New("no analysis applies to this study: see the Life model page")
			}
			return applicable, nil
		},
		done: w.chooseSheets,
	})
}

func (w *window) chooseSheets(applicable []study.Analysis) {
	boxes := map[study.Analysis]*ui.Check{}
	var columns [2][]fyne.CanvasObject
	for i, a := range applicable {
		boxes[a] = ui.NewCheck(view.Title(a), !w.unwantedSheets[a], func(on bool) { w.unwantedSheets[a] = !on })
		side := 2 * i / len(applicable)
		columns[side] = append(columns[side], boxes[a])
	}
	body := ui.Column(8,
		ui.Paragraph("The workbook opens with a one-page summary. Choose the sheets that follow it.", ui.Body),
		ui.Row(0, ui.Grow(ui.Column(0, columns[0]...)), ui.Grow(ui.Column(0, columns[1]...))).Stretch())
	w.ask("Export to Excel", body, offer{label: "Cancel"}, offer{"Export…", func() {
		sheets := slices.DeleteFunc(slices.Clone(applicable), func(a study.Analysis) bool { return !boxes[a].Checked })
		if len(sheets) == 0 {
			w.chooseSheets(applicable)
			w.showError("No sheet is chosen", errors.New("tick at least one"))
			return
		}
		w.chooseFile(fileRequest{title: "Export to Excel", verb: "Export", name: w.baseName() + " report", extension: ".xlsx",
			chosen: func(path string) { w.exportTo(path, sheets) }})
	}})
}

func (w *window) exportTo(path string, sheets []study.Analysis) {
	s, engine := w.study(), w.engine
	var omitted []string
	w.writeFile(path, func(ctx context.Context, out io.Writer, progress func(float64)) error {
		r, err := report.New(ctx, engine.WithProgress(progress), s, report.Options{Sheets: sheets})
		if err != nil {
			return err
		}
		for _, o := range r.Omissions {
			omitted = append(omitted, strings.Join(o.Sheets, ", ")+": "+o.Err.Error())
		}
		_, err = r.Write(ctx, out)
		return err
	}, func() {
		w.announce(path)
		if len(omitted) > 0 {
			w.showError("The workbook is saved without some sheets", errors.New(strings.Join(omitted, "\n")))
		}
	})
}

// announce says that a file is written, and offers to open it.
func (w *window) announce(path string) {
	w.banners.say("Saved "+filepath.Base(path), offer{"Open", func() {
		if err := launch(w.app, path); err != nil {
			w.showError("No program here opens "+filepath.Base(path), err)
		}
	}})
}

// saveChart writes a chart as it is on show; extension is .png or .svg.
func (w *window) saveChart(c *ui.Chart, extension string) {
	plot := c.ForFile()
	write := plot.WritePNG
	if extension == ".svg" {
		write = plot.WriteSVG
	}
	name := w.baseName() + " " + strings.ToLower(destinationOf(w.place).label)
	w.chooseFile(fileRequest{title: "Save the chart", verb: "Save", name: name, extension: extension, chosen: func(path string) {
		w.writeFile(path, func(_ context.Context, out io.Writer, _ func(float64)) error { return write(out) }, func() { w.announce(path) })
	}})
}
