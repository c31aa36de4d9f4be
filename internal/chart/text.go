package chart

import (
	"image/color"
	"strings"
	"sync"

	"gonum.org/v1/plot/vg"

	xfont "golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"

	"relkit/assets/fonts"
)

// Label is a line of text on a plot.
type Label struct {
	Text string
	// At is level with the middle of the line.
	At Point
	// Anchor is the share of the text's width that lies left of At.
	Anchor float64
	Size   float64
	Bold   bool
	Colour color.NRGBA
}

const (
	anchorLeft   = 0
	anchorCentre = 0.5
	anchorRight  = 1

	textSize   = 12
	titleSize  = 16
	lineHeight = 20
)

var regularFont, boldFont = embeddedFont(fonts.Regular), embeddedFont(fonts.Bold)

func embeddedFont(data []byte) func() *sfnt.Font {
	return sync.OnceValue(func() *sfnt.Font {
		f, err := sfnt.Parse(data)
		if err != nil {
			panic("chart: the embedded font is damaged: " + err.Error())
		}
		return f
	})
}

func (l Label) face() font.Face {
	if l.Bold {
		return font.Face{Font: font.Font{Size: font.Length(l.Size), Weight: xfont.WeightSemiBold}, Face: boldFont()}
	}
	return font.Face{Font: font.Font{Size: font.Length(l.Size)}, Face: regularFont()}
}

// buffers are large, and the axes measure each label many times.
var buffers = sync.Pool{New: func() any { return new(sfnt.Buffer) }}

// width allows a full square for a character that the font lacks, as the East
// Asian fonts that stand in for it need.
func (l Label) width() float64 {
	const em = 1000
	f, buffer, total := l.face().Face, buffers.Get().(*sfnt.Buffer), 0
	defer buffers.Put(buffer)
	for _, r := range l.Text {
		advance := fixed.I(em)
		if glyph, err := f.GlyphIndex(buffer, r); err == nil && glyph != 0 {
			advance, _ = f.GlyphAdvance(buffer, glyph, fixed.I(em), xfont.HintingNone)
		}
		total += advance.Round()
	}
	return float64(total) / em * l.Size
}

func (l Label) box() Rect {
	width := l.width()
	left := l.At.X - l.Anchor*width
	return Rect{left, l.At.Y - 0.6*l.Size, left + width, l.At.Y + 0.6*l.Size}
}

// within returns the label, cut short with an ellipsis if it is too wide.
func (l Label) within(width float64) Label {
	const longest = 200
	runes := []rune(l.Text)
	for n := min(len(runes)-1, longest); n > 0 && l.width() > width; n-- {
		l.Text = string(runes[:n]) + "…"
	}
	return l
}

func (p *Plot) label(text string) Label {
	return Label{Text: text, Size: textSize, Colour: p.options.Theme.Faint}
}

func (p *Plot) heading(a axis) Label {
	return Label{Text: a.Heading(), Size: textSize, Bold: true, Colour: p.options.Theme.Faint}
}

// lettering is a text.Handler that adds the axes' text to a plot's Labels, in one style, instead of drawing it.
type lettering struct {
	text.Plain
	plot  *Plot
	style Label
	// height is the room that a line claims. With none, it does not push the axes aside.
	height vg.Length
}

// A label that starts with lowered stands on a second line, staggered pixels below the first.
const lowered, staggered = "\x00", 15

func (lettering) Extents(font.Font) font.Extents { return font.Extents{} }

func (lettering) Lines(s string) []string { return []string{s} }

func (l lettering) Box(s string, _ font.Font) (width, height, depth vg.Length) {
	l.style.Text = strings.TrimPrefix(s, lowered)
	return vg.Length(l.style.width()), l.height, 0
}

func (l lettering) Draw(_ vg.Canvas, s string, style text.Style, at vg.Point) {
	at.Y += l.height*vg.Length(style.YAlign-text.YCenter) + max(l.height-lineHeight, 0)/2
	s, lower := strings.CutPrefix(s, lowered)
	if lower {
		at.Y -= staggered
	}
	l.style.Text, l.style.At, l.style.Anchor = s, l.plot.pixel(at), -float64(style.XAlign)
	l.plot.labels = append(l.plot.labels, l.style)
}
