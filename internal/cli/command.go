package cli

import (
	"context"
	"errors"
	"slices"

	"github.com/spf13/cobra"

	"relkit/internal/engine"
	"relkit/internal/page"
	"relkit/internal/view"
)

// pageCommand is the command that computes one page.
type pageCommand struct {
	page *page.Page
	env  Environment
	in   *inputs
	out  outputs
}

func newPageCommand(p *page.Page, env Environment) *cobra.Command {
	c := &cobra.Command{Use: p.Name + " [FILE]", Short: p.Help, Example: "  " + p.Example, Args: atMostOneFile}
	if p.NeedsData {
		c.Use = p.Name + " FILE"
	}
	command := &pageCommand{page: p, env: env, in: newInputs(c, p)}
	command.out.declare(c)
	c.RunE = func(c *cobra.Command, args []string) error { return command.run(c.Context(), args) }
	return c
}

func (c *pageCommand) run(ctx context.Context, args []string) error {
	p, meter := c.page, newMeter(c.env.Stderr)
	defer meter.clear()
	if len(args) == 0 && c.in.example == "" && p.NeedsData {
		return errors.New(p.Name + " needs a FILE: give its path, - for standard input, or --example pumps")
	}
	s, err := c.in.study(ctx, c.env, args, meter.show)
	if err != nil {
		return err
	}
	if err := checkTargets(c.env, args, s.Provenance, c.out.targets()...); err != nil {
		return err
	}
	if p.OnCommand != nil {
		p.OnCommand(&s)
	}
	s, e := p.InFull(s), engine.New().WithProgress(meter.show)
	result, v, err := p.Build(ctx, e, s)
	var comparison *view.Comparison
	if err == nil && c.out.otherModels {
		comparison, err = p.OtherModels(ctx, e, s)
	}
	if err != nil {
		return err
	}
	v.Warnings = slices.Concat(v.Warnings, c.in.unusedFlags(ctx, e, s, p), c.out.unusedFlags(comparison))
	var object any
	if c.out.json {
		object = result.JSON(ctx)
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	meter.clear()
	return c.out.write(c.env, v, comparison, object)
}

func atMostOneFile(c *cobra.Command, args []string) error {
	if len(args) > 1 {
		return errors.New(c.Name() + " takes one FILE, but got " + args[0] + " and " + args[1] + ": write lists with commas and no spaces, and quote a path that has spaces")
	}
	return nil
}
