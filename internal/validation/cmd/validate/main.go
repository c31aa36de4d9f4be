// Command validate runs the simulation studies of docs/validation.md, and prints
// their tables. Name studies to run only those.
package main

import (
	"context"
	"flag"
	"fmt"
	"io"
	"os"
	"slices"

	"relkit/internal/validation"
)

func main() {
	scale := flag.Float64("scale", 1, "share of the usual number of samples to simulate")
	flag.Parse()
	for _, study := range []struct {
		name    string
		samples float64
		run     func(context.Context, int, io.Writer) error
	}{
		{"choice", 400, validation.Choice},
		{"interval", 400, validation.ChoiceOfInterval},
		{"papers", 10_000, validation.Papers},
		{"forecast", 1000, validation.Forecast},
		{"claims", 40, validation.Claims},
		{"reorder", 200, validation.Reorder},
		{"parts", 100, validation.Parts},
		{"coverage", 1000, validation.Coverage},
		{"schemes", 1000, validation.SchemeCoverage},
	} {
		if flag.NArg() > 0 && !slices.Contains(flag.Args(), study.name) {
			continue
		}
		samples := max(int(*scale*study.samples), 2)
		fmt.Printf("## %s, %d samples a design\n\n", study.name, samples)
		if err := study.run(context.Background(), samples, os.Stdout); err != nil {
			fmt.Fprintln(os.Stderr, "validate:", err)
			os.Exit(1)
		}
		fmt.Println()
	}
}
