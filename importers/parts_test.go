package importers_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"relkit/analysis/dist"
	"relkit/analysis/life"
	"relkit/importers"
	"relkit/internal/base/check"
)

func barredBook(t *testing.T, text string) *importers.Book {
	book, err := importers.Decode(t.Context(), []byte(strings.ReplaceAll(text, "|", "\n")), importers.OpenOptions{})
	check.NoError(t, err)
	return book
}

var sameFamily = cmp.Comparer(func(a, b *dist.Family) bool { return a == b })

func TestATableOfParts(t *testing.T) {
	table, err := importers.ReadParts(barredBook(t, "Spares list;;;;;;|Part no.;Unit cost (€);Positions;Lead time (weeks);MTBF;Bin;Failure cost|"+
		"007;1.250,50 €;8;3;;A1;|Seal  kit;12,5;;10 days;900;B2;N/A|;;;;;;|Total;1.263;8;;;;"))
	check.NoError(t, err)
	want := importers.PartsTable{Unread: []string{"Bin"}, Currency: "€", Parts: []importers.Part{
		{Name: "007", Place: "row 3, column A", Cost: new(1250.5), Fleet: new(8.0), LeadTime: importers.Duration{Value: 3, Unit: life.Week}},
		{Name: "Seal kit", Place: "row 4, column A", Cost: new(12.5), LeadTime: importers.Duration{Value: 10, Unit: life.Day},
			Family: dist.ExponentialFamily, Parameters: []float64{900}}}}
	if diff := cmp.Diff(want, table, sameFamily); diff != "" {
		t.Error(diff)
	}
}

func TestATableOfPartsAsPeopleWriteIt(t *testing.T) {
	want := []importers.Part{{Name: "pump", LeadTime: importers.Duration{Value: 3, Unit: life.Week}, Family: dist.LognormalFamily,
		Parameters: []float64{7, 0.5}}}
	for _, text := range []string{
		"part,lead time,dist,mu,sigma|,(weeks),,,|pump,3,Log-normal,7,0.5",
		"part,lead time,dist,mu,sigma|(name),[weeks],-,-,-|pump,3,lognormal.,7,0.5",
		"Item,Part,Lead time (weeks),dist,mu,sigma|1,pump,3,lognormal,7,0.5",
		"```csv|part,lead time,dist,mu,sigma|pump,3 weeks,ｌｏｇｎｏｒｍａｌ,7,0.5|```",
	} {
		table, err := importers.ReadParts(barredBook(t, text))
		check.NoError(t, err)
		if diff := cmp.Diff(want, table.Parts, sameFamily, cmpopts.IgnoreFields(importers.Part{}, "Place")); diff != "" {
			t.Error(text, diff)
		}
	}
}

func TestWorkingDaysAreFiveToAWeek(t *testing.T) {
	table, err := importers.ReadParts(barredBook(t, "Part,Lead time (working days)|pump,10"))
	check.NoError(t, err)
	check.Relative(t, "days", table.Parts[0].LeadTime.Value, 14, 1e-12)
}

func TestABadCellOfAPartIsNamed(t *testing.T) {
	for text, want := range map[string]string{
		"part,cost|pump,5|seal,2|Pump ,6":           `row 4, column A (part): "Pump" repeats the part of row 2`,
		"part,cost|pump,ask":                        `row 2, column B (cost): "ask" is not a number`,
		"part,cost|pump,4OO":                        `"4OO" is not a number`,
		"part,cost|pump,0":                          `"0" is not a number above 0`,
		"part,lead_time|pump,-3":                    `(lead_time): "-3" is not a number above 0`,
		"part,fleet|pump,2.5":                       "is not a whole number",
		"part,cost|,5":                              "row 2, column A (part): the cell is empty",
		"part,dist,shape,scale|pump,normal,2,5":     `"normal" is not a life distribution`,
		"part,dist,shape,scale|pump,lognormal,2,5":  "takes mu and sigma",
		"part,dist,shape,scale|pump,weibull,-2,5":   "must be a number above 0",
		"part,dist,shape,scale|pump,exponential,2,": "takes mean",
		"part,cost,price|pump,1,2":                  "both give the cost",
		"part,Cost ($000)|pump,1.2":                 "in thousands or millions",
		"part,Failure cost (k€)|pump,9":             "in thousands or millions",
		"part,Cost (EUR),Failure cost|pump,9,£50":   "are in £ and €",
		"Hours,Status|5,F":                          "no table of parts",
	} {
		_, err := importers.ReadParts(barredBook(t, text))
		check.Error(t, err, want)
	}
}

