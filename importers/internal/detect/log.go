package detect

import (
	"cmp"
	"errors"
	"slices"

	"relkit/importers/internal/cell"
	"relkit/importers/internal/role"
	"relkit/importers/internal/schema"
	"relkit/importers/internal/table"
	"relkit/importers/internal/value"
	"relkit/importers/internal/words"
	"relkit/internal/base/prose"
)

// logsEvents reports whether the table is an event log beyond doubt.
func (d *Draft) logsEvents() bool {
	if d.Options.Layout != "" {
		return d.asked.Row == Event
	}
	return d.events || d.Has(role.Event, role.Part, role.LaterFailure, role.AssetFailures) ||
		slices.ContainsFunc(d.All(role.Status), func(c *table.Column) bool {
			installed := c.Said(words.Installed)
			return installed > 0 && (!d.Has(role.InServiceDate) || installed < c.Filled && !d.hasLastDate())
		})
}

func recurs(c *table.Column) bool { return c != nil && c.Distinct() < c.Filled }

// mayLogEvents reports a table that is called a log, or whose statuses can hardly be those of separate lives.
func (d *Draft) mayLogEvents() bool {
	status, aged := d.One(role.Status), d.Has(role.Time, role.InServiceDate)
	return d.asked.Row == Event || status != nil && (status.Said(words.Installed, words.Ended) > 0 || !aged)
}

// assetColumn returns the column that names the asset of an event.
func (d *Draft) assetColumn() *table.Column {
	if words.Key(d.Options.Name(role.Asset)) == schema.NoColumn {
		return nil
	}
	asset := d.One(role.Asset)
	if recurs(asset) || d.fixed[asset] || d.events || !d.mayLogEvents() {
		return asset
	}
	// In what is clearly a log, the labels that recur are the assets.
	spare := d.Where(func(c *table.Column) bool {
		label := d.Is(c, "", role.Group) || d.roles[c] == role.Ignore && c.Header.Has(words.Group) && !c.Header.Has(words.Other)
		return label && !d.fixed[c] && recurs(c) && c.Blank == 0
	})
	return cmp.Or(firstBest(spare, (*table.Column).Distinct), asset)
}

func (d *Draft) assetsRecur() bool { return recurs(d.assetColumn()) }

// LooksLikeLog tells the events of repairable assets from separate lives.
func (d *Draft) LooksLikeLog() (bool, error) {
	age, status := d.One(role.Time), d.One(role.Status)
	switch {
	case d.logsEvents():
		return true, nil
	case age != nil && words.Says(age.Name, words.Gap), d.Has(role.End, role.FailureAge, role.Removed, role.GroupAges, role.MeterOn):
		return false, nil
	case d.Has(role.Count, role.Entry):
		return age != nil && status != nil && status.Said(words.Ended) > 0 && d.assetsRecur(), nil
	case !d.assetsRecur():
		return age != nil && status != nil && d.logsOneAsset(age, status), nil
	case age == nil && !d.Has(role.InServiceDate):
		return true, nil
	case age == nil:
		return false, d.askAboutRepeatedInstallation()
	}
	return d.agesAreReadings(age, status)
}

// logsOneAsset reports whether the readings of a table without assets rise to a single end.
func (d *Draft) logsOneAsset(age, status *table.Column) bool {
	if d.Has(role.Asset) || status.Said(words.Ended) != 1 || status.Said(words.Suspended) > 0 || age.Header.Has(words.Failure) {
		return false
	}
	rising, _ := d.accumulates(age, status)
	return rising && (status.Header.Has(words.Event) || age.Header.Has(words.Meter))
}

// agesAreReadings tells whether the ages of assets that recur come from a meter: by the words, or else by their course.
func (d *Draft) agesAreReadings(age, status *table.Column) (bool, error) {
	meter := age.Header.Has(words.Meter)
	switch {
	case status == nil:
		return meter, nil
	case status.Said(words.Ended) > 0, meter && (status.Header.Has(words.Event) || status.Said(words.Planned, words.Replaced) > 0):
		return true, nil
	case age.Header.Has(words.Failure):
		return false, nil
	}
	return d.agesRunLikeReadings(age, status)
}

func (d *Draft) agesRunLikeReadings(age, status *table.Column) (bool, error) {
	meter, events := age.Header.Has(words.Meter), status.Header.Has(words.Event)
	renewals := status.Said(words.Planned, words.Replaced) > 0
	worded := renewals || events && !status.Numeric()
	rising, closed := d.accumulates(age, status)
	switch {
	case closed && status.Codes.Counts[cell.EndLetter] > 0, rising && worded && (closed || status.Said(words.Suspended) == 0):
		return true, nil
	case closed, meter, events && renewals:
		return false, schema.Ask("layout", "Assets appear in several rows. Is "+age.Label()+" a meter that runs on from one row to the next, or the length of each life?",
			schema.Offer(offerEventLog, "a meter: the table is an event log"), schema.Offer(offerTimeStatus, "each row is a life of its own"))
	}
	return false, nil
}

