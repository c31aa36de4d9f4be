package gui

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"relkit/gui/internal/datapage"
	"relkit/gui/internal/resultpage"
	"relkit/gui/internal/ui"
	"relkit/gui/internal/workspace"
)

// menus is the menu bar, and with it every shortcut: only a menu item gets its
// keys while an entry has the focus.
type menus struct {
	w      *window
	bar    *fyne.MainMenu
	recent *fyne.MenuItem
	listed []string
	// conditions say when an item applies.
	conditions map[*fyne.MenuItem]func() bool
}

func control(key fyne.KeyName) fyne.Shortcut {
	return &desktop.CustomShortcut{KeyName: key, Modifier: fyne.KeyModifierShortcutDefault}
}

func controlShift(key fyne.KeyName) fyne.Shortcut {
	return &desktop.CustomShortcut{KeyName: key, Modifier: fyne.KeyModifierShortcutDefault | fyne.KeyModifierShift}
}

func newMenus(w *window) *menus {
	m := &menus{w: w, recent: fyne.NewMenuItem("Open recent", nil), conditions: map[*fyne.MenuItem]func() bool{}}
	m.recent.ChildMenu, m.recent.Disabled = fyne.NewMenu(""), true
	m.bar = fyne.NewMainMenu(m.fileMenu(), m.editMenu(), m.viewMenu(), m.goMenu(), fyne.NewMenu("Help",
		m.item("Keys and mouse", control(fyne.KeySlash), nil, w.showKeys),
		m.item("About relkit", nil, nil, w.showAbout)))
	w.frame.SetMainMenu(m.bar)
	return m
}

// item returns a menu item that acts only while it applies, and while no
// dialog is open. Fyne runs the shortcut of a disabled item too.
func (m *menus) item(label string, shortcut fyne.Shortcut, applies func() bool, action func()) *fyne.MenuItem {
	item := &fyne.MenuItem{Label: label, Shortcut: shortcut, Action: func() {
		if m.w.occupied() {
			return
		}
		m.w.FinishEditing()
		if applies == nil || applies() {
			action()
		}
	}}
	if applies != nil {
		m.conditions[item] = applies
	}
	return item
}

func (m *menus) fileMenu() *fyne.Menu {
	w := m.w
	open := func() bool { return !w.ws.Blank() }
	return fyne.NewMenu("File",
		m.item("Open…", control(fyne.KeyO), nil, w.files.Browse),
		m.recent,
		m.item("New table", control(fyne.KeyN), nil, w.NewTable),
		m.item("New from the clipboard", controlShift(fyne.KeyV), nil, w.files.PasteAsStudy),
		m.item("New from a known distribution", nil, nil, w.TypeDistribution),
		m.item("Reload the source file", control(fyne.KeyR), func() bool { return w.ws.Study().Provenance.Path != "" }, w.files.Reload),
		fyne.NewMenuItemSeparator(),
		m.item("Save project", control(fyne.KeyS), open, func() { w.files.Save(nil) }),
		m.item("Save project as…", controlShift(fyne.KeyS), open, func() { w.files.SaveAs(nil) }),
		m.item("Export to Excel…", control(fyne.KeyE), open, w.files.Export),
		m.resultItem("Save chart as PNG…", nil, func(p *resultpage.Page) { p.Tabs.SaveChart(".png") }),
		m.resultItem("Save chart as SVG…", nil, func(p *resultpage.Page) { p.Tabs.SaveChart(".svg") }),
		fyne.NewMenuItemSeparator(),
		m.item("Close", control(fyne.KeyW), open, w.closeStudy),
		&fyne.MenuItem{Label: "Quit", Shortcut: control(fyne.KeyQ), IsQuit: true, Action: w.quit})
}

// resultItem returns an item for the result on show.
func (m *menus) resultItem(label string, shortcut fyne.Shortcut, action func(*resultpage.Page)) *fyne.MenuItem {
	onPage := func() bool {
		return m.w.place != workspace.StartPlace && m.w.place != workspace.DataPlace && !m.w.ws.Blank()
	}
	return m.item(label, shortcut, onPage, func() {
		if p := m.w.page().(*resultpage.Page); p.Current() {
			action(p)
		} else {
			m.w.Say("This page has no result yet")
		}
	})
}

