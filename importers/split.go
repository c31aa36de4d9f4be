package importers

import "relkit/analysis/life"

// Split returns the data of each of the Groups, as ReadGroup would but for their remarks, and without reading the book again.
// It returns nil where a group's lives depend on more than its own records, as in a chart of returns.
func (d *Data) Split() []*Data {
	lacksGroups := d.Shipments != nil || d.Recurrences != nil || d.Outlasting != nil
	if lacksGroups || d.Layout == LayoutEventLog && d.historyParts == nil {
		return nil
	}
	groups := make([]*Data, len(d.Groups))
	for i := range groups {
		groups[i] = &Data{Layout: d.Layout, Unit: d.Unit, Modes: d.Modes, Groups: d.Groups[i : i+1], RecordedUntil: d.RecordedUntil,
			PartsIn: d.PartsIn, Resolved: d.Resolved}
	}
	for _, record := range d.Records {
		if record.Group >= 0 {
			g := groups[record.Group]
			record.Group = 0
			g.Records = append(g.Records, record)
		}
	}
	histories := map[string][]life.History{}
	for i, part := range d.historyParts {
		histories[part] = append(histories[part], d.Histories[i])
	}
	for _, g := range groups {
		g.Histories = histories[g.Groups[0]]
		g.countUnits()
	}
	return groups
}
