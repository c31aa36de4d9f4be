package cell

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"relkit/importers/internal/grid"
	"relkit/importers/internal/schema"
	"relkit/importers/internal/table"
	"relkit/importers/internal/value"
	"relkit/importers/internal/words"
	"relkit/internal/base/prose"
)

const (
	// MostCodes is how many statuses a question offers.
	MostCodes = 12
	// EndLetter marks the end of observation in the logs of Weibull++, beside F.
	EndLetter = "e"
)

// Statuses reads the cells of a status column.
type Statuses struct {
	Column *table.Column
	all    table.Codes
	// byCode holds the meanings that this table gives to its codes, and other
	// is that of a value which is neither among them nor a known word.
	byCode map[string]words.Status
	other  words.Status
	// given says that the options list the failures, so that no word is one.
	given bool
	// stated holds the meanings that the options give to codes, and rest the one that they give to all others.
	stated map[string]words.Status
	rest   words.Status
	// InLog says that the values are events.
	InLog bool
	// These hold the meanings of cells met before.
	letters [256]words.Status
	seen    map[string]words.Status
}

// Remembered returns the meaning of a cell met before, or Unknown. It changes nothing.
func (s *Statuses) Remembered(text string) words.Status {
	if len(text) == 1 {
		return s.letters[text[0]]
	}
	return s.seen[text]
}

