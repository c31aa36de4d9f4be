package importers_test

import (
	"errors"
	"testing"

	"github.com/google/go-cmp/cmp"

	"relkit/analysis/life"
	"relkit/importers"
	"relkit/internal/base/check"
)

func TestDates(t *testing.T) {
	const want = "F31 S46"
	asOf := options{AsOf: "2024-03-01"}
	examples := []example{
		{name: "default as-of", file: "Installed,Failed|2024-01-14,2024-02-14|2024-01-15,", want: "F31 S30", note: "2024-02-14, the latest date"},
		{name: "fillers", file: "Installed,Failed|2024-01-14,2024-02-14|2024-01-15,9999-12-31|2024-01-15,N/A|2024-01-15,running|2024-01-15,0000-00-00", options: asOf, want: want + " S46 S46 S46"},
		{name: "after the as-of date", file: "Installed,Failed|2024-01-14,2024-02-14|2024-01-15,2024-05-01|2024-04-01,", options: asOf, want: want, note: "after the as-of date"},
		{name: "hours", file: "Start,Failure date|2024-01-14 06:00,2024-01-15 6:30 PM", options: options{Unit: "hour"}, want: "F36.5"},
		{name: "years of 365 days", file: "Installed,Failed|2021-01-01,2023-01-01", options: options{Unit: "year"}, want: "F2"},
		{name: "not a unit of time", file: "Installed,Failed|2021-01-01,2023-01-01", options: options{Unit: "km"}, want: "! km"},
		{name: "months", file: "Installed,Failed|2023-11,2024-02|2024-01,", options: options{AsOf: "2024-06"}, want: "F3 S5", unit: "month"},
		{name: "years", file: "Install year,Failure year|2001,2011|2005,", options: options{AsOf: "2020"}, want: "F10 S15", unit: "year"},
		{name: "status and end", file: "In service,End date,Status|2024-01-14,2024-02-14,F|2024-01-15,2024-03-01,S", want: want},
		{name: "removal", file: "In service,Failure date,Removal date|2024-01-14,2024-02-14,|2024-01-15,,2024-03-01", want: want},
		{name: "failure without a date", file: "In service,Failure date,Status|2024-01-14,,F|2024-01-15,2024-03-01,F", want: "! row 2"},
		{name: "several starts", file: "Built,Sold,Failed|2023-06-01,2024-01-14,2024-02-14|2023-07-01,2024-01-15,", options: asOf, want: want, note: "Ages count from"},
		{name: "age of failures only", file: "Installed,Failed on,Days to failure|2024-01-14,2024-02-14,31|2024-01-15,,", options: asOf, want: want},
		{name: "other dates", file: "Installed,Failed,Last inspection date,Warranty end date|2024-01-14,2024-02-14,2024-02-01,2026-01-14|2024-01-15,,2024-02-01,2024-02-15", options: asOf, want: want},
		{name: "a period that is no age", file: "Installed,Failed,Warranty (months)|2024-01-14,2024-02-14,12|2024-01-15,,24", want: "F31 S30"},
		{name: "date in a footnote", file: "Serial,Installed,Failed|1,2024-01-14,2024-02-14|2,2024-01-15,||Exported,2025-05-05,", want: "F31 S30"},
		{name: "mode as status", file: "Installed,Failure date,Mode|2024-01-14,2024-02-14,Seal|2024-01-15,2024-03-01,Suspended", want: want},
		{name: "blank status", file: "Installed,Failure date,Status|2024-01-14,2024-02-14,F|2024-01-15,,S|2024-01-15,,", options: asOf, want: want + " S46"},
		{name: "units beside dates", file: "Install date,Units installed,Failure date|2024-01-14,3,2024-02-14|2024-01-15,40,", want: "? count"},
		{name: "no header", file: "2024-01-14,2024-02-14|2024-01-15,", options: asOf, want: want},
		{name: "no failure yet", file: "Install date,Failure date|2024-01-15,", options: asOf, want: "S46"},
		{name: "failure first", file: "Installed,Failed|2024-01-14,2023-02-14", want: "! row 2 & before"},
		{name: "no such day", file: "Installed,Failed|2024-01-14,2024-02-30|2024-01-14,2024-02-20", want: "! row 2 & 2024-02-30"},
		{name: "order in doubt", file: "Installed,Failed|01/02/2024,03/04/2024", want: "? date-order"},
		{name: "order given", file: "Installed,Failed|01/02/2024,03/04/2024", options: options{DateOrder: "mdy"}, want: "F62"},
		{name: "points put the day first", file: "Einbaudatum;Ausfalldatum|01.02.2024;03.04.2024", want: "F62"},
		{name: "mixed orders", file: "Installed,Failed|14/01/2024,15/02/2024|01/15/2024,", want: "! row 3 & order"},
		{name: "year may be first", file: "Installed,Failed|24/01/14,24/02/17|24/01/15,", want: "? date-order"},
		{name: "as-of in doubt", file: "Installed,Failed|2024-01-14,", options: options{AsOf: "01/03/2024"}, want: "! as-of"},
		{name: "one part, failing again", file: "Serial,Installed,Failed|7,2024-01-01,2024-01-11|7,2024-01-01,2024-01-31|8,2024-01-21,", want: "? layout"},
		{name: "one part, as a log", file: "Serial,Installed,Failed|7,2024-01-01,2024-01-11|7,2024-01-01,2024-01-31|8,2024-01-21,", options: options{Layout: "event-log"}, want: "F10 F20 S10"},
		{name: "failures alone", file: "Serial,Failure date|7,2024-01-11|8,2024-01-31", want: "! went into service"},
	}
	for _, dates := range [][3]string{
		{"14/01/2024", "14/02/2024", "15/01/2024"}, {"1/14/24", "2/14/24", "1/15/24"}, {"14-Jan-24", "14-Feb-24", "15-Jan-24"},
		{"Jan 14, 2024", "February 14th, 2024", "Mon 15 Jan 2024"}, {"14. Januar 2024", "14 févr. 2024", "15 de enero de 2024"},
		{"2024年1月14日", "2024년 2월 14일", "2024/1/15"}, {"20240114", "20240214", "20240115"}, {"45305", "45336", "45306"},
		{"2024-01-14T00:00:00Z", "2024-02-14T01:00:00.000+01:00", "2024-01-15 00:00:00"}, {"14JAN2024", "14FEB2024", "15JAN2024"},
	} {
		file := "Install date\tFailure date|" + dates[0] + "\t" + dates[1] + "|" + dates[2] + "\t"
		examples = append(examples, example{name: dates[0], file: file, options: asOf, want: want, unit: "day"})
	}
	run(t, examples)
}

