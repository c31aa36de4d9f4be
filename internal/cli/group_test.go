package cli_test

import (
	"encoding/json"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"

	"relkit/importers"
	"relkit/internal/base/check"
)

// numbersOf returns a command's JSON without its remarks, or nil if it is refused.
func numbersOf(t *testing.T, args ...string) (result map[string]any, stderr string) {
	stdout, stderr, status := run(t, append(slices.Clone(args), "--json")...)
	if status != 0 {
		return nil, stderr
	}
	check.NoError(t, json.Unmarshal([]byte(stdout), &result))
	delete(result, "notes")
	delete(result, "warnings")
	delete(result, "doubts")
	return result, stderr
}

func TestTheFleetHasEveryLayout(t *testing.T) {
	missing := importers.Layouts()
	for _, file := range append(fleetFiles(t), summaryFiles(t)...) {
		result, stderr := numbersOf(t, append([]string{"inspect"}, file.args...)...)
		if result["layout"] != string(file.layout) || strings.Contains(stderr, "Warning") || strings.Contains(stderr, "Doubt") {
			t.Errorf("%s is read as %v: %s", file.name, result["layout"], stderr)
		}
		missing = slices.DeleteFunc(missing, func(l importers.Layout) bool { return l == file.layout })
	}
	if len(missing) > 0 {
		t.Errorf("no file is in the layouts %v", missing)
	}
}

func TestAGroupIsTheRowsThatAConditionKeeps(t *testing.T) {
	commands := []string{"inspect", "fit", "survival", "renewal", "warranty", "replace", "spares", "spares --start current",
		"forecast --warranty 5",
		"forecast --backtest 2", "forecast --repeats-in-chart", "history", "snapshot", "plan --runs 20 --scheme 0x6"}
	for _, file := range fleetFiles(t) {
		t.Run(file.name, func(t *testing.T) {
			t.Parallel()
			answered := 0
			for _, command := range commands {
				args := slices.Concat(words(command), file.args, words("--dist weibull --resamples 20"))
				group, refusal := numbersOf(t, append(args, "--group", "north")...)
				kept, _ := numbersOf(t, append(args, "--where", "Plant=North")...)
				if diff := cmp.Diff(kept, group); diff != "" {
					t.Errorf("%s: %s\n%s", command, refusal, diff)
				}
				if all, _ := numbersOf(t, args...); group != nil && !cmp.Equal(group, all) {
					answered++
				}
			}
			if answered < 7 {
				t.Errorf("the group changes only %d results", answered)
			}
			if diff := cmp.Diff(reportedData(t, file, "--where=Plant=North"), reportedData(t, file, "--group=North")); diff != "" {
				t.Errorf("the workbook's data differ:\n%s", diff)
			}
		})
	}
}

func reportedData(t *testing.T, file fleetFile, flag string) [][]string {
	path := filepath.Join(t.TempDir(), "report.xlsx")
	if _, stderr, status := run(t, slices.Concat([]string{"report", "-o", path, "--sheets", "data", flag}, file.args)...); status != 0 {
		t.Fatal(stderr)
	}
	book, err := excelize.OpenFile(path)
	check.NoError(t, err)
	defer book.Close()
	rows, err := book.GetRows("Data")
	check.NoError(t, err)
	return rows
}
