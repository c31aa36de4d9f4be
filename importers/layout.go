package importers

import (
	"fmt"
	"slices"

	"relkit/importers/internal/words"
)

// rolesOf returns the roles that a layout cannot do without, and the others that it uses.
func rolesOf(layout Layout) (needed, optional []Role) {
	common := []Role{RoleCount, RoleEntry, RoleMode, RoleGroup}
	switch layout {
	case LayoutTimes:
		return []Role{RoleTime}, common
	case LayoutTimeStatus:
		return []Role{RoleTime}, append(common, RoleStatus, RoleFailureDate, RoleEndDate)
	case LayoutProgressive:
		return []Role{RoleTime, RoleRemoved}, append(common, RoleStatus)
	case LayoutTwoColumns:
		return []Role{RoleFailureAge, RoleSuspensionAge}, append(common, RoleStatus, RoleAsset)
	case LayoutIntervals:
		return []Role{RoleStart, RoleEnd}, append(common, RoleStatus)
	case LayoutCounts:
		return []Role{RoleFailedCount}, []Role{RoleTime, RoleStart, RoleEnd, RoleSuspendedCount, RoleEntry, RoleMode, RoleGroup}
	case LayoutDates:
		return []Role{RoleInServiceDate}, []Role{RoleFailureDate, RoleEndDate, RoleStatus, RoleCount, RoleMode, RoleGroup}
	case LayoutEventLog:
		return nil, []Role{RoleAsset, RoleEventDate, RoleTime, RoleEvent, RoleInServiceDate, RoleMode, RoleGroup}
	case LayoutSnapshot:
		return nil, []Role{RoleTime, RoleInServiceDate, RoleFrom, RoleTo, RoleStatus, RoleCount, RoleGroup}
	}
	return nil, nil
}

// applyLayout bends the guesses to a layout that the options name.
func (r *reader) applyLayout() error {
	layout := r.options.Layout
	if r.mayHaveSales() || layout == "" && r.listsLots() {
		r.data.Layout = LayoutSales
		return nil
	}
	switch layout {
	case "":
		return nil
	case LayoutTimes, LayoutTimeStatus, LayoutProgressive, LayoutSnapshot:
		r.applySingleAge()
	case LayoutTwoColumns:
		r.recast(RoleFailedCount, RoleFailureAge)
		r.recast(RoleSuspendedCount, RoleSuspensionAge)
	case LayoutDates:
		r.applyDates()
	}
	needed, optional := rolesOf(layout)
	if layout == LayoutCounts && !r.has(RoleFailedCount) {
		needed = []Role{RoleTime, RoleFailedCount, RoleSuspendedCount}
	}
	if layout == LayoutEventLog {
		return nil
	}
	for _, c := range r.columns {
		if !c.fixed && c.role != RoleIgnore && c.role != RoleAsset && !slices.Contains(needed, c.role) && !slices.Contains(optional, c.role) {
			c.role = ""
		}
	}
	return r.fill(needed)
}

func (r *reader) applySingleAge() {
	r.recast(RoleFailureAge, RoleTime)
	if r.options.Layout == LayoutSnapshot && r.has(RoleTime) {
		r.recast(RoleStart, RoleFrom)
		r.recast(RoleEnd, RoleTo)
	}
	if !r.has(RoleTime) {
		r.recast(RoleEnd, RoleTime)
	}
	for _, c := range r.all(RoleStart) {
		if !c.fixed && !c.header.Has(words.Meter) && !r.has(RoleEntry) {
			c.role = RoleEntry
		}
	}
	if r.options.Layout == LayoutProgressive && !r.has(RoleRemoved) {
		r.recast(RoleCount, RoleRemoved)
	}
}

// applyDates reads two numbers as readings of a meter, where there are no dates.
func (r *reader) applyDates() {
	if r.has(RoleInServiceDate) {
		return
	}
	for _, c := range r.all(RoleTime, RoleStart, RoleEnd, RoleSuspensionAge) {
		if role := c.dateRole(); !c.fixed && !r.has(role) {
			c.role = role
		}
	}
	if !r.has(RoleEndDate) {
		r.recast(RoleEventDate, RoleEndDate)
	}
}

// fill gives the roles that are still missing to spare columns, from left to right.
func (r *reader) fill(needed []Role) error {
	for _, role := range needed {
		if r.has(role) || role == RoleTime && len(needed) == 1 {
			continue
		}
		spare := r.where(func(c *column) bool { return c.role == "" && c.numeric() && role != RoleInServiceDate })
		if len(spare) > 1 && spare[0].serial() && len(spare) > len(needed) {
			spare = spare[1:]
		}
		if len(spare) == 0 {
			if r.options.Layout == LayoutTwoColumns && (r.has(RoleFailureAge) || r.has(RoleSuspensionAge)) {
				continue
			}
			return fmt.Errorf("the layout %s needs a column for %s, and there is none among %s", quote(r.options.Layout.Label()), quote(role.Label()), listSome(labelsOf(r.columns)))
		}
		spare[0].role = role
	}
	return nil
}

func (r *reader) chooseLayout() error {
	if r.data.Layout == LayoutSales {
		return nil
	}
	layout := r.options.Layout
	if layout == "" {
		logged, err := r.looksLikeLog()
		if err != nil {
			return err
		}
		if logged {
			layout = LayoutEventLog
		} else if r.has(RoleFrom) && r.has(RoleTo) && r.has(RoleTime) {
			layout = LayoutSnapshot
		}
	}
	var err error
	switch layout {
	case LayoutEventLog:
		err = r.logRoles()
	case LayoutSnapshot:
	default:
		err = r.findHiddenStatus()
		layout = r.lifeLayout()
	}
	if err == nil {
		err = r.checkCounts(layout)
	}
	if r.data.Layout = layout; err != nil {
		return err
	}
	if layout == LayoutDates && !r.has(RoleInServiceDate) {
		return r.noAges()
	}
	needed, optional := rolesOf(layout)
	if dated := r.datedStatus(); layout == LayoutTimeStatus && dated == nil {
		optional = slices.DeleteFunc(optional, func(role Role) bool { return role == RoleFailureDate || role == RoleEndDate })
	}
	for _, c := range r.columns {
		if !slices.Contains(needed, c.role) && !slices.Contains(optional, c.role) {
			c.role = RoleIgnore
		}
	}
	return nil
}

func (r *reader) lifeLayout() Layout {
	switch {
	case r.has(RoleFailureAge) || r.has(RoleSuspensionAge):
		return LayoutTwoColumns
	case (r.has(RoleFailedCount) || r.has(RoleSuspendedCount)) && (r.has(RoleTime) || r.has(RoleEnd)) && !r.has(RoleStatus):
		return LayoutCounts
	case r.has(RoleEnd):
		return LayoutIntervals
	case !r.has(RoleTime):
		return LayoutDates
	case r.has(RoleRemoved):
		return LayoutProgressive
	case r.has(RoleStatus) || r.datedStatus() != nil:
		return LayoutTimeStatus
	}
	return LayoutTimes
}

// datedStatus returns the column of dates whose blanks mark the units that
// still run, where another column has the age and none the status.
func (r *reader) datedStatus() *column {
	for _, c := range r.all(RoleFailureDate, RoleEndDate) {
		if !r.has(RoleStatus) && (c.blank > 0 || c.fixed) && r.options.Layout != LayoutTimes {
			return c
		}
	}
	return nil
}
