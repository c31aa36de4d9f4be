package importers_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"relkit/analysis/claims"
	"relkit/importers"
	"relkit/internal/base/check"
	"relkit/internal/base/numeric"
)

// ledgerOf writes each claim as its wait, age and delay in ticks, its cost, its odometer and its part.
func ledgerOf(l *claims.Ledger) string {
	rows := numeric.Map(l.Claims, func(c claims.Claim) string {
		return fmt.Sprintf("%d+%d+%d $%g %gkm p%d", c.Sold-c.Shipped, c.Repaired-c.Sold, c.Reported-c.Repaired, c.Cost, c.Distance, c.Part)
	})
	return strings.NewReplacer(" $NaN", "", " NaNkm", "", " p-1", "").Replace(strings.Join(rows, ", ")) +
		fmt.Sprintf("; %.0f units by %s", l.Shipped(l.AsOf), l.Calendar.Name(l.AsOf))
}

const (
	soldUnits    = "[Sales]|Serial,Sale date|A1,2024-01-10|A2,2024-01-20|A3,2024-02-05|A4,2024-02-15|[Claims]|"
	shippedUnits = "[Sales]|Serial,Build date,Ship date|A1,2024-01-02,2024-01-10|A2,2024-01-03,2024-01-20|A3,2024-01-04,2024-02-05|[Claims]|"
	monthlySales = "[Sales]|Month,Units sold|2024-01,310|2024-02,290|[Claims]|"
)

