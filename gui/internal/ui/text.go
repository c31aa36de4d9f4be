package ui

import (
	"slices"
	"sort"
	"strings"
	"unicode"
	"unicode/utf8"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
)

// Style is how text looks.
type Style struct {
	Size   float32
	Bold   bool
	Colour Colour
	Align  fyne.TextAlign
}

// The styles of the window.
var (
	Display    = Style{Size: 26, Bold: true, Colour: Ink}
	Figure     = Style{Size: 22, Bold: true, Colour: Ink}
	Headline   = Style{Size: 17, Bold: true, Colour: Ink}
	Heading    = Style{Size: 14, Bold: true, Colour: Ink}
	Strong     = Style{Size: 13, Bold: true, Colour: Ink}
	Body       = Style{Size: 13, Colour: Ink}
	Caption    = Style{Size: 12, Colour: Faint}
	SmallPrint = Style{Size: 11, Colour: Faint}
)

// In returns the style in another colour.
func (s Style) In(c Colour) Style {
	s.Colour = c
	return s
}

// Centred returns the style, centred.
func (s Style) Centred() Style {
	s.Align = fyne.TextAlignCenter
	return s
}

// Width returns the width of a line of text.
func (s Style) Width(text string) float32 {
	return fyne.MeasureText(text, s.Size, fyne.TextStyle{Bold: s.Bold}).Width
}

func (s Style) lineHeight() float32 { return round(s.Size + min(0.42*s.Size, 7)) }

// set aligns t in a rectangle itself, since Fyne would blur it by half a pixel.
func (s Style) set(t *canvas.Text, text string, x, y, width, height float32) {
	t.Text, t.TextSize, t.TextStyle.Bold, t.Color = text, s.Size, s.Bold, rgba(s.Colour)
	size := t.MinSize()
	switch s.Align {
	case fyne.TextAlignCenter:
		x += (width - size.Width) / 2
	case fyne.TextAlignTrailing:
		x += width - size.Width
	}
	t.Move(fyne.NewPos(round(x), round(y+(height-size.Height)/2)))
	t.Resize(size)
}

// fitting returns how many runes fit in a width, with a suffix after them.
func (s Style) fitting(runes []rune, suffix string, width float32) int {
	// No character is narrower than a pixel or two.
	most := min(len(runes), int(max(width, 0)/2))
	return sort.Search(most, func(n int) bool { return s.Width(string(runes[:n+1])+suffix) > width })
}

// cut returns one line of text that fits a width.
func (s Style) cut(text string, width float32) string {
	if strings.ContainsAny(text, "\r\n\t") {
		text = strings.Join(strings.Fields(text), " ")
	}
	if float32(len(text)) < 2*width && s.Width(text) <= width {
		return text
	}
	runes := []rune(text)
	return strings.TrimRight(string(runes[:s.fitting(runes, "…", width)]), " ") + "…"
}

// words splits text where a line may end, which is not inside "1,500 h",
// "β 2.6" or "p = 0.4".
func words(text string) []string {
	var words []string
	binds := false
	for word := range strings.SplitSeq(text, " ") {
		first, size := utf8.DecodeRuneInString(word)
		unit := slices.Contains([]string{"h", "km", "min", "s"}, strings.TrimRight(word, ".,:;)"))
		if n := len(words) - 1; n >= 0 && (binds || unit || word == "=") {
			words[n] += " " + word
		} else {
			words = append(words, word)
		}
		binds = word == "=" || size == len(word) && unicode.Is(unicode.Greek, first)
	}
	return words
}

func (s Style) wrap(text string, width float32) []string {
	width = max(width, 4*s.Size)
	space := s.Width("a a") - s.Width("aa")
	var lines []string
	for paragraph := range strings.SplitSeq(text, "\n") {
		line, used := "", float32(0)
		for _, word := range words(paragraph) {
			w := s.Width(word)
			if line != "" && used+space+w <= width {
				line, used = line+" "+word, used+space+w
				continue
			}
			if line != "" {
				lines = append(lines, line)
			}
			for w > width {
				runes := []rune(word)
				n := max(s.fitting(runes, "", width), 1)
				lines, word = append(lines, string(runes[:n])), string(runes[n:])
				w = s.Width(word)
			}
			line, used = word, w
		}
		lines = append(lines, line)
	}
	return lines
}

// Text shows plain text.
type Text struct {
	base
	text  string
	style Style

	oneLine bool
	// smallest, if above 0, is the size to which it shrinks before it is cut.
	smallest float32
	objects  []fyne.CanvasObject

	lines      []string
	linesWidth float32
}

// Paragraph returns text that wraps.
func Paragraph(text string, style Style) *Text {
	t := &Text{text: text, style: style}
	t.extend(t)
	return t
}

// Label returns a line of text, which is cut short if there is no room.
func Label(text string, style Style) *Text {
	t := Paragraph(text, style)
	t.oneLine = true
	return t
}

// Number returns a line of text that shrinks before it loses any digit.
func Number(text string, style Style) *Text {
	t := Label(text, style)
	t.smallest = 10
	return t
}

// String returns the whole text.
func (t *Text) String() string { return t.text }

// Set changes the text, and hides the widget if there is none.
func (t *Text) Set(text string) {
	SetVisible(t, text != "")
	if text != t.text {
		t.text, t.lines = text, nil
		t.Refresh()
	}
}

// SetStyle changes the style.
func (t *Text) SetStyle(style Style) {
	if style != t.style {
		t.style, t.lines = style, nil
		t.Refresh()
	}
}

func (t *Text) styleAt(width float32) Style {
	style := t.style
	for t.smallest > 0 && style.Size > t.smallest && style.Width(t.text) > width {
		style.Size--
	}
	return style
}

func (t *Text) linesAt(width float32) []string {
	if t.lines == nil || width != t.linesWidth {
		t.linesWidth = width
		if t.oneLine || t.style.Width(t.text) <= width && !strings.Contains(t.text, "\n") {
			t.lines = []string{t.styleAt(width).cut(t.text, width)}
		} else {
			t.lines = t.style.wrap(t.text, width)
		}
	}
	return t.lines
}

// Cut reports whether some of the text cannot be seen.
func (t *Text) Cut() bool {
	lines := t.linesAt(t.Size().Width)
	if t.oneLine && t.text != "" {
		return lines[0] != t.text
	}
	return float32(len(lines))*t.style.lineHeight() > t.Size().Height
}

func (t *Text) parts() []fyne.CanvasObject { return t.objects }

func (t *Text) natural() fyne.Size {
	return fyne.NewSize(ceil(t.style.Width(t.text)), t.style.lineHeight())
}

func (t *Text) heightFor(width float32) float32 {
	if t.oneLine {
		return t.style.lineHeight()
	}
	return float32(len(t.linesAt(width))) * t.style.lineHeight()
}

func (t *Text) arrange(size fyne.Size) {
	if size.Width <= 0 {
		t.objects = nil
		return
	}
	lines, height := t.linesAt(size.Width), t.style.lineHeight()
	for len(t.objects) < len(lines) {
		t.objects = append(t.objects, &canvas.Text{})
	}
	t.objects = t.objects[:len(lines)]
	style := t.styleAt(size.Width)
	for i, line := range lines {
		style.set(t.objects[i].(*canvas.Text), line, 0, float32(i)*height, size.Width, height)
	}
}
