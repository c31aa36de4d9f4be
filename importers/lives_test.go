package importers_test

import (
	"slices"
	"strings"
	"testing"

	"relkit/importers"
	"relkit/internal/base/check"
)

type options = importers.Options

func TestDelimiters(t *testing.T) {
	const want = "F120.5 S130 F1400"
	run(t, []example{
		{name: "semicolons and decimal commas", file: "Hours;Status|120,5;F|130;S|1.400;F", want: want},
		{name: "bars", file: "Hours¦Status|120.5¦F|130¦S|1400¦F", want: want},
		{name: "Markdown", file: "¦ Hours ¦ Status ¦|¦---¦:---:¦|¦ 120.5 ¦ F ¦|¦ 130 ¦ S ¦|¦ 1400 ¦ F ¦", want: want},
		{name: "pasted cells", file: "120.5\tF\r|130\tS\r|1,400\tF\r|", want: want},
		{name: "old Mac line ends", file: "Hours,Status\r120.5,F\r130,S\r1400,F", want: want},
		{name: "declared", file: "sep=#|Hours#Status|120.5#F|130#S|1400#F", want: want},
		{name: "text formulas", file: `Hours,Status|="120.5",F|="130",S|="1400",F`, want: want},
		{name: "line end within quotes", file: `Hours,Status,Note|120.5,F,"a|b"|130,S,5" pipe|1400,F,"x ""y"""`, want: want},
		{name: "single spaces", file: "Hours Status|120.5 Failed|130 Still running|1400 Failed", want: want},
		{name: "header of several words", file: "Time to failure (h) Status|120.5 F|130 S|1400 F", want: want},
		{name: "aligned", file: "Unit   Hours to failure   Status|A 1        120.5 h        Failed|A 2          130 h        Still running|A 3        1 400 h        Failed", want: want},
		{name: "aligned with commas", file: "120,5   F|130,0   S|1400,0  F", want: want},
		{name: "aligned with blanks", file: "Failures   Suspensions|120.5      130|           140|1400", want: "F120.5 S130 S140 F1400"},
		{name: "one column of decimal commas", file: "Stunden|120,5|130+|1400,0", want: want},
		{name: "one column of thousands", file: "Hours|950|1,200|12,000", want: "F950 F1200 F12000"},
		{name: "one column with units", file: "120.5 h|130 h+|1400 h", want: want, unit: "hour"},
		{name: "one column with spaced thousands", file: "Hours|1 200|2 500|13 000", want: "F1200 F2500 F13000"},
		{name: "one column of single decimals", file: "Hours|12,1|13,0|15,1", want: "F12.1 F13 F15.1"},
		{name: "bare pairs may be decimals", file: "12,5|13,25|17,8|21,5", want: "? decimal"},
		{name: "bare pairs as decimals", file: "12,5|13,25|17,8", options: options{Decimal: "comma"}, want: "F12.5 F13.25 F17.8"},
		{name: "bare pairs of ages and flags", file: "12,1|13,0|17,1", want: "F12 S13 F17", note: "1 was read as a failure"},
		{name: "rows without their last cells", file: "Failures,Suspensions|10,15|20|30|40|50|60|70|80",
			want: "F10 S15 F20 F30 F40 F50 F60 F70 F80"},
		{name: "R row names", file: `"time" "status"|"1" 120.5 1|"2" 130 0|"3" 1400 1`, want: want},
		{name: "unquoted thousands", file: "Status,Hours|F,950|F,1,200|S,800", want: "! row 3 & quotation"},
		{name: "comments", file: "# exported today, by hand|# 3 units|time,status|120.5,F|130,S|1400,F", want: want},
	})
}

