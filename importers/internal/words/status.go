package words

import (
	"slices"
	"strings"
)

// Status is what a word says happened to a unit.
type Status uint8

// The statuses. Yes and No take their sense from the header.
const (
	Unknown Status = iota
	Failed
	Suspended
	LeftCensored
	IntervalCensored
	Yes
	No
	Installed
	Planned  // a planned replacement
	Ended    // the end of observation
	Replaced // a replacement or repair whose reason is not given
	Visited  // an event that renews nothing
	Entered  // the start of observation, of an asset that was in use before
	Skipped  // a row that does not count
	Missing
)

var statusNames = map[string]Status{
	"failed": Failed, "suspended": Suspended, "left": LeftCensored, "interval": IntervalCensored,
	"yes": Yes, "no": No, "installed": Installed, "planned": Planned, "ended": Ended,
	"replaced": Replaced, "visited": Visited, "entered": Entered, "skipped": Skipped, "missing": Missing,
}

// ReadStatus returns the meaning of a cell. A remark may follow the word, as
// in "Failed (seal)", unless it says something else, as in "Failed - no".
func ReadStatus(text string) Status {
	if strings.Trim(text, "-–—.*/_ ") == "" {
		return Missing
	}
	if strings.Contains(text, "?") {
		return Unknown
	}
	if status := table()[Fold(text)].status; status != Unknown {
		return status
	}
	for _, separator := range []string{"(", " - ", " – ", ":", ","} {
		word, remark, found := strings.Cut(text, separator)
		if !found || len(word) < 3 {
			continue
		}
		status, other := table()[Fold(word)].status, table()[Fold(remark)].status
		agrees := other == Unknown || other == status || other == Replaced
		if agrees && (status == Failed || status == Suspended || status == Planned) {
			return status
		}
	}
	return reasonedReplacement(Fold(text))
}

// reasonedReplacement reads a replacement with its reason before or after it,
// as in "PM replacement" or "cambio correctivo".
func reasonedReplacement(folded string) Status {
	first, second, _ := strings.Cut(folded, " ")
	reason, action := table()[first].status, table()[second].status
	if reason == Replaced {
		reason, action = action, reason
	}
	if action == Replaced && (reason == Failed || reason == Planned) {
		return reason
	}
	return Unknown
}

// Hint returns what a code or a remark most likely means, by any word in it. It is good enough to order the choices
// of a question, and not to answer it.
func Hint(text string) Status {
	if status := ReadStatus(text); status != Unknown || len(text) > longestHeader {
		return status
	}
	// PM01 is a code of its own, and often that of a breakdown.
	if !strings.Contains(text, " ") && strings.ContainsAny(text, "0123456789") {
		return Unknown
	}
	var said [Missing + 1]bool
	for _, e := range phrasesIn(text) {
		// A letter, or a word such as "up" or "end", means too little within a phrase.
		telling := !e.initial && (e.status != Suspended || e.saysRunning())
		said[e.status] = said[e.status] || telling
	}
	said[Planned] = said[Planned] || !said[Failed] && !said[Replaced] && Says(text, Sound)
	for _, status := range []Status{Skipped, Suspended, Visited, Planned, Failed, Replaced} {
		if said[status] {
			return status
		}
	}
	return Unknown
}

// SaysRenewal reports whether a code speaks of a replacement, as "planned replacement" does and "PM" does not.
func SaysRenewal(text string) bool {
	for _, e := range phrasesIn(text) {
		if e.status == Replaced {
			return true
		}
	}
	return strings.Contains(Fold(text), "overhaul") || strings.Contains(Fold(text), "remov")
}

// Summary tells whether a label heads a figure computed from other rows.
type Summary uint8

// The kinds of summary.
const (
	NoSummary Summary = iota
	Total
	Statistic
)

var summaryNames = map[string]Summary{"total": Total, "statistic": Statistic}

// ReadSummary returns the kind of summary that a label announces: "Total",
// "Total hours:", "Pump total" or "Mean".
func ReadSummary(text string) Summary {
	folded := Fold(text)
	if summary := table()[folded].summary; summary != NoSummary {
		return summary
	}
	first, rest, found := strings.Cut(folded, " ")
	if !found || strings.Count(rest, " ") > 3 {
		return NoSummary
	}
	if table()[rest[strings.LastIndexByte(rest, ' ')+1:]].summary == Total {
		return Total
	}
	if summary := table()[first].summary; summary != NoSummary && ReadHeader(rest).Unknown == 0 {
		return summary
	}
	return NoSummary
}

// SaysRunning reports whether a cell, or a phrase in a remark, says that a
// unit had not failed.
func SaysRunning(text string) bool {
	folded := Fold(text)
	if ReadStatus(text) == Suspended && len(folded) > 1 && folded != "right" {
		return true
	}
	tokens := strings.Fields(folded)
	for i := range tokens {
		if strings.ContainsFunc(tokens[i], eastAsian) && slices.ContainsFunc(unspaced(tokens[i]), entry.saysRunning) {
			return true
		}
		for n := 1; n <= min(3, len(tokens)-i); n++ {
			// Short words such as "up" and "lost" are too common to tell.
			if phrase := strings.Join(tokens[i:i+n], " "); len(phrase) >= 7 && table()[phrase].saysRunning() {
				return true
			}
		}
	}
	return false
}

func (e entry) saysRunning() bool { return e.status == Suspended && e.concepts&Suspension != 0 }
