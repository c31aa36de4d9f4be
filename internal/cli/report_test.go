package cli

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"relkit/internal/base/check"
)

func runReport(t *testing.T, args ...string) (status int, stdout, stderr string) {
	t.Helper()
	var out, errs bytes.Buffer
	status = Run(t.Context(), append([]string{"report", "--resamples", "0"}, args...), Environment{strings.NewReader(""), &out, &errs})
	return status, out.String(), errs.String()
}

func TestReportTakesTheAnalysesFlags(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out.xlsx")
	status, stdout, stderr := runReport(t, "-o", path, "--dist", "weibull", "--param", "shape=2", "--param", "scale=1000",
		"--cost-failure", "777", "--fleet", "31", "--sheets", "spares,Replacement,history", "--json")
	if status != done {
		t.Fatalf("status %d: %s", status, stderr)
	}
	var got struct {
		reportJSON
		remarks
	}
	check.NoError(t, json.Unmarshal([]byte(stdout), &got))
	if want := []string{"Summary", "Replacement", "Spares", "Provenance"}; got.Path != path || !slices.Equal(got.Sheets, want) {
		t.Errorf("wrote %s with %q, want %s with %q", got.Path, got.Sheets, path, want)
	}
	check.Contains(t, strings.Join(got.Warnings, "\n"), "placeholder", "Left out (History)")
	f, err := excelize.OpenFile(path)
	check.NoError(t, err)
	defer f.Close()
	rows, err := f.GetRows("Summary")
	check.NoError(t, err)
	check.Contains(t, strings.Join(slices.Concat(rows...), "\n"), "$777.00", "31 positions")
}

func TestRefusedReportLeavesTheFile(t *testing.T) {
	const content = "Hours\n10\n20\n35\n"
	path := filepath.Join(t.TempDir(), "kept.xlsx")
	check.NoError(t, os.WriteFile(path, []byte(content), 0o600))
	for says, args := range map[string][]string{
		"add -o OUT.xlsx":  {"--example", "pumps"},
		"ends in .xlsx":    {"--example", "pumps", "-o", path + ".csv"},
		`not "charts"`:     {"--example", "pumps", "-o", path, "--sheets", "charts"},
		"weibul":           {"--example", "pumps", "-o", path, "--dist", "weibul"},
		"steepness":        {"--example", "pumps", "-o", path, "--dist", "weibull", "--param", "steepness=2"},
		"--example pumps":  {"-o", path},
		"is an input file": {path, "-o", path, "--sheets", "data"},
	} {
		status, _, stderr := runReport(t, args...)
		check.Contains(t, stderr, says)
		if kept, _ := os.ReadFile(path); status != unusable || string(kept) != content {
			t.Errorf("%q: status %d, and the file holds %.20q", args, status, kept)
		}
	}
}
