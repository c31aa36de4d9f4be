package layout

import (
	"cmp"
	"fmt"

	"relkit/importers/internal/cell"
	"relkit/importers/internal/detect"
	"relkit/importers/internal/grid"
	"relkit/importers/internal/role"
	"relkit/importers/internal/schema"
	"relkit/importers/internal/table"
	"relkit/importers/internal/words"
	"relkit/internal/base/numeric"
	"relkit/internal/base/prose"
)

// unknownCode is a row whose status or event has no known meaning.
type unknownCode struct {
	index int
	fault *table.Fault
}

func (r *reading) inLog() bool { return r.Shape.Row == detect.Event }

// findStatuses works out the column that says what happened, if there is one.
func (r *reading) findStatuses() (err error) {
	switch c := r.CodeColumn(); {
	case c == nil:
		r.rest = r.Rest(r.inLog())
	case r.inLog():
		r.statuses, err = r.ReadEvents(c)
	default:
		r.statuses, err = r.ReadStatuses(c)
	}
	return err
}

// stated returns the status that a row's table, its cell or the options give it, or Unknown.
func (r *reading) stated(index int, row *grid.Row) words.Status {
	if status := r.OfTable(index, r.inLog()); status != words.Unknown || r.statuses == nil {
		return cmp.Or(status, r.rest)
	}
	return r.statuses.Of(row)
}

// settleUnknownCodes asks once about all the codes without a meaning. A stray status is more likely a slip, and so a bad cell.
func (r *reading) settleUnknownCodes() error {
	if len(r.unknown) == 0 {
		return nil
	}
	c := r.statuses.Column
	var met table.Codes
	for _, u := range r.unknown {
		text := c.In(r.Cells.Row(u.index)).Text
		if table.Missing(grid.Cell{Text: text}) {
			text = ""
		}
		met.Add(text, 1)
	}
	values := met.Commonest()
	const slips, mostAsked = 2, 200
	expected := values[0] != "" && (r.inLog() || len(r.Options.Codes) > 0)
	if len(values) > mostAsked {
		return fmt.Errorf("%s has %s different values, too many for codes: give it another role, or say what all of them mean with the code all", c.Label(), prose.Whole(len(values)))
	}
	if !expected && met.Counts[table.Code(values[0])] <= slips {
		for _, u := range r.unknown {
			r.Store.Reject(r.Table, u.index, u.fault)
		}
		return nil
	}
	return schema.Ask("code", fmt.Sprintf("What is meant by %s under %s (%s, from row %d)?",
		prose.ListSome(numeric.Map(values, cell.NameCode)), c.Label(),
		prose.Plural(len(r.unknown), "row"), r.unknown[0].index+1), r.codeChoices(c, values)...)
}

// codeChoices offers meanings for the unknown values of a column, and in a log other roles for the column.
func (r *reading) codeChoices(c *table.Column, values []string) []schema.Choice {
	choices := cell.CodeChoices(values, r.inLog())
	if r.inLog() && len(r.Options.Codes) == 0 && len(values) >= c.Distinct() && !c.Header.Has(words.Event) {
		choices = append(choices, schema.Propose("they name the part that failed, and each part has its own clock", r.SetRole(c, role.Part)))
	}
	if r.inLog() && !r.Fixed(c) {
		choices = append(choices, schema.Propose("the column does not say what kind of job it was", r.SetRole(c, role.Ignore)))
	}
	return choices
}
