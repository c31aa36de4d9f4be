package importers_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"relkit/importers"
)

// reached returns the lives of every reading within some choices of the options.
func reached(t *testing.T, book *importers.Book, o options, steps int) (all []string) {
	t.Helper()
	d, err := importers.Read(t.Context(), book, o)
	var questions []*importers.Question
	if q, asks := errors.AsType[*importers.Question](err); asks {
		questions = append(questions, q)
	} else if bad, hasBadCells := errors.AsType[*importers.CellErrors](err); hasBadCells {
		questions = append(questions, bad.Remedies)
	} else if err == nil {
		all, questions = []string{lives(d)}, d.Doubts
	}
	for i := 0; steps > 0 && i < len(questions); i++ {
		for _, c := range questions[i].Choices {
			all = append(all, reached(t, book, o.Answer(questions[i], c.Value), steps-1)...)
		}
	}
	return all
}

// runs writes a row for each step of some lives. The format takes the life's number, its step and a noisy measurement.
func runs(header, format string, lengths ...int) string {
	rows := []string{header}
	for unit, n := range lengths {
		for step := 1; step <= n; step++ {
			rows = append(rows, fmt.Sprintf(format, unit+1, step, 500+(37*step+11*unit)%23))
		}
	}
	return strings.Join(rows, "|")
}

func TestChoicesLeadToTheRightReading(t *testing.T) {
	const sales = "[Sales]|Engine no.,Serial,Ship date|E7,M1,2024-01-05|E8,M2,2024-01-09|"
	for _, c := range []struct{ name, file, want string }{
		{"a count that starts again", runs("Zorq,Vuxa,Qwib", "%[2]d,%[3]d,%[3]d.5", 30, 41, 36), "F30 F41 F36"},
		{"units that share a label", runs("Data_No,Time,Type,Qwib", "%d,%d,a,%d", 70, 81, 76), "F70 F81 F76"},
		{"totals beside a number of units", "Model,n_unique,Zorq,Failed|a,12,900,3|b,30,500,2|c,7,800,4", "F300x3 F250x2 F200x4"},
		{"totals among other numbers", "year,service,incidents|60,900,3|65,500,2|60,800,4", "F300x3 F250x2 F200x4"},
		{"years in no known language", "Zorq,Vuxa|1990,2004|1985,|2001,2010|1970,1999", "F14 S25 F9 F29"},
		{"old and unknown years", "Construction year,Year of decommissioning|1885,1990|1985,NA|2001,9999|1970,1999", "F105 S16 F29"},
		{"jobs whose codes are no events", "Asset,Date,Action|A,2024-01-01,xa|A,2024-01-11,xb|A,2024-01-31,xa", "F10 F20"},
		{"a name for the assets that has no blanks",
			"Asset,Location,Failure date|7,L1,2024-01-01|,L1,2024-01-11|7,L1,2024-01-31|8,L2,2024-01-31", "F10 F20"},
		{"more claims than units", sales + "[Claims]|Serial,Failure date,Hours|M1,2024-03-01,70|M1,2024-04-01,90|M2,2024-05-01,60",
			"F70 F90 F60"},
	} {
		if all := reached(t, bookOf(t, c.file), options{}, 2); !slices.Contains(all, c.want) {
			t.Errorf("%s: %s is not among %.500q", c.name, c.want, all)
		}
	}
}

func TestColumnsThatOnlyLookTheirPart(t *testing.T) {
	run(t, []example{
		{name: "a person is no asset", want: "? layout",
			file: "Reported By,Location,Date|Ann,L-1,2024-01-01|Bo,L-1,2024-01-11|Ann,L-1,2024-01-31|Bo,L-2,2024-01-31"},
		{name: "new work is no installation", want: "F10 F20 F1 F2 F3",
			file: "Machine,Failure date,Solved by|A,2024-01-01,New|A,2024-01-11,New|A,2024-01-31,Rework|A,2024-02-01,New|" +
				"A,2024-02-03,New|A,2024-02-06,New"},
		{name: "the serial that both lists have", want: "F1-2 S2",
			file: "[Sales]|Engine no.,Machine no.,Ship date|E7,M1,2024-01-05|E8,M2,2024-01-09|[Claims]|Serial,Failure date|M1,2024-03-01"},
	})
}