func TestNumbers(t *testing.T) {
	run(t, []example{
		{name: "apostrophes and spaces", file: "Hours;Status|1'200.5;F|2\u00a0300.5;F|\u200b4e3 ;F|１２０;S", want: "F1200.5 F2300.5 F4000 S120"},
		{name: "thousands only", file: `Hours,Status|"1,200",F|"2,500",S`, want: "F1200 S2500", note: "thousands"},
		{name: "German thousands", file: "Stunden;Zustand|850;Ausfall|1.200;Ausfall", want: "F850 F1200", note: "thousands"},
		{name: "three decimals", file: "time,status|1.234,F|2.5,F|850,S", want: "F1.234 F2.5 S850"},
		{name: "three decimals after a comma", file: "Hours;Status|1,234;F|2,345;S", want: "F1.234 S2.345", note: "decimal mark"},
		{name: "points in doubt", file: "Hours;Status|1.200;F|2.500;S", want: "? decimal"},
		{name: "commas in doubt", file: "Hours\tStatus|1,200\tF|2,500\tS", want: "? decimal"},
		{name: "mixed marks", file: "Hours;Status|1.5;F|2.5;S|3,5;F", want: "! row 4 & decimal mark"},
		{name: "grouped counts", file: "Hours;Status;Count|1,5;F;1.200|2,5;S;3.000", want: "F1.5x1200 S2.5x3000"},
		{name: "counts with exponents", file: "Hours,Status,Count|1,F,1.126E+03|2,S,2.000E+00", want: "F1x1126 S2x2"},
		{name: "mixed units", file: "Age (days),Status|3,F|12 h,F|2 weeks,S", want: "F3 F0.5 S14", note: "converted"},
		{name: "foreign unit", file: "Hours,Status|3,F|12 km,F", want: "! row 3 & hours"},
		{name: "unknown suffix", file: "Hours,Status|3,F|12k,F|5,S", want: "! row 3 & 12k"},
		{name: "s for a suspension", file: "Time|30|120s|50", want: "! row 3 & 120+"},
		{name: "durations", file: "Run time,Status|120:30,F|30:15:36,S", want: "F120.5 S30.26", unit: "hour"},
		{name: "durations in days", file: "Run time,Status|120:00,F|36:00,S", options: options{Unit: "days"}, want: "F5 S1.5", unit: "day"},
		{name: "bounds", file: "Hours|>100|<20|30|40 +", want: "S100 F0-20 F30 S40"},
		{name: "ranges", file: "Hours,Count|0-100,3|100-200,4|200+,9", want: "F0-100x3 F100-200x4 S200x9"},
		{name: "a lone range is a slip", file: "Hours|10|12-50|30|40", want: "! row 3"},
		{name: "not finite", file: "Hours,Status|NaN,F|inf,F|1e999,F|0x10,F|1_0,F|5,F|6,F|7,F", want: "! 5 cells"},
		{name: "fraction of a unit", file: "Hours,Status,Count|1,F,2.5|2,F,1", want: "! row 2 & 2.5"},
		{name: "multiple", file: "kCycles|5|6", want: "F5 F6", unit: "1000 cycle"},
		{name: "unit only names", file: "Hours|5|6", options: options{Unit: "day"}, want: "F5 F6", unit: "day", note: "not converted"},
	})
}

