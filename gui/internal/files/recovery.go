package files

import (
	"context"
	"os"

	"relkit/gui/internal/ui"
	"relkit/internal/project"
	"relkit/internal/study"
)

// ReportKept warns while unsaved work cannot be copied aside.
func (f *Commands) ReportKept(err error) {
	if err == nil {
		f.shell.RemoveBanner(RecoveryBanner)
	} else if f.ws.Doc.Unsaved() {
		f.shell.ShowBanner(RecoveryBanner, ui.Warning, "Unsaved work would not survive a crash: "+err.Error()+".")
	}
}

// OfferRecovery offers the newest work that a crash or a kill left unsaved.
func (f *Commands) OfferRecovery() {
	orphans := f.ws.Recovery.Orphans()
	if len(orphans) == 0 {
		return
	}
	o := orphans[0]
	restore := func() {
		f.OfferRecovery() // the offer stands until the work is back
		f.openWith(opening{name: "The unsaved work", unsaved: true, orphan: &o,
			load: func(ctx context.Context, _ func(float64)) (study.Study, error) { return project.Open(ctx, o.Path, nil) }})
	}
	f.shell.ShowBanner(OrphanBanner, ui.Warning, "relkit closed with unsaved work on "+o.Modified.Format("2 January at 15:04")+".",
		ui.Offer{Label: "Recover", Action: restore}, ui.Offer{Label: "Discard", Action: func() { f.offerNext(os.Remove(o.Path)) }})
}

// offerNext moves on from an orphan that has been taken up or discarded.
func (f *Commands) offerNext(err error) {
	f.shell.RemoveBanner(OrphanBanner)
	if err != nil {
		f.shell.ShowBanner(OrphanBanner, ui.Failure, ui.Sentence(err.Error()))
		return
	}
	f.OfferRecovery()
}
