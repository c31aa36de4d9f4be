// Package cli is relkit's command line.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"relkit/analysis/fit"
	"relkit/internal/page/all"
	"relkit/internal/study"
	"relkit/internal/version"
	"relkit/internal/view"
)

// Environment holds the streams of a run.
type Environment struct {
	Stdin          io.Reader
	Stdout, Stderr io.Writer
}

// The exit statuses.
const (
	done     = 0
	failed   = 1
	unusable = 2
)

// Run runs a command, and returns its exit status.
func Run(ctx context.Context, args []string, env Environment) (status int) {
	defer func() {
		if r := recover(); r != nil {
			fmt.Fprintf(env.Stderr, "relkit: internal error: %v\nNo result was given. Please report this, with the file and the flags.\n", r)
			status = failed
		}
	}()
	root := newRoot(env)
	root.SetArgs(append([]string{}, args...))
	command, err := root.ExecuteContextC(ctx)
	if err == nil {
		return done
	}
	fmt.Fprintln(env.Stderr, "relkit:", view.Printable(explain(err)))
	if q := questionIn(err); q != nil {
		if asJSON, _ := command.Flags().GetBool("json"); asJSON && printQuestion(env.Stdout, q) != nil {
			return failed
		}
	}
	var output *outputError
	if ctx.Err() != nil || errors.As(err, &output) && !errors.Is(err, fs.ErrNotExist) {
		return failed
	}
	return unusable
}

// outputError is a failure to write, which is no fault of the input.
type outputError struct{ error }

func (e *outputError) Unwrap() error { return e.error }

func wrapOutput(err error) error {
	if err == nil {
		return nil
	}
	return &outputError{err}
}

// explain words an error in terms of flags.
func explain(err error) string {
	var field *study.FieldError
	var need *study.NeedError
	switch {
	case errors.Is(err, context.Canceled):
		return "cancelled"
	case questionIn(err) != nil:
		return questionIn(err).Error()
	case errors.As(err, &field):
		return "--" + field.Field.Flag + " " + field.Problem
	case errors.As(err, &need) && need.Example != "":
		return need.Need + " (to try one, use --example " + need.Example + ")"
	case errors.Is(err, fit.ErrNeedsShape):
		return err.Error() + " (for instance --shape-range 1.5,3, or --dist weibull --param shape=2)"
	}
	return err.Error()
}

func newRoot(env Environment) *cobra.Command {
	root := &cobra.Command{
		Use: "relkit", Version: version.Number, SilenceErrors: true, SilenceUsage: true,
		Short: "Life models, warranty costs, replacement intervals and spares from a file of failures",
		Long: "relkit turns a spreadsheet of failures into life models and decisions.\n" +
			"With no command, or with only a file, relkit opens its window; relkit-cli has none.",
		Example: "  relkit replace --example pumps\n  relkit report failures.xlsx -o report.xlsx",
	}
	if name := strings.TrimSuffix(filepath.Base(os.Args[0]), ".exe"); name == "relkit-cli" {
		root.Use = name
	}
	root.SetIn(env.Stdin)
	root.SetOut(env.Stdout)
	root.SetErr(env.Stderr)
	root.SetFlagErrorFunc(func(c *cobra.Command, err error) error {
		return fmt.Errorf("%w: see %s --help", err, c.CommandPath())
	})
	for _, p := range all.Pages {
		root.AddCommand(newPageCommand(p, env))
	}
	root.AddCommand(reportCommand(env), examplesCommand(env))
	return root
}

// IsCommand reports whether arguments ask for the command line, rather than for
// the window with at most a file.
func IsCommand(args []string) bool {
	if len(args) != 1 {
		return len(args) > 1
	}
	names := []string{"help", "completion"}
	for _, c := range newRoot(Environment{}).Commands() {
		names = append(names, c.Name())
	}
	if slices.Contains(names, args[0]) || strings.HasPrefix(args[0], "-") {
		return true
	}
	// A bare word that is no file is a mistyped command.
	_, err := os.Stat(args[0])
	return err != nil && !strings.ContainsAny(args[0], `./\`)
}
