package api_test

import (
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"

	"relkit/internal/base/check"
)

// layers follows the table in docs/architecture.md.
var layers = []string{"internal/base", "analysis", "importers", "policy", "assets", "internal/study", "internal/view", "internal/engine",
	"internal/page", "internal/version", "internal/chart", "internal/project", "internal/report", "internal/cli", "gui",
	"internal/validation", "cmd", "internal/api"}

func layerOf(path string) int {
	return slices.IndexFunc(layers, func(layer string) bool { return strings.HasPrefix(path+"/", "relkit/"+layer+"/") })
}

func TestImportsPointOneWay(t *testing.T) {
	loaded, err := packages.Load(&packages.Config{Mode: packages.NeedName | packages.NeedImports}, "relkit/...")
	check.NoError(t, err)
	if len(loaded) < len(layers) {
		t.Fatalf("only %d packages were found", len(loaded))
	}
	for _, p := range loaded {
		own := layerOf(p.PkgPath)
		if own < 0 {
			t.Errorf("%s is in no layer", p.PkgPath)
		}
		for imported := range p.Imports {
			if layerOf(imported) > own {
				t.Errorf("%s imports %s, which builds on it", p.PkgPath, imported)
			}
		}
	}
}
