package gui

import (
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/test"

	"relkit/gui/internal/typed"
	"relkit/gui/internal/ui"
	"relkit/internal/base/check"
)

// user works a window through its widgets. The test's goroutine is the UI
// thread, and jobs run on their own as they do in the program.
type user struct {
	testing.TB
	w     *window
	queue chan func()
	// files is a folder for the test's data.
	files string
}

func newUser(t testing.TB) *user { return newUserIn(t, t.TempDir()) }

// newUserIn starts the program with its log and unsaved work in a given folder.
func newUserIn(t testing.TB, folder string) *user {
	u := &user{TB: t, queue: make(chan func(), 1024), files: t.TempDir()}
	u.w = newWindow(test.NewTempApp(t), folder, func(f func()) { u.queue <- f }, ".")
	u.w.prefs.OpenFolder = u.files
	t.Cleanup(func() {
		u.w.shutDown()
		u.settle()
	})
	u.settle()
	return u
}

func (u *user) waitFor(what string, done func() bool) {
	u.Helper()
	for timeout := time.After(2 * time.Minute); !done(); {
		select {
		case f := <-u.queue:
			f()
		case <-timeout:
			u.Fatalf("gave up waiting for %s; the window shows:\n%s", what, u.screen())
		}
	}
}

func (u *user) settle() {
	u.Helper()
	u.waitFor("the jobs to end", u.w.ws.Jobs.Idle)
}

func (u *user) await(text string) {
	u.Helper()
	u.waitFor(text, func() bool { return strings.Contains(u.screen(), text) })
}

// visible returns what can be seen in an object, outermost first.
func visible(o fyne.CanvasObject) []fyne.CanvasObject {
	if !o.Visible() {
		return nil
	}
	var children []fyne.CanvasObject
	switch o := o.(type) {
	case *fyne.Container:
		children = o.Objects
	case fyne.Widget:
		children = test.WidgetRenderer(o).Objects()
	}
	all := []fyne.CanvasObject{o}
	for _, child := range children {
		all = append(all, visible(child)...)
	}
	return all
}

// front returns the dialog or menu on top, or else the page.
func (u *user) front() fyne.CanvasObject {
	if top := u.w.frame.Canvas().Overlays().Top(); top != nil {
		return top
	}
	return u.w.root
}

func every[T any](o fyne.CanvasObject) []T {
	var found []T
	for _, child := range visible(o) {
		if t, ok := child.(T); ok {
			found = append(found, t)
		}
	}
	return found
}

func texts(o fyne.CanvasObject) []string {
	var texts []string
	for _, t := range every[*ui.Text](o) {
		texts = append(texts, t.String())
	}
	return texts
}

func (u *user) screen() string { return strings.Join(texts(u.front()), "\n") }

func (u *user) sees(words ...string) {
	u.Helper()
	check.Contains(u, u.screen(), words...)
}

func (u *user) seesNo(words string) {
	u.Helper()
	if strings.Contains(u.screen(), words) {
		u.Errorf("the window shows %q:\n%s", words, u.screen())
	}
}

// click presses the first button that has a line starting with label.
func (u *user) click(label string) {
	u.Helper()
	for _, b := range every[*ui.Button](u.front()) {
		if slices.ContainsFunc(texts(b), func(text string) bool { return strings.HasPrefix(text, label) }) {
			test.Tap(b)
			u.settle()
			return
		}
	}
	u.Fatalf("no button %q among:\n%s", label, u.screen())
}

// after returns the first control of a type that follows a label.
func after[T any](u *user, label string) (control T) {
	u.Helper()
	objects := visible(u.front())
	// The inputs come last, and a figure may have the same label.
	for i, o := range slices.Backward(objects) {
		if t, ok := o.(*ui.Text); ok && t.String() == label {
			for _, next := range objects[i:] {
				if control, ok := next.(T); ok {
					return control
				}
			}
		}
	}
	u.Fatalf("no %T labelled %q among:\n%s", control, label, u.screen())
	return control
}

func (u *user) keys(text string) {
	for _, r := range text {
		focused := u.w.frame.Canvas().Focused()
		switch name, special := map[rune]fyne.KeyName{'\n': fyne.KeyReturn, '\t': fyne.KeyTab, '\x1b': fyne.KeyEscape}[r]; {
		case focused == nil:
			u.w.UnclaimedKey(&fyne.KeyEvent{Name: name})
		case special:
			focused.TypedKey(&fyne.KeyEvent{Name: name})
		default:
			focused.TypedRune(r)
		}
	}
}

// overtype replaces an entry's text, and does not wait for the result.
func (u *user) overtype(entry *ui.Entry, text string) {
	u.w.frame.Canvas().Focus(entry)
	entry.TypedShortcut(&fyne.ShortcutSelectAll{})
	u.keys(text)
}

func (u *user) enter(label, text string) {
	u.Helper()
	u.overtype(after[*ui.Entry](u, label), text+"\n")
	u.settle()
}

func (u *user) pick(label, option string) {
	u.Helper()
	u.pickFrom(after[*ui.Picker](u, label), option)
}

func (u *user) pickFrom(picker *ui.Picker, option string) {
	u.Helper()
	test.Tap(picker)
	var seen []string
	for _, item := range every[fyne.Tappable](u.front()) {
		// A menu of one item is tappable too.
		isItem := len(every[fyne.Tappable](item.(fyne.CanvasObject))) <= 1
		if labels := every[*canvas.Text](item.(fyne.CanvasObject)); isItem && len(labels) == 1 {
			seen = append(seen, labels[0].Text)
			if strings.HasPrefix(labels[0].Text, option) {
				test.Tap(item)
				u.settle()
				return
			}
		}
	}
	u.Fatalf("no option %q among %q", option, seen)
}

func (u *user) menu(label string) {
	u.Helper()
	for _, menu := range u.w.menus.bar.Items {
		for _, item := range menu.Items {
			if item.Label == label {
				item.Action()
				u.settle()
				return
			}
		}
	}
	u.Fatalf("no menu item %q", label)
}

// chooseFile answers the file dialog.
func (u *user) chooseFile(name string) {
	u.Helper()
	u.overtype(every[*ui.Entry](u.front())[0], name+"\n")
	u.settle()
}

func (u *user) write(name, content string) string {
	u.Helper()
	path := filepath.Join(u.files, name)
	check.NoError(u, os.WriteFile(path, []byte(content), 0o644))
	return path
}

func (u *user) open(name, content string) {
	u.Helper()
	u.write(name, content)
	u.menu("Open…")
	u.chooseFile(name)
}

// tableValue copies the page's main table as a user would, and returns the
// number under a heading in the row that starts with key.
func (u *user) tableValue(key float64, heading string) float64 {
	u.Helper()
	u.menu("Copy the table")
	rows := typed.ReadCells(u.w.app.Clipboard().Content())
	column := slices.IndexFunc(rows[0], func(h string) bool { return strings.HasPrefix(h, heading) })
	for _, row := range rows[1:] {
		if first, _ := strconv.ParseFloat(row[0], 64); first == key && column >= 0 {
			value, err := strconv.ParseFloat(row[column], 64)
			check.NoError(u, err)
			return value
		}
	}
	u.Fatalf("no %q at %g in %q", heading, key, rows)
	return 0
}
