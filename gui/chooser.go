package gui

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"

	"relkit/gui/internal/jobs"
	"relkit/gui/internal/ui"
	"relkit/internal/base/files"
	"relkit/internal/project"
)

// fileRequest asks the user for a file.
type fileRequest struct {
	title, verb string
	// extension is empty for a file to read. For one to write, it completes
	// name, and whatever the user types instead.
	name, extension string
	chosen          func(path string)
}

// chooser is the file dialog. Fyne's own empties the chosen file before the
// program gets its name, and has nowhere to type a path.
type chooser struct {
	fileRequest
	w       *window
	dialog  *ui.Dialog
	folder  string
	entries []folderEntry
	showAll bool
	lane    jobs.Lane

	location, problem *ui.Text
	list              *ui.Grid
	entry             *ui.Entry
}

func (w *window) chooseFile(request fileRequest) {
	c := &chooser{fileRequest: request, w: w, list: ui.NewGrid(), entry: ui.NewEntry(),
		location: ui.Number("", ui.Strong), problem: ui.Paragraph("", ui.Caption.In(ui.Danger))}
	c.problem.Hidden = true
	c.list.WholeRows = true
	c.list.OnSelect = func() {
		if e, ok := c.selected(); ok && !e.isFolder {
			c.entry.Replace(e.name)
		}
	}
	c.list.OnActivate = func(ui.Place) {
		if e, ok := c.selected(); ok {
			c.take(e.name)
		}
	}
	c.entry.SetHint("File name, or a whole path")
	c.entry.Replace(c.name + c.extension)
	c.entry.OnSubmitted = c.take

	var shortcuts []fyne.CanvasObject
	for _, p := range usualFolders() {
		shortcuts = append(shortcuts, ui.NewButton(ui.Quiet, ui.FolderGlyph, p.Label, func() { c.browse(p.Value) }))
	}
	up := ui.NewButton(ui.Secondary, ui.UpGlyph, "Up", func() { c.browse(filepath.Dir(c.folder)) })
	all := ui.NewCheck("All files", false, func(on bool) {
		c.showAll = on
		c.browse(c.folder)
	})
	body := ui.Column(10,
		ui.Row(10, up, ui.Grow(c.location), all),
		ui.Row(8, ui.Layers(ui.NewScroll(ui.Column(2, shortcuts...))).Sized(130, 0), ui.Grow(ui.Card(0, ui.Grow(c.list)).Pad(2, 2))).Stretch().Sized(0, 300),
		c.entry, c.problem)
	c.dialog = ui.ShowDialog(w.frame.Canvas(), 720, c.title, body,
		ui.NewButton(ui.Secondary, "", "Cancel", c.close), ui.NewButton(ui.Primary, "", c.verb, c.accept))
	w.showModal(modal{c.dialog, c.accept, c.close})
	c.browse(w.prefs.folder(c.writes()))
	w.frame.Canvas().Focus(c.entry)
	c.entry.TypedShortcut(&fyne.ShortcutSelectAll{})
}

func (c *chooser) writes() bool { return c.extension != "" }

func (c *chooser) close() {
	c.lane.Stop()
	c.w.closeModal(c.dialog)
}

func (c *chooser) selected() (folderEntry, bool) {
	at, _, ok := c.list.Selection()
	if !ok {
		return folderEntry{}, false
	}
	return c.entries[at.Row], true
}

func (c *chooser) report(problem string) {
	c.problem.Set(problem)
	c.dialog.Fit()
}

// browse lists a folder off the UI thread, since it may be on a slow network.
func (c *chooser) browse(folder string) {
	c.folder, c.entries = folder, nil
	c.location.Set(folder)
	c.list.Set(folderTable(nil))
	c.list.Rewind()
	c.report("")
	var extensions []string
	if !c.showAll {
		extensions = strings.Fields(cmp.Or(c.extension, readableExtensions))
	}
	list := func(context.Context) ([]folderEntry, error) { return listFolder(folder, extensions) }
	jobs.Go(c.w.runner.Start(&c.lane), list, func(entries []folderEntry, err error) {
		c.entries = entries
		c.list.Set(folderTable(entries))
		if err != nil {
			c.report("This folder cannot be read.")
		}
	})
}

func (c *chooser) accept() {
	if e, ok := c.selected(); ok && e.isFolder && !c.entry.Focused() {
		c.take(e.name)
	} else {
		c.take(c.entry.Text)
	}
}

// take enters a folder, or chooses a file.
func (c *chooser) take(name string) {
	name = strings.Trim(strings.TrimSpace(name), `"`)
	if name == "" {
		c.report("Choose a file, or type its name.")
		return
	}
	path := resolvePath(c.folder, name)
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		if name == c.entry.Text {
			c.entry.Replace(c.name + c.extension)
		}
		c.browse(path)
		return
	}
	if c.writes() && !strings.EqualFold(filepath.Ext(path), c.extension) {
		path += c.extension
	}
	finish := func() {
		c.close()
		if c.writes() {
			c.w.prefs.SaveFolder = filepath.Dir(path)
		}
		c.chosen(path)
	}
	_, err := os.Stat(path)
	switch {
	case !c.writes() && err != nil:
		c.report("There is no file " + path + ".")
	case !c.writes() || err != nil:
		finish()
	case c.w.study().Source.Includes(path):
		c.report("That file holds your data. Choose another name.")
	case c.extension != project.Extension && files.Same(c.w.doc.Path, path):
		c.report("That file holds your project. Choose another name.")
	default:
		c.w.ask("Replace "+filepath.Base(path)+"?", ui.Paragraph("A file of that name is already in "+filepath.Dir(path)+".", ui.Body),
			offer{label: "Cancel"}, offer{"Replace", finish})
	}
}
