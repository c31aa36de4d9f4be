package study

import (
	"context"
	"errors"
	"slices"

	"relkit/importers"
)

var (
	dataStage        = stage{"data", 4}
	warrantyEndStage = stage{"warranty end", 4}
)

func needData(purpose string) error {
	return &NeedError{Need: purpose + " needs failure data: open a file, or paste cells", Example: "pumps"}
}

// Data returns the rows of the chosen group as read, which is all that an analysis
// sees of the book. With an *importers.Question or *importers.CellErrors it also
// returns what could be read.
func (e *Engine) Data(ctx context.Context, s Study) (*importers.Data, error) {
	data, err := e.read(ctx, s)
	warranty := s.Settings.Forecast.Warranty
	if err != nil || s.Reading.RecordedUntil > 0 || warranty == nil || ForecastWarranty.validate(s.Settings) != nil {
		return data, err
	}
	return remember(ctx, e, warrantyEndStage, keyOf(data, *warranty), func() (*importers.Data, error) {
		if !data.StopsAt(*warranty) {
			return data, nil
		}
		return e.readUntilWarranty(ctx, s)
	})
}

// AllData is Data for every group, to show how the book is read.
func (e *Engine) AllData(ctx context.Context, s Study) (*importers.Data, error) {
	s.Settings.Model.Group = ""
	return e.Data(ctx, s)
}

func (e *Engine) read(ctx context.Context, s Study) (*importers.Data, error) {
	if s.Book == nil {
		return nil, needData("this")
	}
	options, group := s.Reading, s.Settings.Model.Group
	options.Progress = e.progress
	return remember(ctx, e, dataStage, keyOf(s.Book, options, group), func() (*importers.Data, error) {
		return importers.ReadGroup(ctx, s.Book, options, group)
	})
}

// readUntilWarranty ends the record at the forecast's warranty. It leaves that out of
// the resolved options, so that a saved project goes on following its warranty.
func (e *Engine) readUntilWarranty(ctx context.Context, s Study) (*importers.Data, error) {
	s.Reading.RecordedUntil = *s.Settings.Forecast.Warranty
	read, err := e.read(ctx, s)
	if err != nil {
		return read, err
	}
	data := *read
	data.Resolved.RecordedUntil = 0
	data.Notes = append(slices.Clone(data.Notes), "The record was ended at the forecast's warranty, since few failures or none come after it. "+
		"That holds for every page; --recorded-until sets another age.")
	return &data, nil
}

// SetRecordedUntil sets the age after which failures are not on record, or unsets it
// when given none. Its error completes a sentence about the option.
func (s *Study) SetRecordedUntil(ages ...float64) error {
	until := 0.0
	for _, age := range ages {
		if problem := positive().problem(age); problem != "" {
			return errors.New(problem)
		}
		until = age
	}
	s.Reading.RecordedUntil = until
	return nil
}
