package ui

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"
)

// Progress is a thin bar, without a percentage.
type Progress struct{ widget.ProgressBar }

// NewProgress returns an empty bar.
func NewProgress() *Progress {
	p := &Progress{widget.ProgressBar{Max: 1, TextFormatter: func() string { return "" }}}
	p.ExtendBaseWidget(p)
	return p
}

// MinSize implements fyne.Widget.
func (p *Progress) MinSize() fyne.Size { return fyne.NewSize(56, 4) }

// CreateRenderer implements fyne.Widget. Fyne's blue track looks like a full bar.
func (p *Progress) CreateRenderer() fyne.WidgetRenderer {
	return recolour(p.ProgressBar.CreateRenderer(), func(c color.Color) color.Color {
		if c == rgba(Accent) {
			return c
		}
		return rgba(Line)
	})
}