func TestClaimsListsAreJoined(t *testing.T) {
	for _, c := range []struct{ name, file, want, says string }{
		{"every column", shippedUnits + "Serial,Sale date,Repair date,Reported date,Odometer (km),Part number,Cost|" +
			"A1,2024-01-15,2024-02-14,2024-02-20,1500,P1,120.5|A2,2024-02-01,2024-02-11,2024-02-29,999999,P2,",
			"5+30+6 $120.5 1500km p0, 12+10+18 p1; 3 units by 29 Feb 2024", "without that reading"},
		{"German", "[Verkauf]|Seriennummer;Verkaufsdatum|A1;10.01.2024|A2;20.01.2024|[Reklamationen]|Seriennummer;Reparaturdatum;Meldedatum;" +
			"Kilometerstand;Kosten|A1;19.02.2024;29.02.2024;1.500;1.200,50 €|A2;30.01.2024;01.02.2024;12.300;80,00 €",
			"0+40+10 $1200.5 1500km, 0+10+2 $80 12300km; 2 units by 29 Feb 2024", ""},
		{"the last date that all claims have", soldUnits + "VIN,Failure date,Repair date,Paid date,Warranty end date|" +
			"A1,2024-02-09,2024-02-11,2024-02-29,2027-01-10|A2,2024-01-30,2024-01-31,2024-02-04,2027-01-20",
			"0+30+20, 0+10+5; 4 units by 29 Feb 2024", ""},
		{"a total beside its shares", soldUnits + "Serial,Repair date,Parts cost,Labour cost,Total cost|A1,2024-02-29,10,5,15|A2,2024-02-29,1,2,3",
			"0+50+0 $15, 0+40+0 $3; 4 units by 29 Feb 2024", ""},
		{"shares alone, and a price", soldUnits + "Serial,Repair date,Parts cost,Labour cost,Sale price|A1,2024-02-29,$10,$5,900|A2,2024-02-29,$1,,900",
			"0+50+0 $15, 0+40+0 $1; 4 units by 29 Feb 2024", ""},
		{"lines and credits", soldUnits + "Serial,Repair date,Cost|A1,2024-02-09,100|A1,2024-02-09,50|A1,2024-02-29,(30)|A2,2024-02-09,80|" +
			"A2,2024-02-10,-80|A3,2024-02-20,-5", "0+30+0 $120; 4 units by 15 Feb 2024", "cancels its claim"},
		{"repeats on one unit", soldUnits + "Serial,Failure date|A3,2024-02-09|A3,2024-02-19|A3,2024-02-29",
			"0+4+0, 0+14+0, 0+24+0; 4 units by 29 Feb 2024", ""},
		{"no sale", soldUnits + "Serial,Repair date,Cost|a1,2024-02-29,1|A2,2024-02-29,2|Z9,2024-02-29,3",
			"0+50+0 $1, 0+40+0 $2; 4 units by 29 Feb 2024", `No sale was found for 1 claim, with serial numbers such as "Z9"`},
		{"leading zeros", "[Sales]|Serial,Sale date|0071,2024-01-10|0093,2024-01-20|[Claims]|Serial,Repair date,Cost|71,2024-02-29,1",
			"0+50+0 $1; 2 units by 29 Feb 2024", ""},
		{"a unit listed twice", "[Sales]|Serial,Sale date|A1,2024-01-10|A2,2024-01-20|A1,2024-01-10|[Claims]|Serial,Repair date,Cost|A1,2024-02-29,1",
			"0+50+0 $1; 2 units by 29 Feb 2024", "repeating a serial number"},
		{"work before delivery", soldUnits + "Serial,Repair date,Cost|A1,2024-02-29,1|A4,2024-02-01,2",
			"0+50+0 $1; 4 units by 29 Feb 2024", "work before delivery"},
		{"the date of the export", soldUnits + "Serial,Repair date,Report date|A1,2024-01-20,2024-03-31|A2,2024-01-30,2024-03-31|A3,2024-02-15,2024-03-31",
			"0+10+0, 0+10+0, 0+10+0; 4 units by 31 Mar 2024", "that of the export"},
		{"monthly sales", monthlySales + "Sale date,Repair date,Cost|2024-01-05,2024-02-29,7|2023-06-01,2024-02-01,9",
			"0+55+0 $7; 600 units by 29 Feb 2024", "No sale was found for 1 claim"},
		{"months alone", monthlySales + "Sale date,Repair date,Cost|2024-01-01,2024-02-01,7|2024-02-01,2024-03-01,9",
			"0+1+0 $7, 0+1+0 $9; 600 units by Mar 2024", ""},
		{"shipments without serial numbers", "[Sales]|Ship date,Quantity|2024-01-05,60|2024-01-20,40|[Claims]|Ship date,Sale date,Repair date|" +
			"2024-01-05,2024-02-04,2024-02-29|2024-01-20,2024-02-01,2024-02-11", "30+25+0, 12+10+0; 100 units by 29 Feb 2024", "the wait between"},
		{"stock", "[Sales]|Serial,Ship date,Sale date|A1,2024-01-02,2024-01-10|A2,2024-01-03,2024-01-20|A3,2024-02-20,|[Claims]|Serial,Repair date|" +
			"A1,2024-02-29", "0+50+0; 3 units by 29 Feb 2024", "taken to be unsold"},
		{"dates of sale only for claimants", "[Sales]|Serial,Ship date,Sale date|A1,2024-01-02,2024-01-10|A2,2024-01-03,|A3,2024-02-20,|" +
			"[Claims]|Serial,Repair date|A1,2024-02-29", "8+50+0; 3 units by 29 Feb 2024", "Too many units lack a date"},
		{"bare shares and their total", soldUnits + "Serial,Repair date,Parts,Labor,Total|A1,2024-02-29,100,55,155|A2,2024-02-29,TBD,TBD,TBD|A3,2024-02-29,1,2,3",
			"0+50+0 $155, 0+40+0, 0+24+0 $3; 4 units by 29 Feb 2024", `that under "Total", and not "Parts" and "Labor"`},
		{"a share that equals the others", soldUnits + "Serial,Repair date,Labour cost,Parts cost,Other cost|A1,2024-02-29,16,20,4",
			"0+50+0 $40; 4 units by 29 Feb 2024", "is the sum of"},
		{"negative sums", soldUnits + "Serial,Repair date,Amount|A1,2024-02-29,-16|A2,2024-02-29,-9", "0+50+0 $16, 0+40+0 $9; 4 units by 29 Feb 2024", "signs"},
		{"claims not yet settled", soldUnits + "Serial,Repair date,Cost|A1,2024-01-20,8|A2,2024-01-30,9|A3,2024-02-15,7|A4,2024-02-29,0",
			"0+10+0 $8, 0+10+0 $9, 0+10+0 $7, 0+14+0; 4 units by 29 Feb 2024", "unsettled"},
		{"a row for each part of a repair", soldUnits + "Serial,Repair date,Part,Cost|A1,2024-02-29,Seal,5|A1,2024-02-29,Pump,90|A2,2024-02-29,Seal,5",
			"0+50+0 $95 p1, 0+40+0 $5 p0; 4 units by 29 Feb 2024", "its dearest part"},
		{"two orders of dates", "[Sales]|Serial,Sale date|A1,01/20/2024|A2,02/01/2024|[Claims]|Serial,Repair date,Cost|A1,29/02/2024,5|A2,02/02/2024,5",
			"0+40+0 $5, 0+1+0 $5; 2 units by 29 Feb 2024", "its own way"},
		{"sales by quarter", "[Sales]|Quarter,Units sold|Q1 2024,910|[Claims]|Sale date,Repair date,Cost|2024-02-05,2024-03-31,7",
			"0+55+0 $7; 910 units by 31 Mar 2024", ""},
		{"a year and a month", "[Sales]|Year,Month,Units sold|2024,1,310|2024,2,290|[Claims]|Sale date,Repair date,Cost|2024-01-05,2024-02-29,7",
			"0+55+0 $7; 600 units by 29 Feb 2024", "was made of"},
		{"refusals and currencies", soldUnits + "Serial,Repair date,Status,Cost|A1,2024-02-29,Paid,€5|A2,2024-02-29,Rejected,$5",
			"0+50+0 $5, 0+40+0 $5; 4 units by 29 Feb 2024", `"Rejected" under "Status" count like all others`},
	} {
		t.Run(c.name, func(t *testing.T) {
			book := bookOf(t, c.file)
			d, err := importers.Read(t.Context(), book, options{})
			check.NoError(t, err)
			if d.Ledger == nil || ledgerOf(d.Ledger) != c.want {
				t.Fatalf("the lists were read as %s\nand not as %s", d.Summary, c.want)
			}
			check.NoError(t, d.Ledger.Validate())
			check.Contains(t, string(d.Unit), "month")
			check.Contains(t, strings.Join(append(d.Notes, d.Warnings...), "\n"), c.says)
			again, err := importers.Read(t.Context(), book, d.Resolved)
			check.NoError(t, err)
			if got := ledgerOf(again.Ledger); got != c.want {
				t.Errorf("with its choices pinned, the book reads as %s", got)
			}
		})
	}
}

