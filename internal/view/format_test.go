package view

import (
	"math"
	"testing"
)

func TestNumbersAreWrittenForPeople(t *testing.T) {
	hours, months := FormatsOf("hour", ""), FormatsOf("month", "EUR")
	for want, got := range map[string]string{
		"1,410 h":           hours.Age.Text(1410.3),
		"1,000,000 h":       hours.Age.Text(1e6),
		"1 month":           months.Age.Text(1),
		"$1.23/h":           hours.CostRate.Text(1.2349),
		"$0.50":             hours.Money.Text(0.5),
		"−EUR 12,346":       months.Money.Text(-12345.6),
		"1,180 to 1,690 h":  hours.Age.Range(1180, 1690),
		"900 h or more":     hours.Age.Range(900, math.Inf(1)),
		"2.5 thousand h":    FormatsOf("1000 hour", "").Age.Text(2.5),
		"36.2%":             Share.Text(0.3617),
		"99.96%":            Share.Text(0.9996),
		"over 99.999%":      Share.Text(1 - 1e-9),
		"2.5×10⁻¹²":         Plain.Text(2.5e-12),
		Missing:             hours.Money.Text(math.NaN()),
		"'=HYPERLINK(\"\")": Inert(`=HYPERLINK("")`),
	} {
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
