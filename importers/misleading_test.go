package importers_test

import (
	"testing"

	"relkit/importers"
)

func TestAnUnknownQuantityIsNotZero(t *testing.T) {
	const refused = "! does not say how many"
	run(t, []example{
		{name: "count", file: "Hours,Status,Count|40,F,2|90,S,n/a|95,F,1", want: refused + " & row 3"},
		{name: "failed", file: "Hours,Number failed,Number suspended|40,2,0|90,NA,3|95,1,1", want: refused},
		{name: "withdrawn", file: "Time,Removed|40,2|90,n/a|95,1", want: refused},
		{name: "shipped", file: "Lot,Shipped,2,3,4|1,100,5,4,1|2,n/a,,6,3|3,100,,,2", want: "! does not give the number shipped"},
		{name: "returned in a chart", file: "Lot,Shipped,2,3,4|1,100,5,n/a,0|2,100,,6,3|3,100,,,2", want: refused},
		{name: "returned in a list", file: "[Returns]|Sale month,Return month,Quantity|2024-01,2024-02,3|2024-01,2024-03,n/a|[Sales]|Month,Sold|2024-01,100|2024-02,100", want: refused},
		{name: "the empty triangle", file: "Lot,Shipped,2,3,4|1,100,5,4,0|2,100,NA,6,3|3,100,NA,NA,2",
			want: "F0-1x5 F1-2x4 S3x91 F0-1x6 F1-2x3 S2x91 F0-1x2 S1x98"},
		{name: "a dash is none", file: "Hours,Number failed,Number suspended|40,2,-|90,-,3|95,1,1", want: "F40x2 S90x3 F95 S95"},
	})
}

func TestAbsurdAgesAreCalledSo(t *testing.T) {
	run(t, []example{
		{name: "large", file: "Hours|40|1e308|90", want: "! too large & row 3"},
		{name: "small", file: "Hours|40|1e-300|90", want: "! too small & row 3"},
	})
}

func TestChoosingRowsByTheirOutcomeIsWarnedOf(t *testing.T) {
	const file = "Hours,Status,Failure mode,Remark,Plant|40,F,Seal,leak,N|70,F,Shaft,crack,S|80,F,Seal,leak,S|90,S,,,N|95,S,,,S"
	where := func(column, value string) importers.Options {
		return importers.Options{Where: []importers.Condition{{Column: column, Value: value}}}
	}
	run(t, []example{
		{name: "mode", file: file, options: where("Failure mode", "Seal"), want: "F40 F80", warning: "Use --mode Seal"},
		{name: "a mode by another name", file: file,
			options: where("Remark", "leak"), want: "F40 F80", warning: "--mode-column Remark --mode leak"},
		{name: "status", file: file, options: where("Status", "F"), want: "F40 F70 F80", warning: "every unit that is still running"},
		{name: "plant", file: file, options: where("Plant", "N"), want: "F40 S90"},
	})
}

func TestListsAreChosenFromTogether(t *testing.T) {
	const returns, sales = "[Returns]|Sale month,Return month,Quantity,Plant|2024-01,2024-02,3,N|2024-01,2024-03,4,S|", "[Sales]|Month,Sold,Plant|2024-01,100,N|2024-01,200,S"
	north := importers.Options{Where: []importers.Condition{{Column: "Plant", Value: "N"}}}
	run(t, []example{
		{name: "in both", file: returns + sales, options: north, want: "F0-1x3 S2x97"},
		{name: "misspelt", file: returns + "2024-01,2024-03,2,Nth|" + sales,
			options: north, want: "F0-1x3 S2x97", warning: `1 row of returns with a label that no sale has ("Nth")`},
		{name: "only in the returns", file: returns + "[Sales]|Month,Sold|2024-01,300",
			options: north, want: "F0-1x3 S2x297", warning: "all its units count"},
		{name: "only in the sales", file: "[Returns]|Sale month,Return month,Quantity|2024-01,2024-02,3|" + sales, options: north, want: "! only the sales list"},
	})
}
