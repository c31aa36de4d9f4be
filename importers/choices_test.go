package importers_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"relkit/importers"
	"relkit/internal/base/check"
	"relkit/internal/base/numeric"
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
		{"totals beside a name for each row", "Zorq,Vuxa,Qwib,Jhul|a,0.31,3,900.6|b,0.52,2,500|c,0.47,4,800", "F300.2x3 F250x2 F200x4"},
		{"a column of readings for each asset", "Fan,Mill,Saw|78,38,9|130,78,|142,163,|150,,", "F78 F52 F12 F8 F38 F40 F85 F9"},
		{"a column of dates for each asset", "Fan,Mill,Saw|2024-01-01,2024-01-03,2024-01-16|2024-01-11,2024-01-08,|2024-01-15,,|2024-01-18,,", "F10 F4 F3 F5 S10 S2"},
		{"measurements under short names", "Id,D1,D2,X1|" + strings.Join(numeric.Map(strings.Fields("7 3 9 1 4 8 2 6 5 12 11"),
			func(n string) string { return "9" + n + "," + n + ".5," + n + "0.25,1" }), "|"),
			"F7.5 F3.5 F9.5 F1.5 F4.5 F8.5 F2.5 F6.5 F5.5 F12.5 F11.5"},
		{"numbered assets whose hours run on", "Zorq,Failure times|1,5|1,9|2,4|2,7|3,1|3,8|4,2|4,3|5,6|5,9|6,2|6,8|1,12|2,9|3,10|4,5|5,13|6,9",
			"F5 F4 F3 F4 F3 F2 F1 F7 F2 F2 F1 F2 F6 F3 F4 F2 F6 F1"},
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
		{name: "a month beside the day", want: "F10 F41 F4",
			file: "Machine,Month,Failure date|A,2024-01-01,2024-01-05|A,2024-01-01,2024-01-15|A,2024-02-01,2024-02-25|A,2024-02-01,2024-02-29"},
		{name: "times of day", want: "F0.25 F9.625", doubts: "event",
			file: "Machine,Date,Start,End|A,2024-01-01,09:00,11:00|A,2024-01-01,15:00,15:30|A,2024-01-11,06:00,09:10"},
		{name: "times before their days", want: "F0.25 F9.625",
			file: "Machine,Start,Failure date|A,09:00,45292|A,15:00,45292|A,06:00,45302"},
		{name: "the length of a job is no time of day", want: "F10 F5",
			file: "Machine,Failure date,Zorq|A,2024-01-01,0:40|A,2024-01-11,2:15|A,2024-01-16,1:05"},
		{name: "the length of an alarm", want: "F0.125 F0.25 F0.125", doubts: "event log-age",
			file: "Turbine,On,Off,Duration|A,2024-01-01 00:00,2024-01-01 02:00,2|A,2024-01-01 03:00,2024-01-01 05:00,2|" +
				"A,2024-01-01 09:00,2024-01-01 10:00,1|A,2024-01-01 12:00,2024-01-01 13:00,1"},
		{name: "jobs that wait long", want: "F10 F20",
			file: "Asset,Reported,Finished,Work type|A,2024-01-01,2024-06-20,CM|A,2024-01-11,2024-07-02,CM|A,2024-01-31,2024-06-25,CM"},
		{name: "a month's hours are no life", want: "? large-counts", file: "time,freq,Zorq|720,10,66|744,7,95|720,3,223|744,5,139|744,4,170"},
		{name: "a flag for removals", want: "? failure-code",
			file: "Cycles,Removed,Faults" + strings.Repeat("|70,1,3|20,0,0|50,1,2", 10)},
		{name: "the serial that both lists have", want: "F1-2 S2",
			file: "[Sales]|Engine no.,Machine no.,Ship date|E7,M1,2024-01-05|E8,M2,2024-01-09|[Claims]|Serial,Failure date|M1,2024-03-01"},
	})
}

func TestAMeterThatIsResetStartsAnotherLife(t *testing.T) {
	file := "Bus,Miles,Status"
	for life, length := range []int{14, 11, 12} {
		for miles := 1; miles <= length; miles++ {
			file += fmt.Sprintf("|B1,%d,%s", miles, map[bool]string{true: "Failed", false: "Running"}[miles == length && life < 2])
		}
	}
	if all := reached(t, bookOf(t, file), options{}, 1); !slices.Contains(all, "F14 F11 S12") {
		t.Errorf("the three lives are not among %.500q", all)
	}
}

func TestDaysComeBeforeMonthsWithASlip(t *testing.T) {
	file := "Machine,Period,Date|A,2024-01-20,2024-01-21"
	for month := 1; month <= 8; month++ {
		for _, day := range []int{5, 9, 16} {
			file += fmt.Sprintf("|A,2024-%02d-02,2024-%02d-%02d", month, month, day)
		}
	}
	d, err := importers.Read(t.Context(), bookOf(t, file), options{})
	check.NoError(t, err)
	check.Contains(t, d.Summary, `event date from "Date"`)
}
