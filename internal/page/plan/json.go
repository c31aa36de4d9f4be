package plan

import (
	"context"

	"relkit/analysis/renewal"
	"relkit/analysis/simulate"
	"relkit/internal/base/numeric"
	"relkit/internal/page"
	"relkit/internal/study"
)

type number = page.Number

// pointJSON names each Monte Carlo standard error with _se.
type pointJSON struct {
	T         number `json:"t"`
	M         number `json:"m"`
	MMean     number `json:"m_mean"`
	MMeanSE   number `json:"m_mean_se"`
	MBias     number `json:"m_bias"`
	MMSE      number `json:"m_mse"`
	MMSESE    number `json:"m_mse_se"`
	Precision number `json:"precision"`
	V         number `json:"v"`
	VMean     number `json:"v_mean"`
	VMeanSE   number `json:"v_mean_se"`
	VBias     number `json:"v_bias"`
	VMSE      number `json:"v_mse"`
	VMSESE    number `json:"v_mse_se"`
	Cost      number `json:"cost"`
	CostSD    number `json:"cost_sd"`
	CostLower number `json:"cost_lower"`
	CostUpper number `json:"cost_upper"`
	Failed    int    `json:"failed_runs"`
}

func (r *Result) pointOf(p simulate.Point) pointJSON {
	m, v, cost := p.M, p.V, r.costOf(p.M)
	return pointJSON{number(p.T),
		number(m.True), number(m.Mean.Value), number(m.Mean.Error), number(m.Bias()), number(m.MSE.Value), number(m.MSE.Error),
		number(m.Precision),
		number(v.True), number(v.Mean.Value), number(v.Mean.Error), number(v.Bias()), number(v.MSE.Value), number(v.MSE.Error),
		number(cost.Value), number(cost.SD), number(cost.Lower), number(cost.Upper), p.Failed}
}

type testedJSON struct {
	Method     string         `json:"method"`
	Scheme     string         `json:"scheme"`
	Units      int            `json:"units"`
	Failures   int            `json:"failures"`
	Runs       int            `json:"runs"`
	Failed     int            `json:"failed_runs"`
	Duration   page.RangeJSON `json:"duration"`
	DurationSE number         `json:"duration_se"`
	Points     []pointJSON    `json:"points"`
	Smallest   *testedJSON    `json:"smallest,omitempty"`
}

func testedOf(r *Result, method study.Option[renewal.Method], result *simulate.Result, points []simulate.Point) testedJSON {
	d := result.Duration
	j := testedJSON{Method: method.Value, Scheme: result.Scheme.String(), Units: result.Scheme.Units(), Failures: result.Scheme.Failures(),
		Runs:     result.Runs,
		Duration: page.RangeJSON{Value: number(d.Mean.Value), Lower: number(d.Lower), Upper: number(d.Upper)}, DurationSE: number(d.Mean.Error),
		Points: numeric.Map(points, r.pointOf)}
	for _, p := range points {
		j.Failed = max(j.Failed, p.Failed)
	}
	return j
}

// JSON implements page.Result.
func (r *Result) JSON(context.Context) any {
	asked := func(result *simulate.Result) []simulate.Point {
		return numeric.Map(r.at, func(t float64) simulate.Point { return r.point(result, t) })
	}
	schemes := numeric.Map(r.tests, func(t test) testedJSON {
		j := testedOf(r, r.method, t.Result, asked(t.Result))
		if t.Sizing != nil && t.Sizing.Smallest != nil {
			j.Smallest = new(testedOf(r, r.method, t.Sizing.Smallest, t.Sizing.Smallest.Points))
		}
		return j
	})
	return struct {
		Points     []pointJSON  `json:"points"`
		Schemes    []testedJSON `json:"schemes"`
		Estimators []testedJSON `json:"estimators"`
		Runs       int          `json:"runs"`
		page.ModelJSON
	}{schemes[0].Points, schemes,
		numeric.Map(r.estimators, func(t tried) testedJSON { return testedOf(r, t.Method, t.Result, asked(t.Result)) }),
		r.runs, page.ModelOf(r.ModelWithDraws)}
}
