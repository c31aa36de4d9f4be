package gui

import (
	"slices"
	"time"

	"fyne.io/fyne/v2"

	"relkit/gui/internal/files"
	"relkit/gui/internal/jobs"
	"relkit/gui/internal/ui"
	"relkit/internal/base/numeric"
)

// banners holds the messages that do not interrupt: those above the page, which
// wait for an answer, and the toast below it, which passes.
type banners struct {
	runner       *jobs.Runner
	reflow       func()
	strip, toast *ui.Box
	standing     [files.BannerCount]fyne.CanvasObject
	toastLane    jobs.Lane
}

func newBanners(runner *jobs.Runner, reflow func()) *banners {
	b := &banners{runner: runner, reflow: reflow, strip: ui.Column(6).Pad(8, 16).Fill(ui.Surface), toast: ui.Column(0).Pad(20, 20)}
	b.strip.Hidden, b.toast.Hidden = true, true
	return b
}

// ShowBanner replaces the message on a subject. Taking any offer removes it.
func (b *banners) ShowBanner(subject files.Banner, tone ui.Tone, message string, offers ...ui.Offer) {
	if len(offers) == 0 {
		offers = []ui.Offer{{Label: "Dismiss"}}
	}
	links := numeric.Map(offers, func(o ui.Offer) fyne.CanvasObject { return o.Button(ui.Link, func() { b.RemoveBanner(subject) }) })
	b.standing[subject] = ui.Notice(tone, message, links...)
	b.renderStrip()
}

// RemoveBanner removes the message on a subject, if there is one.
func (b *banners) RemoveBanner(subject files.Banner) {
	if b.standing[subject] != nil {
		b.standing[subject] = nil
		b.renderStrip()
	}
}

func (b *banners) renderStrip() {
	b.strip.Set(slices.DeleteFunc(slices.Clone(b.standing[:]), func(o fyne.CanvasObject) bool { return o == nil })...)
	b.reflow()
}

// Say confirms something that has been done, for a few seconds.
func (b *banners) Say(message string, offers ...ui.Offer) {
	pill, stay := ui.Row(14, ui.Label(message, ui.Body.In(ui.RailInk))).Pad(9, 16).Fill(ui.RailSelected).Round(), 3*time.Second
	for _, o := range offers {
		pill.Add(ui.NewButton(ui.Primary, "", o.Label, o.Action))
		stay = 8 * time.Second
	}
	b.toast.Set(ui.Grow(), ui.Row(0, ui.Grow(), pill, ui.Grow()))
	b.reflow()
	b.runner.Start(&b.toastLane).After(stay, func() { b.toast.Set() })
}
