package resultpage

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"relkit/gui/internal/form"
	"relkit/gui/internal/typed"
	"relkit/gui/internal/ui"
	"relkit/gui/internal/workspace"
	"relkit/importers"
	"relkit/internal/base/prose"
	"relkit/internal/engine"
	"relkit/internal/study"
	"relkit/internal/view"
)

func isInput(c *view.Column) bool { return c.Input != nil }

// offerCommands lets a table of parts be sorted, opened and typed into.
func (t *resultTable) offerCommands() {
	g := t.grid
	g.OnHeading, g.OnActivate, g.OnEdit, g.OnDelete = nil, nil, nil, nil
	g.Menu = []*fyne.MenuItem{fyne.NewMenuItem("Copy", t.copy), fyne.NewMenuItem("Copy the whole table", t.copyAll)}
	if t.shown.Open == nil {
		return
	}
	g.OnHeading, g.OnActivate = t.sortBy, t.open
	g.Menu = append(g.Menu, fyne.NewMenuItem("Paste", t.paste))
	if slices.ContainsFunc(t.shown.Columns, isInput) {
		g.OnEdit = func(at ui.Place, text string) { t.write(at, [][]string{{text}}) }
		g.OnDelete = func() { t.fill("") }
	}
}

// inputCell holds the number as it would be typed. One that the part does not have of its own is faint.
func inputCell(c *view.Column, row int, cell ui.Cell) ui.Cell {
	cell.Text, cell.Fill = "", ui.AccentWash
	if x := c.Numbers[row]; !math.IsNaN(x) {
		cell.Text = typed.Text(typed.Rounded(x, 10))
	}
	if c.Defaults[row] {
		cell.Style.Colour, cell.Default = ui.Muted, true
	}
	cell.Editable = true
	return cell
}

func (t *resultTable) open(at ui.Place) {
	t.p.perform(t.shown.Open(t.order[at.Row], t.shown.Columns[at.Column]))
}

// fill gives every selected input one value.
func (t *resultTable) fill(text string) {
	first, last, ok := t.grid.Selection()
	for ok && first.Column < last.Column && !isInput(t.shown.Columns[first.Column]) {
		first.Column++
	}
	for ok && first.Column < last.Column && !isInput(t.shown.Columns[last.Column]) {
		last.Column--
	}
	if ok {
		t.write(first, slices.Repeat([][]string{slices.Repeat([]string{text}, last.Column-first.Column+1)}, last.Row-first.Row+1))
	}
}

// paste goes by the headers if the cells have some, and otherwise by the selected cell.
func (t *resultTable) paste() {
	cells := typed.ReadCells(fyne.CurrentApp().Clipboard().Content())
	if t.shown == nil || t.shown.Open == nil || t.p.pasteTable(cells) {
		return
	}
	switch first, _, ok := t.grid.Selection(); {
	case !ok || t.grid.OnEdit == nil || len(cells) == 0:
		t.p.shell.Say("Copy the cells with their headers, such as part and cost, or select a cell of the Inputs table to paste at")
	case len(cells) == 1 && len(cells[0]) == 1:
		t.fill(cells[0][0])
	default:
		t.write(first, cells)
	}
}

// pasteTable reports whether the cells have the headers of a table of parts.
func (p *Page) pasteTable(cells [][]string) bool {
	settings := p.ws.Study().Settings
	err := settings.MergeParts(importers.NewBook(importers.NewSheet("Sheet1", cells)))
	if errors.Is(err, importers.ErrNoPartsTable) {
		return false
	}
	p.accept(settings, err)
	return true
}

func (p *Page) accept(settings study.Settings, err error) {
	if err != nil {
		p.shell.ShowError("Nothing was changed", err)
	} else {
		p.ws.Change(func(s *study.Study) { s.Settings = settings })
	}
}

// write changes nothing if any cell is refused. Cells that start in the first column go to the parts that they name.
func (t *resultTable) write(at ui.Place, cells [][]string) {
	settings, names := t.p.ws.Study().Settings, t.shown.Columns[0].Texts
	var err error
	for i := 0; i < len(cells) && err == nil; i++ {
		switch name := slices.IndexFunc(names, func(name string) bool { return at.Column == 0 && study.SameName(name, cells[i][0]) }); {
		case at.Column == 0 && name < 0:
			err = fmt.Errorf("there is no part %s: correct its name", prose.Quote(cells[i][0]))
		case at.Column == 0:
			err = t.writeRow(&settings, names[name], 1, cells[i][1:])
		case at.Row+i >= len(names):
			err = errors.New("there are more rows than parts below the selected cell: select a higher one, or copy the names too")
		default:
			err = t.writeRow(&settings, names[t.order[at.Row+i]], at.Column, cells[i])
		}
	}
	t.p.accept(settings, err)
}

func (t *resultTable) writeRow(s *study.Settings, part string, column int, texts []string) error {
	for i, text := range texts {
		if column+i >= len(t.shown.Columns) || !isInput(t.shown.Columns[column+i]) {
			return errors.New("only the shaded cells take inputs: select one of those")
		}
		c := t.shown.Columns[column+i]
		var values []float64
		var err error
		if strings.TrimSpace(text) != "" {
			values = make([]float64, 1)
			values[0], err = typed.Number(text)
		}
		if err == nil {
			err = c.Input.SetOfPart(s, part, values...)
		}
		if err != nil {
			return fmt.Errorf("the %s of %s cannot be used: %s", strings.ToLower(c.Title), prose.Quote(part), view.InProse(err.Error()))
		}
	}
	return nil
}

// newPartsTableInput returns the picker of the parts' inputs, with a way to them.
func newPartsTableInput(p *Page, refusal func() string) form.Input {
	const typedIn, fromFile, known, none = "", "file", "known", "none"
	ws := p.ws
	picker := form.Choice("Costs of the parts", func(value string) {
		switch value {
		case typedIn:
			p.Tabs.showInputs()
		case fromFile:
			p.files.OpenFor(study.PartsTable)
		case known:
			ws.Change(func(s *study.Study) { s.Settings.Parts.Table = knownParts(ws) })
		case none:
			ws.Change(func(s *study.Study) { s.Settings.Parts.Table, s.Settings.Parts.Unread = nil, nil })
		}
	}, func(picker *ui.Picker) {
		rows, caption := ws.Study().Settings.Parts.Table, "Enter them…"
		options := []ui.Option{{Value: typedIn, Label: "Type or paste them"}, {Value: fromFile, Label: "Read a file…"}}
		if refusal() != "" {
			options = append(options, ui.Option{Value: known, Label: "Drop the parts that the data lack"})
		}
		if len(rows) > 0 {
			options, caption = append(options, ui.Option{Value: none, Label: "Clear them all"}), "Edit…"
		}
		picker.SetWithCaption(options, "unchosen", caption)
	})
	message := ui.Paragraph("", ui.Caption.In(ui.Danger))
	return form.Input{Box: ui.Column(4, picker.Box, message), Render: func() {
		picker.Render()
		message.Set(refusal())
	}}
}

func knownParts(ws *workspace.Workspace) []study.Part {
	return slices.DeleteFunc(slices.Clone(ws.Study().Settings.Parts.Table), func(row study.Part) bool {
		return row.Dist == "" && (ws.Facts.Data == nil || !engine.HasPart(ws.Facts.Data, row.Name))
	})
}
