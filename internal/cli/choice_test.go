package cli_test

import (
	"math"
	"strings"
	"testing"

	"relkit/internal/base/check"
)

func numberIn(t *testing.T, command, path string) float64 {
	t.Helper()
	result, stderr := numbersOf(t, words(command)...)
	if result == nil {
		t.Fatalf("%s: %s", command, stderr)
	}
	if value, ok := lookup(t, result, path).(float64); ok {
		return value
	}
	return math.NaN()
}

func TestTheFigureForOneFamilyIsThatOfNamingItAndAFloor(t *testing.T) {
	for command, paths := range map[string][2]string{
		"warranty --period 48":           {"points.0.reserve_one_family", "points.0.reserve"},
		"spares --horizon 30":            {"stock_one_family", "stock"},
		"forecast --warranty 36":         {"reserve_one_family", "reserve"},
		"forecast --repeats-in-chart":    {"reserve_one_family", "reserve"},
		"forecast --warranty 9 --seed 2": {"reserve_one_family", "reserve"},
	} {
		command += " --example nevada --resamples 200"
		named := numberIn(t, command+" --dist weibull", paths[1])
		check.Relative(t, command, numberIn(t, command, paths[0]), named, 0)
		if pooled := numberIn(t, command, paths[1]); !(pooled >= named) {
			t.Errorf("%s: %g for all families, and %g for one", command, pooled, named)
		}
	}
}

func TestARangeSaysWhatItRestsOn(t *testing.T) {
	command := "warranty --example nevada --period 60 --units 20000 --resamples 300"
	stdout, stderr, _ := run(t, words(command)...)
	check.Contains(t, stdout, "Reserve if the Weibull is right", "Reserve if wear-out is starting")
	check.Contains(t, stderr, "The data reach 18 months, and this answer needs ages up to 60 months", "If wear-out is starting",
		"--shape-range")
	_, stderr, _ = run(t, words(command+" --dist weibull")...)
	check.Contains(t, stderr, "The ranges assume that the Weibull is the right family")
}

func TestYoungDataGiveNoVerdictOnReplacement(t *testing.T) {
	for _, family := range []string{"", " --dist weibull"} {
		stdout, stderr, _ := run(t, words("replace --example nevada --resamples 100"+family)...)
		check.Contains(t, stdout, "cannot tell yet", "only 18 months", "if the Weibull holds that far")
		if all := strings.ToLower(stdout + stderr); strings.Contains(all, "chance") || strings.Contains(all, "replace every") {
			t.Errorf("it still advises:\n%s%s", stdout, stderr)
		}
	}
	if stdout, stderr, _ := run(t, words("replace --example pumps --resamples 100")...); strings.Contains(stdout+stderr, "reach") {
		t.Errorf("within the data it says:\n%s%s", stdout, stderr)
	}
}

func TestAHorizonTooFarForThePoolFallsBackOnOneFamily(t *testing.T) {
	command := "spares --example pumps --horizon 1e8"
	check.Relative(t, "stock", numberIn(t, command, "stock"), numberIn(t, command+" --dist weibull", "stock"), 0)
	_, stderr, _ := run(t, words(command)...)
	check.Contains(t, stderr, "takes the Weibull to be right")
}

func TestShapeRange(t *testing.T) {
	noFailures := fileOf(t, "hours,status,count\n1000,S,30\n")
	narrow := " " + noFailures + " --shape-range 1.9999,2.0001"
	// Weibayes: 30 units would all have survived 1,000 h with a chance of 5%.
	check.Relative(t, "hazard", -math.Log(numberIn(t, "fit --at 1000"+narrow, "reliability.0.lower")), math.Log(20)/30, 1e-3)
	check.Relative(t, "repairs", numberIn(t, "warranty --policy minimal-repair --claim-cost 1 --period 1000 --resamples 20000"+narrow,
		"points.0.cost_upper"), math.Log(20)/30, 0.03)
	stdout, _, _ := run(t, words("replace "+noFailures+" --shape-range 4,6")...)
	check.Contains(t, stdout, "No unit has failed, so life may be far longer")
	_, stderr, _ := run(t, words("fit --example pumps --shape-range 0.5,0.9 --resamples 0")...)
	check.Contains(t, stderr, "The data alone put the shape at", "outside the 0.5 to 0.9")
	for flags, want := range map[string]string{"3,2": "higher one", "2": "two numbers", "0,2": "above 0", "1,2 --dist gamma": "gamma",
		"1,2 --dist weibull --param shape=2": "fixed", "1,2 --method rrx": "rank regression", "1,2 --snapshot": "snapshot"} {
		_, stderr, status := run(t, words("fit --example depot-ages --shape-range "+flags)...)
		check.Contains(t, stderr, "--shape-range", want)
		if status == 0 {
			t.Errorf("%s is accepted", flags)
		}
	}
}
