package importers_test

import (
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"

	"relkit/importers"
	"relkit/internal/base/check"
)

// The manual shows a table, or two that go together, and then says how it is read.
var (
	documented = regexp.MustCompile("(?s)((?:```csv\n[^`]*```\n+)+)Read as `([a-z-]+)`: (\\d+) failed, (\\d+) suspended")
	fenced     = regexp.MustCompile("(?s)```csv\n([^`]*)```")
)

type documentedExample struct {
	file, layout, counts string
}

func documentedExamples(t testing.TB) (examples []documentedExample) {
	page, err := os.ReadFile("../docs/input-files.md")
	check.NoError(t, err)
	shown := 0
	for _, m := range documented.FindAllStringSubmatch(strings.ReplaceAll(string(page), "\r", ""), -1) {
		tables := fenced.FindAllStringSubmatch(m[1], -1)
		e := documentedExample{tables[0][1], m[2], m[3] + " " + m[4]}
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
		d, err := importers.Read(t.Context(), bookOf(t, e.file), options{})
		check.NoError(t, err)
		if counts := fmt.Sprint(d.Failures, d.Suspensions); string(d.Layout) != e.layout || counts != e.counts {
			t.Errorf("got %s with %s, want %s with %s:\n%s", d.Layout, counts, e.layout, e.counts, e.file)
		}
		seen[d.Layout] = true
	}
	for _, layout := range importers.Layouts() {
		if !seen[layout] {
			t.Errorf("the manual has no example of %s", layout)
		}
	}
}
