package importers

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/width"

	"relkit/importers/internal/grid"
	"relkit/importers/internal/words"
)

// Values of Options.FailureCode with a meaning of their own.
const (
	everyRow  = "all"
	blankCode = "blank"
)

// mostCodes is how many statuses a question offers.
const mostCodes = 12

// statusCodes reads the cells of a status column.
type statusCodes struct {
	column *column
	// byCode holds the meanings that this table gives to its codes, and other
	// is that of a value which is neither among them nor a known word.
	byCode map[string]words.Status
	other  words.Status
	// given says that the options list the failures, so that no word is one.
	given bool
	// These hold the meanings of cells met before.
	letters [256]words.Status
	seen    map[string]words.Status
}

// remembered returns the meaning of a cell met before, or Unknown. It changes nothing.
func (s *statusCodes) remembered(text string) words.Status {
	if len(text) == 1 {
		return s.letters[text[0]]
	}
	return s.seen[text]
}

func (s *statusCodes) of(row *grid.Row) words.Status {
	text := s.column.in(row).Text
	status := s.remembered(text)
	if status != words.Unknown {
		return status
	}
	status = s.meaning(text)
	if len(text) == 1 {
		s.letters[text[0]] = status
	} else if len(s.seen) < 1<<10 {
		s.seen[text] = status
	}
	return status
}

func (s *statusCodes) meaning(text string) words.Status {
	key, word := code(text), words.ReadStatus(text)
	if status, ok := s.byCode[key]; ok {
		return status
	}
	switch word {
	case words.Missing:
		if s.column.starred && text != "" {
			return s.other
		}
		return s.byCode[""]
	case words.Yes:
		return cmp.Or(s.byCode["1"], s.other)
	case words.No:
		return cmp.Or(s.byCode["0"], s.other)
	case words.Unknown:
		// Under numeric codes a stray word is a slip, and so is a spreadsheet error.
		if !groupedNumber(text) && s.column.numeric() || strings.HasPrefix(text, "#") {
			return words.Unknown
		}
		return s.other
	case words.Failed, words.Replaced:
		if s.given && !s.column.numeric() {
			return words.Suspended
		}
	}
	return word
}

func (s *statusCodes) fault(row *grid.Row) *fault {
	if s.column.in(row).Text == "" {
		return s.column.fault("is empty, where a status is needed")
	}
	return s.column.fault("is not a known status: write Failed or Suspended")
}

// readStatuses works out what the values of a status column mean.
func (r *reader) readStatuses(c *column) (*statusCodes, error) {
	s := &statusCodes{column: c, byCode: map[string]words.Status{}, seen: map[string]words.Status{}}
	all := c.codes
	if c.blank > 0 || r.options.FailureCode != "" {
		all = r.allCodes(c, 100)
	}
	if r.options.FailureCode != "" {
		r.consulted.failureCode = true
		return s, r.applyFailureCode(s, all)
	}
	if c.filled == 0 {
		return nil, &Question{"status", c.label() + " is empty. Is every row a failure? If not, fill in the statuses.", []Choice{{noColumn, "yes, every row is a failure"}}}
	}
	if !r.applyLegend(s) {
		if err := r.applyFlags(s, all); err != nil {
			return nil, err
		}
	}
	var cells [words.Missing + 1]int
	for i, text := range all.written {
		if text != "" {
			cells[s.meaning(text)] += all.counts[all.codes[i]]
		}
	}
	failed := cells[words.Failed] + cells[words.Replaced] + cells[words.LeftCensored] + cells[words.IntervalCensored]
	running := cells[words.Suspended] + cells[words.Planned] + cells[words.Ended]
	if unknown := cells[words.Unknown]; unknown > 0 && c.role != RoleEvent && (failed+running == 0 || c.statusRank() == 0 || unknown > 1 && min(failed, running) == 0) {
		return nil, r.askFailureCode(c, all)
	}
	if c.hasTwoEdgedWord(failed, running) {
		return nil, r.askFailureCode(c, all)
	}
	r.readBlanks(s, all.counts[""], failed, running)
	return s, nil
}

// hasTwoEdgedWord reports whether a word would mean the same as the one it is set
// against. Beside "Failed", "Complete" survived its test; beside "In service",
// "Removed" may have failed.
func (c *column) hasTwoEdgedWord(failed, running int) bool {
	return c.role != RoleEvent && c.distinct() > 1 &&
		(running == 0 && c.codes.counts["complete"] > 0 || failed == 0 && c.codes.counts["removed"] > 0)
}

