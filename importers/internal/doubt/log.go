package doubt

import (
	"cmp"
	"slices"

	"relkit/importers/internal/cell"
	"relkit/importers/internal/detect"
	"relkit/importers/internal/role"
	"relkit/importers/internal/schema"
	"relkit/importers/internal/table"
	"relkit/importers/internal/words"
	"relkit/internal/base/numeric"
	"relkit/internal/base/prose"
)

// The checks of an event log.

func (r *Reading) unstatedEvents() *finding {
	if r.CodeColumn() != nil || len(r.Options.Codes) > 0 || r.Options.FailureCode != "" || r.Has(role.LaterFailure) {
		return nil
	}
	kinds := r.unused(r.Columns, func(c *table.Column) bool { return detect.EventRank(c) >= detect.EventPossible })
	unknown := r.unused(r.Columns, func(c *table.Column) bool {
		return r.holdsCodes(c, 8) && (unknownHeader(c) || c.Header.Has(words.Group|words.State)) && !slices.Contains(kinds, c)
	})
	clock := cmp.Or(r.All(role.EventDate, role.Time)...)
	ofFailures := clock.Header.Has(words.Failure|words.Return) || r.Has(role.Mode) || words.ReadHeader(r.Sheet.Name).Has(words.Failure)
	// A meter's readings alone have always been failures.
	if kinds == nil && (ofFailures || unknown == nil && !detect.IsDate(clock)) {
		return nil
	}
	return &finding{text: "No column is read as the kind of event, so each row counts as a failure. Is every row one?",
		keep: "yes, every row is a failure", rivals: r.each(append(kinds, unknown...), role.Event, "no, %s tells the failures")}
}

// plannedWork finds codes such as PM, which may stand for a new part or only for grease.
func (r *Reading) plannedWork() *finding {
	c := r.CodeColumn()
	if c == nil || r.Fixed(c) && r.Options.Roles != nil || r.Rest(true) != words.Unknown {
		return nil
	}
	planned := slices.DeleteFunc(slices.Clone(c.Codes.Written), func(text string) bool {
		stated := slices.ContainsFunc(r.Options.Codes, func(code schema.Code) bool { return table.Code(code.Value) == table.Code(text) })
		return stated || words.ReadStatus(text) != words.Planned || words.SaysRenewal(text)
	})
	if len(planned) == 0 {
		return nil
	}
	return &finding{text: "Each " + prose.Alternatives(prose.Quoted(planned)) + " under " + c.Label() +
		" was taken to make the asset as good as new. Does it?",
		keep: "yes, it is a planned replacement", rivals: []schema.Choice{schema.Propose("no, it renews nothing",
			numeric.Map(planned, func(text string) schema.Setting { return schema.SetCode(text, schema.Inspection) })...)}}
}

func (r *Reading) cancelledJobs() *finding {
	isVoid := func(text string) bool { return words.Hint(text) == words.Skipped }
	c := cmp.Or(r.unused(r.Columns, func(c *table.Column) bool {
		chosen := slices.ContainsFunc(r.Options.Where, func(w schema.Condition) bool { return w.Column == r.NameOf(c) })
		return !chosen && !c.Numeric() && c.Distinct() <= cell.MostCodes && slices.ContainsFunc(c.Codes.Written, isVoid)
	})...)
	if c == nil {
		return nil
	}
	kept := slices.DeleteFunc(r.AllCodes(c, cell.MostCodes).Written, isVoid)
	return &finding{text: "Under " + c.Label() + ", some jobs seem to have been cancelled, and were counted like the others.", keep: "count them",
		needsRival: true, rivals: []schema.Choice{schema.Propose("leave them out",
			numeric.Map(kept, func(text string) schema.Setting {
				return schema.Setting{Flag: "where", Value: r.NameOf(c) + "=" + text}
			})...)}}
}

func (r *Reading) uncertainAsset() *finding {
	asset := r.One(role.Asset)
	if r.Fixed(asset) || r.Options.Name(role.Asset) != "" {
		return nil
	}
	least, text := 1, "No column is read as the asset, so all rows share one clock. Are they of one asset?"
	if asset != nil {
		least, text = min(detect.AssetRank(asset)-1, detect.AssetCertain), "Each "+asset.Label()+" has its own clock. Is that the asset?"
	}
	others := r.unused(r.Assets(), func(c *table.Column) bool {
		// A second name for the same assets changes nothing.
		same := asset != nil && r.Changes(r.Follow(asset, nil), c) == 0 && r.Changes(r.Follow(c, nil), asset) == 0
		return c.Distinct() > 1 && detect.AssetRank(c) >= least && !same
	})
	if others == nil {
		return nil
	}
	return &finding{text: text, keep: "yes", rivals: r.each(others, role.Asset, "no, %s is the asset"), needsRival: true}
}

func (r *Reading) uncertainPart() *finding {
	part, event := r.One(role.Part), r.CodeColumn()
	if part != nil {
		if r.Fixed(part) || event != nil && event.Said(words.Installed) > 0 {
			return nil
		}
		return &finding{text: "Each " + part.Label() + " has its own clock. Is only that part renewed, or the whole asset?", keep: "only that part",
			rivals: []schema.Choice{schema.Propose("the whole asset: it only says how the asset failed", r.SetRole(part, role.Mode))}}
	}
	parts := slices.DeleteFunc(r.Parts(), func(c *table.Column) bool {
		said := words.Says(c.Name, words.Part|words.Machine) || c.Header.Concepts == words.Failure
		return !said && (!unknownHeader(c) || c.Distinct() < 3 || detect.EventRank(c) > 0)
	})
	if len(parts) == 0 || r.Options.Name(role.Part) != "" {
		return nil
	}
	return &finding{text: "Each failure was taken to renew the whole asset. Does " +
		prose.Alternatives(numeric.Map(first(parts, 4), (*table.Column).Label)) + " name the one part that was renewed?",
		keep: "no, an asset has one clock", rivals: r.each(parts, role.Part, "yes, each %s has its own clock"), needsRival: true}
}

// ageInLog finds numbers that may measure the age better than the dates do.
func (r *Reading) ageInLog() *finding {
	asset, date := r.One(role.Asset), r.guessed(role.EventDate)
	if date == nil || r.Has(role.Time) || r.Options.Layout != "" {
		return nil
	}
	f := &finding{keep: "yes, by the dates", needsRival: true}
	for _, c := range r.otherQuantities(detect.RankUnnamed) {
		uncertain := asset == nil || detect.AssetRank(asset) < detect.AssetCertain
		switch {
		case r.Accumulates(asset, date, c) && !r.Accumulates(nil, date, c):
			f.rivals = append(f.rivals, inLayout("event-log", "no, by the meter "+c.Label(), r.give(c, role.Time)))
		case uncertain || r.FollowsGaps(asset, date, c) || detect.AgeRank(c) >= detect.RankTime && !r.IsBrief(asset, date, c):
			f.rivals = append(f.rivals, inLayout("times", "no, each row is a life of length "+c.Label(), r.give(c, role.Time)))
		}
	}
	if f.rivals == nil {
		return nil
	}
	f.text, f.rivals = "A life runs from one "+date.Label()+" of an asset to its next. Is that how the age is measured?", first(f.rivals, 4)
	return f
}
