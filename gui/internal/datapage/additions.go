package datapage

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"relkit/gui/internal/form"
	"relkit/gui/internal/ui"
	"relkit/gui/internal/workspace"
	"relkit/importers"
	"relkit/internal/base/numeric"
)

// The values of choices that are no sheet.
const fromFile, remove = "\x00file", "\x00remove"

// additionsInput lists the tables that are read with the sheet, each with its meaning, above a picker that adds another.
func (p *readingPanel) additionsInput() form.Input {
	ws, listed := p.ws, ui.Column(form.Gap)
	adder := ui.NewPicker(func(name string) {
		if name == fromFile {
			p.files.AddTable()
		} else {
			p.add(importers.Addition{Sheet: name})
		}
	})
	row := func(a importers.Addition) fyne.CanvasObject {
		picker := ui.NewPicker(func(value string) {
			if value == remove {
				p.edit(func(o *importers.Options) {
					o.Add = slices.DeleteFunc(slices.Clone(o.Add), func(old importers.Addition) bool { return old == a })
				})
			} else {
				p.add(importers.Addition{Sheet: a.Sheet, Meaning: importers.Meaning(value)})
			}
		})
		const own = "As their cells say"
		showMeaning(picker, ws.Facts.Data, a.Meaning, own, choice(remove, "Not added"), choice("", own))
		return ui.Column(4, ui.Paragraph("Rows of "+a.Sheet, ui.Caption), picker)
	}
	return form.Input{Box: ui.Column(form.Gap, listed, ui.Labelled("Add the rows of", adder)), Render: func() {
		added, read := ws.Study().Reading.Add, readSheet(ws).Name()
		listed.Build(fmt.Sprint(added, p.layout()), func(b *ui.Box) { b.Add(numeric.Map(added, row)...) })
		ui.SetVisible(listed, len(added) > 0)
		others := slices.DeleteFunc(sheetNames(ws), func(name string) bool {
			return name == read || slices.ContainsFunc(added, func(a importers.Addition) bool { return a.Sheet == name })
		})
		adder.SetWithCaption(append(ui.PlainOptions(others), choice(fromFile, "Another file…")), "", "Choose…")
	}}
}

func (p *readingPanel) add(a importers.Addition) {
	read := readSheet(p.ws).Name()
	p.edit(func(o *importers.Options) {
		*o = o.WithAddition(a)
		o.Sheet = read
	})
}

// salesInput chooses the sheet with the sales, or adds a file.
func (p *readingPanel) salesInput() form.Input {
	ws := p.ws
	return form.Choice("Sales list", func(name string) {
		if name == fromFile {
			p.files.AddSales()
		} else {
			p.edit(func(o *importers.Options) { *o = workspace.WithSales(*o, name) })
		}
	}, func(picker *ui.Picker) {
		chosen, read := ws.Study().Reading.SalesSheet, readSheet(ws).Name()
		if data := ws.Facts.Data; data != nil {
			chosen = data.Resolved.SalesSheet
		}
		others := slices.DeleteFunc(sheetNames(ws), func(name string) bool { return name == read })
		picker.SetWithCaption(append(ui.PlainOptions(others), choice(fromFile, "Another file…")), chosen, cmp.Or(chosen, "Choose…"))
	})
}

// restInput gives a meaning to the rows whose code has none, or to all rows of a table without codes.
func (p *readingPanel) restInput() form.Input {
	const rest, automatic = "all", "Automatic"
	isRest := func(c importers.Code) bool { return strings.EqualFold(c.Value, rest) }
	return form.Choice("Other rows are", func(value string) {
		p.edit(func(o *importers.Options) {
			o.Codes = slices.DeleteFunc(slices.Clone(o.Codes), isRest)
			if value != "" {
				*o = o.WithCode(rest, importers.Meaning(value))
			}
		})
	}, func(picker *ui.Picker) {
		var m importers.Meaning
		codes := p.ws.Study().Reading.Codes
		if i := slices.IndexFunc(codes, isRest); i >= 0 {
			m = codes[i].Meaning
		}
		showMeaning(picker, p.ws.Facts.Data, m, automatic, choice("", automatic))
	})
}