func TestNevadaCharts(t *testing.T) {
	const want = "F0-1x3 F1-2x4 F2-3x5 S3x88 F0-1x2 F1-2x6 S2x132 F0-1 S1x149"
	chart := func(header string, lots ...string) string {
		return header + "|" + lots[0] + ",100,3,4,5|" + lots[1] + ",140,,2,6|" + lots[2] + ",150,,,1"
	}
	byAge := func(header string, lots ...string) string {
		return header + "|" + lots[0] + ",100,3,4,5|" + lots[1] + ",140,2,6,|" + lots[2] + ",150,1,,"
	}
	run(t, []example{
		{name: "across a new year", file: chart("Month,Sold,Dec,Jan,Feb", "Nov", "Dec", "Jan"), want: want, unit: "month"},
		{name: "short years", file: chart("Month,Sold,Dec-23,Jan-24,Feb-24", "Nov-23", "Dec-23", "Jan-24"), want: want},
		{name: "years on one side", file: chart("Lot,Qty,December,January,February", "11/2023", "12/2023", "01/2024"), want: want},
		{name: "German", file: chart("Monat,Verkauft,Feb 2024,Mär 2024,Apr 2024", "Jan 2024", "Feb 2024", "Mär 2024"), want: want},
		{name: "Chinese", file: chart("月份,销量,2024年2月,2024年3月,2024年4月", "2024年1月", "2024年2月", "2024年3月"), want: want},
		{name: "ends of months", file: chart("Shipped,Units,2024-02-29,2024-03-31,2024-04-30", "2024-01-31", "2024-02-29", "2024-03-31"),
			want: want, unit: "month"},
		{name: "firsts of months", file: chart("Month,Units,01/02/2024,01/03/2024,01/04/2024", "01/01/2024", "01/02/2024", "01/03/2024"),
			want: want, unit: "month"},
		{name: "months or days", file: chart("Lot,Units,01/02/2024,01/03/2024,01/04/2024", "01/01/2024", "01/02/2024", "01/03/2024"),
			want: "? date-order"},
		{name: "quarters", file: chart("Quarter,Shipped,Q4 2023,Q1 2024,2024-Q2", "Q3 2023", "Q4 2023", "Q1 2024"), want: want, unit: "quarter"},
		{name: "quarters without years", file: chart("Quarter,Shipped,Q4,Q1,Q2", "Q3", "Q4", "Q1"), want: want, unit: "quarter"},
		{name: "weeks", file: chart("Week,Shipped,2020-W53,2021-W01,2021-W02", "2020-W52", "2020-W53", "2021-W01"), want: want, unit: "week"},
		{name: "weeks without years", file: chart("Week,Shipped,W52,W1,W2", "W51", "W52", "W1"), want: want, unit: "week"},
		{name: "weeks by date", file: chart("Week,Shipped,2024-01-08,2024-01-15,2024-01-22", "2024-01-01", "2024-01-08", "2024-01-15"),
			want: want, unit: "week"},
		{name: "days", file: chart("Day,Shipped,2024-01-31,2024-02-01,2024-02-02", "2024-01-30", "2024-01-31", "2024-02-01"),
			want: want, unit: "day"},
		{name: "days without years", file: chart("Day,Shipped,31 Jan,1 Feb,2 Feb", "30 Jan", "31 Jan", "1 Feb"), want: want, unit: "day"},
		{name: "years", file: chart("Year,Shipped,2021,2022,2023", "2020", "2021", "2022"), want: want, unit: "year"},
		{name: "compact months", file: chart("Month,Shipped,202312,202401,202402", "202311", "202312", "202401"), want: want, unit: "month"},
		{name: "numbered", file: chart("Period,Shipped,2,3,4", "1", "2", "3"), want: want},
		{name: "named lots", file: chart("Lot,Shipped,Feb,Mar,Apr", "A", "B", "C"), want: want},
		{name: "Minitab", file: "Ship,Month1,Month2,Month3|100,3,4,5|140,*,2,6|150,*,*,1", want: want},
		{name: "by age", file: byAge("Ship month,Units shipped,Month 1,Month 2,Month 3", "2024-01", "2024-02", "2024-03"),
			want: want, unit: "month"},
		{name: "by bare age", file: byAge("Month,Sales,1,2,3", "May", "June", "July"), want: want, unit: "month"},
		{name: "by months in service", file: byAge("Lot,Units,1 MIS,2 MIS,3 MIS", "A", "B", "C"), want: want, unit: "month"},
		{name: "by age in weeks", file: byAge("Week,Shipped,Week 1,Week 2,Week 3", "1", "2", "3"), want: want, unit: "week"},
		{name: "by age, padded with zeros", file: "Month,Sold,1,2,3|Jan,100,3,4,5|Feb,140,2,6,0|Mar,150,1,0,0",
			want: want, note: "not yet been observed"},
		{name: "padded with zeros", file: "Month,Sold,Jan,Feb,Mar,Apr|Jan,100,0,3,4,5|Feb,140,0,0,2,6|Mar,150,0,0,0,1", want: want},
		{name: "dashes, totals and a title", file: "Warranty returns|,,Returned in|Month,Sold,Feb,Mar,Apr,May,Total,Rate|Jan,100,3,4,5,,12,12%|Feb,140,-,2,6,,8,6%|Mar,150,–,–,1,,1,1%|Total,390,3,6,12,,21,", want: want},
		{name: "no corner", file: ",,Feb 2024,Mar 2024,Apr 2024|Jan 2024,100,3,4,5|Feb 2024,140,,2,6|Mar 2024,150,,,1", want: want},
		{name: "quantity first", file: "Quantity In-Service,Date In-Service,Feb-24,Mar-24,Apr-24|100,Jan-24,3,4,5|140,Feb-24,,2,6|150,Mar-24,,,1", want: want},
		{name: "columns reversed", file: "Apr,Mar,Feb,Sold,Month|5,4,3,100,Jan|6,2,,140,Feb|1,,,150,Mar", want: want},
		{name: "total without a label", file: "Month,Sold,Feb,Mar|Jan,100,3,4|Feb,140,,2|,240,3,6", want: "F0-1x3 F1-2x4 S2x93 F0-1x2 S1x138"},
		{name: "year and month", file: "Year,Month,Sold,Dec,Jan|2024,Nov,100,3,4|2024,Dec,140,,2", want: "F0-1x3 F1-2x4 S2x93 F0-1x2 S1x138"},
		{name: "newest first", file: "Month,Sold,Dec,Jan|Dec,140,,2|Nov,100,3,4", want: "F0-1x2 S1x138 F0-1x3 F1-2x4 S2x93"},
		{name: "blanks for none", file: "Month,Sold,1,2,3|Jan,100,,4,|Feb,140,2,,|Mar,150,1,,",
			want: "F1-2x4 S3x96 F0-1x2 S2x138 F0-1 S1x149", note: "no returns"},
		{name: "same period", file: "Month,Sold,Jan,Feb|Jan,100,1,3|Feb,140,,2", want: "F0-0.5 F0.5-1.5x3 S1.5x96 F0-0.5x2 S0.5x138"},
		{name: "age 0", file: "Month,Sold,0,1|Jan,100,1,3|Feb,140,2,", want: "F0-0.5 F0.5-1.5x3 S1.5x96 F0-0.5x2 S0.5x138"},
		{name: "exact ages", file: "Month,Sold,Feb,Mar|Jan,100,1,3|Feb,140,,2",
			options: options{NevadaAges: "exact"}, want: "F1 F2x3 S2x96 F1x2 S1x138"},
		{name: "as-of", file: chart("Month,Sold,2024-02,2024-03,2024-04", "2024-01", "2024-02", "2024-03"),
			options: options{AsOf: "2024-02-29"}, want: "F0-1x3 S1x97"},
		{name: "too many returns", file: "Month,Sold,Feb,Mar|Jan,5,3,4|Feb,9,,1", want: "! row 2, column D & more than"},
		{name: "return before shipment", file: "Month,Sold,Feb,Mar,Apr|Jan,50,3,4,1|Feb,90,,1,1|Mar,90,2,,1", want: "! row 4, column C & before"},
		{name: "missing period", file: "Month,Sold,Feb,Mar,May|Jan,50,3,4,1|Feb,90,,1,1", want: "! consecutive"},
		{name: "missing start", file: "Month,Sold,2024-04,2024-05|2024-01,50,3,4|2024-02,90,1,1", want: "! row 2 & first column"},
		{name: "missing shipments", file: "Month,Feb,Mar,Apr|Jan,3,4,5|Feb,,2,6", want: "! shipped"},
	})
}