// readBlanks gives blanks the status that no other cell has, unless a single
// blank among many is more likely a slip.
func (r *reader) readBlanks(s *statusCodes, blanks, failed, running int) {
	if _, settled := s.byCode[""]; settled || blanks == 0 || failed > 0 && running > 0 || blanks == 1 && failed+running >= 8 || s.column.role == RoleEvent {
		return
	}
	s.byCode[""] = words.Suspended
	meaning := "suspension"
	if failed == 0 {
		s.byCode[""], meaning = words.Failed, "failure"
	}
	r.note("A blank under %s was read as a %s (%s).", s.column.label(), meaning, plural(blanks, "row"))
}

func (r *reader) applyFailureCode(s *statusCodes, all codeCounts) error {
	s.other, s.given = words.Suspended, true
	found := false
	listed := strings.Split(r.options.FailureCode, ",")
	if all.counts[code(r.options.FailureCode)] > 0 {
		listed = []string{r.options.FailureCode}
	}
	for _, text := range listed {
		key := code(text)
		if key == blankCode {
			key = ""
		}
		s.byCode[key] = words.Failed
	}
	var others []string
	for _, text := range all.written {
		if status := s.meaning(text); status == words.Failed {
			found = true
		} else if status == words.Suspended {
			others = append(others, quote(text))
		}
	}
	// A table may truly have no failure, so long as the code is a usual one.
	if usual := s.byCode["0"] != s.byCode["1"] && s.column.binary() || words.ReadStatus(listed[0]) == words.Failed && s.column.said(words.Suspended) == s.column.filled; !found && !usual {
		return fmt.Errorf("no row has the failure code %s: %s holds %s", quote(r.options.FailureCode), s.column.label(), listSome(quoted(all.written)))
	}
	if _, listedBlank := s.byCode[""]; !listedBlank && len(others) == 0 && all.counts[""] > 0 {
		s.byCode[""], others = words.Suspended, []string{"a blank"}
	}
	if len(others) > 0 {
		r.note("Under %s, %s was read as a failure, and %s as a suspension.", s.column.label(), quote(r.options.FailureCode), listSome(others))
	}
	return nil
}

// The forms of a key: 0 = failed and, where it is surely one, 0: failed or 0 if failed.
var (
	strictLegend = regexp.MustCompile(`([\pL\pN]+)\s*=\s*([\pL\pN]+(?:[ -]\pL{2,})*)`)
	looseLegend  = regexp.MustCompile(`\b([012])(?:: ?| ?- ?| for | if | is | means | )(\pL+(?: \pL{2,})*)`)
)

func legendEntries(text string, inHeader bool) [][]string {
	if strict := strictLegend.FindAllStringSubmatch(text, 8); strict != nil {
		return strict
	}
	loose := looseLegend.FindAllStringSubmatch(text, 8)
	// Outside the header, "Rig 1: running" is no key.
	pair := len(loose) == 2 && (loose[0][1] == "0") != (loose[1][1] == "0")
	if inHeader || pair || strings.Contains(text, " means ") {
		return loose
	}
	return nil
}

// applyLegend follows a key such as "0 = failed" in the header, or above or
// below the table, and reports whether there is one.
func (r *reader) applyLegend(s *statusCodes) bool {
	c := s.column
	for i, text := range append([]string{c.name, c.hint}, r.remarks...) {
		inHeader := i < 2
		entries := legendEntries(width.Fold.String(text), inHeader)
		for _, m := range entries {
			key, word := m[1], m[2]
			// Elsewhere a lone "Failures = 1" is a count.
			if groupedNumber(word) && (inHeader || len(entries) > 1 && !strings.HasSuffix(key, "s")) {
				key, word = word, key
			}
			status := statusInKey(word)
			if (status == words.Failed || status == words.Suspended) && (c.codes.counts[code(key)] > 0 || c.binary() && (key == "0" || key == "1")) {
				s.byCode[code(key)] = status
			}
		}
		if len(s.byCode) > 0 {
			s.completePair(c.codes.codes)
			r.note("The codes under %s were read as %s says.", c.label(), quote(text))
			return true
		}
	}
	return false
}

// statusInKey returns the status that a key's wording begins with, or that it
// holds, as "the unit is still running" does.
func statusInKey(wording string) words.Status {
	word := wording
	status := words.ReadStatus(word)
	for status == words.Unknown && strings.Contains(word, " ") {
		word = word[:strings.LastIndexByte(word, ' ')]
		status = words.ReadStatus(word)
	}
	if status == words.Unknown && words.SaysRunning(wording) && !words.ReadHeader(wording).Has(words.Failure|words.Negation) {
		return words.Suspended
	}
	return status
}

// completePair gives the second of two codes the opposite meaning to the first.
func (s *statusCodes) completePair(codes []string) {
	if len(s.byCode) != 1 {
		return
	}
	var known words.Status
	for _, status := range s.byCode {
		known = status
	}
	if rest := slices.DeleteFunc(slices.Clone(codes), func(k string) bool { return s.byCode[k] != 0 }); len(rest) == 1 {
		s.byCode[rest[0]] = opposite(known)
	}
}

