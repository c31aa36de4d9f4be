package cli_test

import (
	"os"
	"path/filepath"
	"testing"

	"relkit/internal/base/check"
)

// The likelihood values come from an independent search. The ordinate's is the mean
// of the life that the ages were simulated from.
func TestSnapshotReferenceValues(t *testing.T) {
	for _, r := range []reference{
		{Run: "snapshot --example depot-ages --dist weibull --resamples 0", Rel: 1e-4,
			Expect: map[string]any{"mean": 801.1248, "moments.0": 801.1248}},
		{Run: "snapshot --example depot-ages --method ordinate --resamples 0", Rel: 0.15, Expect: map[string]any{"mean": 798.54, "dist": nil}},
		{Run: "snapshot --example gearboxes --dist weibull --resamples 0", Rel: 1e-3, Expect: map[string]any{
			"transitions.0.mean": 832.119, "transitions.1.mean": 983.684, "transitions.2.mean": 424.581, "transitions.3.mean": 610.524,
			"transitions.0.probability": 0.319071, "transitions.1.probability": 0.680929, "transitions.2.probability": 0.616135,
			"transitions.3.probability": 0.383865,
			"transitions.1.from":        "new", "transitions.1.to": "rebuilt", "transitions.1.count": 2654.0, "demand.0.start": nil,
			"demand.5.start": "rebuilt"}},
		{Run: "snapshot --example nevada", Refuse: []string{"these data are lives", "--example depot-ages"}},
	} {
		r.verify(t)
	}
}

func TestSnapshotTakesAMatrixFromAFile(t *testing.T) {
	with := func(matrix string) string {
		path := filepath.Join(t.TempDir(), "matrix.csv")
		check.NoError(t, os.WriteFile(path, []byte(matrix), 0o600))
		return "snapshot --example gearboxes --method ordinate --resamples 0 --transitions '" + path + "'"
	}
	reference{Run: with(",rebuilt,new\nrebuilt,0.4,0.6\nnew,0.7,0.3\n"), Rel: 1e-12,
		Expect: map[string]any{"transitions.0.probability": 0.3, "types.0.replacement_share.value": 6.0 / 13}}.verify(t)
	reference{Run: with(",new,rebuilt\nnew,0.3,0.6\nrebuilt,0.6,0.4\n"), Refuse: []string{"not stochastic", `"new"`, "0.9"}}.verify(t)
	reference{Run: with(",new,rebuilt\nnew,1,0\nrebuilt,0.6,0.4\n"), Refuse: []string{"not irreducible", `from "new" to "rebuilt"`}}.verify(t)
}