func TestBadClaimsAreNamedByCell(t *testing.T) {
	const header = "Serial,Sale date,Repair date,Reported date,Cost|A3,2024-02-09,2024-02-11,2024-02-29,5|A2,2024-02-01,2024-02-11,2024-02-29,5|"
	for row, want := range map[string][]string{
		"A1,2024-01-15,2024-02-14,2024-02-01,5":   {"row 4, column D", "a report before its repair"},
		"A1,2024-01-05,2024-02-14,2024-02-20,5":   {"row 4, column B", "a sale before its shipment"},
		"A1,,2024-02-14,2024-02-20,5":             {"row 4, column B", "no date of sale"},
		"A1,2024-01-15,2024-02-14,2024-02-20,4OO": {"row 4, column E", "not a number"},
	} {
		file := shippedUnits + header + row + "|A2,2024-02-01,2024-02-12,2024-02-29,6|A2,2024-02-01,2024-02-13,2024-02-28,7"
		_, err := importers.Read(t.Context(), bookOf(t, file), options{})
		check.Error(t, err, want...)
	}
}

func TestPlainListsStayAChartUntilAMonthIsSeenInPart(t *testing.T) {
	book := bookOf(t, soldUnits+"Serial,Return date|A1,2024-02-09|A2,2024-03-05")
	for asOf, detailed := range map[string]bool{"": false, "2024-03-31": false, "2024-03-29": false, "2024-03-10": true} {
		d, err := importers.Read(t.Context(), book, options{AsOf: asOf})
		check.NoError(t, err)
		if d.Ledger != nil != detailed {
			t.Errorf("as of %q, the ledger is %v", asOf, d.Ledger)
		}
	}
}

func TestQuestionsAboutClaims(t *testing.T) {
	var sales, late string
	for i := range 28 {
		sales, late = sales+fmt.Sprintf("|S%d,2024-01-01", i), late+fmt.Sprintf("|S%d,2024-02-%02d,5", i, i+1)
	}
	for _, c := range []struct{ file, option, words string }{
		{"Serial,Sale date,Repair date,Cost|A1,2024-01-15,2024-02-14,5|A2,2024-01-16,2024-03-14,7", "no-sales", "survivors are missing"},
		{"[Sales]|Serial,Sale date" + sales + "|[Claims]|Serial,Repair date,Cost" + late + "|S1,2042-02-01,5", "as-of", "stop on 2024-02-28"},
	} {
		_, err := importers.Read(t.Context(), bookOf(t, c.file), options{})
		if q, asks := errors.AsType[*importers.Question](err); !asks || q.Option != c.option || !strings.Contains(q.Text, c.words) {
			t.Errorf("%s is not asked about: %v", c.option, err)
		}
	}
}