func TestCalendarOfAChart(t *testing.T) {
	for file, want := range map[string]string{
		"Month,Sold,Dec,Jan|Nov,100,3,4|Dec,140,,2|Jan,90,,":      "February",
		"Month,Sold,1,2|2024-11,100,3,4|2024-12,140,2,":           "Feb 2025",
		"Quarter,Sold,Q4 2023,Q1 2024|Q3 2023,9,3,4|Q4 2023,9,,1": "Q2 2024",
		"Period,Sold,2,3|1,100,3,4|2,140,,2":                      "Period 4",
	} {
		d, err := importers.Read(t.Context(), bookOf(t, file), options{})
		check.NoError(t, err)
		check.NoError(t, d.Shipments.Validate())
		if got := d.Shipments.PeriodName(d.Shipments.LastPeriod() + 1); got != want {
			t.Errorf("%s: the next period is %s, want %s", file, got, want)
		}
	}
}

func TestSalesAndReturns(t *testing.T) {
	const (
		sales = "[Sales]|Date,Quantity|2024-01-05,60|2024-01-20,40|2024-02-10,140|"
		want  = "F0-1x3 F1-2x4 S2x93 F0-1x2 S1x138"
	)
	run(t, []example{
		{name: "two sheets", file: sales + "[Returns]|Quantity Returned,Date of Return,Date In-Service|3,2024-02-11,2024-01-05|4,2024-03-02,2024-01-20|2,2024-03-30,2024-02-10", want: want, unit: "month"},
		{name: "named by the options", file: "[Sheet1]|Ship month,Return month,Returns|2024-01,2024-02,3|2024-01,2024-03,4|2024-02,2024-03,2|[Other]|Month,Units|2024-01,100|2024-02,140", options: options{SalesSheet: "Other"}, want: want},
		{name: "month names", file: "[Sales]|Month,Sold|November,100|December,140|[Returns]|Month sold,Month returned,Qty|November,December,3|November,January,4|December,January,2", want: want},
		{name: "numbered periods", file: "[Sales]|Period,Sold|1,100|2,140|[Returns]|Ship period,Return period,Qty|1,2,3|1,3,4|2,3,2", want: want},
		{name: "one list", file: "Ship month,Shipped,Return month,Returns|2024-01,100,2024-02,3|2024-01,100,2024-03,4|2024-02,140,2024-03,2", want: want},
		{name: "serial numbers", file: "[Sold]|Serial,Sale date|a,2024-01-05|b,2024-01-06|c,2024-02-01|[Claims]|Serial,Claim date|B,2024-03-09", want: "F1-2 S2 S1"},
		{name: "a status among numbered sales", want: "! row 4 & is not a date",
			file: "[Sales]|Hours,Sold,Period|2,100,1|4,140,2|,,Suspensions|[Returns]|Ship period,Return period,Returns|1,2,3|2,3,2"},
		{name: "as-of", file: sales + "[Returns]|Sold,Returned|2024-01-05,2024-01-25",
			options: options{AsOf: "2024-03-31"}, want: "F0-0.5 S2.5x99 S1.5x140"},
		{name: "before shipment", file: sales + "[Returns]|Sold,Returned|2024-02-10,2024-01-25", want: "! Returns & row 2 & before"},
		{name: "too many", file: sales + "[Returns]|Sold,Returned,Qty|2024-01-05,2024-02-25,70|2024-01-05,2024-03-25,40", want: "! row 3 & more than"},
		{name: "never sold", file: sales + "[Returns]|Sold,Returned|2023-12-05,2024-02-25", want: "! row 2 & no sales"},
		{name: "no date of sale", file: sales + "[Returns]|Date,Quantity|2024-02-25,3", want: "! when each returned unit was sold"},
		{name: "returns alone", file: "Sold,Returned,Qty|2024-01-05,2024-01-25,2", want: "F20x2", note: "sales list"},
	})
}

