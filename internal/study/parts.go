package study

import (
	"cmp"
	"math"
	"slices"

	"relkit/analysis/life"
	"relkit/importers"
	"relkit/internal/base/numeric"
)

// PartsSettings are the inputs of the plan for many parts.
type PartsSettings struct {
	Table []Part `json:"table,omitempty"`
	// Unread lists the headers of the table's file that are not known.
	Unread    []string `json:"unread,omitempty"`
	Split     string   `json:"split,omitempty"`
	OwnShapes bool     `json:"own_shapes,omitempty"`
	Budget    *float64 `json:"budget,omitempty"`
}

// Part holds the inputs that one part has of its own. They take the place of the study's while the
// part is open, which is when it is the chosen group or failure mode.
type Part struct {
	Name string `json:"name"`
	// Place is that of its name in a file, and empty if it came from none.
	Place       string   `json:"place,omitempty"`
	Cost        *float64 `json:"cost,omitempty"`
	ClaimCost   *float64 `json:"claim_cost,omitempty"`
	PlannedCost *float64 `json:"planned_cost,omitempty"`
	FailureCost *float64 `json:"failure_cost,omitempty"`
	Fleet       *float64 `json:"fleet,omitempty"`
	LeadTime    *float64 `json:"lead_time,omitempty"`
	AgeInterval *float64 `json:"age_interval,omitempty"`
	// These are empty for the unit of the ages.
	LeadTimeUnit    life.Unit `json:"lead_time_unit,omitempty"`
	AgeIntervalUnit life.Unit `json:"age_interval_unit,omitempty"`
	LifeUnit        life.Unit `json:"life_unit,omitempty"`
	// Dist is empty unless the part has a life model of its own.
	Dist  string      `json:"dist,omitempty"`
	Fixed []Parameter `json:"fixed,omitempty"`
}

// PartInput leads to one of a part's numbers. Its Unit is nil unless it is an age.
type PartInput struct {
	Value **float64
	Unit  *life.Unit
}

// pending reports a number that has yet to be turned into the unit of the ages.
func (in PartInput) pending() bool { return in.Unit != nil && *in.Unit != "" }

// The fields of the parts that the engine reads.
var (
	PartsTable = &Field{Flag: "parts", Label: "Table of parts",
		Help: "`TABLE` with a row for each part: part, and any of cost, fleet, lead_time, planned_cost and failure_cost",
		File: func(s *Settings, book *importers.Book) error {
			table, err := importers.ReadParts(book)
			if err == nil {
				s.Parts.Table, s.Parts.Unread = numeric.Map(table.Parts, partOf), table.Unread
				s.Currency = cmp.Or(s.Currency, table.Currency)
			}
			return err
		}}
	Split = OneOf(&Field{Flag: "split", Label: "A part is", Advanced: true, Automatic: true,
		Help: "what the parts are, in data that have both (default: the column that is called parts, else the groups)",
		Text: func(s *Settings) *string { return &s.Parts.Split }},
		Means("group", "A group", Group), Means("mode", "A failure mode", Mode))
	OwnShapes = &Field{Flag: "own-shapes", Label: "Borrow no shapes", Advanced: true,
		Help:   "fit a part with few failures to its own data alone",
		Switch: func(s *Settings) *bool { return &s.Parts.OwnShapes }}
)

func partOf(row importers.Part) Part {
	p := Part{Name: row.Name, Place: row.Place, Cost: row.Cost, ClaimCost: row.ClaimCost, PlannedCost: row.PlannedCost,
		FailureCost: row.FailureCost, Fleet: row.Fleet, LeadTimeUnit: row.LeadTime.Unit, AgeIntervalUnit: row.AgeInterval.Unit,
		LifeUnit: row.LifeUnit}
	if row.LeadTime.Value > 0 {
		p.LeadTime = &row.LeadTime.Value
	}
	if row.AgeInterval.Value > 0 {
		p.AgeInterval = &row.AgeInterval.Value
	}
	for i, value := range row.Parameters {
		p.Dist = row.Family.Name
		if !math.IsNaN(value) {
			p.Fixed = append(p.Fixed, Parameter{row.Family.Parameters[i].Name, value})
		}
	}
	return p
}

// SameName reports two spellings of one part.
func SameName(a, b string) bool { return a == b || importers.PartKey(a) == importers.PartKey(b) }

func (p PartsSettings) index(name string) int {
	if name == "" || len(p.Table) == 0 {
		return -1
	}
	if i := slices.IndexFunc(p.Table, func(row Part) bool { return row.Name == name }); i >= 0 {
		return i
	}
	key := importers.PartKey(name)
	return slices.IndexFunc(p.Table, func(row Part) bool { return importers.PartKey(row.Name) == key })
}

// Row returns a copy of a part's row, which may have only its name.
func (p PartsSettings) Row(name string) Part {
	if i := p.index(name); i >= 0 {
		return p.Table[i]
	}
	return Part{Name: name}
}

// Put replaces a part's row, or adds it.
func (p *PartsSettings) Put(row Part) {
	p.Table = slices.Clone(p.Table)
	if i := p.index(row.Name); i >= 0 {
		p.Table[i] = row
	} else {
		p.Table = append(p.Table, row)
	}
}

// OpenPart returns a copy of the open part's row, or nil.
func (s Settings) OpenPart() *Part {
	for _, name := range [...]string{s.Model.Group, s.Model.Mode} {
		if i := s.Parts.index(name); i >= 0 {
			return new(s.Parts.Table[i])
		}
	}
	return nil
}

