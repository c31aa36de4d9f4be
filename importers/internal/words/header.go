package words

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"relkit/analysis/life"
)

// Concept is a set of things that a header speaks of.
type Concept uint32

// The concepts. "Failure date" is Failure|Date.
const (
	Time  Concept = 1 << iota
	Meter         // a reading that accumulates
	Date
	Failure
	Suspension
	Censor // a code that some programs set for failures, and others for suspensions
	State
	Event
	Count
	Removed
	Start
	End
	Bound // a start or end that can only be that of an interval
	From
	To
	Entry
	Mode
	Group
	Asset
	Install
	Ship
	Return
	Negation
	Other  // known to be no part of life data
	number // a count before a noun, and an identifier after it
	filler
)

var conceptNames = map[string]Concept{
	"time": Time, "meter": Meter, "date": Date, "failure": Failure, "suspension": Suspension, "censor": Censor,
	"status": State, "event": Event, "count": Count, "removed": Removed, "start": Start, "end": End,
	"bound": Bound, "from": From, "to": To, "entry": Entry, "mode": Mode, "group": Group, "asset": Asset,
	"install": Install, "ship": Ship, "return": Return, "negation": Negation, "other": Other, "number": number, "filler": filler,
}

// Header is the meaning of a column's name.
type Header struct {
	Concepts Concept
	Unit     life.Unit
	// Multiple is the number of units that 1 stands for, as under "Shipped (000s)", or 0.
	Multiple int
	// Unknown counts the words that are not in the table.
	Unknown int
	// DecimalComma says that the name is in a language that writes 1,5.
	DecimalComma bool
}

// Has reports whether the header speaks of any of the concepts.
func (h Header) Has(c Concept) bool { return h.Concepts&c != 0 }

const (
	longestHeader = 200 // bytes
	longestPhrase = 6   // words
)

var (
	bracketed = regexp.MustCompile(`[(\[（【]([^)\]）】]*)[)\]）】]?`)
	power     = regexp.MustCompile(`10\^([1-9])|1[eE]\+?0?([1-9])|10([³⁶])|(1(?:[,. ]?000)+|100|'?000s?)`)
	symbols   = strings.NewReplacer("#", " no ", "№", " no ", "N°", " no ", "n°", " no ", "Nº", " no ", "nº", " no ",
		"%", " percent ", "$", " usd ", "€", " eur ", "£", " gbp ")
)

var commaLanguages = []string{"de", "fr", "es", "pt", "it", "tr", "nl", "pl", "ru", "sv", "da", "no"}

// compoundLanguages join words, of which the last carries the meaning.
var compoundLanguages = []string{"de", "nl", "sv", "da", "no"}

// ReadHeader returns the meaning of a column's name.
func ReadHeader(text string) Header {
	var h Header
	if len(text) > longestHeader {
		return Header{Unknown: 1}
	}
	text = symbols.Replace(text)
	name := bracketed.ReplaceAllString(text, " ")
	multiple := h.read(name)
	for _, match := range bracketed.FindAllStringSubmatch(text, -1) {
		multiple = max(multiple, h.readRemark(match[1]))
	}
	if h.Unit != "" {
		h.Unit = h.Unit.Times(max(multiple, multipleIn(text)))
	}
	return h
}

// readRemark takes a unit from the brackets after a name, and their concepts
// only if the name has none: "Status (1 = failed)" is no column of failures.
func (h *Header) readRemark(remark string) (multiple int) {
	var inner Header
	multiple = inner.read("in " + remark)
	if n := max(multiple, multipleIn(remark)); n >= 1000 && inner.Unknown == 0 && inner.Concepts&^Count == 0 && h.Unit == "" {
		h.Multiple = n
	}
	if slices.Contains([]string{"시간", "時間"}, Fold(remark)) {
		inner.Unit = life.Hour
	}
	if inner.Unit != "" && (!strings.ContainsAny(remark, "/=:") || inner.Unit == life.Hour) {
		h.Unit = inner.Unit
	} else if inner.Has(Other) && h.Unit == "" && !h.Has(Time) {
		h.Concepts |= Other
	}
	if h.Concepts&^(Time|Count) == 0 && !strings.Contains(remark, "=") && inner.Unit == "" {
		h.Concepts |= inner.Concepts & (Failure | Suspension | Start | End | Bound | State | Time)
	}
	return multiple
}

// ParseUnit is importers.ParseUnit.
func ParseUnit(text string) life.Unit {
	text = Key(text)
	if text == "" || text == "auto" {
		return ""
	}
	if h := ReadHeader("(" + text + ")"); h.Unit != "" && ReadHeader(text).Unknown == 0 {
		return h.Unit
	}
	if strings.HasSuffix(text, "ss") || strings.HasSuffix(text, "us") || len(text) < 4 {
		return life.Unit(text)
	}
	return life.Unit(strings.TrimSuffix(text, "s"))
}

func multipleIn(text string) int {
	match := power.FindStringSubmatch(text)
	if match == nil {
		return 1
	}
	zeros := strings.Count(match[4], "0")
	if exponent, err := strconv.Atoi(Fold(match[1] + match[2] + match[3])); err == nil {
		zeros = exponent
	}
	return int(math.Pow10(min(zeros, 9)))
}

