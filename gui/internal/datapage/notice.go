package datapage

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"relkit/gui/internal/form"
	"relkit/gui/internal/ui"
	"relkit/gui/internal/workspace"
	"relkit/importers"
	"relkit/internal/base/numeric"
	"relkit/internal/base/prose"
	"relkit/internal/engine"
	"relkit/internal/study"
	"relkit/internal/view"
)

// renderNotice shows a problem, or else the first doubt, or else the warnings. Once a problem is solved,
// a strip stays in its place to lead on to the results.
func (p *Page) renderNotice() {
	const solved = "The data can be read."
	facts, remarks := p.ws.Facts, &view.View{}
	if facts.Data != nil && facts.ReadErr == nil {
		remarks = engine.Remarks(facts.Data, "")
	}
	switch warnings := strings.Join(remarks.Warnings, " "); {
	case facts.ReadErr != nil:
		p.hadProblem = true
		p.notice.Build(facts.ReadErr.Error(), func(b *ui.Box) { b.Add(p.problemNotice(facts.ReadErr)) })
	case len(remarks.Doubts) > 0:
		p.hadProblem = true
		doubts := remarks.Doubts
		p.notice.Build(fmt.Sprint(len(doubts), doubts[0].Error()), func(b *ui.Box) { b.Add(p.questionNotice(doubts[0], len(doubts)-1)) })
	case warnings != "":
		p.notice.Build(warnings, func(b *ui.Box) { b.Add(p.warningNotice(warnings, remarks.Actions)) })
	case p.hadProblem:
		p.notice.Build(fmt.Sprint(solved, p.files.MayKeepReading()), func(b *ui.Box) { b.Add(ui.Notice(ui.Information, solved, p.waysOn()...)) })
	default:
		p.notice.Set()
	}
}

func (p *Page) waysOn() (links []fyne.CanvasObject) {
	if p.files.MayKeepReading() {
		links = append(links, ui.NewButton(ui.Link, "", keepReading, p.files.KeepReading))
	}
	return append(links, ui.NewButton(ui.Link, "", "See the results", func() { p.shell.GoTo(workspace.ResultsPlace(p.ws.Facts.Data)) }))
}

// problemNotice also scrolls to the first bad cell.
func (p *Page) problemNotice(err error) fyne.CanvasObject {
	question, asks := errors.AsType[*importers.Question](err)
	bad, hasBadCells := errors.AsType[*importers.CellErrors](err)
	switch {
	case asks:
		return p.questionNotice(question, 0)
	case hasBadCells:
		if first := bad.Cells[0]; first.Sheet == p.Sheet.shown().Name() {
			p.Sheet.Grid.Suggest(first.Row - 1)
		}
		return p.badCellsNotice(bad)
	case p.ws.Study().Provenance.Path == "" && p.Sheet.shown().Rows() < 2:
		return ui.Notice(ui.Information, "Type or paste one row for each unit: its age, and F if it has failed or S if it is still running.")
	}
	return ui.Notice(ui.Failure, ui.Sentence(err.Error()))
}

// warningNotice shows what every other page warns of, with its remedies.
func (p *Page) warningNotice(text string, remedies []view.Action) fyne.CanvasObject {
	lines := ui.Column(8, ui.Paragraph(text, ui.Body))
	for _, remedy := range remedies {
		lines.Add(ui.Flow(8, ui.NewButton(ui.Secondary, "", remedy.Label, func() {
			p.ws.Change(func(s *study.Study) { *s = remedy.Apply(*s) })
		})))
	}
	return ui.NoticeOf(ui.Warning, lines)
}

// questionNotice shows a question, or a doubt that others may follow.
func (p *Page) questionNotice(q *importers.Question, following int) fyne.CanvasObject {
	lines := ui.Column(6, ui.Paragraph(q.Text, ui.Strong), p.answers(q, q.Choices)).Inset(0, 0, 3, 0)
	if p.ws.Facts.LacksSales() {
		lines = ui.Column(6, ui.Paragraph(q.Text, ui.Strong),
			ui.Flow(8, ui.NewButton(ui.Primary, "", "Add the sales list…", p.files.AddSales)), p.answers(q, q.Choices)).Inset(0, 0, 3, 0)
	}
	foot := ui.Row(10)
	if aboutCodes(q) {
		foot.Add(ui.NewButton(ui.Link, "", "Sort the codes one by one", func() { p.open(codesTab) }))
	}
	if following > 0 {
		foot.Add(ui.Label(prose.Plural(following, "more doubt")+" after this", ui.Caption))
	}
	if aboutCodes(q) || following > 0 {
		lines.Add(foot)
	}
	return ui.NoticeOf(ui.Warning, lines)
}

func aboutCodes(q *importers.Question) bool {
	return slices.ContainsFunc(q.Choices, func(c importers.Choice) bool { return slices.Contains(q.Flags(c), "--code") })
}

// answers sets choices in two columns, and scrolls beyond three rows of them.
func (p *Page) answers(q *importers.Question, choices []importers.Choice) fyne.CanvasObject {
	return ui.NewScroll(ui.Tiles(2, 6, numeric.Map(choices,
		func(c importers.Choice) fyne.CanvasObject { return form.Answer(p.ws, q, c) })...)).AtMost(170)
}

func (p *Page) badCellsNotice(bad *importers.CellErrors) fyne.CanvasObject {
	const listed = 3
	title, skip := "1 cell cannot be used. Correct it, or leave its row out.", "Leave that row out"
	if bad.Total != 1 {
		title, skip = prose.Whole(bad.Total)+" cells cannot be used. Correct them, or leave their rows out.", "Leave those rows out"
	}
	lines := ui.Column(2, ui.Paragraph(title, ui.Strong))
	for _, cell := range bad.Cells[:min(len(bad.Cells), listed)] {
		lines.Add(ui.Paragraph(ui.Sentence(cell.Error()), ui.Body))
	}
	next := 0
	show := ui.NewButton(ui.Secondary, "", "Go to the cell", func() {
		p.open(cellsTab)
		p.Sheet.goToCell(bad.Cells[next%len(bad.Cells)])
		next++
	})
	if bad.Total > 1 {
		show.SetLabel("", "Go to the next")
	}
	leaveOut := ui.NewButton(ui.Secondary, "", skip, func() {
		p.ws.Change(func(s *study.Study) { s.Reading = workspace.WithoutBadRows(s.Reading, bad, p.Sheet.readName()) })
	})
	lines.Add(ui.Flow(8, show, leaveOut).Inset(6, 0, 3, 0))
	if q := bad.Remedies; q != nil {
		others := slices.DeleteFunc(slices.Clone(q.Choices), func(c importers.Choice) bool {
			return slices.Contains(q.Flags(c), "--skip-bad-rows")
		})
		if len(others) > 0 {
			lines.Add(ui.Paragraph("Or read the table in another way:", ui.Body), p.answers(q, others))
		}
	}
	return ui.NoticeOf(ui.Failure, lines)
}
