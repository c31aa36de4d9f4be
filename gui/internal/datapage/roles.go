package datapage

import (
	"slices"

	"fyne.io/fyne/v2"

	"relkit/gui/internal/ui"
	"relkit/gui/internal/workspace"
	"relkit/importers"
	"relkit/internal/base/numeric"
	"relkit/internal/study"
)

// rareRoles are listed in submenus; every other role is in the picker itself.
var rareRoles = []struct {
	label string
	roles []importers.Role
}{
	{"Other ages", []importers.Role{importers.RoleStart, importers.RoleEnd, importers.RoleEntry,
		importers.RoleFailureAge, importers.RoleSuspensionAge, importers.RoleMeterOn, importers.RoleMeterOff, importers.RoleGroupAges,
		importers.RoleAgeUnit}},
	{"Other counts", []importers.Role{importers.RoleRemoved, importers.RoleFailedCount, importers.RoleSuspendedCount,
		importers.RoleFailedSoFar, importers.RoleAtRisk, importers.RoleStillRunning, importers.RoleTested}},
	{"Dates", []importers.Role{importers.RoleInServiceDate, importers.RoleFailureDate, importers.RoleEndDate}},
	{"Event log", []importers.Role{importers.RoleAsset, importers.RoleEventDate, importers.RoleTimeOfDay, importers.RoleEvent,
		importers.RolePart, importers.RoleLaterFailure, importers.RoleAssetFailures}},
	{"Shipments", []importers.Role{importers.RoleLot, importers.RoleShipped, importers.RoleReturns}},
	{"Claims", []importers.Role{importers.RoleReportDate, importers.RoleOdometer, importers.RoleCost}},
	{"Snapshot", []importers.Role{importers.RoleFrom, importers.RoleTo}},
}

// rolePicker returns the picker over a column, showing its present role.
func (e *Editor) rolePicker(column int, role importers.Role) *ui.Picker {
	picker, made := e.pickers[column]
	if !made {
		picker = ui.NewPicker(func(value string) { e.setRole(column, importers.Role(value)) })
		e.pickers[column] = picker
	}
	common := append([]importers.Role{""}, importers.Roles()...)
	picker.Extra = []*fyne.MenuItem{fyne.NewMenuItemSeparator()}
	for _, group := range rareRoles {
		submenu := fyne.NewMenu("")
		for _, r := range group.roles {
			submenu.Items = append(submenu.Items, &fyne.MenuItem{Label: r.Label(), Checked: r == role, Action: func() { e.setRole(column, r) }})
		}
		picker.Extra = append(picker.Extra, &fyne.MenuItem{Label: group.label, ChildMenu: submenu, Checked: slices.Contains(group.roles, role)})
		common = slices.DeleteFunc(common, func(r importers.Role) bool { return slices.Contains(group.roles, r) })
	}
	roles := numeric.Map(common, func(r importers.Role) ui.Option { return choice(r, r.Label()) })
	caption := role.Label()
	if role == "" && e.ws.Facts.Data != nil && e.ws.Facts.ReadErr == nil {
		caption = "Empty"
	}
	picker.SetWithCaption(roles, string(role), caption)
	picker.SetSelected(role != "" && role != importers.RoleIgnore)
	return picker
}

func (e *Editor) setRole(column int, role importers.Role) {
	var columns []importers.Column
	if data := e.ws.Facts.Data; data != nil {
		columns = data.Columns
	}
	e.ws.Change(func(s *study.Study) {
		s.Reading = workspace.WithRole(s.Reading, columns, column, role)
		s.Reading.Sheet = e.readName()
	})
}
