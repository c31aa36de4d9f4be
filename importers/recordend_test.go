package importers_test

import (
	"testing"

	"relkit/importers"
)

func TestRecordedUntil(t *testing.T) {
	until := func(age float64) importers.Options { return importers.Options{RecordedUntil: age} }
	run(t, []example{
		{name: "lives", file: "Hours,Status|40,F|100,F|90,S|130,F|250,S",
			options: until(100), want: "F40 F100 S90 S100 S100", note: "leaves out 1 later failure"},
		{name: "no unit is older", file: "Hours,Status|40,F|90,S", options: until(100), want: "F40 S90", note: "changes nothing"},
		{name: "intervals", file: "Start,End|10,50|80,120|100,150|120,", options: until(100), want: "F10-50 F80-100 S100 S100"},
		{name: "late entry", file: "Entry,Hours,Status|10,40,F|50,130,F|110,150,F",
			options: until(100), want: "F40@10 S100@50", note: "first seen after"},
		{name: "dates", file: "Install date,Failure date|2024-01-01,2024-01-21|2024-01-01,2024-03-01|2024-01-01,", options: until(30), want: "F20 S30 S30"},
		{name: "a log goes by the age of the asset", file: "Asset,Hours,Event|A,30,failure|A,80,failure|A,140,failure|A,200,end|B,150,end",
			options: until(100), want: "F30 F50 S20 S100", note: "leaves out 1 later failure"},
		{name: "chart", file: "Lot,Shipped,2,3,4|1,100,5,4,1|2,100,,6,3|3,100,,,2", options: until(2),
			want: "F0-1x5 F1-2x4 S2 S2x90 F0-1x6 F1-2x3 S2x91 F0-1x2 S1x98"},
		{name: "negative", file: "Hours|40|90", options: until(-1), want: "! above 0"},
	})
}
