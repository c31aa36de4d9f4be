package parts

import (
	"cmp"
	"context"
	"encoding/json"
	"slices"

	"relkit/analysis/claims"
	"relkit/analysis/life"
	"relkit/importers"
	"relkit/internal/base/numeric"
	"relkit/internal/base/parallel"
	"relkit/internal/engine"
	"relkit/internal/page/spares"
	"relkit/internal/page/warranty"
	"relkit/internal/study"
	"relkit/internal/view"
)

// Result is the plan for all parts.
type Result struct {
	// split and data are nil without parts in the data, and by is then study.Group.
	split *engine.Split
	data  *importers.Data
	by    *study.Field
	unit  life.Unit

	inputs          study.Inputs
	formats         view.Formats
	uncertainty     study.Uncertainty
	horizon, period float64
	units           int
	// paysListedCosts says that the warranty's policy was chosen to suit the costs in a list of claims.
	paysListedCosts bool
	rows            []*row
	// stale names the parts of the table that have no row.
	stale []string
	totals
}

// mostDraws is the number of draws, over all parts, that they get unless more are asked for.
const mostDraws, fewestDraws = 40_000, 200

func compute(ctx context.Context, e *engine.Engine, s study.Study) (_ *Result, err error) {
	r := &Result{by: study.Group, unit: cmp.Or(s.Reading.Unit, s.Settings.Parts.LifeUnit())}
	if err := cmp.Or(engine.CheckFamily(s.Settings), r.read(ctx, e, s)); err != nil {
		return nil, err
	}
	entries, err := r.list(ctx, e, s.Settings)
	if err != nil {
		return nil, err
	}
	shared, err := r.readShared(ctx, e, s.Settings, entries)
	if err != nil {
		return nil, err
	}
	sharedKey, err := json.Marshal(shared)
	if err != nil {
		return nil, err
	}
	r.rows = make([]*row, len(entries))
	err = parallel.Each(ctx, len(entries), e.Progress, func(i int) (err error) {
		r.rows[i], err = r.rowOf(ctx, e.WithProgress(nil), entries[i], shared, string(sharedKey))
		return err
	})
	if err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(r.rows, (*row).hasLife) {
		return nil, r.rows[0].err
	}
	return r, r.addUp(ctx)
}

func (r *Result) read(ctx context.Context, e *engine.Engine, s study.Study) (err error) {
	if s.Book == nil {
		return nil
	}
	if r.data, err = e.AllData(ctx, s); err != nil {
		return err
	}
	r.unit = r.data.Unit
	if r.split, err = e.Split(ctx, s); r.split != nil {
		r.by = r.split.By
	}
	return err
}

// entry is a part with its row of inputs.
type entry struct {
	engine.Part
	own study.Part
}

// list returns the parts in the order of the table's file, and then the others of the data.
func (r *Result) list(ctx context.Context, e *engine.Engine, s study.Settings) (entries []entry, _ error) {
	var inData []engine.Part
	if r.split != nil {
		inData = r.split.Parts
	}
	indexOf, listed := map[string]int{}, make([]entry, len(inData))
	for i, part := range inData {
		indexOf[importers.PartKey(part.Name)], listed[i] = i, entry{part, study.Part{Name: part.Name}}
	}
	for n, own := range s.Parts.Table {
		switch i, found := indexOf[importers.PartKey(own.Name)]; {
		case found && own.Place == "":
			listed[i].own = own
		case found:
			entries, listed[i] = append(entries, entry{inData[i], own}), entry{}
		case own.Dist != "" || r.data == nil && s.Model.Dist != "":
			part, err := e.TypedPart(ctx, own.Name, engine.MostGroups+1+n)
			if err != nil {
				return nil, err
			}
			entries = append(entries, entry{part, own})
		case own.Place == "" || r.split != nil && engine.HasPart(r.data, own.Name):
			r.stale = append(r.stale, own.Name)
		default:
			return nil, r.refuse(own)
		}
	}
	entries = append(entries, slices.DeleteFunc(listed, func(x entry) bool { return x.Name == "" })...)
	if len(entries) == 0 {
		return nil, &study.NeedError{Example: "mine", Need: "a plan by part needs data with a column of parts, groups or failure modes, " +
			"or a table of parts with their lives: name the column with --by, or the table with --parts"}
	}
	return entries, nil
}