func TestTables(t *testing.T) {
	const want = "F10 S20 F30"
	run(t, []example{
		{name: "details above", file: "Report,Pumps|Date:,2024-01-05|Units,3|Load,50|Test hours,5000||Unit,Hours,Status|a,10,F|b,20,S|c,30,F", want: want, note: "5 rows above the header"},
		{name: "details of the same shape", file: "Samples,3|Load,50|Speed,1500||Unit,Hours|a,10|b,20+|c,30", want: want},
		{name: "title and no header", file: "Bearing test, second campaign||10,F|20,S|30,F", want: want},
		{name: "units row", file: "Age,Status|(h),(F/S)|10,F|20,S|30,F", want: want, unit: "hour"},
		{name: "row of dashes", file: "Age,Status|-,|10,F|20,S|30,F", want: want},
		{name: "group names above", file: "Life data,,Other|Hours,Status,Cost|10,F,1|20,S,2|30,F,3", want: want},
		{name: "two-row names", file: "Failure,Suspension|time,time|10,20|30,", want: want},
		{name: "footer", file: "Hours,Status|10,F|20,S|30,F||Total,60|Mean,20|* one unit was reworked|Prepared by,J. Doe|Printed,2024-01-05", want: want, note: "2 rows of totals"},
		{name: "total beside ages alone", file: "Unit,Hours|a,10|b,20+|c,30|Total,60", want: want},
		{name: "total under flags", file: "Unit,Hours,Failed|a,10,1|b,20,0|c,30,1|Sum,60,2", want: want},
		{name: "total without a label", file: "Unit,Hours|a,10|b,20|c,30|d,40|,100", want: "F10 F20 F30 F40", note: "totals"},
		{name: "subtotals", file: "Site,Hours|A,10|A,20+|A total,30|B,30|B total,30|Grand total,60", want: want},
		{name: "summary beside the table", file: "Hours,,Summary,|10,,Mean,20|20+,,Count,3|30,,Total,60", want: want},
		{name: "Total is a mode", file: "Hours,Failure mode|10,Total|20,|30,Seal", want: want},
		{name: "results below", file: "Unit,Hours|1,10|2,20+|3,30||Weibull shape,2.1|Scale,23", want: want, note: "2 rows below the table"},
		{name: "bad row after a gap", file: "Unit,Hours,Status|Ash,10,F|Elm,20,S||Oak,30,maybe|Yew,5,F", want: "! row 5"},
		{name: "bad age after a gap", file: "Unit,Hours|Ash,10|Elm,20||Oak,3O|Yew,5", want: "! row 5"},
		{name: "rows after a gap", file: "Unit,Hours|U1,10|U2,20+||V1,30", want: want},
		{name: "name without an age", file: "Unit,Hours|Ash,10|Elm,|Oak,30|Yew,", want: "! row 3 & row 5"},
		{name: "notes under one column", file: "Hours|10|20+|30|Tested in 2024||Note: + means still running|n = 3", want: want},
		{name: "word under one column", file: "Hours|10|20|DNF", want: "! row 4"},
		{name: "mode of an interval", file: "Start,End,Mode|10,10,A|20,20,suspended|30,30,", want: want},
		{name: "Max is a load", file: "Load,Hours|Max,10|Min,20+|Max,30|Min,40", want: want + " F40"},
		{name: "Total is a customer", file: "Customer,Hours,Status|Total,10,F|Acme,20,S|Acme,30,F", want: want},
		{name: "repeated header", file: "Hours,Status|10,F|Hours,Status|20,S|30,F", want: want, note: "repeating the header"},
		{name: "heading", file: "Hours,Status|10,F|Second batch,|20,S|30,F", want: want, note: "without data"},
		{name: "heading that changes the status", file: "Hours|10|30|Suspensions|20", want: "! row 4 & Suspensions"},
		{name: "word in one column", file: "Hours|10|unknown|20", want: "! row 3"},
		{name: "slip in the last row", file: "Hours|10|20|3O", want: "! row 4 & 3O"},
		{name: "slip in the first row", file: "1O,F|20,S|30,F", want: "! row 1 & 1O"},
		{name: "word in the first row", file: "n/a,F|20,S|30,F", want: "! row 1"},
		{name: "word without a header", file: "10,F|20,S|abc,maybe|30,F|40,F|50,F|60,F", want: "! row 3"},
		{name: "blank age", file: "Unit,Hours to failure|U-1,10|U-2,|U-3,30|U-4,", want: "! row 3 & row 5"},
		{name: "status without an age", file: "Hours,Status|10,F|20,S|,F", want: "! row 4"},
		{name: "several faults", file: "Hours,Status|x1,F|20,S|30,Q|-4,F|50,F", want: "! 3 cells & row 2 & row 4 & row 5"},
		{name: "bad rows skipped", file: "Hours,Status|10,F|x1,F|20,S|30,F", options: options{SkipBadRows: true}, want: want, note: "row 3"},
		{name: "rows skipped", file: "Hours,Status|10,F|x1,F|20,S|30,F", options: options{Skip: []int{3}}, want: want, note: "row 3"},
		{name: "side by side", file: "Hours,Status,Hours,Status|1,F,10,F|2,F,20,S|3,S,30,F", want: "? time"},
		{name: "side by side, chosen", file: "Hours,Status,Hours,Status|1,F,10,F|2,F,20,S|3,S,30,F", options: options{Time: "C"}, want: want,
			doubts: "side-by-side"},
		{name: "where", file: "Part,Hours,Status|Pump,10,F|Seal,5,F| pump,20,S|PUMP,30,F",
			options: options{Where: []importers.Condition{{Column: "part", Value: "Pump "}}},
			want:    want, note: "1 row was left out by the condition"},
		{name: "where nothing", file: "Part,Hours|Pump,10|Seal,5",
			options: options{Where: []importers.Condition{{Column: "Part", Value: "Fan"}}}, want: "! Pump & Seal"},
		{name: "no such column", file: "Hours,Status|10,F", options: options{Time: "Age"}, want: "! Age & Hours"},
		{name: "later sheet", file: "[Notes]|Made in,2024|Version,2|[Data]|Hours,Status|10,F|20,S|30,F", want: want},
		{name: "two sheets", file: "[A]|Hours,Status|1,F|[B]|Hours,Status|10,F|20,S|30,F", want: "? sheet"},
		{name: "no data", file: "Name,Colour|a,red|b,blue", want: "! no column holds ages"},
	})
}

