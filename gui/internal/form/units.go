package form

import (
	"cmp"
	"slices"
	"strings"

	"relkit/analysis/life"
	"relkit/gui/internal/ui"
	"relkit/gui/internal/workspace"
	"relkit/internal/study"
	"relkit/internal/view"
)

func ageUnit(ws *workspace.Workspace) life.Unit {
	if ws.Study().Book != nil && ws.Facts.Data != nil {
		return ws.Facts.Data.Unit
	}
	return ws.Study().Reading.Unit
}

// UnitOf returns what stands beside an entry for a quantity.
func UnitOf(ws *workspace.Workspace, q study.Quantity) string {
	switch q {
	case study.Age:
		return view.AgeFormat(ageUnit(ws)).Unit
	case study.Money:
		return cmp.Or(ws.Study().Settings.Currency, "$")
	case study.Share:
		return "%"
	default:
		return ""
	}
}

// Unit returns the picker of the unit of age.
func Unit(ws *workspace.Workspace) Input {
	picked := func(value string) { ws.Change(func(s *study.Study) { s.Reading.Unit = life.Unit(value) }) }
	return Choice("Unit of age", picked, func(picker *ui.Picker) {
		units := []life.Unit{life.Second, life.Minute, life.Hour, life.Day, life.Week, life.Month, life.Quarter, life.Year,
			life.Cycle, life.Kilometre, life.Mile}
		present := ageUnit(ws)
		if present != "" && !slices.Contains(units, present) {
			units = append(units, present)
		}
		choices := []ui.Option{{Label: "Automatic"}}
		for _, u := range units {
			choices = append(choices, ui.Option{Value: string(u), Label: u.Plural()})
		}
		picker.SetWithCaption(choices, string(present), cmp.Or(present.Plural(), "Not stated"))
	})
}

// CurrencySymbol trims typed text to the length of a symbol.
func CurrencySymbol(text string) string {
	const longest = 6
	runes := []rune(strings.TrimSpace(text))
	return string(runes[:min(len(runes), longest)])
}

// Currency returns the entry of the study's currency.
func Currency(ws *workspace.Workspace) Input {
	entry := ui.NewEntry("$")
	entry.OnChanged = func(text string) {
		ws.ChangeByTyping("Currency", func(s *study.Study) { s.Settings.Currency = CurrencySymbol(text) })
	}
	return Text("Currency", entry, func() string { return ws.Study().Settings.Currency })
}
