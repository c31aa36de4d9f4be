package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"relkit/assets"
	"relkit/internal/base/numeric"
)

func exampleNames() []string {
	return numeric.Map(assets.Examples(), func(e assets.Example) string { return e.Name })
}

type exampleJSON struct {
	Name    string `json:"name"`
	Title   string `json:"title"`
	Teaches string `json:"teaches"`
	Command string `json:"command"`
	Credit  string `json:"credit"`
}

func describeExample(e assets.Example) exampleJSON {
	return exampleJSON{e.Name, e.Title, e.Teaches, e.Analysis, e.Credit}
}

func examplesCommand(env Environment) *cobra.Command {
	c := &cobra.Command{Use: "examples [NAME]", Short: "List the built-in examples, or print one as CSV",
		Example: "  relkit examples windshield", Args: cobra.MaximumNArgs(1), ValidArgs: exampleNames()}
	asJSON := c.Flags().Bool("json", false, "print one JSON object")
	sales := c.Flags().Bool("sales", false, "print the sales list that goes with the example's claims")
	parts := c.Flags().Bool("parts", false, "print the table of the example's parts")
	c.MarkFlagsMutuallyExclusive("sales", "parts")
	c.RunE = func(_ *cobra.Command, args []string) error {
		if len(args) == 0 {
			return listExamples(env, *asJSON)
		}
		example, data, err := assets.FindExample(args[0])
		if err != nil {
			return err
		}
		switch {
		case *sales && example.Sales() == nil:
			return fmt.Errorf("the example %s has no sales list: leave out --sales", example.Name)
		case *parts && example.Parts() == nil:
			return fmt.Errorf("the example %s has no table of parts: leave out --parts", example.Name)
		case *sales:
			data = example.Sales()
		case *parts:
			data = example.Parts()
		}
		if *asJSON {
			return wrapOutput(printJSON(env.Stdout, struct {
				exampleJSON
				CSV string `json:"csv"`
			}{describeExample(example), string(data)}, remarksOf(example.Title, nil, nil, nil)))
		}
		_, err = env.Stdout.Write(data)
		return wrapOutput(err)
	}
	return c
}

func listExamples(env Environment, asJSON bool) error {
	examples := assets.Examples()
	if asJSON {
		return wrapOutput(printJSON(env.Stdout, struct {
			Examples []exampleJSON `json:"examples"`
		}{numeric.Map(examples, describeExample)}, remarksOf("", nil, nil, nil)))
	}
	var rows [][]string
	for _, e := range examples {
		rows = append(rows, []string{e.Name, e.Title + ". " + e.Teaches}, []string{"", "Data: " + e.Credit + "."})
	}
	printGrid(env.Stdout, rows, []bool{false, false})
	return nil
}
