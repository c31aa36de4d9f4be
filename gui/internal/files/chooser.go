package files

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"relkit/gui/internal/jobs"
	"relkit/gui/internal/ui"
	osfiles "relkit/internal/base/files"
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
	f       *Commands
	dialog  *ui.Dialog
	folder  string
	entries []folderEntry
	showAll bool
	lane    jobs.Lane

	location, problem *ui.Text
	list              *ui.Grid
	entry             *ui.Entry
}

func (f *Commands) chooseFile(request fileRequest) {
	c := &chooser{fileRequest: request, f: f, list: ui.NewGrid(), entry: ui.NewEntry("File name, or a whole path"),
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
	c.entry.Replace(c.name + c.extension)
	c.entry.OnSubmitted = c.take

	shortcuts := ui.Column(2)
	for _, p := range usualFolders() {
		shortcuts.Add(ui.NewButton(ui.Quiet, ui.FolderGlyph, p.Label, func() { c.browse(p.Value) }))
	}
	up := ui.NewButton(ui.Secondary, ui.UpGlyph, "Up", func() { c.browse(filepath.Dir(c.folder)) })
	all := ui.NewCheck("All files", false, func(on bool) {
		c.showAll = on
		c.browse(c.folder)
	})
	lists := ui.Row(8, ui.Layers(ui.NewScroll(shortcuts)).Sized(130, 0), ui.Grow(ui.Card(0, ui.Grow(c.list)).Pad(2, 2)))
	body := ui.Column(10, ui.Row(10, up, ui.Grow(c.location), all), lists.Stretch().Sized(0, 300), c.entry, c.problem)
	c.dialog = f.dialogs.ShowDialog(720, c.title, body,
		ui.NewButton(ui.Secondary, "", "Cancel", c.close), ui.NewButton(ui.Primary, "", c.verb, c.accept))
	c.browse(c.firstFolder())
	f.dialogs.Canvas.Focus(c.entry)
	c.entry.TypedShortcut(&fyne.ShortcutSelectAll{})
}

func (c *chooser) writes() bool { return c.extension != "" }

// firstFolder returns where the dialog last ended, or else where a file was
// last opened, or else the home folder.
func (c *chooser) firstFolder() string {
	home, _ := os.UserHomeDir()
	folders := []string{c.f.prefs.OpenFolder, home}
	if c.writes() {
		folders = slices.Insert(folders, 0, c.f.prefs.SaveFolder)
	}
	for _, folder := range folders {
		if info, err := os.Stat(folder); err == nil && info.IsDir() {
			return folder
		}
	}
	return "."
}

func (c *chooser) close() {
	c.lane.Stop()
	c.dialog.Close()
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
	jobs.Go(c.f.ws.Jobs.Start(&c.lane), list, func(entries []folderEntry, err error) {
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
			c.f.prefs.SaveFolder = filepath.Dir(path)
		}
		c.chosen(path)
	}
	_, err := os.Stat(path)
	switch {
	case !c.writes() && err != nil:
		c.report("There is no file " + path + ".")
	case !c.writes() || err != nil:
		finish()
	case c.f.ws.Study().Provenance.Includes(path):
		c.report("That file holds your data. Choose another name.")
	case c.extension != project.Extension && osfiles.Same(c.f.ws.Doc.Path, path):
		c.report("That file holds your project. Choose another name.")
	default:
		c.f.dialogs.Ask("Replace "+filepath.Base(path)+"?", ui.Paragraph("A file of that name is already in "+filepath.Dir(path)+".", ui.Body),
			ui.Offer{Label: "Cancel"}, ui.Offer{Label: "Replace", Action: finish})
	}
}
