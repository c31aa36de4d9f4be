package importers_test

import (
	"encoding/json"
	"math"
	"os"
	"strings"
	"testing"

	"relkit/analysis/dist"
	"relkit/analysis/fit"
	"relkit/analysis/life"
	"relkit/importers"
	"relkit/internal/base/check"
	"relkit/internal/base/numeric"
)

func roles(pairs ...string) (o options) {
	for _, pair := range pairs {
		column, role, _ := strings.Cut(pair, "=")
		o = o.WithRole(column, importers.Role(role))
	}
	return o
}

func codes(o options, pairs ...string) options {
	for _, pair := range pairs {
		value, meaning, _ := strings.Cut(pair, "=")
		o = o.WithCode(value, importers.Meaning(meaning))
	}
	return o
}

func adding(tables ...string) options {
	return options{Add: numeric.Map(tables, importers.ParseAddition)}
}

// twoPumps writes five jobs, with @ for the pump and # for the date.
func twoPumps(header, row string) string {
	for _, job := range [][2]string{{"P-1", "01"}, {"P-2", "02"}, {"P-1", "11"}, {"P-2", "22"}, {"P-2", "27"}} {
		header += "|" + strings.NewReplacer("@", job[0], "#", "2024-01-"+job[1]).Replace(row)
	}
	return header
}

const livesOfTwoPumps = "F10 S16 F20 F5"

