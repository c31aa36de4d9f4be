package page

import (
	"encoding/json"
	"math"

	"relkit/analysis/dist"
	"relkit/analysis/fit"
	"relkit/internal/base/numeric"
	"relkit/internal/engine"
	"relkit/internal/view"
	"relkit/policy"
)

// Number is written at full precision, or as null if it is NaN or infinite.
type Number float64

// MarshalJSON implements json.Marshaler.
func (n Number) MarshalJSON() ([]byte, error) {
	if v := float64(n); !math.IsNaN(v) && !math.IsInf(v, 0) {
		return json.Marshal(v)
	}
	return []byte("null"), nil
}

// None is the number that does not exist.
func None() Number { return Number(math.NaN()) }

// Optional is a text, or null if it is empty.
func Optional[T ~string](text T) *T {
	if text == "" {
		return nil
	}
	return &text
}

// RangeJSON is a value with its limits.
type RangeJSON struct {
	Value Number `json:"value"`
	Lower Number `json:"lower"`
	Upper Number `json:"upper"`
}

// RangeOf converts a range.
func RangeOf(r policy.Range) RangeJSON {
	return RangeJSON{Number(r.Value), Number(r.Lower), Number(r.Upper)}
}

// IntervalOf converts the interval of a fit.
func IntervalOf(i fit.Interval) RangeJSON { return RangeOf(view.RangeOf(i)) }

// ByParameter keys values by the names of a family's parameters; nil if there are none.
func ByParameter(family *dist.Family, values []float64) map[string]Number {
	if len(values) == 0 {
		return nil
	}
	named := map[string]Number{}
	for i, p := range family.Parameters {
		named[p.Name] = Number(values[i])
	}
	return named
}

// ModelJSON says what a result rests on.
type ModelJSON struct {
	Model struct {
		Dist   string            `json:"dist"`
		Params map[string]Number `json:"params"`
	} `json:"model"`
	// Pool is empty unless the ranges allow for several families.
	Pool        []memberJSON `json:"pool"`
	Unit        *string      `json:"unit"`
	Confidence  Number       `json:"confidence"`
	Draws       int          `json:"draws"`
	FailedDraws int          `json:"failed_draws"`
}

type memberJSON struct {
	Dist   string `json:"dist"`
	Weight Number `json:"weight"`
}

// ModelOf converts a model.
func ModelOf(m engine.ModelWithDraws) ModelJSON {
	j := ModelJSON{Unit: Optional(string(m.Unit)), Confidence: Number(m.Uncertainty.Confidence),
		Draws: len(m.Draws.Lives) + m.Draws.Failed, FailedDraws: m.FailedDraws}
	j.Model.Dist, j.Pool = m.Name, []memberJSON{}
	if m.Pool != nil {
		j.Pool = numeric.Map(m.Pool.Members, func(x fit.Member) memberJSON { return memberJSON{x.Family.Name, Number(x.Weight)} })
	}
	j.Model.Params = ByParameter(m.Family, m.Parameters)
	return j
}
