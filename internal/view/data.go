package view

import (
	"fmt"
	"strconv"

	"relkit/importers"
	"relkit/internal/study"
)

// DataRemarks returns a view with only what every page must say of the data. The
// group is empty unless the data hold one alone.
func DataRemarks(data *importers.Data, group string) *View {
	v := &View{}
	v.addData(data, group)
	return v
}

func (v *View) addData(data *importers.Data, group string) {
	v.Notes, v.Warnings = append(v.Notes, data.Notes...), append(v.Warnings, data.Warnings...)
	if group != "" {
		v.Notes = append(v.Notes, fmt.Sprintf("Only the group %q is analysed.", group))
	}
	end := data.ApparentEnd
	if end == 0 {
		return
	}
	age := AgeFormat(data.Unit).Text(end)
	finding := "Failures all but stop after " + age + ", and later ages are taken for survival."
	if data.Resolved.RecordedUntil > 0 {
		v.Notes = append(v.Notes, finding)
		return
	}
	v.Warnings = append(v.Warnings, fmt.Sprintf("%s If they are no longer recorded then, as when a warranty ends, every cost comes out too low: "+
		"give that age as “Recorded until” on the Data page, or as --recorded-until %s.", finding, strconv.FormatFloat(end, 'f', -1, 64)))
	v.Actions = append(v.Actions, Action{"Record ends at " + age, func(s study.Study) study.Study {
		s.Reading.RecordedUntil = end
		return s
	}})
}

func (v *View) addSelection(u *study.Selection) {
	v.addData(u.Data, u.Group)
	if u.Mode >= 0 {
		v.Notes = append(v.Notes, fmt.Sprintf("Only the failure mode %q is analysed; failures of other modes count as suspensions.", u.Data.Modes[u.Mode]))
	}
}