func (h *Header) read(name string) (multiple int) {
	found, unknown := lookUp(strings.Fields(Fold(splitJoined(name))))
	h.Unknown = unknown
	multiple = 1
	for i, e := range found {
		if e.initial && (len(found)+unknown > 1 || strings.ContainsAny(name, "0123456789")) {
			e.concepts = 0 // the s of "time_s" is no suspension
		}
		if e.unit != "" && (h.Unit == "" || e.concepts == 0) && e.concepts&^(Time|Meter|Failure) == 0 {
			h.Unit = e.unit
		}
		if e.concepts&number != 0 {
			e.concepts = numberConcept(Fold(name), found[i+1:], len(found)+unknown == 1)
		}
		h.Concepts |= e.concepts
		multiple = max(multiple, e.multiple)
		h.DecimalComma = h.DecimalComma || e.concepts&^(filler|From|To) != 0 && slices.Contains(commaLanguages, e.language)
	}
	h.Concepts &^= filler
	if h.Concepts&^(From|To|Time|Date|Group|State) != 0 || unknown > 0 || len(found) > 2 {
		h.Concepts &^= From | To // mere prepositions
	}
	return multiple
}

// numberConcept tells "Number of pumps" from "Pump no." and "N° de série".
func numberConcept(name string, following []entry, alone bool) Concept {
	if alone && name != "no" && name != "nr" || strings.Contains(name, " of ") {
		return Count
	}
	if len(following) == 0 || following[len(following)-1].concepts&(Asset|Group|Other) != 0 {
		return Asset
	}
	return Count
}

// splitJoined puts spaces into TimeToFailure, kCycles and time2.
func splitJoined(name string) string {
	var b strings.Builder
	previous := ' '
	for _, r := range name {
		newCase := unicode.IsLower(previous) && unicode.IsUpper(r)
		newScript := eastAsian(previous) != eastAsian(r) && !unicode.IsMark(r)
		if newCase || newScript || unicode.IsDigit(previous) != unicode.IsDigit(r) {
			b.WriteByte(' ')
		}
		b.WriteRune(r)
		previous = r
	}
	return b.String()
}

func eastAsian(r rune) bool { return r >= 0x2E80 && r < 0xFF00 || r >= 0x1100 && r < 0x1200 }

func (e entry) inHeaders() bool { return e.concepts != 0 || e.unit != "" || e.multiple != 0 }

// lookUp returns the entries of the longest phrases in a run of words.
func lookUp(tokens []string) (found []entry, unknown int) {
	for len(tokens) > 0 {
		n := min(len(tokens), longestPhrase)
		for n > 1 && !table()[strings.Join(tokens[:n], " ")].inHeaders() {
			n--
		}
		if n > 1 {
			e := table()[strings.Join(tokens[:n], " ")]
			for _, token := range tokens[:n] {
				if word := table()[token]; len(token) > 1 && e.concepts&Time != 0 && word.unit != "" {
					e.unit = word.unit
				}
			}
			found = append(found, e)
		} else if parts := partsOf(tokens[0]); len(parts) > 0 {
			found = append(found, parts...)
		} else if !unicode.IsDigit(rune(tokens[0][0])) {
			unknown++
		}
		tokens = tokens[n:]
	}
	return found, unknown
}

// partsOf returns the entries of a word, which may be a plural or a compound.
func partsOf(word string) []entry {
	if e := table()[word]; e.inHeaders() {
		return []entry{e}
	}
	if e := table()[strings.TrimSuffix(word, "s")]; len(word) > 3 && e.inHeaders() {
		return []entry{e}
	}
	if first, _ := utf8.DecodeRuneInString(word); eastAsian(first) {
		return unspaced(word)
	}
	if unit := table()[word[1:]].unit; word[0] == 'k' && (unit == life.Cycle || unit == life.Hour || unit == life.Mile) {
		return []entry{{unit: unit, multiple: 1000}}
	}
	if parts := compound(word, 4); parts != nil {
		return parts
	}
	for i := 3; i <= len(word)-4; i++ {
		if e := table()[word[i:]]; slices.Contains(compoundLanguages, e.language) && e.inHeaders() {
			return []entry{e}
		}
	}
	return nil
}

// compound splits a word wholly into at most that many known ones.
func compound(word string, most int) []entry {
	if e := table()[word]; e.inHeaders() && len(word) > 1 {
		return []entry{e}
	}
	for i := len(word) - 2; i >= 2 && most > 1 && len(word) < 40; i-- {
		head := table()[word[:i]]
		if !head.inHeaders() && i > 4 {
			head = table()[strings.TrimSuffix(word[:i], "s")]
		}
		if !head.inHeaders() || i < 4 && !slices.Contains([]string{"to", "of", "end", "num", "is"}, word[:i]) {
			continue
		}
		if rest := compound(word[i:], most-1); rest != nil && (len(word)-i > 2 || rest[0].concepts&(Asset|number) != 0) {
			return append([]entry{head}, rest...)
		}
	}
	return nil
}

// unspaced finds the longest known words in Chinese, Japanese or Korean text.
func unspaced(text string) (found []entry) {
	runes := []rune(text)
	for len(runes) > 0 {
		n := min(len(runes), 8)
		for n > 0 && !table()[string(runes[:n])].inHeaders() {
			n--
		}
		if n > 0 {
			found = append(found, table()[string(runes[:n])])
		}
		runes = runes[max(n, 1):]
	}
	return found
}
