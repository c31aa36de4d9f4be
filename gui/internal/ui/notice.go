package ui

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"fyne.io/fyne/v2"
)

// Tone is how urgent a notice is.
type Tone struct {
	glyph     Glyph
	ink, wash Colour
}

// The tones.
var (
	Information = Tone{InfoGlyph, Accent, AccentWash}
	Warning     = Tone{WarningGlyph, Caution, CautionWash}
	Failure     = Tone{WarningGlyph, Danger, DangerWash}
)

// Notice returns a tinted strip with an icon and a message, and links after it.
func Notice(tone Tone, message string, links ...fyne.CanvasObject) *Box {
	return NoticeOf(tone, Row(10, Grow(Paragraph(message, Body))).Add(links...))
}

// NoticeOf returns a tinted strip with an icon beside any content.
func NoticeOf(tone Tone, content fyne.CanvasObject) *Box {
	return Row(8, NewIcon(tone.glyph, tone.ink, 16), Grow(content)).Stretch().Pad(7, 10).Fill(tone.wash).Round()
}

// Placard returns a centred message, for a page with nothing else to show.
func Placard(glyph Glyph, ink Colour, title, message string, below ...fyne.CanvasObject) *Box {
	words := Column(12, NewIcon(glyph, ink, 36), Paragraph(title, Headline.Centred()))
	if message != "" {
		words.Add(Paragraph(message, Style{Size: 14, Colour: Faint}.Centred()))
	}
	for _, o := range below {
		words.Add(Row(0, Grow(), o, Grow()))
	}
	return Column(0, Grow(), Row(0, Grow(), words.Sized(460, 0), Grow()), Grow()).Inset(16, 16, 48, 16)
}

// Labelled returns a control under its label.
func Labelled(label string, control fyne.CanvasObject) *Box {
	return Column(4, Label(label, Caption), control)
}

// Note returns a remark in small print.
func Note(text string) *Box {
	return Row(7, NewIcon(InfoGlyph, Faint, 15), Grow(Paragraph(text, Caption))).Stretch()
}

// Sentence gives an error's text a capital and a full stop. A first word that
// is a name, such as a file's, stays as it is.
func Sentence(text string) string {
	text = strings.TrimSpace(text)
	word, _, _ := strings.Cut(text, " ")
	if first, size := utf8.DecodeRuneInString(text); first < unicode.MaxASCII && !strings.ContainsAny(word, "./\\_") && word != "relkit" {
		text = string(unicode.ToUpper(first)) + text[size:]
	}
	if text != "" && !strings.ContainsAny(text[len(text)-1:], ".?!") {
		text += "."
	}
	return text
}