func (r *Result) refuse(own study.Part) error {
	remedy := "there are no data: give it a life under dist, shape and scale"
	switch {
	case r.split != nil:
		remedy = "the data have no such part: correct the name, or give it a life under dist, shape and scale"
	case r.data != nil:
		remedy = "the data have no column of parts: name that with --by, or give the part a life under dist, shape and scale"
	}
	return study.PartsTable.Errorf("names %q in %s, but %s", own.Name, own.Place, remedy)
}

// readShared returns the settings that all parts share, with one horizon, one period and one number of draws.
func (r *Result) readShared(ctx context.Context, e *engine.Engine, s study.Settings, entries []entry) (study.Settings, error) {
	s = s.Shared()
	s.Currency, *r.by.Text(&s) = engine.CurrencyOf(s, r.data), ""
	if s.Model.Dist == study.CompetingRisks && r.by == study.Mode {
		s.Model.Choose("")
	}
	listsCosts := r.data != nil && r.data.Ledger != nil && claims.MeanCost(r.data.Ledger.Claims) > 0
	if listsCosts && !warranty.Policy.IsSet(s) && !warranty.UnitCost.IsSet(s) {
		s.Warranty.Policy, r.paysListedCosts = "repair", true
	}
	r.inputs, r.formats = study.Inputs{Settings: s}, view.FormatsOf(r.unit, s.Currency)
	horizon, period, err := r.usualTimes(ctx, e, s, entries)
	in := &r.inputs
	r.horizon, r.period, r.units = in.NumberOr(spares.Horizon, horizon), in.NumberOr(warranty.Period, period), int(in.Number(warranty.Units))
	in.Number(spares.Service)
	in.Optional(Budget)
	draws := in.NumberOr(study.Resamples, min(study.Resamples.Default, float64(max(mostDraws/len(entries), fewestDraws))))
	r.uncertainty = study.Uncertainty{Confidence: in.Number(study.Confidence), Draws: int(draws), Seed: uint64(in.Number(study.Seed))}
	s.Spares.Horizon, s.Warranty.Periods, s.Uncertainty.Resamples = new(r.horizon), []float64{r.period}, new(int(draws))
	s.Parts.Budget = nil // No row depends on it.
	return s, err
}

// usualTimes returns the middle ones of those that suit each part. The horizon is a year if that is near.
func (r *Result) usualTimes(ctx context.Context, e *engine.Engine, shared study.Settings, entries []entry,
) (horizon, period float64, _ error) {
	shared.Uncertainty.Resamples = new(0)
	models := make([]*engine.Model, len(entries))
	err := parallel.Each(ctx, len(entries), nil, func(i int) error {
		s, err := r.settingsOf(entries[i], shared)
		if err == nil {
			m, _ := e.PartModel(ctx, s, r.unit, r.split, entries[i].Part) // Its row reports the error.
			models[i] = m.Model
		}
		return err
	})
	models = slices.DeleteFunc(models, func(m *engine.Model) bool { return m == nil })
	if len(models) == 0 {
		return 1, 1, err
	}
	middle := func(of func(*engine.Model) float64) float64 {
		return slices.Sorted(slices.Values(numeric.Map(models, of)))[(len(models)-1)/2]
	}
	horizon = middle(spares.UsualHorizon)
	if year, timed := r.unit.PerYear(); timed && year <= 365 && year > horizon/10 && year < 10*horizon {
		horizon = numeric.Significant(year, 3)
	}
	return horizon, middle(warranty.CustomaryPeriod), err
}

// settingsOf returns those with which the other pages analyse a part alone.
func (r *Result) settingsOf(x entry, shared study.Settings) (study.Settings, error) {
	shared.Parts.Table, *r.by.Text(&shared) = []study.Part{x.own}, x.own.Name
	for _, f := range ownFields {
		if err := f.Validate(shared); err != nil {
			return shared, study.PartsTable.Errorf("cannot be used for %q: %v", x.Name, err)
		}
	}
	return shared.AsOpenPart(r.unit)
}