func TestAColumnOfPartsIsFound(t *testing.T) {
	table := func(header string, row func(i int) string) string {
		for i := range 900 {
			header += "|" + row(i)
		}
		return header
	}
	life := func(i int) string { return fmt.Sprintf("%d,%c", 100+i*7919%1000, "FFS"[i%7%3]) }
	for name, c := range map[string]struct {
		file          string
		groups, modes int
		partsIn       importers.Role
	}{
		"among ages": {table("Part,Hours,Status", func(i int) string { return fmt.Sprint("P-", i%100, ",", life(i)) }), 100, 0,
			importers.RoleGroup},
		"by number": {table("Part number,Hours,Status", func(i int) string { return fmt.Sprint(40010+i%5*37, ",", life(i)) }), 5, 0,
			importers.RoleGroup},
		"before a site": {table("Site,Component,Hours,Status", func(i int) string { return fmt.Sprint("S", i%2, ",C", i%5, ",", life(i)) }),
			5, 0, importers.RoleGroup},
		"a unit's own": {table("Part,Hours,Status", func(i int) string { return fmt.Sprint("P-", i, ",", life(i)) }), 0, 0, ""},
		"its cost":     {table("Part cost,Hours,Status", func(i int) string { return fmt.Sprint(20+i%4, ",", life(i)) }), 0, 0, ""},
		"only where failed": {table("Hours,Status,Part", func(i int) string {
			return life(i) + []string{",Belt", ",Motor", ","}[i%7%3]
		}), 0, 2, importers.RoleMode},
		"where nearly all failed": {table("Hours,Status,Part", func(i int) string {
			return fmt.Sprint(100+i, []string{",S,", ",F,Belt", ",F,Motor"}[min(i%100, 1+i%2)])
		}), 0, 2, importers.RoleMode},
		"or else running": {table("Hours,Status,Part", func(i int) string {
			return life(i) + []string{",Belt", ",Motor", ",Running"}[i%7%3]
		}), 0, 2, importers.RoleMode},
		"totals": {"Part,Operating hours,Number of failures|Pump,8200,3|Seal,7600,0|Motor,9100,5", 3, 0, importers.RoleGroup},
		"in a log": {table("Truck,Odometer,Part,Event", func(i int) string {
			return fmt.Sprint("T", i%3, ",", 10*i+5, ",P-", i%100, ",failure")
		}),
			100, 0, importers.RoleGroup},
	} {
		data, err := importers.Read(t.Context(), barredBook(t, c.file), options{})
		check.NoError(t, err)
		if len(data.Groups) != c.groups || len(data.Modes) != c.modes || data.PartsIn != c.partsIn {
			t.Errorf("%s: %d groups and %d modes, with the parts in %q", name, len(data.Groups), len(data.Modes), data.PartsIn)
		}
	}
}

func TestAPartKeepsItsAssetsClock(t *testing.T) {
	const dated = "Asset,Date,Part,Event|T,2024-01-01,,installed|T,2024-01-11,Pump,failure|T,2024-01-16,Motor,failure|T,2024-01-31,,end|" +
		"U,2024-01-06,,installed|U,2024-01-08,Motor,failure|U,2024-01-26,,end"
	const metered = "Asset,Odometer,Part|T,100,Pump|T,250,Motor|T,400,Motor|U,70,Motor"
	pump := roles("Part=part")
	pump.Where = []importers.Condition{{Column: "Part", Value: "pump"}}
	every := pump
	every.EveryPart = true
	run(t, []example{
		{name: "its start and end", options: pump, file: dated, want: "F10 S20"},
		{name: "its last reading", options: pump, file: metered, want: "F100 S300"},
		{name: "where it has no row", options: every, file: dated, want: "F10 S20 S20"},
		{name: "where it has no reading", options: every, file: metered, want: "F100 S300 S70"},
	})
	data, err := importers.Read(t.Context(), barredBook(t, dated), roles("Part=part"))
	check.NoError(t, err)
	if data.UnlistedParts != 1 {
		t.Errorf("%d parts are unlisted", data.UnlistedParts)
	}
}