func TestWorkOrders(t *testing.T) {
	const outages = "Asset,Date,Event|A,2024-01-01,Failure|A,2024-01-03,Repair|A,2024-01-11,Failure|A,2024-01-12,Repair"
	const highMeter = "Truck,Hour meter|T,9000|T,9100|T,9400|T,9600|T,9750"
	run(t, []example{
		{name: "labour is no age", file: twoPumps("Asset,Breakdown date,Hours", "@,#,4"), want: livesOfTwoPumps},
		{name: "a job's dates are no life", file: twoPumps("Asset,Start,End", "@,# 08:00,# 11:00"), want: livesOfTwoPumps, doubts: "event"},
		{name: "the first date is the failure", file: twoPumps("Asset,Finished,Reported,Cause", "@,# 11:00,# 00:00,Leak"), want: livesOfTwoPumps},
		{name: "Maximo", file: twoPumps("WONUM,ASSETNUM,WORKTYPE,STATUS,REPORTDATE,ACTLABHRS", "7,@,CM,COMP,#,4"), want: livesOfTwoPumps},
		{name: "SAP", file: twoPumps("Notification,Functional Loc.,Malfunct. start,Breakdown dur.", "7,@,#,4"), want: livesOfTwoPumps},
		{name: "no known language", file: twoPumps("Zorq,Vuxa,Qwib", "@,#,4"), want: livesOfTwoPumps, doubts: "event"},
		{name: "a date in three columns", file: "Machine,Year,Month,Day,Cause|A,2024,1,1,Leak|A,2024,1,31,Leak|A,2024,3,1,Crack",
			want: "F30 F30", note: "was made of"},
		{name: "a clock for each part", want: "F10 S9 F15", doubts: "part",
			file: "Asset,Failure date,Component|T,2024-01-01,Pump|T,2024-01-05,Motor|T,2024-01-11,Pump|T,2024-01-20,Motor"},
		{name: "parts share their asset's start and end", options: roles("Part=part"), want: "F10 S20 F15 S15",
			file: "Asset,Date,Part,Event|T,2024-01-01,,installed|T,2024-01-11,Pump,failure|T,2024-01-16,Motor,failure|T,2024-01-31,,end"},
		{name: "parts share their asset's meter", options: roles("Part=part"), want: "F100 S300 F250 F150",
			file: "Asset,Odometer,Part|T,100,Pump|T,250,Motor|T,400,Motor"},
		{name: "each asset's own end", options: options{Layout: importers.LayoutEventLog}, want: "F10 F10 S10 F5 S55",
			file: "Serial,Sale date,Censoring date,Failure date|A,2024-01-01,2024-01-31,2024-01-11|A,2024-01-01,2024-01-31,2024-01-21|B,2024-01-01,2024-03-01,2024-01-06"},
		{name: "a late start", file: "Asset,Hours,Event|A,300,start of observation|A,400,failure|A,450,failure|A,500,end",
			want: "F50 S50", note: "unknown age"},
		{name: "an entry age", file: "Asset,Entry age,Hours,Event|A,300,400,failure|A,300,450,failure|A,300,500,end", want: "F50 S50"},
		{name: "an inspection starts no life", want: "F10",
			file: "Asset,Date,Event|A,2024-01-01,inspection|A,2024-01-11,failure|A,2024-01-21,failure"},
		{name: "failures along a row", want: "F10 F20 F5 S25", doubts: "later-failures",
			file: "Pump,Install date,Failure 1,Failure 2|A,2024-01-01,2024-01-11,2024-01-31|B,2024-01-01,2024-01-06,"},
		{name: "unknown codes are asked about once", file: twoPumps("Asset,Date,Order type", "@,#,ZM1"), want: "? code"},
		{name: "planned work may renew nothing", want: "S10 F10", doubts: "planned-work",
			file: "Asset,Date,Work type|A,2024-01-01,CM|A,2024-01-11,PM|A,2024-01-21,CM"},
		{name: "an entry age beside dates", want: "F10", note: "unknown age",
			file:    "Asset,Install date,Failure date,Entry age (weeks)|A,2024-01-01,2024-01-21,2|A,2024-01-01,2024-01-31,2",
			options: options{Layout: importers.LayoutEventLog}},
		{name: "a name over each block", want: "F10 F10 F5 F5 S5", note: "the one above",
			file: "Machine,Failure date|A,2024-01-01|,2024-01-11|,2024-01-21|B,2024-01-06|,2024-01-11|,2024-01-16"},
		{name: "one name in three spellings", file: "Asset,Failure date|P-1,2024-01-01|P-1,2024-01-03|p 1,2024-01-11|P1,2024-01-21", want: "F2 F8 F10"},
		{name: "time stamps", file: "Device,Timestamp,Fault code|A,1700000000,E1|A,1700086400,E2|A,1700345600,E1", want: "F1 F3"},
		{name: "a sheet for each asset", file: "[Fan]|Failure date|2024-01-01|2024-01-11|[Mill]|Failure date|2024-01-03|2024-01-09",
			options: options{Layout: importers.LayoutEventLog, Add: adding("Mill").Add}, want: "F10 F6 S2"},
		{name: "a repair after each failure", file: outages, want: "F2 F8 F1", doubts: "repairs"},
		{name: "a repair that ends an outage", file: outages, options: codes(options{}, "Repair=installed"), want: "F8"},
		{name: "rows of one outage", file: outages, options: codes(options{MergeWithin: 3}, "Repair=failure"), want: "F8"},
		{name: "a meter that ran long before", file: highMeter, want: "F9000 F100 F300 F200 F150", doubts: "late-start"},
		{name: "from the first event", file: highMeter, options: options{FromFirstEvent: true}, want: "F100 F300 F200 F150"},
		{name: "cancelled jobs", want: "F10 F10", doubts: "cancelled",
			file: "Asset,Failure date,Stage|A,2024-01-01,Done|A,2024-01-11,Cancelled|A,2024-01-21,Done"},
	})
}

