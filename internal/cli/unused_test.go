package cli_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"relkit/importers"
	"relkit/internal/base/numeric"
	"relkit/internal/page"
	"relkit/internal/page/all"
)

// readingFlags and otherFlags give each flag values that are not its default.
var (
	readingFlags = []string{"--time Price", "--time Printed", "--status Price", "--status Printed", "--count Price", "--start-column Price",
		"--start-column Printed", "--end-column Price", "--end-column Printed", "--entry Price", "--mode-column Price", "--by Price",
		"--failure-code S", "--where Plant=North", "--as-of 2024-05-20", "--recorded-until 2", "--unit week", "--zero-ages drop",
		"--nevada-ages exact", "--skip-rows 3", "--skip-rows 9999", "--skip-bad-rows", "--header-row 2", "--sheet 2", "--layout nevada",
		"--layout progressive", "--snapshot", "--group North", "--mode Seal", "--role Price=count", "--role Price=at-risk",
		"--role Price=part", "--code 2=skip", "--code all=suspension", "--drop-repeats", "--turn yes", "--from-first-event",
		"--merge-within 100", "--every-part"}
	// These say how to read what may be in doubt, and are honoured also where nothing is.
	spellingFlags = []string{"--date-order dmy", "--decimal comma"}
	otherFlags    = []string{"--at 2.7", "--method rrx", "--method nelson-aalen", "--method rs", "--method ordinate", "--fit-method rrx",
		"--ranks benard", "--shape-range 3,4",
		"--bounds fisher", "--confidence 0.6", "--resamples 30", "--seed 2", "--dist lognormal", "--param shape=4", "--currency €",
		"--breaks 0,2,9",
		"--withdrawals start", "--step 0.5", "--terms 1", "--start steady", "--age 1", "--period 2.5", "--policy pro-rata", "--free-period 0.5",
		"--unit-cost 7", "--claim-cost 7", "--price 7", "--units 7", "--discount 0.5", "--budget 7", "--extend-to 4.5",
		"--repair-model power-law",
		"--cost-planned 7", "--cost-failure 7000", "--schedule age", "--horizon 2.5", "--fleet 7", "--service 0.6", "--spare-cost 7",
		"--block-interval 1.5", "--periods 3", "--period-length 2", "--warranty 3", "--future 50", "--first-failures-only", "--repeats-in-chart",
		"--backtest 2", "--kind backward", "--transitions none.csv", "--test-units 12", "--test-failures 4", "--scheme 1x4", "--precision 3",
		"--distance-limit 9000", "--time-limit 2", "--usage 9000", "--usage-sigma 0.2", "--recorded-within 9000", "--lots drift",
		"--design-change 2024-03-01", "--season", "--delay 1", "--wait 1", "--inflation 0.3", "--since 2024-12-31", "--opening-balance 7",
		"--lead-time 0.7", "--service-measure no-stockout", "--age-interval 1.5", "--split mode", "--own-shapes",
		"--compare-estimators", "--runs 30", "--chart-name Cost", "--csv-bom", "--other-models"}
)

var flagInHelp = regexp.MustCompile(`(?m)^ +(?:-\w, )?(--[a-z-]+)`)

func flagsOf(t *testing.T, command string) (flags []string) {
	help, _, _ := run(t, command, "--help")
	for _, match := range flagInHelp.FindAllStringSubmatch(help, -1) {
		flags = append(flags, match[1])
	}
	return flags
}

// accountedFor fails unless each flag changes the result, is refused, or is named in a
// remark; and if one that changes the result is said to have no effect.
func accountedFor(t *testing.T, base, flags []string) {
	plain, _ := numbersOf(t, base...)
	if plain == nil {
		return
	}
	text, _, _ := run(t, base...)
	known := flagsOf(t, base[0])
	for _, flag := range flags {
		given := words(flag)
		if !slices.Contains(known, given[0]) || strings.Contains(strings.Join(base, " "), flag) {
			continue
		}
		args := slices.Concat(base, given)
		result, remarks := numbersOf(t, args...)
		if result == nil && given[0] != "--other-models" {
			continue
		}
		printed := text
		if cmp.Equal(result, plain) || result == nil {
			printed, remarks, _ = run(t, args...)
		}
		// The JSON repeats some settings, whether or not anything depends on them.
		changed := printed != text || result != nil && !cmp.Equal(withoutEchoes(result), withoutEchoes(plain))
		idle := strings.Contains(remarks, given[0]+" has no effect") || strings.Contains(remarks, given[0]+" changes nothing")
		if changed == idle && (changed || !honouredUnseen(base, flag, remarks)) {
			t.Errorf("%v: changed %v, but\n%s", args, changed, remarks)
		}
	}
}