// Open opens a part, which is a value of Group or of Mode.
func (s *Settings) Open(by *Field, name string) {
	s.Parts.Put(s.Parts.Row(name))
	*by.Text(s) = name
}

// ClosePart leaves no part open.
func (s *Settings) ClosePart() {
	for _, chosen := range []*string{&s.Model.Group, &s.Model.Mode} {
		if s.Parts.index(*chosen) >= 0 {
			*chosen = ""
		}
	}
}

// Shared returns the settings without the parts' own.
func (s Settings) Shared() Settings {
	s.Parts.Table = nil
	return s
}

// LifeUnit returns the first unit that the table names for a life. It is that of the ages if nothing else says so.
func (p PartsSettings) LifeUnit() life.Unit {
	return cmp.Or(numeric.Map(p.Table, func(row Part) life.Unit { return row.LifeUnit })...)
}

// AsOpenPart gives the settings the open part's own life model, and turns its times into the unit of the ages.
func (s Settings) AsOpenPart(unit life.Unit) (Settings, error) {
	row := s.OpenPart()
	if row == nil {
		return s, nil
	}
	if err := row.convert(unit); err != nil {
		return s, err
	}
	s.Parts.Put(*row)
	if row.Dist != "" {
		s.Model.Dist, s.Model.Fixed, s.Model.ShapeRange = row.Dist, row.Fixed, nil
	}
	return s, nil
}

func (p *Part) convert(to life.Unit) error {
	for _, from := range []life.Unit{p.LeadTimeUnit, p.AgeIntervalUnit, p.LifeUnit} {
		switch _, ok := from.In(to); {
		case from == "" || ok:
		case to == "":
			return PartsTable.Errorf("gives a time of %q in %s, but the ages have no unit: name theirs (--unit)", p.Name, from.Plural())
		default:
			return PartsTable.Errorf("gives a time of %q in %s, but the ages are in %s: give it in those", p.Name, from.Plural(), to.Plural())
		}
	}
	for _, in := range []PartInput{{&p.LeadTime, &p.LeadTimeUnit}, {&p.AgeInterval, &p.AgeIntervalUnit}} {
		if in.pending() && *in.Value != nil {
			factor, _ := in.Unit.In(to)
			*in.Value, *in.Unit = new(**in.Value*factor), ""
		}
	}
	if p.LifeUnit != "" {
		factor, _ := p.LifeUnit.In(to)
		p.Fixed, p.LifeUnit = numeric.Map(p.Fixed, func(x Parameter) Parameter { return x.stretched(factor) }), ""
	}
	return nil
}

// stretched serves the parameters that a table of parts can give.
func (p Parameter) stretched(factor float64) Parameter {
	switch p.Name {
	case "scale", "mean":
		p.Value *= factor
	case "mu":
		p.Value += math.Log(factor)
	}
	return p
}

// ofOpenPart returns false unless the open part has a value of its own, and no value until that is in the unit of the ages.
func (f *Field) ofOpenPart(s Settings) (values []float64, own bool) {
	if f.OfPart == nil {
		return nil, false
	}
	row := s.OpenPart()
	if row == nil {
		return nil, false
	}
	in := f.OfPart(row)
	if *in.Value == nil || in.pending() {
		return nil, *in.Value != nil
	}
	return []float64{**in.Value}, true
}

// SetOfPart is SetNumbers for one part's own value, whether it is open or not.
func (f *Field) SetOfPart(s *Settings, name string, values ...float64) error {
	if err := f.SetNumbers(&Settings{}, values...); err != nil {
		return err
	}
	row := s.Parts.Row(name)
	in := f.OfPart(&row)
	*in.Value = nil
	if len(values) > 0 {
		*in.Value = new(values[0])
	}
	if in.Unit != nil {
		*in.Unit = ""
	}
	s.Parts.Put(row)
	return nil
}

// MergeParts takes from some cells whatever inputs they hold, and keeps the others.
func (s *Settings) MergeParts(book *importers.Book) error {
	table, err := importers.ReadParts(book)
	if err != nil {
		return err
	}
	s.Parts.Unread, s.Currency = table.Unread, cmp.Or(s.Currency, table.Currency)
	for _, read := range table.Parts {
		row := partOf(read)
		row.keepFrom(s.Parts.Row(row.Name))
		s.Parts.Put(row)
	}
	return nil
}

func (p *Part) keepFrom(old Part) {
	p.Cost, p.ClaimCost, p.Fleet = cmp.Or(p.Cost, old.Cost), cmp.Or(p.ClaimCost, old.ClaimCost), cmp.Or(p.Fleet, old.Fleet)
	p.PlannedCost, p.FailureCost = cmp.Or(p.PlannedCost, old.PlannedCost), cmp.Or(p.FailureCost, old.FailureCost)
	if p.LeadTime == nil {
		p.LeadTime, p.LeadTimeUnit = old.LeadTime, old.LeadTimeUnit
	}
	if p.AgeInterval == nil {
		p.AgeInterval, p.AgeIntervalUnit = old.AgeInterval, old.AgeIntervalUnit
	}
	if p.Dist == "" {
		p.Dist, p.Fixed, p.LifeUnit = old.Dist, old.Fixed, old.LifeUnit
	}
}
