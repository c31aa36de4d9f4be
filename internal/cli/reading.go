package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"relkit/importers"
	"relkit/internal/base/numeric"
	"relkit/internal/base/prose"
	"relkit/internal/project"
	"relkit/internal/study"
)

// declareReading declares the flags that say how a file is read.
func (in *inputs) declareReading(c *cobra.Command) {
	type s = study.Study
	var layouts []string
	for _, l := range importers.Layouts() {
		layouts = append(layouts, string(l))
	}
	in.text("read-as", "read FILE as this `PROJECT` reads its own, which has the same headers", nil, readAs)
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
	in.declareStatements()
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
	in.flag("skip-bad-rows", "leave out rows that cannot be read, with a note", func(s *s) *bool { return &s.Reading.SkipBadRows })
	in.flag("drop-repeats", "leave out each row that equals an earlier one", func(s *s) *bool { return &s.Reading.DropRepeats })
	in.flag("from-first-event", "start each asset of a log at its first failure or replacement", func(s *s) *bool { return &s.Reading.FromFirstEvent })
	in.flag("every-part", "take each asset of a log to have every part, even one with no row for it", func(s *s) *bool { return &s.Reading.EveryPart })
	in.text("merge-within", "count a failure in a log as part of one that came at most this `AGE` before", nil, setMergeWithin)
	in.flag("snapshot", "read the ages as recurrence times from a census of a fleet", func(s *s) *bool { return &s.Reading.Snapshot })

	complete(c, "turn", "auto", "yes", "no")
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

func setMergeWithin(_ context.Context, s *study.Study, text string) (err error) {
	if s.Reading.MergeWithin, err = parseNumber(text); err != nil {
		return fmt.Errorf("--merge-within %w", err)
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

// declareStatements declares the flags that can state any reading.
func (in *inputs) declareStatements() {
	in.lastPairs("role", "give a column a role, as `COL=ROLE`; repeatable: "+commaList(importers.Roles()),
		func(s *study.Study, column, role string) {
			s.Reading = s.Reading.WithRole(column, importers.Role(role))
		})
	in.lastPairs("code", "say what a status, an event or a reason means, as `VALUE=MEANING`, with all for the rest; repeatable: "+commaList(importers.Meanings()),
		func(s *study.Study, value, meaning string) {
			s.Reading = s.Reading.WithCode(value, importers.Meaning(meaning))
		})
	in.list("add", "also read the rows of another sheet or file, as `TABLE` or TABLE=MEANING; repeatable", nil, addTable)
	plain(in, "turn", "`RULE` for reading the rows as columns: auto, yes, no", func(s *study.Study) *importers.Turn { return &s.Reading.Turn })
	in.list("accept", "keep the reading that the `CHECK` questions or doubts; repeatable", nil, func(_ context.Context, s *study.Study, name string) error {
		s.Reading.Accept = append(slices.Clone(s.Reading.Accept), name)
		return nil
	})
}

func commaList[T ~string](names []T) string {
	return strings.Join(numeric.Map(names, func(name T) string { return string(name) }), ", ")
}

// lastPairs is pairs for a name that may itself hold an equals sign.
func (in *inputs) lastPairs(flag, help string, apply func(s *study.Study, name, value string)) {
	in.list(flag, help, nil, func(_ context.Context, s *study.Study, pair string) error {
		i := strings.LastIndexByte(pair, '=')
		if i < 0 {
			return notAPair(flag, pair)
		}
		apply(s, strings.TrimSpace(pair[:i]), pair[i+1:])
		return nil
	})
}

// addTable takes a sheet of the book, or else a file.
func addTable(ctx context.Context, s *study.Study, text string) (err error) {
	if s.Book == nil {
		return errors.New("--add goes with a FILE: give that too")
	}
	a := importers.ParseAddition(text)
	if s.Book.Sheet(a.Sheet) == nil {
		if *s, a.Sheet, err = s.WithTable(ctx, a.Sheet, "", nil); err != nil {
			return fmt.Errorf("--add takes a sheet or a file, and after = one of %s: %w", commaList(importers.Meanings()), err)
		}
	}
	s.Reading = s.Reading.WithAddition(a)
	return nil
}

func addSales(ctx context.Context, s *study.Study, path string) (err error) {
	if s.Book == nil {
		return errors.New("--sales goes with a FILE of returns: give that too")
	}
	if *s, s.Reading.SalesSheet, err = s.WithTable(ctx, path, "Sales file", nil); err != nil {
		return fmt.Errorf("--sales: %w", err)
	}
	return nil
}

func readAs(ctx context.Context, s *study.Study, path string) error {
	if s.Book == nil {
		return errors.New("--read-as goes with a FILE: give that too")
	}
	earlier, err := project.Open(ctx, path, nil)
	var data *importers.Data
	if err == nil {
		data, err = importers.Read(ctx, earlier.Book, earlier.Reading)
	}
	if err != nil {
		// Its question is not one about FILE.
		return errors.New("--read-as: " + err.Error())
	}
	kept, _ := study.KeepReading(earlier, data)
	options, fits := kept.For(s.Book)
	if !fits {
		return fmt.Errorf("--read-as needs the same headers in both files, and %s has %s", path, cmp.Or(prose.ListSome(prose.Quoted(kept.Headers)), "none to go by"))
	}
	s.Reading, s.Provenance = options, s.Provenance.With(path)
	return nil
}
