package cli

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"relkit/internal/base/atomicfile"
	"relkit/internal/chart"
	"relkit/internal/view"
)

// outputs are the flags that say where a result goes.
type outputs struct {
	json, otherModels, csvBOM bool
	csv, chart, chartName     string
}

func (o *outputs) declare(c *cobra.Command) {
	flags := c.Flags()
	flags.BoolVar(&o.json, "json", false, "print one JSON object at full precision")
	flags.BoolVar(&o.otherModels, "other-models", false, "also print the result under each model that the data allow")
	flags.StringVar(&o.csv, "csv", "", "write the main table to `FILE`; - prints it in place of the summary")
	flags.BoolVar(&o.csvBOM, "csv-bom", false, "start the CSV with a byte-order mark, which Excel needs to show characters such as €")
	flags.StringVar(&o.chart, "chart", "", "write the main chart to `FILE`, which ends in .png or .svg")
	flags.StringVar(&o.chartName, "chart-name", "", "`NAME` of another of the result's charts to write")
}

// targets lists the files that write replaces.
func (o *outputs) targets() (targets []target) {
	if o.chart != "" {
		targets = append(targets, target{"--chart", o.chart})
	}
	if o.csv != "" && o.csv != "-" {
		targets = append(targets, target{"--csv", o.csv})
	}
	return targets
}

func (o *outputs) unusedFlags(comparison *view.Comparison) (warnings []string) {
	if o.chartName != "" && o.chart == "" {
		warnings = append(warnings, noEffect("chart-name", "there is no --chart to write"))
	}
	if o.csvBOM && o.csv == "" {
		warnings = append(warnings, noEffect("csv-bom", "there is no --csv to write"))
	}
	if o.otherModels && comparison == nil {
		warnings = append(warnings, noEffect("other-models", "this result is not compared across models"))
	} else if o.otherModels && o.csv == "-" {
		warnings = append(warnings, noEffect("other-models", "--csv - prints nothing but its table"))
	}
	return warnings
}

func (o *outputs) write(env Environment, v *view.View, comparison *view.Comparison, object any) error {
	if o.json && (o.csv == "-" || o.otherModels) {
		return errors.New("--json prints nothing but its object: leave out --other-models, and give --csv a file")
	}
	if err := o.writeFiles(v); err != nil {
		return err
	}
	printRemarks(env.Stderr, v.Notes, v.Warnings, v.Doubts)
	w := bufio.NewWriter(env.Stdout)
	var err error
	switch {
	case o.json:
		err = printJSON(w, object, remarksOf(v.Headline, v.Notes, v.Warnings, v.Doubts))
	case o.csv == "-":
		err = o.writeCSV(w, v)
	default:
		printView(w, v, comparison)
	}
	return wrapOutput(errors.Join(err, w.Flush()))
}

func (o *outputs) writeFiles(v *view.View) error {
	if o.chart != "" {
		c, err := o.chosenChart(v)
		if err != nil {
			return err
		}
		draw := chart.WritePNG
		switch strings.ToLower(filepath.Ext(o.chart)) {
		case ".svg":
			draw = chart.WriteSVG
		case ".png":
		default:
			return fmt.Errorf("--chart needs a name that ends in .png or .svg, not %q", o.chart)
		}
		if err := writeFile(o.chart, func(w io.Writer) error { return draw(w, c) }); err != nil {
			return err
		}
	}
	if o.csv == "" || o.csv == "-" {
		return nil
	}
	return writeFile(o.csv, func(w io.Writer) error { return o.writeCSV(w, v) })
}

func (o *outputs) writeCSV(w io.Writer, v *view.View) error {
	if o.csvBOM {
		if _, err := io.WriteString(w, "\uFEFF"); err != nil {
			return err
		}
	}
	return v.MainTable().WriteCSV(w)
}

func (o *outputs) chosenChart(v *view.View) (*view.Chart, error) {
	var names []string
	for _, c := range v.Charts {
		if o.chartName == "" || strings.EqualFold(c.Name, o.chartName) {
			return c, nil
		}
		names = append(names, c.Name)
	}
	if len(names) == 0 {
		return nil, errors.New("this result has no chart: leave out --chart")
	}
	return nil, fmt.Errorf("--chart-name must be one of %s, not %q", strings.Join(names, ", "), o.chartName)
}

func writeFile(path string, write func(io.Writer) error) error {
	return wrapOutput(atomicfile.Write(path, write))
}
