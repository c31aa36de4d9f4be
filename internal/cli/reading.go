package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"relkit/importers"
	"relkit/internal/study"
)

// declareReading declares the flags that say how a file is read.
func (in *inputs) declareReading(c *cobra.Command) {
	type s = study.Study
	var layouts []string
	for _, l := range importers.Layouts() {
		layouts = append(layouts, string(l))
	}
	plain(in, "sheet", "sheet to read, by `NAME` or by number", func(s *s) *string { return &s.Reading.Sheet })
	plain(in, "layout", "layout `NAME`: auto, "+strings.Join(layouts, ", "), func(s *s) *importers.Layout { return &s.Reading.Layout })
	in.text("header-row", "`ROW` of the header, or none", nil, func(_ context.Context, s *s, text string) (err error) {
		s.Reading.HeaderRow = importers.NoHeader
		if text != "none" {
			s.Reading.HeaderRow, err = rowNumber("header-row", text)
		}
		return err
	})
	plain(in, "time", "`COL` of the ages, by header, letter or number", func(s *s) *string { return &s.Reading.Time })
	plain(in, "status", "`COL` of the status, or none", func(s *s) *string { return &s.Reading.Status })
	plain(in, "count", "`COL` of the counts, or none", func(s *s) *string { return &s.Reading.Count })
	plain(in, "start-column", "`COL` in which intervals start", func(s *s) *string { return &s.Reading.Start })
	plain(in, "end-column", "`COL` in which intervals end", func(s *s) *string { return &s.Reading.End })
	plain(in, "entry", "`COL` of the ages at which observation began", func(s *s) *string { return &s.Reading.Entry })
	plain(in, "mode-column", "`COL` of the failure modes", func(s *s) *string { return &s.Reading.ModeColumn })
	plain(in, "by", "`COL` of the groups to compare", func(s *s) *string { return &s.Reading.By })
	plain(in, "failure-code", "status `VALUE` that means a failure; a list, or blank", func(s *s) *string { return &s.Reading.FailureCode })
	in.pairs("where", "keep the rows with `COL=VALUE`; repeatable", nil, func(s *s, column, value string) error {
		s.Reading.Where = append(slices.Clone(s.Reading.Where), importers.Condition{Column: column, Value: value})
		return nil
	})
	plain(in, "as-of", "`DATE` up to which units were observed (default: the latest in the file)", func(s *s) *string { return &s.Reading.AsOf })
	in.text("recorded-until", "`AGE` after which failures are not on record, as when claims stop with the warranty", nil, setRecordedUntil)
	plain(in, "date-order", "`ORDER` of dates: auto, dmy, mdy, ymd", func(s *s) *importers.DateOrder { return &s.Reading.DateOrder })
	plain(in, "decimal", "decimal `MARK`: auto, point, comma", func(s *s) *importers.Decimal { return &s.Reading.Decimal })
	in.text("unit", "`UNIT` of age: auto, hour, day, week, month, year, cycle, km or any word", nil, func(_ context.Context, s *s, text string) error {
		s.Reading.Unit = importers.ParseUnit(text)
		return nil
	})
	plain(in, "zero-ages", "`RULE` for failures at age 0: ask, drop, left-censor",
		func(s *s) *importers.ZeroAges { return &s.Reading.ZeroAges })
	plain(in, "nevada-ages", "`RULE` for the ages in a Nevada chart: interval, exact",
		func(s *s) *importers.NevadaAges { return &s.Reading.NevadaAges })
	in.text("sales", "`FILE` with the sales list that goes with a returns list", nil, addSales)
	in.text("skip-rows", "`LIST` of rows to leave out, as the spreadsheet numbers them", nil, skipRows)
	skip := in.flags.Bool("skip-bad-rows", false, "leave out rows that cannot be read, with a note")
	snapshot := in.flags.Bool("snapshot", false, "read the ages as recurrence times from a census of a fleet")
	in.setters = append(in.setters,
		setter{"skip-bad-rows", nil, func(_ context.Context, s *s) error { s.Reading.SkipBadRows = *skip; return nil }},
		setter{"snapshot", nil, func(_ context.Context, s *s) error { s.Reading.Snapshot = *snapshot; return nil }})

	complete(c, "layout", layouts...)
	complete(c, "date-order", "auto", "dmy", "mdy", "ymd")
	complete(c, "decimal", "auto", "point", "comma")
	complete(c, "unit", "auto", "hour", "day", "week", "month", "quarter", "year", "cycle", "km", "mile")
	complete(c, "zero-ages", "ask", "drop", "left-censor")
	complete(c, "nevada-ages", "interval", "exact")
}

func setRecordedUntil(_ context.Context, s *study.Study, text string) error {
	age, err := parseNumber(text)
	if err == nil {
		err = s.SetRecordedUntil(age)
	}
	if err != nil {
		return fmt.Errorf("--recorded-until %w", err)
	}
	return nil
}

func rowNumber(flag, text string) (int, error) {
	row, err := strconv.Atoi(strings.TrimSpace(text))
	if err != nil || row < 1 {
		return 0, fmt.Errorf("--%s needs row numbers from 1, not %q", flag, text)
	}
	return row, nil
}

func skipRows(_ context.Context, s *study.Study, list string) error {
	s.Reading.Skip = slices.Clone(s.Reading.Skip)
	for text := range strings.SplitSeq(list, ",") {
		row, err := rowNumber("skip-rows", text)
		if err != nil {
			return err
		}
		s.Reading.Skip = append(s.Reading.Skip, row)
	}
	return nil
}

// addSales puts the first sheet with any rows of a second file into the book.
func addSales(ctx context.Context, s *study.Study, path string) error {
	if s.Book == nil {
		return errors.New("--sales goes with a FILE of returns: give that too")
	}
	book, err := importers.Open(ctx, path, importers.OpenOptions{})
	if err != nil {
		return fmt.Errorf("--sales: %w", err)
	}
	s.Provenance = s.Provenance.With(path)
	sheets := book.Sheets()
	sales := sheets[max(slices.IndexFunc(sheets, func(sheet *importers.Sheet) bool { return sheet.Rows() > 1 }), 0)]
	s.Reading.SalesSheet = "Sales file"
	s.Book = s.Book.WithSheet(sales.WithName(s.Reading.SalesSheet))
	return nil
}
