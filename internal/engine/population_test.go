package engine_test

import (
	"fmt"
	"testing"

	"relkit/internal/base/check"
	"relkit/internal/engine"
	"relkit/internal/page/pagetest"
)

func TestUnitsKeepTheirAgesBeyondTheRecord(t *testing.T) {
	s := pagetest.Pasted(t, "Hours,Status\n40,F\n70,F\n90,S\n100,S\n130,F\n250,S\n")
	s.Reading.RecordedUntil = 100
	u, err := engine.New().Population(t.Context(), s)
	check.NoError(t, err)
	if got := fmt.Sprint(u.InService()); got != "[{90 1} {100 1} {250 1}]" {
		t.Errorf("the running units are %s", got)
	}
}

func TestGoingRoundManyGroupsRepeatsNoWork(t *testing.T) {
	const groups = 12
	csv := "Hours,Status,Group\n"
	for row := range 5 * groups {
		csv += fmt.Sprintf("%d,F,g%d\n", 100+7*row, row%groups)
	}
	s, e, first := pagetest.Pasted(t, csv), engine.New(), map[int]*engine.Model{}
	for turn := range 2 * groups {
		s.Settings.Model.Group = fmt.Sprint("g", turn%groups)
		m, err := e.Model(t.Context(), s)
		check.NoError(t, err)
		if turn < groups {
			first[turn] = m
		} else if m != first[turn%groups] || m.Population.Sample.Units() != 5 {
			t.Errorf("group %d was fitted again, or to %d units", turn%groups, m.Population.Sample.Units())
		}
	}
}
