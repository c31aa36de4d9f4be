package schema

import "relkit/importers/internal/words"

// Meaning is what a status, an event, an order type or a reason for removal stands for.
type Meaning string

// The meanings.
const (
	Failure    Meaning = "failure"
	Suspension Meaning = "suspension"
	Installed  Meaning = "installed"
	Inspection Meaning = "inspection"
	Start      Meaning = "start"
	End        Meaning = "end"
	Skip       Meaning = "skip"
)

var meanings = []struct {
	meaning Meaning
	status  words.Status
	// ofUnit and inLog name it for people.
	ofUnit, inLog string
}{
	{Failure, words.Failed, "Failure", "Failure"},
	{Suspension, words.Planned, "Suspension", "Planned replacement"},
	{Inspection, words.Visited, "", "Renews nothing"},
	{Installed, words.Installed, "", "Installed"},
	{Start, words.Entered, "", "Observation starts"},
	{End, words.Ended, "", "Observation ends"},
	{Skip, words.Skipped, "Left out", "Left out"},
}

// Meanings returns every meaning, in the order for a picker.
func Meanings() (all []Meaning) {
	for _, m := range meanings {
		all = append(all, m.meaning)
	}
	return all
}

// Label names the meaning in an event log or in another table. It is empty for one that only a log needs.
func (m Meaning) Label(inLog bool) string {
	for _, known := range meanings {
		if known.meaning == m && inLog {
			return known.inLog
		} else if known.meaning == m {
			return known.ofUnit
		}
	}
	return ""
}

// StatusOf returns the status that a meaning gives a row. Outside a log, a unit that has not failed is suspended.
func StatusOf(m Meaning, inLog bool) words.Status {
	for _, known := range meanings {
		if known.meaning == m && (inLog || m == Failure || m == Skip) {
			return known.status
		} else if known.meaning == m {
			return words.Suspended
		}
	}
	return words.Unknown
}

// MeaningOf returns the meaning that would state a status, or the empty one.
func MeaningOf(status words.Status, inLog bool) Meaning {
	switch status {
	case words.Replaced, words.LeftCensored, words.IntervalCensored:
		return Failure
	case words.Suspended:
		return Suspension
	}
	for _, known := range meanings {
		if known.status == status && (inLog || known.ofUnit != "") {
			return known.meaning
		} else if known.status == status {
			return Suspension
		}
	}
	return ""
}

// BlankCode stands for an empty cell.
const BlankCode = "blank"

// Code gives a value its meaning. The value "all" stands for the rest, and "blank" for an empty cell.
type Code struct {
	Value   string  `json:"value"`
	Meaning Meaning `json:"meaning"`
}

// CodeTable lists the values of a column, the commonest first.
type CodeTable struct {
	Column string
	Codes  []CountedCode
}

// CountedCode is a code with its number of rows. It has no Meaning while that is not known.
type CountedCode struct {
	Code
	Rows int
	// Bounding says that the value is a failure before an age or within an interval, which no Meaning can state.
	Bounding bool
}
