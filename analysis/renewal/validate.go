package renewal

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"relkit/analysis/dist"
	"relkit/analysis/renewal/internal/laplace"
	"relkit/analysis/renewal/internal/lattice"
)

var errNoDensity = errors.New("the renewal function needs a life with a density, or a stepped estimate such as Kaplan-Meier")

func (o Options) tolerance() float64 {
	if o.Tolerance == 0 {
		return 1e-9
	}
	return min(max(o.Tolerance, 1e-11), 1e-3)
}

func finiteSize(x float64) bool { return x >= 0 && x < 1/laplace.Tiniest }

func (s Start) validate() error {
	if !s.Steady && !finiteSize(s.Age) {
		return errors.New("the age of the item in place must be a finite number, 0 or more")
	}
	return nil
}

func validate(ctx context.Context, life dist.Life, horizon float64, options Options) error {
	switch {
	case !finiteSize(horizon):
		return errors.New("the horizon must be a finite time, 0 or more")
	case !finiteSize(options.Tolerance):
		return errors.New("the tolerance must be a positive number, or 0 for full accuracy")
	case !finiteSize(options.Discount):
		return errors.New("the discount rate must be a finite number, 0 or more")
	case life == nil:
		return errNoDensity
	}
	if defined := life.CumulativeHazard(horizon) >= 0 && life.CumulativeHazard(laplace.Tiniest) < 30; !defined {
		return errors.New("the life model is undefined, or fails every item at once: check its parameters")
	}
	return cmp.Or(options.Start.validate(), ctx.Err())
}

// identified returns an *UnidentifiedError if the life is unknown at age.
func identified(life dist.Life, age float64) error {
	if until := dist.KnownUntil(life); age > until {
		return &UnidentifiedError{Until: until}
	}
	return nil
}

// checkHorizon serves the methods on a grid.
func checkHorizon(horizon float64) error {
	if !(horizon >= 0) || math.IsInf(horizon, 1) {
		return fmt.Errorf("the time %g must be a finite number, 0 or more", horizon)
	}
	return nil
}

// checkStart returns an error unless a stepped life is known from a start to the horizon.
func checkStart(steps *dist.Steps, start Start, horizon float64) error {
	switch {
	case start.Steady && math.IsInf(dist.Mean(steps), 1):
		return fmt.Errorf("a steady state needs the whole life: %w", &UnidentifiedError{Until: steps.KnownUntil()})
	case start.Steady:
		return nil
	case !(start.Age >= 0):
		return fmt.Errorf("the item's age %g must be 0 or more", start.Age)
	}
	err := identified(steps, (start.Age+horizon)/lattice.Slack)
	if err == nil && dist.Survival(steps, start.Age) == 0 {
		return fmt.Errorf("no unit in the data outlived the age %g, so an estimate without a model says nothing of an item that old: use a fitted life model", start.Age)
	}
	return err
}