func TestOtherKindsOfRow(t *testing.T) {
	run(t, []example{
		{name: "readings", file: "Unit,Hours,Status|A,10,Running|B,10,Running|A,20,Running|B,25,Running|A,30,Failed", want: "F30 S25"},
		{name: "readings after a failure", options: options{Layout: importers.LayoutReadings}, want: "F20 S25", doubts: "last-reading",
			file: "Unit,Hours,Failed|A,10,0|A,20,1|A,30,0|B,10,0|B,25,0"},
		{name: "cycles to failure", file: "1 1 9.5|1 2 9.1|1 3 9.7|1 4 9.2|1 5 9.9|2 1 9.3|2 2 9.0|2 3 9.8|2 4 9.1|2 5 9.4|2 6 9.6",
			want: "F5 F6", doubts: "last-reading"},
		{name: "totals", file: "Asset,Operating hours,Number of failures|A,900,3|B,500,0|C,800,", want: "F300x3 S500 S800", note: "constant"},
		{name: "totals beside their quotient", want: "F300x3 F250x2 F100x8 F150x4 F700",
			file: "Hours,Failures,Zorq|900,3,300|500,2,250|800,8,100|600,4,150|700,1,700"},
		{name: "readouts in no known language", file: "Zorq,Vuxa,Qwib|6,240,4|12,236,9|18,227,17", want: "F0-6x4 F6-12x9 F12-18x17 S18x210"},
		{name: "a running total", file: "Hours,Cumulative failures,Still running|100,2,48|200,5,45|300,11,30",
			want: "F0-100x2 F100-200x3 F200-300x6 S300x9 S300x30"},
		{name: "a running total alone", file: "Hours,Cumulative failures|100,2|200,5|300,11", want: "F0-100x2 F100-200x3 F200-300x6",
			doubts: "readouts"},
		{name: "readings with thousands", file: "Unit;Hours;Status|A;800;Running|B;900;Running|A;1.200;Running|B;1.500;Running|A;1.900;Failed",
			options: options{Decimal: importers.DecimalComma}, want: "F1900 S1500"},
		{name: "a first row with a word for a number", file: "Part,Hours on,Hours off,Failed|T0,n/a,1700,Y|T1,50,950,N|T2,70,470,Y",
			want: "! row 2 & n/a"},
		{name: "a running total that no header names", file: "Hours,Pass,Fail|100,77,0|200,73,4|300,72,5|400,67,10",
			want: "F100-200x4 F200-300 F300-400x5 S400x67"},
		{name: "only survivors", file: "Week,Left|0,9|1,7|2,4", options: roles("Left=still-running"), want: "F0-1x2 F1-2x3 S2x4"},
		{name: "one sample", file: "Hours,Sample size,Failures|10,50,2|20,50,3|30,50,1", want: "F10x2 F20x3 F30", doubts: "count"},
		{name: "one sample, stated", file: "Hours,n,Failures|10,50,2|20,50,3", want: "F0-10x2 F10-20x3 S20x45",
			options: options{Layout: importers.LayoutReadouts, NamedRoles: roles("n=tested").NamedRoles}},
		{name: "samples inspected once", file: "Hours,Inspected,Failed|10,39,2|20,53,4", options: roles("Inspected=tested"),
			want: "F0-10x2 S10x37 F0-20x4 S20x49"},
		{name: "nor is it a total", file: "Claim,VIN,Mileage|18476,A,70|36342,B,10|47277,C,90", want: "? large-totals"},
		{name: "a claim's number is no count", file: "Claim,Mileage|24001,70|24004,10|24007,90|24010,30|24013,50", want: "F70 F10 F90 F30 F50"},
		{name: "runouts", file: "Cycles|120|500|340|500|90|500", want: "F120 F500 F340 F500 F90 F500", doubts: "runouts"},
		{name: "a mode named S", file: "Cycles,Failure mode|20,W|9,-|25,S", want: "F20 S9 F25"},
		{name: "a removal that was not used", want: "F10 S20 F20", doubts: "other-date",
			file: "Serial,Install date,Failure date,Zorq|1,2024-01-01,2024-01-11,|2,2024-01-01,,2024-01-05|3,2024-01-01,2024-01-21,"},
		{name: "an age beside a time", file: "time,status,age|346,1,48|441,0,79", want: "F346 S441"},
		{name: "the host's present reading", file: "Fitted,Removed,Now|30,210,|80,,500",
			options: roles("Fitted=meter-on", "Removed=meter-off", "Now=suspension-age"), want: "F180 S420"},
		{name: "meter on and off", file: "A/C hours on,A/C hours off,Failed|1200,1700,Y|50,950,N", want: "F500 S900"},
		{name: "present age", file: "Serial,Hours at failure,Current hours|S1,120,190|S2,,340|S3,280,350", want: "F120 S340 F280"},
		{name: "a unit in each row", file: "Age,UoM,Status|2,days,F|30,hours,S|40,hours,F", want: "F48 S30 F40", unit: life.Hour},
		{name: "a chart on its side", file: "Period,Jan 2025,Feb 2025,Mar 2025|Shipped,100,100,100|Month 1,3,6,4|Month 2,7,9,|Month 3,10,,",
			want: "F0-1x3 F1-2x7 F2-3x10 S3x80 F0-1x6 F1-2x9 S2x85 F0-1x4 S1x96", note: "turned"},
		{name: "Dutch", file: "Pomp;Draaiuren;Stilstand (min);Toestand;Aantal|A;50;9;kapot;2|B;80;7;in bedrijf;5", want: "F50x2 S80x5", unit: life.Hour},
		{name: "Polish", file: "Czas pracy (godz);Stan;Liczba|50;uszkodzony;2|80;sprawny;5", want: "F50x2 S80x5", unit: life.Hour},
		{name: "Russian", file: "Наработка, ч;Время ремонта;Состояние|50;4;отказ|80;2;работает", want: "F50 S80", unit: life.Hour},
		{name: "Swedish", file: "Drifttimmar;Stopptid;Status|50;4;haveri|80;2;i drift", want: "F50 S80", unit: life.Hour},
		{name: "Danish", file: "Levetid (dage);Tilstand|50;fejlet|80;kører", want: "F50 S80", unit: life.Day},
		{name: "Norwegian", file: "Levetid (dager);Tilstand;Antall|50;feilet;2|80;i drift;3", want: "F50x2 S80x3", unit: life.Day},
	})
}

