package cli

import (
	"context"
	"errors"
	"fmt"

	"relkit/analysis/fit"
	"relkit/analysis/snapshot"
	"relkit/importers"
	"relkit/internal/study"
)

// prepareSnapshot states the kind, so that a status column is not taken to show
// that the file holds lives.
func prepareSnapshot(s *study.Study) {
	s.Settings.Snapshot.Kind = study.SnapshotKind.Chosen(s.Settings).Value
}

func readTransitions(ctx context.Context, s *study.Study, path string) error {
	if path == "" {
		return errors.New("--transitions needs the path of a file that holds the matrix")
	}
	book, err := openBook(ctx, s, "transitions", path)
	if err != nil {
		return err
	}
	matrix, err := importers.ReadTransitions(book)
	if err != nil {
		return fmt.Errorf("--transitions: %w", err)
	}
	s.Settings.Snapshot.Transitions = &matrix
	return nil
}

// lifeJSON is a life as a snapshot gives it. Moments are raw, from the first.
type lifeJSON struct {
	Mean         number            `json:"mean"`
	MeanLower    number            `json:"mean_lower"`
	MeanUpper    number            `json:"mean_upper"`
	Moments      []number          `json:"moments"`
	MomentsLower []number          `json:"moments_lower"`
	MomentsUpper []number          `json:"moments_upper"`
	SD           rangeJSON         `json:"sd"`
	Dist         *string           `json:"dist"`
	Params       map[string]number `json:"params"`
}

func lifeOf(m snapshot.Moments) lifeJSON {
	j := lifeJSON{SD: intervalOf(m.SD),
		Moments:      each(m.Raw[:], func(i fit.Interval) number { return number(i.Estimate) }),
		MomentsLower: each(m.Raw[:], func(i fit.Interval) number { return number(i.Lower) }),
		MomentsUpper: each(m.Raw[:], func(i fit.Interval) number { return number(i.Upper) })}
	j.Mean, j.MeanLower, j.MeanUpper = j.Moments[0], j.MomentsLower[0], j.MomentsUpper[0]
	return j
}

type transitionJSON struct {
	From  string  `json:"from"`
	To    *string `json:"to"`
	Count int     `json:"count"`
	lifeJSON
	Probability      number `json:"probability"`
	ProbabilityLower number `json:"probability_lower"`
	ProbabilityUpper number `json:"probability_upper"`
}

func transitionOf(h snapshot.Holding) transitionJSON {
	j := transitionJSON{h.From, optional(h.To), h.Sample.Failures(), lifeOf(h.Moments), none(), none(), none()}
	if p := intervalOf(h.Probability); h.To != "" {
		j.Probability, j.ProbabilityLower, j.ProbabilityUpper = p.Value, p.Lower, p.Upper
	}
	if h.Family != nil {
		j.Dist, j.Params = &h.Family.Name, byParameter(h.Family, h.Parameters, func(v float64) float64 { return v })
	}
	return j
}

type itemTypeJSON struct {
	Type             string    `json:"type"`
	Count            int       `json:"count"`
	Mean             rangeJSON `json:"mean"`
	FleetShare       rangeJSON `json:"fleet_share"`
	ReplacementShare rangeJSON `json:"replacement_share"`
}

// typeDemandJSON is per position. A null start is steady state, and a null type is all types.
type typeDemandJSON struct {
	Start *string `json:"start"`
	Type  *string `json:"type"`
	rangeJSON
}

func snapshotJSON(ctx context.Context, e *study.Engine, s study.Study, said remarks) (any, error) {
	r, err := e.Snapshot(ctx, s)
	if err != nil {
		return nil, err
	}
	j := struct {
		Kind      string  `json:"kind"`
		Method    string  `json:"method"`
		Unit      *string `json:"unit"`
		Positions int     `json:"positions"`
		lifeJSON
		Transitions []transitionJSON `json:"transitions"`
		Types       []itemTypeJSON   `json:"types"`
		Horizon     number           `json:"horizon"`
		Demand      []typeDemandJSON `json:"demand"`
		Confidence  number           `json:"confidence"`
		remarks
	}{study.SnapshotKind.Chosen(s.Settings).Value, study.SnapshotMethod.Chosen(s.Settings).Value, optional(string(r.Selection.Data.Unit)),
		r.Positions(), lifeOf(r.Moments), nil, nil, number(r.Horizon), []typeDemandJSON{{rangeJSON: intervalOf(r.SteadyDemand())}}, number(r.Uncertainty.Confidence), said}
	if r.Fit != nil {
		j.Dist, j.Params = &r.Fit.Name, basisOf(r.Fit.Basis).Model.Params
	}
	if r.Fleet != nil {
		j.Transitions = each(r.Fleet.Holdings, transitionOf)
		j.Types = each(r.Fleet.Types, func(t snapshot.Type) itemTypeJSON {
			return itemTypeJSON{t.Name, t.Count, intervalOf(t.Mean), intervalOf(t.InService), intervalOf(t.Fitted)}
		})
		j.Demand = each(r.DemandByType(), func(d study.TypeDemand) typeDemandJSON {
			return typeDemandJSON{optional(d.Start), &d.Type, intervalOf(d.Interval)}
		})
	}
	return j, nil
}
