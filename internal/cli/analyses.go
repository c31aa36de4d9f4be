package cli

import (
	"context"
	"errors"
	"slices"

	"github.com/spf13/cobra"

	"relkit/internal/study"
	"relkit/internal/view"
)

// analysis is a command that computes one view.
type analysis struct {
	name           study.Analysis
	short, example string
	// typed says that a typed-in model can stand in for the file.
	typed bool
	// prepare, if not nil, adjusts the study once the flags have been applied.
	prepare func(*study.Study)
	// result returns the JSON object, which embeds the remarks.
	result func(context.Context, *study.Engine, study.Study, remarks) (any, error)
}

func analyses() []analysis {
	return []analysis{
		{name: study.InspectAnalysis, short: "Show how a file is read", result: inspectJSON,
			example: "relkit inspect --example pumps"},
		{name: study.FitAnalysis, short: "Fit and rank life models", typed: true, result: fitJSON,
			example: "relkit fit --example windshield --dist weibull"},
		{name: study.SurvivalAnalysis, short: "Estimate the share failed without a model", result: survivalJSON,
			example: "relkit survival --example device --at 50,55,60"},
		{name: study.RenewalAnalysis, short: "Compute the renewal function M(t) and its variance V(t)", typed: true, result: renewalJSON,
			example: "relkit renewal --dist weibull --param shape=2 --param scale=1000 --at 500,1000,5000"},
		{name: study.WarrantyAnalysis, short: "Cost a warranty, and its reserve", typed: true, result: warrantyJSON,
			example: "relkit warranty --example pumps --period 2000 --policy repair --claim-cost 450 --units 500"},
		{name: study.ReplaceAnalysis, short: "Find the best interval for planned replacement", typed: true, result: replaceJSON,
			example: "relkit replace --example pumps --cost-planned 1000 --cost-failure 5000"},
		{name: study.SparesAnalysis, short: "Find the stock of spares for a fleet", typed: true, result: sparesJSON,
			example: "relkit spares --example pumps --horizon 4000 --fleet 120 --service 0.95"},
		{name: study.ForecastAnalysis, short: "Forecast the returns of the coming periods, and the reserve", result: forecastJSON,
			example: "relkit forecast --example nevada --periods 12 --warranty 24 --claim-cost 85"},
		{name: study.HistoryAnalysis, short: "Show an event log's failures per asset, and test for a trend", result: historyJSON,
			example: "relkit history --example valve-seats --at 200,400,600"},
		{name: study.SnapshotAnalysis, short: "Estimate life, and demand by type, from one census of a fleet", prepare: prepareSnapshot, result: snapshotJSON,
			example: "relkit snapshot --example gearboxes --horizon 5000"},
		{name: study.PlanAnalysis, short: "Compare life tests by simulation, and size one", typed: true, prepare: preparePlan, result: planJSON,
			example: "relkit plan --dist weibull --param shape=2 --param scale=1000 --scheme 3,3,2,0x5 --scheme 'type-II 16 8' --at 1000"},
	}
}

func (a analysis) command(env Environment) *cobra.Command {
	c := &cobra.Command{Use: string(a.name) + " FILE", Short: a.short, Example: "  " + a.example, Args: atMostOneFile}
	if a.typed {
		c.Use = string(a.name) + " [FILE]"
	}
	var out outputs
	in := newInputs(c, a.name)
	out.declare(c)
	c.RunE = func(c *cobra.Command, args []string) error {
		ctx, meter := c.Context(), newMeter(env.Stderr)
		defer meter.clear()
		if len(args) == 0 && in.example == "" && !a.typed {
			return errors.New(c.Name() + " needs a FILE: give its path, - for standard input, or --example pumps")
		}
		s, err := in.study(ctx, env, args, meter.show)
		if err != nil {
			return err
		}
		if err := checkTargets(env, args, s.Source, out.targets()...); err != nil {
			return err
		}
		if a.prepare != nil {
			a.prepare(&s)
		}
		engine := study.NewEngine().WithProgress(meter.show)
		v, err := view.Build(ctx, engine, s, a.name)
		if err != nil {
			return err
		}
		var comparison *view.Comparison
		if out.otherModels {
			if comparison, err = view.Compare(ctx, engine, s, a.name); err != nil {
				return err
			}
		}
		v.Warnings = slices.Concat(v.Warnings, in.unusedFlags(ctx, engine, s, a.name), out.unusedFlags(comparison))
		var object any
		if out.json {
			if object, err = a.result(ctx, engine, s, remarksOf(v.Headline, v.Notes, v.Warnings)); err != nil {
				return err
			}
		}
		meter.clear()
		return out.write(env, v, comparison, object)
	}
	return c
}

func atMostOneFile(c *cobra.Command, args []string) error {
	if len(args) > 1 {
		return errors.New(c.Name() + " takes one FILE, but got " + args[0] + " and " + args[1] + ": write lists with commas and no spaces, and quote a path that has spaces")
	}
	return nil
}
