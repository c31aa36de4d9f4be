package layout

import (
	"cmp"
	"math"
	"regexp"
	"slices"

	"relkit/importers/internal/cell"
	"relkit/importers/internal/detect"
	"relkit/importers/internal/grid"
	"relkit/importers/internal/role"
	"relkit/importers/internal/table"
	"relkit/importers/internal/value"
	"relkit/importers/internal/words"
	"relkit/internal/base/prose"
)

var eventLog = Spec{detect.Shape{
	Name: "event-log", Label: "Event log", Row: detect.Event,
	Optional: []role.Role{role.Asset, role.EventDate, role.Time, role.Event, role.InServiceDate, role.Mode, role.Group,
		role.Part, role.EndDate, role.SuspensionAge, role.Entry, role.LaterFailure, role.TimeOfDay, role.AssetFailures},
	Matches: (*detect.Draft).LooksLikeLog, Settle: (*detect.Draft).SettleLog,
}, readEventLog}

// event is one row of a log.
type event struct {
	// at is the tick of the clock, or the reading of the meter. In a log with
	// both, date puts the readings in order.
	at, date float64
	index    int
	kind     words.Status
}

// rank orders the events of one moment. Those of any other kind come last.
var rank = [words.Missing + 1]int{words.Failed: -3, words.Planned: -2, words.Installed: -1, words.Entered: -4}

// track is what the log has of one clock: an asset, or one part of it.
type track struct {
	asset, part int32
	// index is that of its first row.
	index  int
	events []event
	// entry is the age at which its observation starts, and end the tick at which it ends, or NaN.
	entry, end float64
	// assumed says that the part has no row for the asset.
	assumed bool
}

// logReader turns the events of each track into its history and its lives.
type logReader struct {
	*reading
	clock                                       *clock
	asset, part, date, meter, began, entry, end *table.Column
	timeOfDay                                   *table.Column
	later                                       []*table.Column
	assets, parts                               cell.Labels
	tracks                                      []*track
	trackOf                                     map[[2]int32]*track
	// lastReading holds the highest reading of each asset's meter, which all its parts share.
	lastReading []float64
	// How many tracks lack a row for their installation, and for their end, and how many were first seen in use.
	unborn, open, entered int
	// sheetsAreAssets says that each table is the log of one asset.
	sheetsAreAssets bool
}

func readEventLog(r *reading) (err error) {
	l := logReader{reading: r, asset: r.One(role.Asset), part: r.One(role.Part), date: r.One(role.EventDate), meter: r.One(role.Time),
		began: r.One(role.InServiceDate), entry: r.One(role.Entry), end: cmp.Or(r.All(role.EndDate, role.SuspensionAge)...),
		later: r.All(role.LaterFailure), trackOf: map[[2]int32]*track{}}
	if r.Has(role.AssetFailures) {
		return l.readAssetColumns()
	}
	l.assets.Loose, l.timeOfDay = true, r.One(role.TimeOfDay)
	l.sheetsAreAssets = l.asset == nil && r.Sheet.Added != nil && !slices.ContainsFunc(r.Sheet.Added, continuesLog)
	if err := r.findStatuses(); err != nil {
		return err
	}
	if r.statuses == nil && r.rest == words.Unknown {
		r.Note("There is no event column, so each row was read as a failure.")
	}
	if err := l.settleClock(); err != nil {
		return err
	}
	ofPart := l.takePartConditions()
	if err := r.walk(l.row); err != nil || len(r.unknown) > 0 {
		return err
	}
	newestFirst := l.newestFirst()
	tracks, err := l.chosenTracks(ofPart)
	if err != nil {
		return err
	}
	for _, t := range tracks {
		if newestFirst {
			slices.Reverse(t.events)
		}
		l.sort(t.events)
		l.follow(t)
	}
	l.noteAssumptions()
	return nil
}

// continuesLog reports a table of one kind of event, or one that is named by a period, as "Jobs 2024" is.
func continuesLog(a grid.Added) bool {
	_, period := value.ReadPeriod(a.Name)
	return a.Meaning != "" || period || namesYear.MatchString(a.Name)
}

var namesYear = regexp.MustCompile(`\b(19|20)\d\d\b`)

