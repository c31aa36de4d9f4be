package layout

import (
	"math"
	"slices"

	"relkit/importers/internal/words"
)

// takePartConditions takes those on the part out of the filter. They choose tracks and not rows, since an asset's start,
// its end and its last reading may stand in the rows of any part, or of none.
func (l *logReader) takePartConditions() *filter {
	f, ofPart := l.filter, &filter{}
	if f == nil || l.part == nil {
		return nil
	}
	if f.group != nil && f.group.Column == l.part {
		ofPart.group, f.group = f.group, nil
	}
	if i := slices.IndexFunc(f.conditions, func(k *Condition) bool { return k.Column == l.part }); i >= 0 {
		ofPart.conditions, f.conditions = []*Condition{f.conditions[i]}, slices.Delete(slices.Clone(f.conditions), i, i+1)
	}
	ofPart.reason = f.reason
	return ofPart
}

// chosenTracks takes the filter from takePartConditions.
func (l *logReader) chosenTracks(f *filter) ([]*track, error) {
	tracks := l.partTracks()
	if f == nil || f.all() == nil {
		return tracks, nil
	}
	tracks = slices.DeleteFunc(tracks, func(t *track) bool {
		name := l.parts.Names[t.part]
		meets := len(f.conditions) == 0 || f.conditions[0].matches(name)
		for _, e := range t.events {
			if !meets && l.part.In(l.Cells.Row(e.index)).Text != "" && !t.assumed {
				l.Tally(e.index, f.reason)
			}
		}
		return !f.group.matches(name) || !meets
	})
	f.kept = len(tracks)
	return tracks, f.check()
}

// partTracks returns the tracks, with the start and the end of a whole asset given to each of its parts.
func (l *logReader) partTracks() (tracks []*track) {
	if l.part == nil {
		return l.tracks
	}
	for _, t := range l.tracks {
		t.events = slices.DeleteFunc(t.events, func(e event) bool {
			unplaced := t.part < 0 && (e.kind == words.Failed || e.kind == words.Planned)
			if unplaced {
				l.Tally(e.index, "was left out for naming no part")
			}
			return unplaced
		})
	}
	for _, t := range l.tracks {
		if whole := l.trackOf[[2]int32{t.asset, -1}]; t.part >= 0 && whole != nil {
			l.join(t, whole)
		}
		if t.part >= 0 {
			tracks = append(tracks, t)
		}
	}
	return append(tracks, l.unlistedTracks()...)
}

// unlistedTracks counts the parts that have no row for an asset whose start is known. If the options say that
// every asset has every part, it returns a track for each, on which nothing has failed.
func (l *logReader) unlistedTracks() (tracks []*track) {
	for asset, quiet := range l.quietTracks() {
		for part := 0; part < len(l.parts.Names) && quiet.events != nil; part++ {
			switch {
			case l.trackOf[[2]int32{int32(asset), int32(part)}] != nil:
			case l.Options.EveryPart:
				t := quiet
				t.part, t.events = int32(part), slices.Clone(t.events)
				tracks = append(tracks, &t)
			default:
				l.UnlistedParts++
			}
		}
	}
	return tracks
}

// quietTracks returns for each asset the track of a part that was never renewed. It has no events if its age is not known.
func (l *logReader) quietTracks() []track {
	tracks, spans := make([]track, len(l.assets.Names)), make([]span, len(l.assets.Names))
	for _, t := range l.tracks {
		if !tracks[t.asset].assumed {
			tracks[t.asset] = track{asset: t.asset, index: t.index, end: math.NaN(), assumed: true}
			spans[t.asset] = span{event{at: math.Inf(1)}, event{at: math.Inf(-1)}}
		}
		l.join(&tracks[t.asset], &track{entry: t.entry, end: t.end})
		for _, e := range t.events {
			spans[t.asset].include(e)
		}
	}
	for i, s := range spans {
		tracks[i].events = l.quietEvents(s)
	}
	return tracks
}

// span holds an asset's first and last events.
type span struct{ first, last event }

func (s *span) include(e event) {
	if e.at < s.first.at || e.at == s.first.at && e.kind == words.Installed {
		s.first = e
	}
	if e.at > s.last.at || e.at == s.last.at && e.kind == words.Ended {
		s.last = e
	}
}

// quietEvents returns an asset's start, and its end if it has one. A meter starts at 0, so one reading of it will do.
func (l *logReader) quietEvents(s span) []event {
	start := s.first
	switch {
	case l.Options.FromFirstEvent || start.kind == words.Entered || math.IsInf(start.at, 1):
		return nil
	case start.kind == words.Installed:
	case l.meter != nil:
		start.kind = words.Visited
	default:
		return nil
	}
	if s.last.kind == words.Ended {
		return []event{start, s.last}
	}
	return []event{start}
}
