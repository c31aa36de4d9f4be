// Package assets holds the example data sets that are built into relkit.
package assets

import (
	"embed"
	"fmt"
	"strings"
)

//go:embed examples/*.csv
var files embed.FS

// Example is a built-in data set.
type Example struct {
	Name, Title string
	// Teaches says in a line what the example shows.
	Teaches string
	// Analysis names the command that shows it best.
	Analysis string
	// Credit says where the data come from.
	Credit string
}

const simulated = "Simulated"

// Examples returns the examples, in the order for a newcomer.
func Examples() []Example {
	return []Example{
		{"pumps", "Pumps that wear out", "Most units are still running, and planned replacement pays.", "replace", simulated},
		{"windshield", "Aircraft windshields", "What a warranty costs, and how much the model matters.", "warranty",
			"Blischke and Murthy, as tabulated by Musleh and Helu (2014)"},
		{"nevada", "Shipments and returns", "A simulated Nevada chart, and the returns still to come.", "forecast", simulated},
		{"claims", "Sales and claims lists", "A reserve from late claims, dealer stock and a change of design.", "forecast", simulated},
		{"mine", "A mining fleet's parts", "Twelve parts in one log: which to plan for, and one budget for spares.", "parts", simulated},
		{"device", "Devices with a sharp wear-out", "Why a constant failure rate gives the wrong stock.", "spares", "Cengiz (2019)"},
		{"work-orders", "Work orders", "A maintenance system's export, and how it is read.", "inspect", simulated},
		{"aarset", "Aarset's bathtub", "Early failures and wear-out in one sample.", "fit", "Aarset (1987)"},
		{"competing-modes", "Two failure modes", "Each mode fitted alone, and both together.", "fit", "ReliaSoft's Weibull++ examples"},
		{"valve-seats", "Diesel valve seats", "An event log: is the fleet ageing?", "history",
			"Nelson and Doganaksoy, as distributed with R's survival package"},
		{"gamma", "Censored gamma lives", "The renewal function, with and without a model.", "renewal",
			"Simulated by Cengiz and Aydoğdu (2015)"},
		{"aarset-progressive", "A progressive life test", "Units withdrawn at each failure, and how to plan such a test.", "plan",
			"Aarset (1987); progressive sample by Ng (2005)"},
		{"depot-ages", "Ages of parts in service", "Life from a simulated census, with no failure on record.", "snapshot", simulated},
		{"gearboxes", "New and rebuilt gearboxes", "Simulated demand by type of item.", "snapshot", simulated},
	}
}

// FindExample returns the named example, and its data as CSV.
func FindExample(name string) (Example, []byte, error) {
	var names []string
	for _, e := range Examples() {
		if strings.EqualFold(e.Name, strings.TrimSuffix(name, ".csv")) {
			data, err := files.ReadFile("examples/" + e.Name + ".csv")
			return e, data, err
		}
		names = append(names, e.Name)
	}
	return Example{}, nil, fmt.Errorf("there is no example %q: use one of %s", name, strings.Join(names, ", "))
}

// Sales returns the sales list that goes with an example's claims, as CSV, or nil.
func (e Example) Sales() []byte { return e.beside("sales") }

// Parts returns the table of an example's parts, as CSV, or nil.
func (e Example) Parts() []byte { return e.beside("parts") }

func (e Example) beside(kind string) []byte {
	data, _ := files.ReadFile("examples/" + e.Name + "-" + kind + ".csv") // Most have none.
	return data
}
