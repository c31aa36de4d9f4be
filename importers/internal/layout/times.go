package layout

import (
	"relkit/importers/internal/detect"
	"relkit/importers/internal/role"
	"relkit/importers/internal/words"
)

// times holds ages alone, and takes any table of units that no other layout does.
var times = Spec{detect.Shape{
	Name: "times", Label: "Ages alone", AgesAlone: true,
	Needed: []role.Role{role.Time}, Optional: lifeRoles(),
	Matches: func(*detect.Draft) (bool, error) { return true, nil },
	Adapt:   (*detect.Draft).AdaptToOneAge,
}, withLives(readTimes)}

func readTimes(l *lifeReader) error {
	l.blankModeRuns = true
	err := l.readAges(l.ageRow)
	unstated := l.rest == words.Unknown && l.Sheet.Added == nil
	if err == nil && unstated && !l.ShowsSuspensions() && !l.modeIsStatus {
		l.Note("There is no status column, so each age was read as a failure, unless it ends in +.")
	}
	return err
}