func TestEventLogs(t *testing.T) {
	run(t, []example{
		{name: "dates", file: "Asset,Date,Event|A,2024-01-21,planned replacement|B,2024-01-05,installed|A,2024-01-01,installed|a ,2024-01-11,failure|B,2024-01-09,end", options: options{AsOf: "2024-01-31"}, want: "F10 S10 S10 S4"},
		{name: "meter", doubts: "planned-work", file: "Truck,Odometer (km),Action|1,100,repair|2,70,end|1,250,PM|1,300,inspection|1,400,end", want: "F100 S150 S150 S70", note: "bare replacement", unit: "km"},
		{name: "meter from installation", file: "Asset,Hours,Event|A,1000,installed|A,1100,failure|A,1150,end", want: "F100 S50"},
		{name: "meter with dates", file: "Asset,Date,Meter reading,Event|A,2024-03-01,250,failure|A,2024-01-01,100,failure|A,2024-04-01,300,end", want: "F100 F150 S50"},
		{name: "newest first", file: "Asset,Hours,Event|A,300,end|A,250,failure|A,100,failure", want: "F100 F150 S50"},
		{name: "backwards", file: "Asset,Hours,Event|A,100,failure|A,250,failure|A,200,failure|A,300,end", want: "! row 4 & backwards"},
		{name: "backwards by date", file: "Asset,Date,Odometer,Event|A,2024-03-01,90,failure|A,2024-01-01,100,failure", want: "! row 2 & backwards"},
		{name: "end too early", file: "Asset,Hours,Event|A,100,failure|A,50,end", want: "! row 3 & backwards"},
		{name: "after the end", file: "Asset,Date,Event|A,2024-01-01,installed|A,2024-01-05,end|A,2024-01-09,failure", want: "! row 4"},
		{name: "before installation", file: "Asset,Date,Event|A,2024-01-05,installed|A,2024-01-01,failure|A,2024-01-09,failure", want: "! installation"},
		{name: "installed again", file: "Asset,Date,Event|A,2024-01-01,installed|A,2024-01-11,failure|A,2024-01-11,installed|A,2024-01-15,failure|A,2024-01-17,installed|A,2024-01-20,end", want: "F10 F4 S3"},
		{name: "dates of failures alone", file: "Machine,Failure date|A,2024-01-01|A,2024-01-11|B,2024-01-15|B,2024-01-21", want: "F10 S10 F6", note: "first failure or replacement"},
		{name: "one asset", file: "Date,Event|2024-01-01,installed|2024-01-11,failure|2024-01-15,end", want: "F10 S4"},
		{name: "one asset's meter", file: "Hours,Event|100,replacement|250,replacement|300,end", want: "F100 F150 S50"},
		{name: "unknown event", file: "Asset,Date,Event|A,2024-01-01,installed|A,2024-01-11,painted|A,2024-01-12,failure", want: "? code"},
		{name: "German", file: "Anlage;Datum;Ereignis|P1;01.01.2024;Inbetriebnahme|P1;11.01.2024;Ausfall|P1;21.01.2024;geplanter Austausch", want: "F10 S10"},
		{name: "flags may be either", file: "id,time,status|1,10,1|1,30,0|2,15,1|2,20,1|2,40,0", want: "? layout"},
		{name: "flags as a log", file: "id,time,status|1,10,1|1,30,0|2,40,0", options: options{Layout: "event-log"}, want: "F10 S20 S40"},
		{name: "Weibull++", file: "System,Time,Event|1,10,F|1,25,F|1,40,E|2,30,E", want: "F10 F15 S15 S30"},
		{name: "odometers of many vehicles", file: "Engine,Odometer,Status|V6,900,Failed|V6,200,OK|V8,500,OK", want: "? layout"},
		{name: "lives of assets", file: "Pump,Hours,Status|A,300,F|A,100,F|A,200,S|B,50,F", want: "F300 F100 S200 F50"},
	})
}

