package layout

import (
	"relkit/importers/internal/detect"
	"relkit/importers/internal/role"
)

var progressive = Spec{detect.Shape{
	Name: "progressive", Label: "Progressive censoring", Priority: 20,
	Needed: []role.Role{role.Time, role.Removed}, Optional: lifeRoles(role.Status),
	Matches: func(d *detect.Draft) (bool, error) { return d.Has(role.Removed), nil },
	Adapt: func(d *detect.Draft) {
		d.AdaptToOneAge()
		if !d.Has(role.Removed) {
			d.Recast(role.Count, role.Removed)
		}
	},
}, withLives(func(l *lifeReader) error { return l.readAges(l.ageRow) })}