func (l *logReader) settleClock() (err error) {
	if l.meter == nil {
		l.clock, err = l.newClock(l.All(role.EventDate, role.InServiceDate, role.EndDate, role.LaterFailure))
		if err == nil && l.entry != nil {
			return l.ReadInUnit(l.entry, l.Unit)
		}
		return err
	}
	l.SettleUnit()
	if l.date == nil {
		return nil
	}
	var e cell.OrderEvidence
	e.AddColumns(l.Table, l.date)
	return l.SettleOrder(e)
}

func (l *logReader) kind(index int, row *grid.Row) (words.Status, *table.Fault) {
	kind := l.stated(index, row)
	if l.statuses == nil {
		return cmp.Or(kind, words.Failed), nil
	}
	switch kind {
	case words.Replaced:
		l.Tally(index, "with a bare replacement or repair was read as a failure")
		return words.Failed, nil
	case words.Visited:
		l.Tally(index, "with an inspection or a reading was taken to renew nothing")
		return kind, nil
	case words.Failed, words.Installed, words.Planned, words.Ended, words.Suspended, words.Entered:
		return kind, nil
	}
	if l.statuses.Column.In(row).Text == "" {
		return 0, l.statuses.Column.CodeFault("is empty, where an event is needed")
	}
	return 0, l.statuses.Column.CodeFault("is not a known event: write installed, failure, planned replacement or end")
}

func (l *logReader) row(index int, row *grid.Row) *table.Fault {
	found := track{index: index}
	if f := cmp.Or(l.readEvents(&found, row), l.readObservation(&found, row)); f != nil {
		return f
	}
	name, part := l.asset.In(row).Text, l.part.In(row)
	if name == "" && l.asset != nil {
		return l.asset.Fault("is empty, where the asset is needed")
	}
	found.asset, found.part = l.assets.Of(cmp.Or(name, l.sheetAsset(index))), -1
	if !table.Missing(part) {
		found.part = l.parts.Of(part.Text)
	}
	if int(found.asset) == len(l.lastReading) {
		l.lastReading = append(l.lastReading, 0)
	}
	t := l.trackOf[[2]int32{found.asset, found.part}]
	if t == nil {
		t = &track{asset: found.asset, part: found.part, index: index, end: math.NaN()}
		l.trackOf[[2]int32{found.asset, found.part}], l.tracks = t, append(l.tracks, t)
	}
	l.join(t, &found)
	return nil
}

// sheetAsset names the asset in a log without a column for it.
func (l *logReader) sheetAsset(index int) string {
	if !l.sheetsAreAssets {
		return "Asset"
	}
	name, _, _ := l.Sheet.Origin(index, 0)
	return name
}

// join adds to a track what a row, or its asset as a whole, has. An installation that the rows repeat counts once.
func (l *logReader) join(t, more *track) {
	t.entry = max(t.entry, more.entry)
	if !(more.end <= t.end) && !math.IsNaN(more.end) {
		t.end = more.end
	}
	for _, e := range more.events {
		known := func(old event) bool { return old.kind == words.Installed && old.at == e.at }
		if e.kind != words.Installed || !slices.ContainsFunc(t.events[:min(len(t.events), 100)], known) {
			t.events = append(t.events, e)
		}
		l.lastReading[t.asset] = max(l.lastReading[t.asset], e.at)
	}
}

// readEvents reads a row's installation, its own event, and its later failures.
func (l *logReader) readEvents(t *track, row *grid.Row) *table.Fault {
	if f := l.readFurther(t, l.began, row, words.Installed); f != nil {
		return f
	}
	e := event{index: t.index}
	has, f := l.readMoment(&e, row)
	if f == nil && has {
		e.kind, f = l.kind(t.index, row)
		t.events = append(t.events, e)
	}
	for _, c := range l.later {
		f = cmp.Or(f, l.readFurther(t, c, row, words.Failed))
	}
	if f == nil && len(t.events) == 0 {
		return l.DateFault(l.date, l.date.In(row))
	}
	return f
}

func (l *logReader) readFurther(t *track, c *table.Column, row *grid.Row, kind words.Status) *table.Fault {
	at, has, f := l.tick(c, t.index, row)
	if has {
		t.events = append(t.events, event{at: at, index: t.index, kind: kind})
	}
	return f
}

