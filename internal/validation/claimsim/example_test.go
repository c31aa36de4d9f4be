package claimsim

import (
	"flag"
	"os"
	"testing"

	"relkit/internal/base/check"
)

var update = flag.Bool("update", false, "write the built-in example again")

func TestTheBuiltInExampleIsThisSimulation(t *testing.T) {
	lists := Example().Simulate(1)
	// An export also has a claim on a unit that is not in the sales.
	lists.Claims += "V204417,2024-11-02,2025-05-19,2025-06-30,6120,Regulator,148.20\n"
	for name, text := range map[string]string{"claims.csv": lists.Claims, "claims-sales.csv": lists.Sales} {
		path := "../../../assets/examples/" + name
		if *update {
			check.NoError(t, os.WriteFile(path, []byte(text), 0o644))
		}
		saved, err := os.ReadFile(path)
		check.NoError(t, err)
		if string(saved) != text {
			t.Errorf("%s is not what the design gives: run this test with -update", name)
		}
	}
	t.Logf("the cost still to come is %.0f", lists.Outstanding.Cost)
}