func opposite(status words.Status) words.Status {
	if status == words.Failed {
		return words.Suspended
	}
	return words.Failed
}

// yesAndNo returns the codes that stand for yes and no in a column, if it is
// one of such answers. Letters need their pair: F is false only beside T.
func yesAndNo(c *column) (yes, no string) {
	for _, pair := range []string{"tf", "vf", "wf", "sn", "on", "eh"} {
		if c.codes.counts[pair[:1]] > 0 && c.codes.counts[pair[1:]] > 0 && c.distinct() == 2 {
			return pair[:1], pair[1:]
		}
	}
	if c.flags+c.said(words.Yes, words.No) > 0 {
		return "1", "0"
	}
	return "", ""
}

// affirmed returns what 1 or yes means under a header, or Unknown.
func (c *column) affirmed() words.Status {
	h := c.header
	failure, running := h.Has(words.Failure|words.Return), h.Has(words.Suspension|words.Install)
	switch {
	case h.Has(words.Negation) || failure && (running || h.Has(words.Censor)):
	case h.Has(words.Censor) && !strings.Contains(strings.ToLower(c.name), "censuré"):
		if !c.numeric() && c.said(words.Yes, words.No) == c.filled {
			return words.Suspended
		}
	case running:
		return words.Suspended
	case failure || h.Has(words.Event) || c.numeric() && (c.name == "" || c.plainStatus()):
		return words.Failed
	}
	return words.Unknown
}

// plainStatus reports whether the name is "status" or the like, and not "flag",
// "result" or "operating status", under which 1 could as well be a pass.
func (c *column) plainStatus() bool {
	name := words.Fold(c.name)
	return c.header.Has(words.State) && !c.header.Has(words.Time) && !slices.ContainsFunc([]string{"flag", "indicator", "result", "ergebnis", "pass", "condition"}, func(word string) bool {
		return strings.Contains(name, word) && !strings.Contains(name, "status")
	})
}

func (r *reader) applyFlags(s *statusCodes, all codeCounts) error {
	c := s.column
	yes, no := yesAndNo(c)
	if yes == "" || 2*c.said(words.Failed, words.Suspended) > c.filled && yes == "1" {
		return nil
	}
	affirmed := c.affirmed()
	// In 1 and 2, as R may code it, 1 is the suspension.
	if affirmed == words.Unknown || c.numeric() && !c.binary() && (c.numbers-c.flags > 1 || c.codes.counts["0"] == 0) {
		return r.askFailureCode(c, all)
	}
	s.byCode[yes], s.byCode[no] = affirmed, opposite(affirmed)
	failure, suspension := strings.ToUpper(yes), strings.ToUpper(no)
	if yes == "1" && !c.numeric() {
		failure, suspension = "yes", "no"
	}
	if affirmed == words.Suspended {
		failure, suspension = suspension, failure
	}
	if c.numeric() && c.blank == 0 {
		r.data.Resolved.FailureCode = failure
	}
	r.note("Under %s, %s was read as a failure and %s as a suspension.", c.label(), failure, suspension)
	return nil
}

func (r *reader) askFailureCode(c *column, all codeCounts) error {
	q := &Question{Option: "failure-code", Text: "Which value in " + c.label() + " means that the unit failed?"}
	if c.header.Has(words.Censor) && c.numeric() {
		q.Text += " Minitab and JMP use these codes in opposite ways."
	}
	for i, text := range all.written[:min(len(all.written), mostCodes)] {
		choice := Choice{text, quote(text) + " is a failure"}
		if text == "" {
			choice = Choice{blankCode, "a blank is a failure"}
		} else if c.numeric() {
			choice.Value = all.codes[i]
		}
		q.Choices = append(q.Choices, choice)
	}
	if c.binary() && len(q.Choices) == 1 {
		absent := fmt.Sprint(1 - c.low)
		q.Choices = append(q.Choices, Choice{absent, quote(absent) + " is a failure, and so no unit failed"})
	}
	slices.SortStableFunc(q.Choices, func(a, b Choice) int { return strings.Compare(a.Value, b.Value) })
	if c.statusRank() < rankHeaderAndCells {
		q.Choices = append(q.Choices, Choice{everyRow, "the column is no status, and every row is a failure"})
	}
	return q
}

// agree reports whether several status columns say the same of every unit.
func (r *reader) agree(columns []*column) bool {
	trial := reader{options: r.options, table: r.table, data: &Data{}}
	var first *statusCodes
	for _, c := range columns {
		s, err := trial.readStatuses(c)
		if err != nil {
			return false
		}
		if first == nil {
			first = s
		}
		if slices.ContainsFunc(r.sample, func(row *grid.Row) bool { return s.of(row) != first.of(row) }) {
			return false
		}
	}
	return true
}