func TestAnyReadingCanBeStated(t *testing.T) {
	const reasons = "Km,Removal cause|50,Blowout|80,Sold|30,Cut|60,Stolen"
	const jobs = "[Jobs]|Date,Asset|2024-01-01,A|2024-01-11,A|2024-01-21,A|"
	run(t, []example{
		{name: "roles", file: "a,b,c|1,50,F|2,80,S", options: roles("b=time", "c=status", "a=count"), want: "F50 S80x2"},
		{name: "the later role", file: "a,b|10,50|20,80", options: roles("a=time", "A=ignore", "b=time"), want: "F50 F80"},
		{name: "one role twice", file: "a,b|10,50|20,80", options: roles("a=time", "b=time"), want: "! both & role"},
		{name: "no such role", file: "a|10|20", options: roles("a=age"), want: "! not a role & meter-on"},
		{name: "no such column", file: "a|10|20", options: roles("z=time"), want: "! no column"},
		{name: "a role of no use", file: "Hours,Sold|10,5|20,7", options: roles("Sold=at-risk"), want: "! readouts need"},
		{name: "a role that the layout lacks", file: "Hours,x|10,a|20,b", options: roles("x=to"), want: "? role"},
		{name: "reasons", file: reasons, options: codes(options{}, "Sold=suspension", "Stolen=skip", "all=failure"), want: "F50 S80 F30"},
		{name: "reasons that are left open", file: reasons, options: codes(options{}, "Sold=suspension"), want: "? code"},
		{name: "a new code is no bad row", file: reasons, options: codes(options{SkipBadRows: true}, "Sold=suspension"), want: "? code"},
		{name: "a code that no row has", file: reasons, options: codes(options{}, "Scrapped=failure"), want: "! no column holds"},
		{name: "a misspelt code", file: reasons, options: codes(options{}, "Sold=suspension", "Stolem=skip", "all=failure"),
			want: "F50 S80 F30 F60", warning: "--code Stolem has no effect"},
		{name: "no such meaning", file: reasons, options: codes(options{}, "Sold=fine"), want: "! not a meaning"},
		{name: "one of two flags", file: "Hours,Censor|10,0|20,1", options: codes(options{}, "0=failure"), want: "F10 S20"},
		{name: "a blank", file: "Hours,Zorq|10,a|20,|30,b", options: codes(options{}, "blank=suspension", "all=failure"), want: "F10 S20 F30"},
		{name: "codes beside counts", file: "Hours,Failures,Suspensions|10,2,3|20,4,5", options: codes(options{}, "all=failure"),
			want: "! no use"},
		{name: "a sheet a year", file: "[2023]|Hours,Status|10,F|20,S|[2024]|Status,Hours|F,30|Total,30", options: adding("2024"), want: "F10 S20 F30"},
		{name: "survivors apart", file: "[Failed]|Hours|10|20|[Fleet]|Running hours|30|40", options: adding("Fleet=suspension"),
			want: "F10 F20 S30 S40"},
		{name: "a failure and its replacement are one", file: jobs + "[Failures]|Failure date,Asset|2024-01-11,A",
			options: codes(adding("Failures=failure"), "all=suspension"), want: "F10 S10"},
		{name: "installations apart", file: jobs + "[Assets]|Asset,Install date|A,2023-12-27|B,2024-01-01",
			options: codes(adding("Assets=installed"), "all=failure"), want: "F5 F10 F10 S20"},
		{name: "a bad cell of an added table", file: "[A]|Hours,Status|10,F|[B]|Title||Status,Hours|F,x|F,5", options: adding("B"),
			want: `! sheet "B", row 4, column B`},
		{name: "nothing alike", file: "[A]|Hours|10|20|[B]|Name,Price|x,3|y,4", options: adding("B"), want: "! cannot be added"},
		{name: "repeats", file: "Serial,Hours|S1,10|S2,20|S1,10", options: options{DropRepeats: true}, want: "F10 F20", note: "repeating"},
		{name: "turned on request", file: "Hours,10,20|Status,F,S", options: options{Turn: importers.TurnYes}, want: "F10 S20"},
		{name: "no such check", file: "Hours|10|20", options: options{Accept: []string{"all"}}, want: "! not a check"},
	})
}

