package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"relkit/internal/base/numeric"
	"relkit/internal/engine"
	"relkit/internal/page"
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
	// ofAllParts says that the flags set what the parts share, even if one of them is open.
	ofAllParts bool
}

type setter struct {
	flag string
	// field is the one that says whether the flag has an effect, if any does.
	field *study.Field
	apply func(context.Context, *study.Study) error
}

func newInputs(c *cobra.Command, pages ...*page.Page) *inputs {
	in := &inputs{flags: c.Flags(), fields: fieldFlags(pages), ofAllParts: len(pages) == 1 && pages[0].OfAllParts}
	in.flags.SortFlags = false
	for _, f := range in.fields {
		f.declare(c)
	}
	for _, p := range pages {
		for _, f := range p.Pickers {
			if f.Kind() == study.FileField {
				in.file(f)
			}
		}
	}
	in.declareModel(c)
	declared := len(in.setters)
	in.declareReading(c)
	in.ofData = append(numeric.Map(in.setters[declared:], func(s setter) string { return s.flag }), study.Mode.Flag, study.Group.Flag)
	in.flags.StringVar(&in.example, "example", "", "use the built-in example `NAME` in place of FILE")
	complete(c, "example", exampleNames()...)
	return in
}

// text declares a flag with one value.
func (in *inputs) text(name, help string, field *study.Field, apply func(context.Context, *study.Study, string) error) {
	value := in.flags.String(name, "", help)
	in.setters = append(in.setters, setter{name, field, func(ctx context.Context, s *study.Study) error { return apply(ctx, s, *value) }})
}

// plain declares a flag whose value is stored as it is.
func plain[T ~string](in *inputs, name, help string, place func(*study.Study) *T) {
	in.text(name, help, nil, func(_ context.Context, s *study.Study, value string) error {
		*place(s) = T(value)
		return nil
	})
}

// flag declares a flag without a value.
func (in *inputs) flag(name, help string, place func(*study.Study) *bool) {
	value := in.flags.Bool(name, false, help)
	in.setters = append(in.setters, setter{name, nil, func(_ context.Context, s *study.Study) error {
		*place(s) = *value
		return nil
	}})
}

// list declares a repeatable flag.
func (in *inputs) list(flag, help string, field *study.Field, apply func(context.Context, *study.Study, string) error) {
	values := in.flags.StringArray(flag, nil, help)
	in.setters = append(in.setters, setter{flag, field, func(ctx context.Context, s *study.Study) error {
		for _, value := range *values {
			if err := apply(ctx, s, value); err != nil {
				return err
			}
		}
		return nil
	}})
}

// pairs declares a repeatable flag of the form NAME=VALUE.
func (in *inputs) pairs(flag, help string, field *study.Field, apply func(s *study.Study, name, value string) error) {
	in.list(flag, help, field, func(_ context.Context, s *study.Study, pair string) error {
		name, value, found := strings.Cut(pair, "=")
		if !found {
			return notAPair(flag, pair)
		}
		return apply(s, strings.TrimSpace(name), value)
	})
}

func notAPair(flag, text string) error {
	return fmt.Errorf("--%s needs the form NAME=VALUE, not %q", flag, text)
}

func (in *inputs) declareModel(c *cobra.Command) {
	names := engine.ModelNames()
	in.text(study.Dist.Flag, study.Dist.Help+": "+strings.Join(names, ", "), study.Dist,
		func(_ context.Context, s *study.Study, name string) error {
			if name == "auto" {
				name = ""
			}
			if model := &s.Settings.Model; name != model.Dist {
				model.Choose(name)
			}
			return nil
		})
	complete(c, study.Dist.Flag, names...)
	in.text(study.ShapeRange.Flag, study.ShapeRange.Help, study.Dist, func(_ context.Context, s *study.Study, ends string) error {
		s.Settings.Model.ShapeRange = nil
		if ends == "" {
			return nil
		}
		return (&fieldFlag{study.ShapeRange.Flag, []*study.Field{study.ShapeRange}, []string{ends}}).apply(&s.Settings)
	})
	var given []string
	in.pairs("param", "fix a parameter, as `NAME=VALUE`; repeatable", study.Dist, func(s *study.Study, name, text string) error {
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
}

// study loads the file, if there is one, and applies the flags.
func (in *inputs) study(ctx context.Context, env Environment, args []string, progress func(float64)) (s study.Study, err error) {
	switch {
	case in.example != "" && len(args) > 0:
		return s, errors.New("give either a FILE or --example, not both")
	case in.example != "":
		s, err = study.OpenExample(ctx, in.example)
	case len(args) > 0 && args[0] == "-":
		s, err = project.OpenStream(ctx, "standard input", env.Stdin, progress)
	case len(args) > 0:
		s, err = project.Open(ctx, args[0], progress)
	}
	if err != nil {
		return s, err
	}
	if err := in.applyFields(&s.Settings); err != nil {
		return s, err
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

// applyFields first chooses the group and the mode, since a part that they open takes the costs for its own.
func (in *inputs) applyFields(s *study.Settings) error {
	if table := s.Parts.Table; in.ofAllParts {
		*s = s.Shared()
		defer func() { s.Parts.Table = table }()
	}
	for _, choosing := range []bool{true, false} {
		for _, f := range in.fields {
			if choosing != (f.fields[0] == study.Group || f.fields[0] == study.Mode) {
				continue
			}
			if err := f.apply(s); err != nil {
				return err
			}
		}
	}
	return nil
}

// file declares the flag of a FileField.
func (in *inputs) file(f *study.Field) {
	in.text(f.Flag, f.Help, f, func(ctx context.Context, s *study.Study, path string) (err error) {
		if path == "" {
			return fmt.Errorf("--%s needs the path of a file that holds the %s", f.Flag, strings.ToLower(f.Label))
		}
		if *s, err = s.WithFile(ctx, f, path, nil); err != nil {
			return fmt.Errorf("--%s: %w", f.Flag, err)
		}
		return nil
	})
}
