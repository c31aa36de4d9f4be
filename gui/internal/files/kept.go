package files

import (
	"context"
	"slices"

	"relkit/gui/internal/ui"
	"relkit/importers"
	"relkit/internal/page"
	"relkit/internal/study"
)

// keepable returns the present reading, if it is settled and another file could be recognised by its headers.
func (f *Commands) keepable() (study.KeptReading, bool) {
	facts := f.ws.Facts
	if facts.Data == nil || facts.ReadErr != nil || len(facts.Data.Doubts) > 0 || facts.Revision != f.ws.Doc.Revision() {
		return study.KeptReading{}, false
	}
	return study.KeepReading(f.ws.Study(), facts.Data)
}

// MayKeepReading reports whether there is a reading to keep.
func (f *Commands) MayKeepReading() bool {
	_, ok := f.keepable()
	return ok
}

// KeepReading remembers how the data are read, in place of any earlier reading of the same headers.
func (f *Commands) KeepReading() {
	const most = 30
	kept, ok := f.keepable()
	if !ok {
		return
	}
	f.forgetReading(kept)
	f.prefs.Readings = append([]study.KeptReading{kept}, f.prefs.Readings[:min(len(f.prefs.Readings), most-1)]...)
	f.prefs.Save()
	f.shell.Say("Kept. It will be offered for the next file with these headers")
}

func (f *Commands) forgetReading(kept study.KeptReading) {
	f.prefs.Readings = slices.DeleteFunc(f.prefs.Readings, func(old study.KeptReading) bool { return slices.Equal(old.Headers, kept.Headers) })
}

// offerKeptReading offers the latest reading that suits a file which has just been opened.
func (f *Commands) offerKeptReading() {
	for _, kept := range f.prefs.Readings {
		options, fits := kept.For(f.ws.Study().Book)
		if !fits {
			continue
		}
		f.shell.ShowBanner(ReadingBanner, ui.Information, "This file has the same headers as "+kept.Source+".",
			ui.Offer{Label: "Read it the same way", Action: func() { f.readAs(options) }},
			ui.Offer{Label: "Not now"},
			ui.Offer{Label: "Forget that reading", Action: func() {
				f.forgetReading(kept)
				f.prefs.Save()
			}})
		return
	}
}

// readAs goes on to the results, unless the new rows raise a question or a doubt of their own.
func (f *Commands) readAs(options importers.Options) {
	s, e := f.ws.Study(), f.ws.Engine
	s.Reading = options
	runTask(f, task[*page.Page]{
		doing: "Reading " + f.ws.Name(), failure: f.ws.Name() + " could not be read",
		work: func(ctx context.Context, _ func(float64)) (*page.Page, error) {
			return firstPlace(ctx, e, s, nil), ctx.Err()
		},
		done: func(place *page.Page) {
			f.ws.Change(func(s *study.Study) { s.Reading = options })
			f.shell.GoTo(place)
		},
	})
}