func TestColumns(t *testing.T) {
	const want = "F10 S20 F30"
	run(t, []example{
		{name: "among others", file: "No.,Year,Temp (C),Repair time,Cost,Result,Serial No,Op. hours|1,2020,40,2,100,fail,771,10|2,2021,45,0,0,pass,912,20|3,2021,40,3,50,fail,345,30", want: want},
		{name: "two ages", file: "Hours,Miles,Status|10,100,F|20,300,S", want: "? time"},
		{name: "two unnamed numbers", file: "Alpha,Beta,Status|10.5,100,F|20,300,S", want: "? time"},
		{name: "joined words", file: "unit_id,TimeToFailure,isFailed|7,10,TRUE|3,20,FALSE|9,30,TRUE", want: want},
		{name: "seconds", file: "time_s,event|10,1|20,0|30,1", want: want, unit: "second"},
		{name: "running hours", file: "Running hours,State|10,F|20,S|30,F", want: want},
		{name: "working days", file: "Working days|10|20+|30", want: want},
		{name: "number of cycles", file: "Specimen,Number of cycles,Runout|1,10,no|2,20,yes|3,30,no", want: want, unit: "cycle"},
		{name: "failure number", file: "Failure No.,Hours|1,10|2,20+|3,30", want: want},
		{name: "numbered rows without a header", file: "1,10,F|2,20,S|3,30,F", want: want},
		{name: "counts without a header", file: "10.5,F,2|20,S,7|30,F,2", want: "? count"},
		{name: "removals without a header", file: "10.5,0|20,3|30,2|40,0", want: "? layout"},
		{name: "count of something else", file: "Hours,Status,Number of shocks|10,F,3|20,S,7", want: "? count"},
		{name: "counts by another name", file: "Hours,Status,Zork|10,F,1|20,S,50|30,F,1", want: "? count"},
		{name: "rigs are no counts", file: "Hours,Status,Rig|10,F,1|20,S,2|30,F,1", want: want},
		{name: "serial numbers are no counts", file: "N° de série;Heures;État|17;10;Panne|25;20;En service|31;30;Panne", want: want},
		{name: "a column for each design", file: "Design A,Design B|10,15|20,25|30,35", want: "? time"},
		{name: "units left", file: "Time,Failed,Surviving|10,2,98|20,4,94|30,1,93", want: "F0-10x2 F10-20x4 F20-30 S30x93"},
		{name: "failures by date", file: "Date,Failures|2024-01-01,3|2024-02-01,5", want: "! how old"},
		{name: "returns by lot", file: "Month,Shipped,Returns|2024-01,100,3|2024-02,120,5", want: "! how old"},
		{name: "ages along a row", file: "30,40,50,60", want: "F30 F40 F50 F60", note: "turned"},
		{name: "time of day", file: "Date,Time,Hours,Status|2024-01-01,08:30,10,F|2024-01-02,14:00,20,S|2024-01-03,09:15,30,F", want: want},
		{name: "progressive", file: "Time,Removed|10,1|20,0|30,1", want: "F10 S10 F20 F30 S30"},
		{name: "counts", file: "Hours,Failures,Suspensions|10,2,0|20,0,3|30,1,1", want: "F10x2 S20x3 F30 S30"},
		{name: "counts by interval", file: "From,To,No. failed,No. censored|0,10,2,1|10,20,1,5", want: "F0-10x2 S10 F10-20 S20x5"},
		{name: "failures counted", file: "Month,Failures|1,5|2,3|3,4", want: "F1x5 F2x3 F3x4"},
		{name: "units on test", file: "Hours,Units,Failures|10,50,2|20,50,3", want: "! suspended"},
		{name: "named columns of ages", file: "Failure times (h),Suspension times (h)|10,20|30,", want: want},
		{name: "ages that alternate", file: "Unit,Hours to failure,Current hours|a,10,|b,,20|c,30,", want: want},
		{name: "failure and censoring time of one unit", file: "Serial,Failure time,Censoring time|A7,10,50|B2,,20|C9,30,50", want: want},
		{name: "Weibull++", file: "Number in State,Last Inspected,State F or S,State End Time|2,0,F,10|1,20,F,20|3,30,S,30|1,0,S,40|1,,F,50", want: "F0-10x2 F20 S30x3 S40 F50"},
		{name: "Minitab", file: "C1,C2,C3|Start,End,Frequency|*,10,2|10,10,1|10,20,3|20,*,4", want: "F0-10x2 F10 F10-20x3 S20x4"},
		{name: "infinite end", file: "left,right|0,10|20,Inf", want: "F0-10 S20"},
		{name: "backward interval", file: "Start,End|20,10|5,8", want: "! row 2 & before"},
		{name: "spans of observation", file: "start,stop,event|5,10,1|0,20,0", want: "? layout"},
		{name: "spans as entries", file: "start,stop,event|5,10,1|0,20,0", options: options{Layout: "time-status"}, want: "F10@5 S20"},
		{name: "late entry", file: "Age,Entry age,Status|10,12,F|20,5,S", want: "! row 2 & entry"},
		{name: "readings", file: "Hours at install,Hours at removal,Status|100,110,F|50,70,S", want: "F10 S20"},
		{name: "readings subtracted", file: "Hours at install,Hours at removal,Status|100,110,F|50,70,S",
			options: options{Layout: "dates"}, want: "F10 S20"},
		{name: "zero age", file: "Hours,Status|0,F|10,F|0,S", want: "? zero-ages"},
		{name: "zero age dropped", file: "Hours,Status|0,F|10,F|0,S", options: options{ZeroAges: "drop"}, want: "F10", note: "failure at age 0"},
		{name: "zero age censored", file: "Hours,Status|0,F|10,F|4,S", options: options{ZeroAges: "left-censor"}, want: "F0-4 F10 S4"},
		{name: "layout given", file: "a,b|10,20|30,", options: options{Layout: "two-columns"}, want: want},
		{name: "roles given", file: "a,b,c|1,10,5|0,20,6|1,30,7",
			options: options{Roles: []importers.Role{"status", "time", "ignore"}, FailureCode: "1"}, want: want},
	})
}

