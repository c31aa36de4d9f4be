package cli_test

import (
	"bytes"
	"context"
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"relkit/internal/base/check"
	"relkit/internal/cli"
	"relkit/internal/page/all"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"relkit": func() {
		os.Exit(cli.Main(os.Args[1:]))
	}})
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{Dir: "testdata/script"})
}

var word = regexp.MustCompile(`(?:"[^"]*"|'[^']*'|[^\s"'])+`)

// words splits a command as a shell would, given only plain quotes.
func words(command string) []string {
	split := word.FindAllString(command, -1)
	for i := range split {
		split[i] = strings.NewReplacer(`"`, "", "'", "").Replace(split[i])
	}
	return split
}

func run(t *testing.T, args ...string) (stdout, stderr string, status int) {
	var out, errs bytes.Buffer
	status = cli.Run(t.Context(), args, cli.Environment{Stdin: strings.NewReader(""), Stdout: &out, Stderr: &errs})
	return out.String(), errs.String(), status
}

// reference is a command with the values that it must give, or the words with
// which it must be refused.
type reference struct {
	Run      string
	Expect   map[string]any
	Refuse   []string
	Rel, Abs float64
}

func TestReferenceValues(t *testing.T) {
	files, err := filepath.Glob("testdata/reference/*.json")
	if err != nil || len(files) == 0 {
		t.Fatalf("there are no reference files: %v", err)
	}
	for _, file := range files {
		text, err := os.ReadFile(file)
		check.NoError(t, err)
		var references []reference
		check.NoError(t, json.Unmarshal(text, &references))
		for i, r := range references {
			t.Run(filepath.Base(file)+"/"+strconv.Itoa(i), func(t *testing.T) {
				t.Parallel()
				t.Log(r.Run)
				r.verify(t)
			})
		}
	}
}

func (r reference) verify(t *testing.T) {
	stdout, stderr, status := run(t, append(words(r.Run), "--json")...)
	if r.Expect == nil {
		if status != 2 || stderr == "" || stdout != "" && !strings.HasPrefix(stdout, "{\n  \"question\": {") {
			t.Errorf("status %d, want a refusal: %s", status, stderr)
		}
		for _, want := range r.Refuse {
			check.Contains(t, strings.ToLower(stderr), strings.ToLower(want))
		}
		return
	}
	var result any
	if err := json.Unmarshal([]byte(stdout), &result); err != nil || status != 0 {
		t.Fatalf("status %d, %v: %s", status, err, stderr)
	}
	for path, want := range r.Expect {
		got := lookup(t, result, path)
		if wanted, ok := want.(float64); ok {
			number, isNumber := got.(float64)
			if !isNumber {
				number = math.NaN()
			}
			check.Absolute(t, path, number, wanted, r.Abs+r.Rel*math.Abs(wanted))
		} else if got != want {
			t.Errorf("%s = %v, want %v", path, got, want)
		}
	}
}

// lookup follows a path such as "points.0.m" into decoded JSON.
func lookup(t *testing.T, value any, path string) any {
	for step := range strings.SplitSeq(path, ".") {
		found := false
		switch container := value.(type) {
		case map[string]any:
			value, found = container[step]
		case []any:
			if i, err := strconv.Atoi(step); err == nil && i < len(container) {
				value, found = container[i], true
			}
		}
		if !found {
			t.Fatalf("the result has no %s", path)
		}
	}
	return value
}

func TestIsCommand(t *testing.T) {
	for args, want := range map[string]bool{"": false, "pumps.xlsx": false, "cli.go": false, "fit": true, "--version": true, "fitt": true,
		"fit a.csv": true} {
		if got := cli.IsCommand(words(args)); got != want {
			t.Errorf("IsCommand(%q) = %v", args, got)
		}
	}
}

func TestCancellingGivesNoResult(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	var out, errs bytes.Buffer
	if status := cli.Run(ctx, words("replace --example pumps"), cli.Environment{Stdout: &out, Stderr: &errs}); status != 1 || out.Len() > 0 {
		t.Errorf("status %d with %q", status, out.String())
	}
	check.Contains(t, errs.String(), "cancelled")
}

func TestEveryPagesExampleGivesJSONATableAndASheet(t *testing.T) {
	for _, p := range all.Pages {
		t.Run(p.Name, func(t *testing.T) {
			t.Parallel()
			args, folder := words(p.Example + " --resamples=0")[1:], t.TempDir()
			stdout, stderr, status := run(t, append(args, "--json", "--csv", filepath.Join(folder, "table.csv"))...)
			if status != 0 || !json.Valid([]byte(stdout)) {
				t.Fatalf("status %d: %s%.200s", status, stderr, stdout)
			}
			stdout, stderr, _ = run(t, slices.Concat([]string{"report", "-o", filepath.Join(folder, "out.xlsx"), "--sheets", p.Name}, args[1:])...)
			check.Contains(t, stdout+stderr, "Summary, "+p.Title)
		})
	}
}
