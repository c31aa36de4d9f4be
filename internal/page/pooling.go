package page

import (
	"context"

	"relkit/importers"
	"relkit/internal/base/prose"
	"relkit/internal/engine"
	"relkit/internal/study"
	"relkit/internal/view"
)

// PartsName is that of the page that takes the parts one by one.
const PartsName = "parts"

// OwnModels stands for the life model of a page that takes every part.
const OwnModels = "Each part's own life model"

// poolingLevel is the significance level at which groups are said to differ.
const poolingLevel = 0.02

// sayWhichParts names the open part, and warns of a decision that takes one life for parts or groups that differ.
func (p *Page) sayWhichParts(ctx context.Context, e *engine.Engine, s study.Study, v *view.View) {
	if p.Section != Decisions || p.OfAllParts {
		return
	}
	if row := s.Settings.OpenPart(); row != nil {
		v.Notef("The costs, the positions and the lead time are those of %q in the table of parts, where it has them.", row.Name)
	}
	m, err := e.Model(ctx, s)
	if err != nil || m.Population == nil || m.Given {
		return
	}
	all, warning := m.Population, ""
	byClaims := p.FitsClaimsByPart && all.Claims != nil
	if chance, err := all.GroupsDiffer(ctx); err == nil && chance < poolingLevel {
		warning = "The " + prose.Plural(len(all.Groups), all.NounOf(importers.RoleGroup)) + " have different lives (" + view.Chance(chance) +
			"), and this answer takes one life for them all, so it may suit none."
	} else if all.HasModes() && all.NounOf(importers.RoleMode) == "part" && !byClaims {
		warning = "The failures are those of " + prose.Plural(len(all.Modes), "part") +
			", and this answer takes one life and one cost for them all."
	}
	if warning != "" {
		v.Warnings = append([]string{warning + " The Parts page (relkit parts) takes them one by one."}, v.Warnings...)
		v.Actions = append(v.Actions, view.GoTo(PartsName, "Take them one by one"))
	}
}