// rowsItem returns an item for the rows selected on the Data page.
func (m *menus) rowsItem(label string, shortcut fyne.Shortcut, action func(*datapage.Editor)) *fyne.MenuItem {
	onPage := func() bool { return m.w.place == workspace.DataPlace && m.w.ws.Study().Book != nil }
	return m.item(label, shortcut, onPage, func() { action(m.w.page().(*datapage.Page).Sheet) })
}

func (m *menus) editMenu() *fyne.Menu {
	w := m.w
	return fyne.NewMenu("Edit",
		m.item("Undo", &fyne.ShortcutUndo{}, func() bool { return w.ws.Doc.CanUndo() }, w.Undo),
		m.item("Redo", &fyne.ShortcutRedo{}, func() bool { return w.ws.Doc.CanRedo() }, w.Redo),
		fyne.NewMenuItemSeparator(),
		m.item("Copy", nil, nil, w.copy),
		m.item("Paste", nil, nil, w.paste),
		m.resultItem("Copy the answer", nil, (*resultpage.Page).CopyAnswer),
		m.resultItem("Copy the table", controlShift(fyne.KeyC), func(p *resultpage.Page) { p.Tabs.CopyTable() }),
		fyne.NewMenuItemSeparator(),
		m.rowsItem("Insert rows", control(fyne.KeyI), (*datapage.Editor).InsertRows),
		m.rowsItem("Delete rows", control(fyne.KeyD), (*datapage.Editor).DeleteRows),
		m.rowsItem("Exclude or include rows", control(fyne.KeyL), (*datapage.Editor).ToggleExcluded),
		fyne.NewMenuItemSeparator(),
		m.item("Preferences…", control(fyne.KeyComma), nil, w.showPreferences))
}

func (m *menus) viewMenu() *fyne.Menu {
	w := m.w
	return fyne.NewMenu("View",
		m.resultItem("Next tab", control(fyne.KeyT), func(p *resultpage.Page) { p.Tabs.Next() }),
		m.resultItem("Next chart or table", controlShift(fyne.KeyT), func(p *resultpage.Page) { p.Tabs.NextItem() }),
		m.resultItem("Reset zoom", nil, func(p *resultpage.Page) { p.Tabs.Chart.ResetZoom() }),
		m.resultItem("Pin this scenario", control(fyne.KeyP), (*resultpage.Page).Pin),
		fyne.NewMenuItemSeparator(),
		m.item("Light", nil, nil, func() { w.setAppearance(ui.LightAppearance) }),
		m.item("Dark", nil, nil, func() { w.setAppearance(ui.DarkAppearance) }),
		m.item("As the system", nil, nil, func() { w.setAppearance(ui.SystemAppearance) }))
}

func (m *menus) goMenu() *fyne.Menu {
	menu := fyne.NewMenu("Go")
	digits := "0123456789"
	for _, p := range destinations {
		var shortcut fyne.Shortcut
		if p.Icon != "" && !p.Occasional && digits != "" {
			shortcut, digits = control(fyne.KeyName(digits[:1])), digits[1:]
		}
		menu.Items = append(menu.Items, m.item(p.Title, shortcut, nil, func() { m.w.GoTo(p) }))
	}
	menu.Items = append(menu.Items, fyne.NewMenuItemSeparator(),
		m.item("The page's inputs", control(fyne.KeyG), nil, func() { m.w.page().FocusInputs() }))
	return menu
}

// render rebuilds the bar only if an item has changed.
func (m *menus) render() {
	changed := false
	for item, applies := range m.conditions {
		if disabled := !applies(); disabled != item.Disabled {
			item.Disabled, changed = disabled, true
		}
	}
	if recent := m.w.prefs.Recent; !slices.Equal(recent, m.listed) {
		m.listed, m.recent.ChildMenu.Items, m.recent.Disabled, changed = recent, nil, len(recent) == 0, true
		for _, path := range recent {
			m.recent.ChildMenu.Items = append(m.recent.ChildMenu.Items, m.item(path, nil, nil, func() { m.w.files.OpenRecent(path) }))
		}
	}
	if changed {
		m.bar.Refresh()
	}
}