// accumulates reports whether each asset's ages only rise, and whether its
// last row, and no other, differs in status from those before.
func (d *Draft) accumulates(age, status *table.Column) (rising, closed bool) {
	type course struct {
		age          float64
		first, last  string
		rows, others int
	}
	courses := map[string]*course{}
	asset := d.assetColumn()
	for _, row := range d.Sample {
		x, _ := value.RoughNumber(value.Split(age.In(row).Text).Digits)
		key, event := words.Key(asset.In(row).Text), table.Code(status.In(row).Text)
		c := courses[key]
		if c == nil {
			c = &course{first: event}
			courses[key] = c
		}
		if x < c.age {
			return false, false
		}
		c.age, c.last, c.rows, c.others = x, event, c.rows+1, c.others+value.OneIf(event != c.first)
	}
	lasts := map[string]bool{}
	closed = true
	for _, c := range courses {
		lasts[c.last], closed = true, closed && (c.rows == 1 || c.others == 1 && c.last != c.first)
	}
	return true, closed && len(lasts) == 1
}

// askAboutRepeatedInstallation asks if an asset has several failures after one in-service date.
func (d *Draft) askAboutRepeatedInstallation() error {
	asset, began, failed := d.assetColumn(), d.One(role.InServiceDate), cmp.Or(d.One(role.FailureDate), d.One(role.EndDate))
	seen := map[[2]string]string{}
	for _, row := range d.Sample {
		key, date := [2]string{words.Key(asset.In(row).Text), began.In(row).Text}, failed.In(row)
		if value.NoDate(date) || key[0] == "" {
			continue
		}
		if earlier, repeated := seen[key]; repeated && earlier != date.Text {
			return schema.Ask("layout", prose.Quote(asset.In(row).Text)+" fails more than once after one in-service date. Is it one asset that was repaired, or several units?",
				schema.Offer(offerEventLog, "one asset: each life runs from the failure before"),
				schema.Offer(offerDates, "each row is a unit of its own"))
		}
		seen[key] = date.Text
	}
	return nil
}

// SettleLog turns the guesses into the roles of an event log.
func (d *Draft) SettleLog() error {
	if d.Has(role.AssetFailures) {
		d.give(role.Ignore, d.allBut(role.AssetFailures))
		return nil
	}
	return d.settleRowsOfLog()
}

func (d *Draft) settleRowsOfLog() error {
	d.keepOnly(role.Asset, d.assetColumn())
	if status := d.One(role.Status); status != nil && !d.Has(role.Event) {
		d.roles[status] = role.Event
	}
	date, meter := cmp.Or(d.One(role.EventDate), d.One(role.FailureDate), d.One(role.EndDate)), d.One(role.Time)
	if date == nil && meter == nil {
		date = d.One(role.InServiceDate)
	}
	d.keepOnly(role.EventDate, date)
	// Numbered days run on as a meter does.
	if date != nil && meter == nil && date.Numeric() && !date.NumberedDates() {
		d.roles[date], date, meter = role.Time, nil, date
	}
	if date == nil && meter == nil {
		return errors.New("an event log needs a column of dates or of meter readings")
	}
	d.findPart()
	err := d.chooseLogClock(date, meter)
	// An end is of the clock's own kind, and the same in all rows of its asset.
	if d.Has(role.Time) {
		d.Drop(role.EndDate)
	} else {
		d.Drop(role.SuspensionAge)
	}
	for _, c := range d.guessed(role.EndDate, role.SuspensionAge, role.Entry) {
		if d.Changes(d.Follow(d.One(role.Asset), nil), c) > 0 {
			d.roles[c] = role.Ignore
		}
	}
	return err
}

// findPart takes a column for the part that was renewed, if it is called so and varies within an asset.
func (d *Draft) findPart() {
	parts := slices.DeleteFunc(d.Parts(), func(c *table.Column) bool {
		return !words.Says(c.Name, words.Part) || c.Header.Has(words.Other|words.Failure) || 2*c.Blank > c.Filled
	})
	if !d.Has(role.Part) && len(parts) > 0 {
		d.roles[parts[0]] = role.Part
	}
}

// chooseLogClock decides whether dates or readings measure the age. One of them may be nil.
func (d *Draft) chooseLogClock(date, meter *table.Column) error {
	switch _, timed := d.Options.Unit.PerYear(); {
	case date == nil || meter == nil || d.fixed[meter]:
	case d.fixed[date] || 2*meter.Blank > meter.Filled || timed && d.Options.Unit != meter.Header.Unit:
		d.roles[meter] = role.Ignore
	case meter.Header.Has(words.Meter) && d.Options.AsOf == "" || d.Options.Unit != "":
		d.Note("Ages were taken from %s, and the dates only put the events in order.", meter.Label())
	default:
		return schema.Ask("time", "The log has both dates and readings. Which measures the age?", append(d.Choices([]*table.Column{meter, date}),
			schema.Propose("each row is a life of length "+meter.Label(), schema.SetLayout(offerTimes), d.SetRole(meter, role.Time)))...)
	}
	if d.Has(role.Time) {
		d.dropGuesses(role.InServiceDate)
	}
	return nil
}
