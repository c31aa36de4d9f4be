package cli_test

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode"

	"relkit/internal/base/check"
)

func fileOf(t *testing.T, content string) string {
	path := filepath.Join(t.TempDir(), "lives.csv")
	check.NoError(t, os.WriteFile(path, []byte(content), 0o644))
	return path
}

func TestLabelsCannotSteerTheTerminal(t *testing.T) {
	const label = "A\x1b[2J\u009b31m\x7f\u202eB"
	file := fileOf(t, "Hours,Status,Plant\n120,F,"+label+"\n300,F,"+label+"\n340,F,C\n410,F,C\n500,S,C\n")
	for _, command := range []string{"inspect", "inspect --csv -", "inspect --json", "fit", "fit --json", "fit --group D",
		"warranty --where Plant=D"} {
		stdout, stderr, _ := run(t, append(words(command), file)...)
		if i := strings.IndexFunc(stdout+stderr,
			func(r rune) bool { return r != '\n' && unicode.In(r, unicode.Cc, unicode.Bidi_Control) }); i >= 0 {
			t.Errorf("%s prints %q", command, (stdout + stderr)[i:])
		}
	}
	var result struct{ Groups []string }
	stdout, _, _ := run(t, "inspect", file, "--json")
	check.NoError(t, json.Unmarshal([]byte(stdout), &result))
	check.Contains(t, result.Groups[0], "\u009b31m\x7f\u202eB")
}

func TestByteOrderMarkIsAllThatItsFlagAdds(t *testing.T) {
	args := words("warranty --example pumps --resamples 0 --currency € --csv -")
	plain, _, _ := run(t, args...)
	if marked, _, _ := run(t, append(args, "--csv-bom")...); marked != "\uFEFF"+plain || !strings.Contains(plain, "€") {
		t.Errorf("got %.60q, and without the flag %.60q", marked, plain)
	}
}

func TestManyGroupsAreComparedOrSaidToBePooled(t *testing.T) {
	for groups, compared := range map[int]int{1000: 1000, 1001: 0} {
		var csv strings.Builder
		for i := range 3 * groups {
			fmt.Fprintf(&csv, "%d,S%d\n", 100+i*37%911, i/3)
		}
		result, stderr := numbersOf(t, "fit", fileOf(t, "Hours to failure,Supplier\n"+csv.String()), "--by", "Supplier", "--dist", "weibull",
			"--resamples", "0")
		listed, _ := result["groups"].([]any)
		if len(listed) != compared || strings.Contains(stderr, "are pooled") != (compared == 0) {
			t.Errorf("%d of %d groups are compared: %s", len(listed), groups, stderr)
		}
	}
}

func TestExtremeNumbersAreRefusedForTheirSize(t *testing.T) {
	for number, reason := range map[string]string{"1e308": "too large", "1e400": "too large", "1e-300": "too small", "1e-400": "too small"} {
		for _, command := range []string{"warranty --period ", "spares --horizon ", "renewal --method rs --step ", "fit --recorded-until ",
			"fit --dist weibull --param scale="} {
			if _, stderr, status := run(t, words(command+number+" --example pumps")...); status != 2 || !strings.Contains(stderr, reason) {
				t.Errorf("%s%s: status %d, %s", command, number, status, stderr)
			}
		}
	}
}
