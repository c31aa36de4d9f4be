package gui

import (
	"image/color"
	"slices"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"

	"relkit/assets"
	"relkit/gui/internal/resultpage"
	"relkit/gui/internal/ui"
	"relkit/internal/page/all"
)

// checkLayout fails if text is cut or leaves the window, or the chart is small.
// Only the top bar and the pickers may cut their text.
func (u *user) checkLayout() {
	u.Helper()
	mayCut := every[*ui.Text](u.w.topBar.box)
	for _, picker := range every[*ui.Picker](u.w.root) {
		mayCut = append(mayCut, every[*ui.Text](picker)...)
	}
	for _, text := range every[*ui.Text](u.w.root) {
		right := u.w.app.Driver().AbsolutePositionForObject(text).X + text.Size().Width
		if text.Cut() && !slices.Contains(mayCut, text) || right > u.w.root.Size().Width {
			u.Errorf("on %s, %q is cut", u.w.place.Name, text)
		}
	}
	for _, c := range every[*ui.Chart](u.w.root) {
		if c.Size().Height < 200 {
			u.Errorf("on %s, the chart is only %v", u.w.place.Name, c.Size())
		}
	}
}

func TestEveryExampleOpensOnAResultThatFitsASmallWindow(t *testing.T) {
	for _, e := range assets.Examples() {
		t.Run(e.Name, func(t *testing.T) {
			u := newUser(t)
			u.w.frame.Resize(fyne.NewSize(1024, 656)) // 680, less the menu bar
			u.click(e.Title)
			p, ok := u.w.page().(*resultpage.Page)
			// The example of a doubt opens on its data.
			if u.w.place != all.Named(e.Analysis) || e.Analysis != "inspect" && (!ok || !p.Current()) {
				t.Fatalf("there is no result:\n%s", u.screen())
			}
			for range 5 { // the most tabs that a page has
				u.checkLayout()
				u.menu("Next tab")
			}
			u.click("Data")
			u.checkLayout()
		})
	}
}

func TestPagesOutOfSightFollowTheTheme(t *testing.T) {
	u := exponentialPumps(t)
	u.click("Data")
	u.click("Warranty")
	u.click("Spares")
	u.menu("Dark")
	for _, page := range []string{"Warranty", "Data"} {
		u.click(page)
		for _, r := range every[*canvas.Rectangle](u.w.body) {
			if r.FillColor == (color.NRGBA{R: 0xff, G: 0xff, B: 0xff, A: 0xff}) {
				t.Fatalf("%s still has a white rectangle of %v", page, r.Size())
			}
		}
	}
}

func TestEveryPageSaysWhatItNeeds(t *testing.T) {
	u := newUser(t)
	u.w.frame.Resize(smallestWindow)
	u.checkLayout()
	for _, d := range destinations[1:] {
		u.menu(d.Title)
		u.sees("Open a file…")
		u.checkLayout()
	}
	u.menu("New from a known distribution")
	for _, page := range []string{"Survival", "History", "Forecast", "Snapshot"} {
		u.menu(page)
		u.sees("This page needs something more", "See an example")
		u.checkLayout()
	}
}