func TestStatuses(t *testing.T) {
	const want = "F10 S20 F30"
	examples := []example{
		{name: "censor", file: "Time,Censoring|10,1|20,0|30,1", want: "? failure-code"},
		{name: "censor, all alike", file: "Time,Cens|10,1|20,1", want: "? failure-code"},
		{name: "censor with words", file: "Time,Censor|10,F|20,C|30,F", want: want},
		{name: "suspended", file: "Time,Suspended|10,0|20,1|30,0", want: want, note: "0 was read as a failure"},
		{name: "key in the header", file: "Time,Status (0=failed; 1=running)|10,0|20,1|30,0", want: want},
		{name: "key without signs", file: "Time,Censor (0 failure / 1 censored)|10,0|20,1|30,0", want: want},
		{name: "key below", file: "Time,Status|10,0|20,1|30,0||Status: 1 = still running", want: want},
		{name: "a count above is no key", file: "Failures: 0||Time,Status|10,0|20,0", want: "S10 S20"},
		{name: "one and two", file: "Time,Status|10,2|20,1|30,2", want: "? failure-code"},
		{name: "stray code", file: "Time,Status|10,1|20,0|30,7", want: "! row 4"},
		{name: "yes under status", file: "Time,Status|10,yes|20,no", want: "? failure-code"},
		{name: "negation", file: "Time,Not working|10,1|20,0|30,1", want: "? failure-code"},
		{name: "in service", file: "Time,In service?|10,N|20,Y|30,N", want: want},
		{name: "F is false", file: "Time,Failed|10,T|20,F|30,T", want: want},
		{name: "S is sí", file: "Horas,Falla|10,S|20,N|30,S", want: want},
		{name: "ticks", file: "Time,Failed|10,x|20,|30,x", want: want, note: "blank"},
		{name: "only suspensions marked", file: "Time,Status|10,|20,S|30,", want: want, note: "blank"},
		{name: "blank among both", file: "Time,Status|10,F|20,S|30,", want: "! row 4"},
		{name: "empty status", file: "Time,Status|10,|20,", want: "? status"},
		{name: "remarks on statuses", file: "Time,Status|10,Failed (seal)|20,OK.|30,FAILED - bearing", want: want},
		{name: "doubt", file: "Time,Status|10,F|20,S|30,F?", want: "! row 4"},
		{name: "own words", file: "Time,Status|10,Red|20,Green|30,Red", want: "? failure-code"},
		{name: "own words answered", file: "Time,Status|10,Red|20,Green|30,Amber", options: options{FailureCode: "red,amber"}, want: want},
		{name: "wrong code", file: "Time,Status|10,F|20,S", options: options{FailureCode: "X"}, want: "! no row has"},
		{name: "unnamed flags", file: "Time,Zork|10,1|20,0|30,1", want: "? failure-code"},
		{name: "unnamed flags answered", file: "Time,Zork|10,1|20,0|30,1", options: options{FailureCode: "1"}, want: want},
		{name: "unnamed flags refused", file: "Time,Zork|10,1|20,0|30,1", options: options{Status: "none"}, want: "F10 F20 F30"},
		{name: "unnamed marks", file: "Time,Zork|10,|20,*|30,", want: "? failure-code"},
		{name: "unnamed words", file: "Time,Zork|10,Failed|20,Running|30,Failed", want: want},
		{name: "words under type", file: "Time,Type|10,F|20,S|30,F", want: want},
		{name: "remark on a running unit", file: "Time,Comment|10,seal leak|20,still running|30,", want: "? failure-code"},
		{name: "longer remark on a running unit", file: "Time,Comment|10,seal leak|20,unit still running at end of test|30,worn", want: "? failure-code"},
		{name: "suppliers are no status", file: "Time,Supplier|10,A|20,B|30,A", want: "F10 F20 F30"},
		{name: "sides are no status", file: "Time,Side,Status|10,L,F|20,R,S|30,R,F", want: want},
		{name: "claim status", file: "Time,Failed,Claim status|10,1,open|20,0,closed|30,1,closed", want: want},
		{name: "two that agree", file: "Time,Status,Failed|10,F,1|20,S,0|30,F,1", want: want},
		{name: "two that differ", file: "Time,Status,Outcome|10,F,S|20,S,S|30,F,F", want: "? status"},
		{name: "modes", file: "Time,Failure mode|10,C|20,|30,R", want: want},
		{name: "date as status", file: "Hours,Failure date|10,2024-01-05|20,|30,2024-03-01", want: want},
		{name: "plus against status", file: "Hours,Status|10+,F|20,S", want: "! row 2"},
	}
	for _, words := range []string{
		"Lebensdauer (Std.),Zustand,ausgefallen,läuft noch", "Durée de vie (heures),État,Défaillance,En service",
		"Horas hasta el fallo,Estado,Averiado,En marcha",
		"Tempo até a falha (h),Situação,Falhou,Em operação", "Ore di funzionamento,Stato,Guasto,In funzione",
		"ÇALIŞMA SAATİ,DURUM,ARIZALI,Çalışıyor",
		"运行时间（小时）,状态,失效,未失效", "故障までの時間(h),状態,故障,打ち切り", "고장시간(시간),상태,고장,중도절단",
	} {
		w := strings.Split(words, ",")
		file := "Zork," + w[0] + "," + w[1] + "|7.5,10," + w[2] + "|3,20," + w[3] + "|9,30," + w[2]
		examples = append(examples, example{name: w[1], file: file, want: want, unit: "hour"})
	}
	run(t, examples)
}

