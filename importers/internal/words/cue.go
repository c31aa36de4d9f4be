package words

import (
	"strings"
)

// Cue is a set of things that a title, a header or a code says besides its concepts.
type Cue uint32

// The cues.
const (
	Cumulative Cue = 1 << iota // each number includes those before it
	Gap                        // each age counts from the event before
	Machine                    // something that is maintained
	Part                       // something that is renewed on a machine
	Place                      // where assets of one name may each stand
	Paperwork                  // a date on which nothing happened to the unit
	Weight
	On
	Off
	Present // the age of something that is in use
	Job     // the kind of a work order
	Sound   // a reason to remove a part that has not failed
	// The rest are of sales and claims lists.
	Build
	Retail // a sale to the user, and not a shipment
	Repair
	Report // a step by which a claim gets into the list
	Cost
	NoCost // a number beside money that no claim cost
	Distance
	Each
	Share // a cost that is only a share of the claim's
	Altogether
	Uncovered // a row of a claims list that is no claim under the warranty
	Expiry
)

var cueNames = map[string]Cue{
	"cumulative": Cumulative, "gap": Gap, "machine": Machine, "part": Part, "place": Place, "paperwork": Paperwork, "weight": Weight,
	"on": On, "off": Off, "present": Present, "sound": Sound, "job": Job,
	"build": Build, "retail": Retail, "repair": Repair, "report": Report, "cost": Cost, "no-cost": NoCost, "distance": Distance,
	"each": Each, "share": Share, "total": Altogether, "uncovered": Uncovered, "expiry": Expiry,
}

// Says reports whether a phrase anywhere in a short text gives any of the cues.
func Says(text string, cues Cue) bool {
	if len(text) > longestHeader {
		return false
	}
	for _, e := range phrasesIn(text) {
		if e.cues&cues != 0 {
			return true
		}
	}
	return false
}

// phrasesIn returns the entry of every phrase, word and part of a word in a text. Some are empty.
func phrasesIn(text string) (found []entry) {
	tokens := strings.Fields(Fold(splitJoined(text)))
	for i, token := range tokens {
		found = append(append(found, phrasesAtStart(tokens[i:], " ")...), partsOf(token)...)
		if len(token) > 3 {
			found = append(found, table()[strings.TrimSuffix(token, "s")])
		}
		if strings.ContainsFunc(token, eastAsian) {
			for at := range token {
				found = append(found, phrasesAtStart(strings.Split(token[at:], ""), "")...)
			}
		}
	}
	return found
}

func phrasesAtStart(parts []string, separator string) (found []entry) {
	for n := range min(len(parts), longestPhrase) {
		found = append(found, table()[strings.Join(parts[:n+1], separator)])
	}
	return found
}
