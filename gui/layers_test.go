package gui

import (
	"os/exec"
	"strings"
	"testing"
)

func TestOnlyTheWindowImportsFyne(t *testing.T) {
	listing, err := exec.Command("go", "list", "-e", "-f",
		`{{.ImportPath}} {{join .Deps " "}} {{join .TestImports " "}} {{join .XTestImports " "}}`, "relkit/...").Output()
	if err != nil {
		t.Fatal(err)
	}
	within := func(path, root string) bool { return path == root || strings.HasPrefix(path, root+"/") }
	checked := 0
	for line := range strings.Lines(string(listing)) {
		paths := strings.Fields(line)
		if within(paths[0], "relkit/gui") || within(paths[0], "relkit/cmd/relkit") {
			continue
		}
		checked++
		for _, imported := range paths[1:] {
			if within(imported, "fyne.io") || within(imported, "relkit/gui") {
				t.Errorf("%s depends on %s", paths[0], imported)
				break
			}
		}
	}
	if checked == 0 {
		t.Error("go list named no package")
	}
}

func TestTheWorkspaceImportsNoFyne(t *testing.T) {
	listing, err := exec.Command("go", "list", "-deps", "-test", "relkit/gui/internal/workspace").Output()
	if err != nil {
		t.Fatal(err)
	}
	for path := range strings.Lines(string(listing)) {
		if strings.HasPrefix(path, "fyne.io/") {
			t.Fatalf("the workspace depends on %s", path)
		}
	}
}