func TestModesAndGroups(t *testing.T) {
	d, err := importers.Read(t.Context(), bookOf(t, "Hours,Status,Mode,Supplier|1,F,Seal,Acme|2,F,seal ,ACME|3,S,Seal,Bolt|4,F,Shaft,|5,F,,Bolt"), options{})
	check.NoError(t, err)
	var got []int32
	for _, r := range d.Records {
		got = append(got, r.Row, r.Mode, r.Group)
	}
	if want := []int32{2, 0, 0, 3, 0, 0, 4, -1, 1, 5, 1, -1, 6, -1, 1}; !slices.Equal(got, want) ||
		!slices.Equal(d.Modes, []string{"Seal", "Shaft"}) || !slices.Equal(d.Groups, []string{"Acme", "Bolt"}) {
		t.Errorf("got %v with modes %q and groups %q", got, d.Modes, d.Groups)
	}
}

// What decides a reading may lie between the rows that are sampled.
func TestEvidenceDeepInALongTable(t *testing.T) {
	long := func(header, usual, rare string) string {
		return header + strings.Repeat("|"+usual, 7777) + "|" + rare + strings.Repeat("|"+usual, 12_222)
	}
	run(t, []example{
		{name: "hidden status", file: long("Hours,Zork", "5,a", "6,b"), want: "? failure-code"},
		{name: "stray status", file: long("Hours,Status", "5,F", "6,Q"), want: "! row 7779"},
		{name: "second table", file: long("Hours,Status", "5,F", "Miles,Result"), want: "! row 7779"},
	})
	d, err := importers.Read(t.Context(), bookOf(t, long("Hours;Status", "1,500;F", "2,25;F")), options{})
	check.NoError(t, err)
	check.Absolute(t, "first age", d.Records[0].End, 1.5, 0)
}