// readObservation reads the entry age and the end that a row gives its asset.
func (l *logReader) readObservation(t *track, row *grid.Row) *table.Fault {
	end, has, f := l.tick(l.end, t.index, row)
	t.end = end
	if !has {
		t.end = math.NaN()
	}
	if f == nil && !table.Missing(l.entry.In(row)) {
		t.entry, f = l.Age(l.entry, t.index, row)
	}
	return f
}

// tick reads a date, or a reading in a log that goes by a meter. The column may be nil.
func (l *logReader) tick(c *table.Column, index int, row *grid.Row) (at float64, has bool, f *table.Fault) {
	switch {
	case c == nil || table.Missing(c.In(row)):
		return 0, false, nil
	case l.meter == nil:
		return l.clock.read(c, index, row)
	}
	at, f = l.Age(c, index, row)
	return at, f == nil, f
}

// readMoment gives an event its tick, or its reading and its date. An installation's reading may be left blank for 0.
func (l *logReader) readMoment(e *event, row *grid.Row) (has bool, f *table.Fault) {
	if l.meter == nil {
		e.at, has, f = l.clock.read(l.date, e.index, row)
		if has && l.timeOfDay != nil {
			e.at = l.clock.atTime(e.at, l.timeOfDay.In(row))
		}
		return has, f
	}
	if !table.Missing(l.meter.In(row)) || l.stated(e.index, row) != words.Installed {
		e.at, f = l.Age(l.meter, e.index, row)
	}
	if s, ok := value.ReadStamp(l.date.In(row), l.Order); ok && s.Dated {
		e.date = float64(s.Seconds)
	} else if l.date != nil && f == nil {
		f = l.DateFault(l.date, l.date.In(row))
	}
	return f == nil, f
}

// newestFirst reports whether the readings of a log without dates only ever fall.
func (l *logReader) newestFirst() bool {
	rises, falls := 0, 0
	for _, t := range l.tracks {
		events := t.events
		for i := 1; i < len(events); i++ {
			rises += value.OneIf(events[i].at > events[i-1].at)
			falls += value.OneIf(events[i].at < events[i-1].at)
		}
	}
	return rises == 0 && falls > 1
}

// sort orders events by date. Readings without dates keep the order of the
// file, so that a meter running backwards shows.
func (l *logReader) sort(events []event) {
	slices.SortStableFunc(events, func(a, b event) int {
		if l.date == nil {
			return value.OneIf(a.kind == words.Ended) - value.OneIf(b.kind == words.Ended)
		}
		return cmp.Or(cmp.Compare(a.date, b.date), cmp.Compare(a.at, b.at), rank[a.kind]-rank[b.kind])
	})
	// The first installation precedes whatever else happened at its moment.
	i := slices.IndexFunc(events, func(e event) bool { return e.kind == words.Installed })
	if i > 0 && (events[i].at == events[0].at || l.date == nil && events[i].at < events[0].at) {
		first := events[i]
		copy(events[1:], events[:i])
		events[0] = first
	}
}

func (l *logReader) noteAssumptions() {
	if l.part != nil && l.Options.EveryPart {
		l.Note("Each part under %s has its own clock. One that has no row for an asset has run there since the asset's start.", l.part.Label())
	} else if l.part != nil {
		l.Note("Each part under %s has its own clock. A part that has no row for an asset is not counted there.", l.part.Label())
	}
	if l.sheetsAreAssets {
		l.Note("No column names the asset, so each table was taken for the log of one.")
	}
	if l.entered > 0 {
		l.Note("Where observation starts late, the part then in use is of unknown age, and its life is not fitted (%s).", prose.Plural(l.entered, "asset"))
	}
	switch {
	case l.unborn > 0 && l.meter != nil && !l.Options.FromFirstEvent:
		l.Note("With no installation row, the meter was taken to start at 0 (%s).", prose.Plural(l.unborn, "asset"))
	case l.unborn > 0:
		l.Note("With no installation row, a history starts at its first failure or replacement, which is not counted as a failure (%s).", prose.Plural(l.unborn, "asset"))
	}
	switch {
	case l.open > 0 && l.meter != nil:
		l.Note("With no end row, observation was taken to end at the last reading (%s). Add end rows with the current readings, or the life comes out too short.", prose.Plural(l.open, "asset"))
	case l.open > 0:
		l.clock.noteAsOf()
	}
}
