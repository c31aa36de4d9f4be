package study

import (
	"context"

	"relkit/assets"
	"relkit/importers"
)

// OpenExample starts a study from a built-in example, whose cells are in package assets, with
// inputs that suit it.
func OpenExample(ctx context.Context, name string) (Study, error) {
	example, data, err := assets.FindExample(name)
	if err != nil {
		return Study{}, err
	}
	s, err := Decode(ctx, example.Name+".csv", data, nil)
	if err != nil {
		return Study{}, err
	}
	if sales := example.Sales(); sales != nil {
		book, err := importers.Decode(ctx, sales, importers.OpenOptions{})
		if err != nil {
			return Study{}, err
		}
		s.Book = importers.NewBook(s.Book.Sheets()[0].WithName("Claims"), book.Sheets()[0].WithName("Sales"))
	}
	if parts := example.Parts(); parts != nil {
		book, err := importers.Decode(ctx, parts, importers.OpenOptions{})
		if err == nil {
			err = PartsTable.File(&s.Settings, book)
		}
		if err != nil {
			return Study{}, err
		}
	}
	s.suitExample(example.Name)
	return s, nil
}

func (s *Study) suitExample(name string) {
	set := &s.Settings
	switch name {
	case "mine":
		set.Replace.Policy, set.Spares.Horizon, set.Warranty.Periods = "age", new(6000.0), []float64{2000}
		set.Uncertainty.Resamples = new(500)
	case "pumps":
		set.Warranty = WarrantySettings{Periods: []float64{1500}, UnitCost: new(800.0), ClaimCost: new(450.0), Price: new(1400.0),
			Units: new(500)}
		set.Replace = ReplaceSettings{PlannedCost: new(1000.0), FailureCost: new(5000.0)}
		set.Spares = SparesSettings{Horizon: new(4000.0), Fleet: new(120)}
	case "windshield":
		set.Warranty = WarrantySettings{Periods: []float64{2}, UnitCost: new(9000.0), ClaimCost: new(5400.0), Price: new(18000.0),
			Units: new(200)}
		set.Replace = ReplaceSettings{PlannedCost: new(9000.0), FailureCost: new(40000.0)}
		set.Spares = SparesSettings{Horizon: new(5.0), Fleet: new(80)}
	case "nevada":
		set.Warranty = WarrantySettings{Periods: []float64{24}, UnitCost: new(140.0), ClaimCost: new(85.0), Price: new(320.0)}
		set.Forecast.Warranty = new(24.0)
	case "claims":
		set.Warranty = WarrantySettings{Periods: []float64{36}, Policy: "minimal-repair", UnitCost: new(5200.0), Price: new(8900.0)}
		set.Forecast.Warranty, set.Claims.DistanceLimit, s.Reading.AsOf = new(36.0), new(40_000.0), "2025-06-30"
	case "device":
		set.Spares = SparesSettings{Horizon: new(48.0), Fleet: new(200), SpareCost: new(350.0)}
	case "aarset-progressive":
		set.Replace = ReplaceSettings{PlannedCost: new(100.0), FailureCost: new(500.0)}
		set.Model.Dist, set.Warranty.UnitCost, set.Plan.At = "modified-weibull", new(100.0), []float64{50}
	case "aarset":
		set.Replace = ReplaceSettings{PlannedCost: new(100.0), FailureCost: new(500.0)}
	case "work-orders":
		s.Reading = s.Reading.WithCode("PR", importers.MeansSuspension)
		set.Replace = ReplaceSettings{PlannedCost: new(900.0), FailureCost: new(6000.0)}
		set.Spares = SparesSettings{Horizon: new(365.0), Fleet: new(24)}
	case "valve-seats":
		s.Reading.ZeroAges = importers.ZeroAgesDrop
	case "depot-ages":
		s.Reading.Snapshot, set.Snapshot.Kind = true, "backward"
	}
}