// Of returns the status of a row.
func (s *Statuses) Of(row *grid.Row) words.Status {
	text := s.Column.In(row).Text
	status := s.Remembered(text)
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

func (s *Statuses) meaning(text string) words.Status {
	if status := cmp.Or(s.stated[codeKey(text)], s.rest, s.byCode[table.Code(text)]); status != words.Unknown {
		return status
	}
	return s.meaningOfWord(text)
}

func (s *Statuses) meaningOfWord(text string) words.Status {
	word := words.ReadStatus(text)
	switch word {
	case words.Skipped:
		if !s.InLog {
			return s.other // A test that was cancelled has run until then.
		}
	case words.Missing:
		if s.Column.Starred && text != "" {
			return s.other
		}
		return s.byCode[""]
	case words.Yes:
		return cmp.Or(s.byCode["1"], s.other)
	case words.No:
		return cmp.Or(s.byCode["0"], s.other)
	case words.Unknown:
		// Under numeric codes a stray word is a slip, and so is a spreadsheet error.
		if !value.IsNumber(text) && s.Column.Numeric() || strings.HasPrefix(text, "#") {
			return words.Unknown
		}
		return s.other
	case words.Failed, words.Replaced:
		if s.given && !s.Column.Numeric() {
			return words.Suspended
		}
	}
	return word
}

// Fault says why a row's status is Unknown.
func (s *Statuses) Fault(row *grid.Row) *table.Fault {
	if s.Column.In(row).Text == "" {
		return s.Column.CodeFault("is empty, where a status is needed")
	}
	return s.Column.CodeFault("is not a known status: write Failed or Suspended")
}

// ReadEvents works out what the values of a log's event column mean.
func (r *Reader) ReadEvents(c *table.Column) (*Statuses, error) {
	s, err := r.readCodes(c, true)
	if err == nil && c.Codes.Counts["f"] > 0 {
		s.byCode[EndLetter] = words.Ended
	}
	return s, err
}

// readCodes follows the options, or else a key, or else what the header says of 0 and 1.
func (r *Reader) readCodes(c *table.Column, inLog bool) (*Statuses, error) {
	s := &Statuses{Column: c, InLog: inLog, all: c.Codes, byCode: map[string]words.Status{}, seen: map[string]words.Status{}}
	r.ListCodes(c, inLog, s.meaning)
	r.applyStated(s)
	if c.Blank > 0 || r.options.FailureCode != "" {
		s.all = r.table.AllCodes(c, 100)
	}
	switch {
	case r.options.FailureCode != "":
		r.report.Used.FailureCode = true
		return s, r.applyFailureCode(s)
	case s.rest != words.Unknown || s.stated["0"]+s.stated["1"] != words.Unknown:
		return s, nil
	case c.Filled == 0:
		return nil, schema.Ask("status", c.Label()+" is empty. Is every row a failure? If not, fill in the statuses.",
			schema.Offer(schema.NoColumn, "yes, every row is a failure"))
	case r.applyLegend(s):
		return s, nil
	}
	return s, r.applyFlags(s)
}

// ReadStatuses works out what the values of a status column mean.
func (r *Reader) ReadStatuses(c *table.Column) (*Statuses, error) {
	s, err := r.readCodes(c, false)
	if err != nil || s.given || len(r.options.Codes) > 0 {
		return s, err
	}
	var cells [words.Missing + 1]int
	for i, text := range s.all.Written {
		if text != "" {
			cells[s.meaning(text)] += s.all.Counts[s.all.Keys[i]]
		}
	}
	failed := cells[words.Failed] + cells[words.Replaced] + cells[words.LeftCensored] + cells[words.IntervalCensored]
	running := cells[words.Suspended] + cells[words.Planned] + cells[words.Ended]
	unknown := cells[words.Unknown]
	beyondSlips := failed+running == 0 || c.StatusRank() == 0 || unknown > 1 && min(failed, running) == 0
	if unknown > 0 && beyondSlips || hasAmbiguousWord(c, failed, running) {
		return nil, askFailureCode(s)
	}
	r.readBlanks(s, failed, running)
	return s, nil
}

// hasAmbiguousWord reports whether a word would mean the same as the one it is set
// against. Beside "Failed", "Complete" survived its test; beside "In service",
// "Removed" may have failed.
func hasAmbiguousWord(c *table.Column, failed, running int) bool {
	ambiguous := running == 0 && c.Codes.Counts["complete"] > 0 || failed == 0 && c.Codes.Counts["removed"] > 0
	return ambiguous && c.Distinct() > 1
}

// readBlanks gives blanks the status that no other cell has, unless a single
// blank among many is more likely a slip.
func (r *Reader) readBlanks(s *Statuses, failed, running int) {
	blanks := s.all.Counts[""]
	_, settled := s.byCode[""]
	slip := failed > 0 && running > 0 || blanks == 1 && failed+running >= 8
	if settled || blanks == 0 || slip {
		return
	}
	s.byCode[""] = words.Suspended
	meaning := "suspension"
	if failed == 0 {
		s.byCode[""], meaning = words.Failed, "failure"
	}
	r.report.Note("A blank under %s was read as a %s (%s).", s.Column.Label(), meaning, prose.Plural(blanks, "row"))
}

func (r *Reader) applyFailureCode(s *Statuses) error {
	s.other, s.given = words.Suspended, true
	all, found := s.all, false
	listed := strings.Split(r.options.FailureCode, ",")
	if all.Counts[table.Code(r.options.FailureCode)] > 0 {
		listed = []string{r.options.FailureCode}
	}
	for _, text := range listed {
		key := table.Code(text)
		if key == schema.BlankCode {
			key = ""
		}
		s.byCode[key] = words.Failed
	}
	var others []string
	for _, text := range all.Written {
		if status := s.meaning(text); status == words.Failed {
			found = true
		} else if status == words.Suspended {
			others = append(others, prose.Quote(text))
		}
	}
	if !found && !s.isUsualCode(listed[0]) {
		return fmt.Errorf("no row has the failure code %s: %s holds %s", prose.Quote(r.options.FailureCode), s.Column.Label(),
			prose.ListSome(prose.Quoted(all.Written)))
	}
	if _, listedBlank := s.byCode[""]; !listedBlank && len(others) == 0 && all.Counts[""] > 0 {
		s.byCode[""], others = words.Suspended, []string{"a blank"}
	}
	if len(others) > 0 {
		r.report.Note("Under %s, %s was read as a failure, and %s as a suspension.",
			s.Column.Label(), prose.Quote(r.options.FailureCode), prose.ListSome(others))
	}
	return nil
}

// isUsualCode reports a failure code so usual that a table without it may truly have no failure.
func (s *Statuses) isUsualCode(given string) bool {
	c := s.Column
	return s.byCode["0"] != s.byCode["1"] && c.Binary() || words.ReadStatus(given) == words.Failed && c.Said(words.Suspended) == c.Filled
}

// yesAndNo returns the codes that stand for yes and no in a column, if it is
// one of such answers. Letters need their pair: F is false only beside T.
func yesAndNo(c *table.Column) (yes, no string) {
	for _, pair := range []string{"tf", "vf", "wf", "sn", "on", "eh"} {
		if c.Codes.Counts[pair[:1]] > 0 && c.Codes.Counts[pair[1:]] > 0 && c.Distinct() == 2 {
			return pair[:1], pair[1:]
		}
	}
	if c.Flags+c.Said(words.Yes, words.No) > 0 {
		return "1", "0"
	}
	return "", ""
}

// affirmed returns what 1 or yes means under a header, or Unknown.
func affirmed(c *table.Column) words.Status {
	h := c.Header
	failure, running := h.Has(words.Failure|words.Return), h.Has(words.Suspension|words.Install)
	switch {
	case h.Has(words.Negation) || failure && (running || h.Has(words.Censor)):
	case h.Has(words.Censor) && !strings.Contains(strings.ToLower(c.Name), "censuré"):
		if !c.Numeric() && c.Said(words.Yes, words.No) == c.Filled {
			return words.Suspended
		}
	case running:
		return words.Suspended
	case failure, h.Has(words.Event), c.Numeric() && (c.Name == "" || plainStatus(c)):
		return words.Failed
	}
	return words.Unknown
}

// plainStatus reports whether the name is "status" or the like, and not "flag",
// "result" or "operating status", under which 1 could as well be a pass.
func plainStatus(c *table.Column) bool {
	name := words.Fold(c.Name)
	vague := slices.ContainsFunc([]string{"flag", "indicator", "result", "ergebnis", "pass", "condition"},
		func(word string) bool { return strings.Contains(name, word) })
	return c.Header.Has(words.State) && !c.Header.Has(words.Time) && (!vague || strings.Contains(name, "status"))
}

func (r *Reader) applyFlags(s *Statuses) error {
	c := s.Column
	yes, no := yesAndNo(c)
	if yes == "" || 2*c.Said(words.Failed, words.Suspended) > c.Filled && yes == "1" {
		return nil
	}
	affirmed := affirmed(c)
	// In 1 and 2, as R may code it, 1 is the suspension.
	otherCodes := c.Numeric() && !c.Binary() && (c.Numbers-c.Flags > 1 || c.Codes.Counts["0"] == 0)
	if affirmed == words.Unknown || otherCodes {
		return askFailureCode(s)
	}
	s.byCode[yes], s.byCode[no] = affirmed, opposite(affirmed)
	failure, suspension := strings.ToUpper(yes), strings.ToUpper(no)
	if yes == "1" && !c.Numeric() {
		failure, suspension = "yes", "no"
	}
	if affirmed == words.Suspended {
		failure, suspension = suspension, failure
	}
	if c.Numeric() && c.Blank == 0 {
		r.report.Pinned.FailureCode = failure
	}
	r.report.Note("Under %s, %s was read as a failure and %s as a suspension.", c.Label(), failure, suspension)
	return nil
}

func askFailureCode(s *Statuses) error {
	c, all := s.Column, s.all
	q := &schema.Question{Option: "failure-code", Text: "Which value in " + c.Label() + " means that the unit failed?"}
	if c.Header.Has(words.Censor) && c.Numeric() {
		q.Text += " Minitab and JMP use these codes in opposite ways."
	}
	for i, text := range all.Written[:min(len(all.Written), MostCodes)] {
		choice := schema.Offer(text, prose.Quote(text)+" is a failure")
		if text == "" {
			choice = schema.Offer(schema.BlankCode, "a blank is a failure")
		} else if c.Numeric() {
			choice.Value = all.Keys[i]
		}
		q.Choices = append(q.Choices, choice)
	}
	if c.Binary() && len(q.Choices) == 1 {
		absent := fmt.Sprint(1 - c.Low)
		q.Choices = append(q.Choices, schema.Offer(absent, prose.Quote(absent)+" is a failure, and so no unit failed"))
	}
	slices.SortStableFunc(q.Choices, func(a, b schema.Choice) int { return strings.Compare(a.Value, b.Value) })
	if len(all.Written) > 2 && !c.Numeric() && !s.InLog {
		q.Choices = slices.Concat(guessedChoices(all.Written, false), q.Choices,
			exceptions(all.Written, schema.Suspension, schema.Failure, false))
	}
	if c.StatusRank() < table.StatusByBoth {
		q.Choices = append(q.Choices, schema.Offer(schema.EveryRow, "the column is no status, and every row is a failure"))
	}
	return q
}