func TestHistoriesSurviveTheQuestionOfZeroAges(t *testing.T) {
	d, err := importers.Read(t.Context(), bookOf(t, "engine,days,event|1,50,replacement|1,50,replacement|1,70,planned replacement|1,90,end|2,80,end"), options{})
	var q *importers.Question
	if !errors.As(err, &q) || q.Option != "zero-ages" {
		t.Fatalf("got %v, want the question of zero ages", err)
	}
	want := []life.History{{Asset: "1", Failures: []float64{50, 50}, Planned: []float64{70}, End: 90}, {Asset: "2", End: 80}}
	if diff := cmp.Diff(want, d.Histories); diff != "" {
		t.Error(diff)
	}
}

func TestSnapshots(t *testing.T) {
	snapshot := options{Snapshot: true}
	run(t, []example{
		{name: "ages", file: "age|5|0|7+", options: snapshot, want: ">:5 >:0 >:7+"},
		{name: "forward", file: "from,to,time,status|new,Rebuilt,5,F|rebuilt,,7,S", options: snapshot, want: "new>Rebuilt:5 Rebuilt>:7+"},
		{name: "recognised", file: "from,to,time|new,rebuilt,5|rebuilt,new,7", want: "new>rebuilt:5 rebuilt>new:7"},
		{name: "numbered types", file: "from,to,time|1,2,5.5|2,1,7", options: snapshot, want: "1>2:5.5 2>1:7"},
		{name: "lettered types", file: "From type,To type,Hours|F,S,5|S,F,7", options: snapshot, want: "F>S:5 S>F:7"},
		{name: "typed ages", file: "from,age|new,5|rebuilt,7", options: snapshot, want: "new>:5 rebuilt>:7"},
		{name: "dates", file: "Position,Install date|a,2024-01-01|b,2024-01-21",
			options: options{Snapshot: true, AsOf: "2024-01-31"}, want: ">:30 >:10"},
	})
}

func TestReadTransitions(t *testing.T) {
	want := life.Transitions{Types: []string{"new", "rebuilt"}, P: [][]float64{{0.3, 0.7}, {1, 0}}}
	for _, file := range []string{
		",new,rebuilt|new,0.3,0.7|rebuilt,1,0", "Matrix|from;Rebuilt;New;Total|new;0,7;0,3;1|rebuilt;;1;1",
		"from,to,probability|new,new,30%|new,rebuilt,70%|rebuilt,new,1", "new,rebuilt|new,0.3,0.7|rebuilt,1,0",
	} {
		got, err := importers.ReadTransitions(bookOf(t, file))
		check.NoError(t, err)
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%s:\n%s", file, diff)
		}
	}
	for file, words := range map[string]string{
		",a,b|a,0.5,x|b,1,0": "row 2, column C", ",a,c|a,0.5,0.5|b,1,0": `"c"`, "5": "no transition matrix", "0.3,0.7|0.6,0.4": "name",
	} {
		_, err := importers.ReadTransitions(bookOf(t, file))
		check.Error(t, err, words)
	}
}