func TestPartialDataForAPreview(t *testing.T) {
	d, err := importers.Read(t.Context(), bookOf(t, "Title||Hours,Status|10,F|x1,F|20,S"), options{})
	check.Error(t, err, "row 5")
	counted := d.Failures == 1 && d.Suspensions == 1
	if !counted || d.HeaderRow != 3 || len(d.Columns) != 2 || d.Columns[1].Role != importers.RoleStatus {
		t.Errorf("got %+v", d)
	}
}

func TestParseNumber(t *testing.T) {
	for text, want := range map[string]float64{
		"1,500": 1500, "1.5e3": 1500, "1,5": 1.5, "0,125": 0.125, "1.500": 1.5, "1.500,25": 1500.25, "1 500": 1500, "-2": -2, "−2,5": -2.5,
		".5": 0.5, "5.": 5, "1,234,567.5": 1234567.5, "12,34,567": 1234567, "1234,567": 1234.567, "0.1234567890123456789": 0.1234567890123456789,
	} {
		got, err := importers.ParseNumber(text)
		check.NoError(t, err)
		check.Absolute(t, text, got, want, 0)
	}
	for _, text := range []string{"", "NaN", "inf", "1e999", "1,2,3", "1..2", "0x1p3", "1_000", "12O5", "-", ".", "e5", "1e", "1 5"} {
		if got, err := importers.ParseNumber(text); err == nil {
			t.Errorf("%q was read as %v", text, got)
		}
	}
}

func TestParseUnit(t *testing.T) {
	for text, want := range map[string]string{
		"auto": "", "Hours": "hour", "h": "hour", "s": "second", "min": "minute", "Tage": "day", "1000 h": "1000 hour", "1000 hour": "1000 hour",
		"km": "km", "miles": "mile", "shots": "shot", "pass": "pass", "flight hours": "flight hour", "小时": "hour",
	} {
		if got := importers.ParseUnit(text); string(got) != want || importers.ParseUnit(string(got)) != got {
			t.Errorf("ParseUnit(%q) = %q, want %q", text, got, want)
		}
	}
}