func withoutEchoes(result map[string]any) map[string]any {
	bare := map[string]any{}
	for key, value := range result {
		if key != "confidence" && key != "columns" {
			bare[key] = value
		}
	}
	return bare
}

// honouredUnseen reports a flag that is followed although the JSON and the summary
// stay the same.
func honouredUnseen(base []string, flag, remarks string) bool {
	switch given := words(flag); given[0] {
	case "--ranks", "--seed":
		return base[0] == "fit" // They move the points and the band of the charts.
	case "--layout":
		return strings.Contains(remarks, "although --layout") || strings.Contains(base[len(base)-1], given[1])
	case "--snapshot":
		return strings.Contains(remarks, "or --snapshot asks")
	case "--status", "--end-column":
		return strings.Contains(remarks, "no date under") // Every row has one.
	case "--repair-model":
		return strings.Contains(remarks, "follows the power-law") // It is the automatic choice.
	case "--repeats-in-chart":
		return strings.Contains(remarks, "About 0 of the returns")
	}
	return false
}

func TestEveryFlagIsTried(t *testing.T) {
	tried := strings.Join(slices.Concat(readingFlags, spellingFlags, otherFlags), " ") + " "
	// These do their work or are refused, which other tests show.
	tried += "--parts --sales --add --read-as --accept --example --json --csv --chart --help "
	for _, command := range analysisCommands {
		for _, flag := range flagsOf(t, command) {
			if !strings.Contains(tried, flag+" ") {
				t.Errorf("%s %s is not tried", command, flag)
			}
		}
	}
}

var analysisCommands = numeric.Map(all.Pages, func(p *page.Page) string { return p.Name })

func TestNoReadingFlagIsIgnored(t *testing.T) {
	for _, file := range append(fleetFiles(t), summaryFiles(t)...) {
		t.Run(file.name, func(t *testing.T) {
			t.Parallel()
			base := slices.Concat(words("fit --dist weibull --resamples 0"), file.args)
			if file.layout == importers.LayoutTotals {
				base[2] = "exponential"
			}
			accountedFor(t, base, readingFlags)
			dated := slices.Contains([]string{"dates", "event-log", "sales-returns", "nevada"}, string(file.layout))
			if _, remarks := numbersOf(t, append(base, "--date-order=dmy")...); strings.Contains(remarks, "--date-order has no effect") == dated {
				t.Errorf("--date-order: %s", remarks)
			}
		})
	}
}

func TestNoOtherFlagIsIgnored(t *testing.T) {
	files := fleetFiles(t)
	sources := [][]string{words("--dist weibull --param shape=2 --param scale=5")}
	for _, file := range files {
		if slices.Contains([]string{"time-status", "event-log", "nevada", "snapshot"}, string(file.layout)) {
			sources = append(sources, append(words("--dist weibull"), file.args...))
		}
	}
	for _, command := range slices.Concat(analysisCommands,
		[]string{"renewal --method kaplan-meier", "warranty --policy minimal-repair", "snapshot --method ordinate"}) {
		t.Run(command, func(t *testing.T) {
			t.Parallel()
			base := append(words(command), "--resamples=20")
			if command == "plan" {
				base = words("plan --runs=20 --scheme=early:10:5")
			}
			for i, source := range sources {
				flags := append(slices.Clone(otherFlags), "--by Price", "--mode-column Price")
				if i == 0 {
					flags = slices.Concat(slices.DeleteFunc(flags, func(f string) bool { return strings.HasPrefix(f, "--param") }), readingFlags,
						spellingFlags)
				}
				accountedFor(t, slices.Concat(base, source), flags)
			}
		})
	}
}