func TestChoicesShowWhatTheyWouldGive(t *testing.T) {
	d, err := importers.Read(t.Context(), bookOf(t, "Asset,Date,Work type|A,2024-01-01,CM|A,2024-01-11,PM|A,2024-01-31,CM"), options{})
	check.NoError(t, err)
	check.Contains(t, d.Doubts[0].Error(), "--accept planned-work: yes, it is a planned replacement (1 failed, 1 suspended; typically at 20 days)",
		"--code PM=inspection: no, it renews nothing (1 failed, 0 suspended; typically at 30 days)")
}

func TestRowsAreSaidBack(t *testing.T) {
	for file, want := range map[string]string{
		"Pump,Hours,Status|P-1,231,F|P-2,2.5,S":                       "Row 2: P-1 ran 231 hours, then failed. Row 3: P-2 ran 2.5 hours without failing.",
		"Start,End,Count|0,100,2|100,200,1":                           "Row 2: 2 units failed within 100. Row 3: a unit ran 100, and had failed by 200.",
		"Asset,Operating hours,Number of failures|A1,900,3|A2,1500,0": "Row 2: A1 ran 900 hours, with 3 failures. Row 3: A2 ran 1,500 hours without failing.",
	} {
		d, err := importers.Read(t.Context(), bookOf(t, file), options{})
		check.NoError(t, err)
		if got := strings.Join(d.Stories, " "); got != want {
			t.Errorf("got %s\nwant %s", got, want)
		}
	}
}

// The files are simulated, each to mislead in one way. The shapes are those of an independent fit to the true lives.
func TestMisleadingRecordsReachTheirLives(t *testing.T) {
	var cases []struct {
		File                  string
		Failures, Suspensions int
		// Shape is 0 for a table that holds no lives.
		Shape float64
	}
	list, err := os.ReadFile("testdata/records/cases.json")
	check.NoError(t, err)
	check.NoError(t, json.Unmarshal(list, &cases))
	for _, c := range cases {
		t.Run(c.File, func(t *testing.T) {
			book, err := importers.Open(t.Context(), "testdata/records/"+c.File, importers.OpenOptions{})
			check.NoError(t, err)
			right := func(d *importers.Data) bool {
				return d.Failures == c.Failures && d.Suspensions == c.Suspensions && math.Abs(weibullShape(t, d)/c.Shape-1) < 1e-3
			}
			if d, err := importers.Read(t.Context(), book, options{}); err == nil && d.Doubts == nil && !right(d) {
				t.Fatalf("it is plainly misread: %s", d.Summary)
			}
			if c.Shape > 0 && !leadsTo(t, book, options{}, 2, right) {
				t.Error("no two choices lead to the true lives")
			}
		})
	}
}

func weibullShape(t *testing.T, d *importers.Data) float64 {
	sample, err := life.NewSample(d.Observations())
	check.NoError(t, err)
	m, err := fit.Fit(t.Context(), sample, dist.WeibullFamily, fit.Options{})
	if err != nil {
		return math.NaN()
	}
	return m.Parameters[0]
}
