package workspace

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"relkit/importers"
	"relkit/internal/base/check"
	"relkit/internal/study"
)

func named(name string) study.Study { return study.Study{Provenance: study.Provenance{Name: name}} }

func TestHistory(t *testing.T) {
	d := NewDocument(named("opened"))
	expect := func(name string, unsaved bool) {
		t.Helper()
		if d.Study().Provenance.Name != name || d.Unsaved() != unsaved {
			t.Errorf("at %q, unsaved %v; want %q, %v", d.Study().Provenance.Name, d.Unsaved(), name, unsaved)
		}
	}
	d.Change("cost", named("1"))
	d.Change("cost", named("15"))
	d.Saved(d.Revision(), "a.relkit")
	d.Change("cost", named("150"))
	expect("150", true)
	d.Undo()
	expect("15", false)
	d.Undo()
	expect("opened", true)
	d.Redo()
	d.Change("", named("branch"))
	d.Redo()
	expect("branch", true)
	for i := range 2 * undoSteps {
		d.Change("", named(fmt.Sprint(i)))
	}
	for d.CanUndo() {
		d.Undo()
	}
	expect(fmt.Sprint(undoSteps-1), true)
}

func TestExclusionsFollowTheirRows(t *testing.T) {
	o := WithExclusionToggled(importers.Options{HeaderRow: 3, Skip: []int{9}}, Rows{4, 5})
	for _, c := range []struct {
		got    importers.Options
		header int
		skip   []int
	}{
		{o, 3, []int{5, 6, 9}},
		{WithExclusionToggled(o, Rows{4, 5}), 3, []int{9}},
		{AfterInserting(o, Rows{0, 1}), 5, []int{7, 8, 11}},
		{AfterInserting(o, Rows{5, 5}), 3, []int{5, 7, 10}},
		{AfterDeleting(o, Rows{5, 6}), 3, []int{5, 7}},
		{AfterDeleting(o, Rows{2, 2}), 0, []int{4, 5, 8}},
	} {
		if c.got.HeaderRow != c.header || !slices.Equal(c.got.Skip, c.skip) {
			t.Errorf("header %d, skipping %v; want %d, %v", c.got.HeaderRow, c.got.Skip, c.header, c.skip)
		}
	}
}

func TestReloadingKeepsRolesOnlyUnderTheSameHeader(t *testing.T) {
	headed := func(header ...string) study.Study {
		return study.Study{Book: importers.NewBook(importers.NewSheet("A", [][]string{header}))}
	}
	old, read := headed("Hours", "Serial"), &importers.Data{Sheet: "A", HeaderRow: 1}
	old.Reading = importers.Options{Roles: []importers.Role{importers.RoleTime}, Skip: []int{4}}
	if o := Reloaded(old, headed("Hours", "Serial"), read).Reading; len(o.Roles) != 1 || o.Skip != nil {
		t.Errorf("under the same header: %+v", o)
	}
	if o := Reloaded(old, headed("Serial", "Hours"), read).Reading; o.Roles != nil {
		t.Errorf("after the columns were swapped: %+v", o)
	}
}

func TestRecovery(t *testing.T) {
	folder := t.TempDir()
	crashed := NewRecovery(folder)
	late := crashed.Keep(nil)
	check.NoError(t, crashed.Keep(new(named("work")))())
	check.NoError(t, late())
	// The parent process stands for another window that is still open.
	check.NoError(t, os.WriteFile(filepath.Join(folder, fmt.Sprintf(recoveryName, os.Getppid(), 1)), nil, 0o600))

	next := &Recovery{path: filepath.Join(folder, fmt.Sprintf(recoveryName, os.Getpid(), 2))}
	orphans := next.Orphans()
	if len(orphans) != 1 || orphans[0].Path != crashed.path {
		t.Fatalf("orphans = %v", orphans)
	}
	check.NoError(t, next.Adopt(orphans[0]))
	check.NoError(t, next.Keep(nil)())
	if left := crashed.Orphans(); len(left) > 0 {
		t.Errorf("left: %v", left)
	}
}
