package layout

import (
	"relkit/importers/internal/detect"
	"relkit/importers/internal/role"
)

var timeStatus = Spec{detect.Shape{
	Name: "time-status", Label: "Age and status", Priority: 10,
	Needed: []role.Role{role.Time}, Optional: lifeRoles(role.Status, role.FailureDate, role.EndDate),
	Matches: func(d *detect.Draft) (bool, error) { return d.Has(role.Status) || d.DatedStatus() != nil, nil },
	Adapt:   (*detect.Draft).AdaptToOneAge,
}, withLives(readTimeStatus)}

func readTimeStatus(l *lifeReader) error {
	l.dated = l.DatedStatus()
	err := l.readAges(l.ageRow)
	if err == nil && l.dated != nil {
		l.Note("A unit with no date under %s was read as still running.", l.dated.Label())
	}
	return err
}
