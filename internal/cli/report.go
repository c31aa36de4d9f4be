package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"relkit/internal/base/numeric"
	"relkit/internal/engine"
	"relkit/internal/page"
	"relkit/internal/page/all"
	"relkit/internal/page/inspect"
	"relkit/internal/page/snapshots"
	"relkit/internal/report"
	"relkit/internal/study"
	"relkit/internal/view"
)

type reportJSON struct {
	Path   string   `json:"path"`
	Sheets []string `json:"sheets"`
}

// reportFlags are those of the report itself.
type reportFlags struct {
	path   string
	sheets []string
	json   bool
}

func reportCommand(env Environment) *cobra.Command {
	c := &cobra.Command{Use: "report [FILE] -o OUT.xlsx", Short: "Write the Excel report", Args: atMostOneFile,
		Example: "  relkit report --example pumps -o pumps.xlsx --cost-failure 8000"}
	var own reportFlags
	c.Flags().StringVarP(&own.path, "output", "o", "", "write the workbook to `FILE`, which ends in .xlsx")
	c.Flags().StringSliceVar(&own.sheets, "sheets", nil, "`LIST` of sheets to follow the summary (default: all that apply): "+strings.Join(sheetNames(), ", "))
	c.Flags().BoolVar(&own.json, "json", false, "print the path, the sheets, the notes and the warnings as one JSON object")
	complete(c, "sheets", sheetNames()...)
	in := newInputs(c, all.Sheets()...)
	c.RunE = func(c *cobra.Command, args []string) error {
		ctx, meter := c.Context(), newMeter(env.Stderr)
		defer meter.clear()
		options, err := own.options()
		if err != nil {
			return err
		}
		s, err := in.study(ctx, env, args, meter.show)
		if err != nil {
			return err
		}
		if slices.Contains(options.Sheets, snapshots.Page) || c.Flags().Changed(snapshots.AreAges.Flag) {
			// The other sheets must not take the same times for lives.
			s.Reading.Snapshot = true
			snapshots.Page.OnCommand(&s)
		}
		// A mistyped family would otherwise give a workbook with every analysis left out.
		if err := cmp.Or(checkTargets(env, args, s.Provenance, target{"-o", own.path}), engine.CheckFamily(s.Settings)); err != nil {
			return err
		}
		e := engine.New().WithProgress(meter.show)
		r, err := report.New(ctx, e, s, options)
		if err != nil {
			return err
		}
		meter.clear()
		return own.write(ctx, env, r, in.unusedFlags(ctx, e, s, r.Included()...))
	}
	return c
}

// sheetName is the command's name, except that the data are not called "inspect".
func sheetName(p *page.Page) string {
	if p == inspect.Page {
		return "data"
	}
	return p.Name
}

func sheetNames() []string { return numeric.Map(all.Sheets(), sheetName) }

func (f *reportFlags) options() (options report.Options, err error) {
	switch {
	case f.path == "":
		return options, errors.New("report needs the workbook's name: add -o OUT.xlsx")
	case !strings.EqualFold(filepath.Ext(f.path), ".xlsx"):
		return options, fmt.Errorf("-o needs a name that ends in .xlsx, not %q", f.path)
	}
	for _, name := range f.sheets {
		i := slices.IndexFunc(all.Pages, func(p *page.Page) bool {
			name := strings.TrimSpace(name)
			return strings.EqualFold(name, p.Name) || strings.EqualFold(name, p.Title)
		})
		if i < 0 {
			return options, fmt.Errorf("--sheets takes some of %s, not %q", strings.Join(sheetNames(), ", "), name)
		}
		options.Sheets = append(options.Sheets, all.Pages[i])
	}
	return options, nil
}

func (f *reportFlags) write(ctx context.Context, env Environment, r *report.Report, unused []string) error {
	var sheets []string
	err := writeFile(f.path, func(w io.Writer) (err error) {
		sheets, err = r.Write(ctx, w)
		return err
	})
	if err != nil {
		return err
	}
	notes, warnings := r.Notes(), append(r.Warnings(), unused...)
	for _, o := range r.Omissions {
		remark := fmt.Sprintf("Left out (%s): %s.", strings.Join(o.Sheets, ", "), explain(o.Err))
		if need := new(*study.NeedError); errors.As(o.Err, need) && f.sheets == nil {
			notes = append(notes, remark)
		} else {
			warnings = append(warnings, remark)
		}
	}
	printRemarks(env.Stderr, notes, warnings, r.Doubts())
	summary := "Wrote " + f.path + " with the sheets " + strings.Join(sheets, ", ") + "."
	if f.json {
		return wrapOutput(printJSON(env.Stdout, reportJSON{f.path, sheets}, remarksOf(summary, notes, warnings, r.Doubts())))
	}
	_, err = fmt.Fprintln(env.Stdout, view.Printable(summary))
	return wrapOutput(err)
}
