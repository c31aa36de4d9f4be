package cli

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"relkit/analysis/dist"
	"relkit/importers"
	"relkit/internal/base/files"
	"relkit/internal/project"
	"relkit/internal/study"
)

// inputs are the flags that make a study. Those that are given override what a
// project file or an example holds.
type inputs struct {
	flags   *pflag.FlagSet
	example string
	fields  []*fieldFlag
	// setters apply the other flags, in order.
	setters []setter
	// ofData names the flags that need a FILE.
	ofData []string
}

type setter struct {
	flag  string
	apply func(context.Context, *study.Study) error
}

func newInputs(c *cobra.Command, names ...study.Analysis) *inputs {
	in := &inputs{flags: c.Flags(), fields: fieldFlags(names...)}
	in.flags.SortFlags = false
	for _, f := range in.fields {
		f.declare(c)
	}
	if slices.Contains(names, study.SnapshotAnalysis) {
		in.text("transitions", "`FILE` with the matrix of transitions between types of item (default: estimated)", readTransitions)
	}
	in.declareModel(c)
	declared := len(in.setters)
	in.declareReading(c)
	in.ofData = append(each(in.setters[declared:], func(s setter) string { return s.flag }), "mode", "group")
	in.flags.StringVar(&in.example, "example", "", "use the built-in example `NAME` in place of FILE")
	complete(c, "example", exampleNames()...)
	return in
}

// text declares a flag with one value.
func (in *inputs) text(name, help string, apply func(context.Context, *study.Study, string) error) {
	value := in.flags.String(name, "", help)
	in.setters = append(in.setters, setter{name, func(ctx context.Context, s *study.Study) error { return apply(ctx, s, *value) }})
}

// plain declares a flag whose value is stored as it is.
func plain[T ~string](in *inputs, name, help string, place func(*study.Study) *T) {
	in.text(name, help, func(_ context.Context, s *study.Study, value string) error {
		*place(s) = T(value)
		return nil
	})
}

// pairs declares a repeatable flag of the form NAME=VALUE.
func (in *inputs) pairs(flag, help string, apply func(s *study.Study, name, value string) error) {
	values := in.flags.StringArray(flag, nil, help)
	in.setters = append(in.setters, setter{flag, func(_ context.Context, s *study.Study) error {
		for _, pair := range *values {
			name, value, found := strings.Cut(pair, "=")
			if !found {
				return fmt.Errorf("--%s needs the form NAME=VALUE, not %q", flag, pair)
			}
			if err := apply(s, strings.TrimSpace(name), value); err != nil {
				return err
			}
		}
		return nil
	}})
}

func (in *inputs) declareModel(c *cobra.Command) {
	var names []string
	for _, f := range dist.Families() {
		names = append(names, f.Name)
	}
	names = append(names, study.KaplanMeier, study.Empirical, study.CompetingRisks)
	in.text("dist", "life model `NAME` (default: the recommended one): "+strings.Join(names, ", "), func(_ context.Context, s *study.Study, name string) error {
		if name == "auto" {
			name = ""
		}
		if model := &s.Settings.Model; name != model.Dist {
			model.Dist, model.Fixed = name, nil
		}
		return nil
	})
	complete(c, "dist", names...)
	var given []string
	in.pairs("param", "fix a parameter, as `NAME=VALUE`; repeatable", func(s *study.Study, name, text string) error {
		value, err := parseNumber(text)
		switch {
		case err != nil:
			return fmt.Errorf("--param %s %w", name, err)
		case slices.Contains(given, name):
			return fmt.Errorf("--param %s is given twice: keep one value", name)
		case s.Settings.Model.Dist == "":
			return errors.New("--param fixes a parameter of one family: name that with --dist")
		}
		given = append(given, name)
		model := &s.Settings.Model
		model.Fixed = slices.DeleteFunc(slices.Clone(model.Fixed), func(p study.Parameter) bool { return p.Name == name })
		model.Fixed = append(model.Fixed, study.Parameter{Name: name, Value: value})
		return nil
	})
	plain(in, "mode", "analyse the failure mode `VALUE`; other modes become suspensions", func(s *study.Study) *string { return &s.Settings.Model.Mode })
	plain(in, "group", "analyse only the group `VALUE`", func(s *study.Study) *string { return &s.Settings.Model.Group })
	plain(in, "currency", "currency `SYMBOL` (default $)", func(s *study.Study) *string { return &s.Settings.Currency })
}

// study loads the file, if there is one, and applies the flags.
func (in *inputs) study(ctx context.Context, env Environment, args []string, progress func(float64)) (s study.Study, err error) {
	switch {
	case in.example != "" && len(args) > 0:
		return s, errors.New("give either a FILE or --example, not both")
	case in.example != "":
		s, err = study.OpenExample(ctx, in.example)
	case len(args) > 0:
		s, err = load(ctx, args[0], env.Stdin, progress)
	}
	if err != nil {
		return s, err
	}
	for _, f := range in.fields {
		if err := f.apply(&s.Settings); err != nil {
			return s, err
		}
	}
	for _, set := range in.setters {
		if in.flags.Changed(set.flag) {
			if err := set.apply(ctx, &s); err != nil {
				return s, err
			}
		}
	}
	return s, nil
}

// load opens a data file or a project file; "-" is standard input.
func load(ctx context.Context, path string, stdin io.Reader, progress func(float64)) (study.Study, error) {
	if path != "-" {
		if info, err := os.Stat(path); err != nil || files.IsStream(info) {
			return study.Open(ctx, path, progress)
		}
		f, err := files.Open(path)
		if err != nil {
			return study.Open(ctx, path, progress)
		}
		defer f.Close()
		stdin = f
	}
	r := bufio.NewReader(stdin)
	head, _ := r.Peek(projectHead)
	switch {
	case project.Is(head) || strings.HasSuffix(strings.ToLower(path), project.Extension):
		data, err := io.ReadAll(r)
		if err != nil {
			return study.Study{}, fmt.Errorf("the project cannot be read: %w", err)
		}
		return project.Read(data)
	case path == "-":
		return study.Read(ctx, "standard input", r, progress)
	}
	return study.Open(ctx, path, progress)
}

// projectHead is enough of a file to tell whether it is a project.
const projectHead = 512

// openBook opens the further file that a flag names.
func openBook(ctx context.Context, s *study.Study, flag, path string) (*importers.Book, error) {
	book, err := importers.Open(ctx, path, importers.OpenOptions{})
	if err != nil {
		return nil, fmt.Errorf("--%s: %w", flag, err)
	}
	s.Source = s.Source.With(path)
	return book, nil
}
