package importers_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"relkit/importers"
	"relkit/importers/internal/doubt"
	"relkit/internal/base/check"
	"relkit/internal/base/numeric"
)

// The manual shows a table, or two that go together, and then says how it is read.
var (
	documented = regexp.MustCompile("(?s)((?:```csv\n[^`]*```\n+)+)Read as `([a-z-]+)`( on request)?: (\\d+) failed, (\\d+) suspended")
	fenced     = regexp.MustCompile("(?s)```csv\n([^`]*)```")
)

type documentedExample struct {
	file, layout, counts string
	// asked says that the layout is not detected.
	asked bool
}

func documentedExamples(t testing.TB) (examples []documentedExample) {
	paths, err := filepath.Glob("../docs/input-*.md")
	check.NoError(t, err)
	var page []byte
	for _, path := range paths {
		text, err := os.ReadFile(path)
		check.NoError(t, err)
		page = append(page, text...)
	}
	shown := 0
	for _, m := range documented.FindAllStringSubmatch(strings.ReplaceAll(string(page), "\r", ""), -1) {
		tables := fenced.FindAllStringSubmatch(m[1], -1)
		e := documentedExample{tables[0][1], m[2], m[4] + " " + m[5], m[3] != ""}
		shown += len(tables)
		if len(tables) == 2 {
			e.file = "[Sheet A]\n" + tables[0][1] + "[Sheet B]\n" + tables[1][1]
		}
		examples = append(examples, e)
	}
	if all := strings.Count(string(page), "```csv"); all != shown {
		t.Errorf("%d of the %d tables in the manual say how they are read", shown, all)
	}
	return examples
}

func TestManualShowsEveryLayout(t *testing.T) {
	seen := map[importers.Layout]bool{}
	for _, e := range documentedExamples(t) {
		var o options
		if e.asked {
			o.Layout = importers.Layout(e.layout)
		}
		d, err := importers.Read(t.Context(), bookOf(t, e.file), o)
		check.NoError(t, err)
		if counts := fmt.Sprint(d.Failures, d.Suspensions); string(d.Layout) != e.layout || counts != e.counts {
			t.Errorf("got %s with %s, want %s with %s:\n%s", d.Layout, counts, e.layout, e.counts, e.file)
		}
		if d.Doubts != nil {
			t.Errorf("an example of the manual is in doubt: %v", d.Doubts)
		}
		seen[d.Layout] = true
	}
	for _, layout := range importers.Layouts() {
		if !seen[layout] {
			t.Errorf("the manual has no example of %s", layout)
		}
	}
}

func TestManualNamesEveryRoleMeaningAndCheck(t *testing.T) {
	page, err := os.ReadFile("../docs/input-files.md")
	check.NoError(t, err)
	for _, name := range slices.Concat(doubt.Names(), numeric.Map(importers.Roles(), func(r importers.Role) string { return string(r) }),
		numeric.Map(importers.Meanings(), func(m importers.Meaning) string { return string(m) })) {
		if !strings.Contains(string(page), "`"+name+"`") {
			t.Errorf("the manual does not name %s", name)
		}
	}
}
