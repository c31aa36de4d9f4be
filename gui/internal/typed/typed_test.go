package typed

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"relkit/internal/base/check"
	"relkit/internal/view"
)

func TestList(t *testing.T) {
	for text, want := range map[string][]float64{
		"1,500": {1500}, "1.5e3": {1500}, "1,5": {1.5}, "1.500,5": {1500.5}, "1 500": {1500}, "$ 1,500": {1500}, "95 %": {95},
		"1,500; 2,000": {1500, 2000}, "1,500, 2,000": {1500, 2000}, "12,24,36": {12, 24, 36}, "12 24": {12, 24},
		"0,5 1,5": {0.5, 1.5}, "100,": {100}, "": nil,
	} {
		if got, err := List(text); err != nil || !slices.Equal(got, want) {
			t.Errorf("List(%q) = %v, %v; want %v", text, got, err, want)
		}
	}
	for _, text := range []string{"12; x", "NaN", "1e999", "1e"} {
		_, err := List(text)
		check.Error(t, err, "is not a number")
	}
}

func TestTextReadsBack(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		want := make([]float64, 1+random.IntN(3))
		for i := range want {
			want[i] = Rounded(random.NormFloat64()*math.Pow10(random.IntN(30)-15), 1+random.IntN(10))
		}
		if got, err := List(Text(want...)); err != nil || !slices.Equal(got, want) {
			t.Fatalf("%v is written %q and read as %v, %v", want, Text(want...), got, err)
		}
	}
}

func TestCellsStayTextAndComeBack(t *testing.T) {
	rows := [][]string{{"=1+1", "-5", "@home"}, {"two\nlines", `6" pipe`, "-A1"}, {"", "", ""}, {"120+", "-", "a\tb"}}
	text := Cells(len(rows), 3, func(row, column int) string { return rows[row][column] })
	check.Contains(t, text, "'=1+1\t-5\t'@home\n", "\t'-A1\n")
	if diff := cmp.Diff(rows, ReadCells(text)); diff != "" {
		t.Error(diff)
	}
	if diff := cmp.Diff([][]string{{"1"}, {""}, {`6" pipe`}}, ReadCells("1\r\n\r\n6\" pipe\r\n")); diff != "" {
		t.Error(diff)
	}
}

func TestTableCell(t *testing.T) {
	c := &view.Column{Format: view.Format{Notation: view.Percent}, Numbers: []float64{0.123456, math.NaN()}}
	if got := TableCell(c, 0, ",") + "|" + TableCell(c, 1, ","); got != "12,3456%|" {
		t.Errorf("cells = %q", got)
	}
}
