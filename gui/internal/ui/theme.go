package ui

import (
	"cmp"
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"

	"relkit/assets/fonts"
)

// Colour names a colour of the theme. The empty one is transparent.
type Colour = fyne.ThemeColorName

// The colours that pages use.
const (
	Ink            = theme.ColorNameForeground
	Accent         = theme.ColorNamePrimary
	Danger         = theme.ColorNameError
	Caution        = theme.ColorNameWarning
	Surface        = theme.ColorNameBackground
	Line           = theme.ColorNameSeparator
	Muted          = theme.ColorNamePlaceHolder
	Faint   Colour = "faint"
	Ground  Colour = "ground"
	Veil    Colour = "veil"

	AccentWash  Colour = "accentWash"
	CautionWash Colour = "cautionWash"
	DangerWash  Colour = "dangerWash"

	Rail         Colour = "rail"
	RailInk      Colour = "railInk"
	RailFaint    Colour = "railFaint"
	RailSelected Colour = "railSelected"
	railHover    Colour = "railHover"
	accentHover  Colour = "accentHover"
)

// palette holds each colour as light and dark RGBA.
var palette = map[Colour][2]uint32{
	Ink:     {0x1a2433ff, 0xe6ebf2ff},
	Faint:   {0x5d6b7eff, 0x9aa7b8ff},
	Accent:  {0x0b69c1ff, 0x5aaefaff},
	Danger:  {0xc0312bff, 0xff8a80ff},
	Caution: {0x9a5b00ff, 0xf2bb3cff},
	Surface: {0xffffffff, 0x1c232eff},
	Ground:  {0xf3f5f8ff, 0x141a23ff},
	Veil:    {0xf3f5f8b8, 0x141a23b8},
	Line:    {0xdfe4ebff, 0x303a48ff},

	AccentWash:  {0xe7f1fbff, 0x1c3149ff},
	CautionWash: {0xfdf3dcff, 0x362d18ff},
	DangerWash:  {0xfde9e7ff, 0x412425ff},
	accentHover: {0x095aa6ff, 0x80c0fbff},

	Rail:         {0x15243bff, 0x0d1219ff},
	RailInk:      {0xffffffff, 0xffffffff},
	RailFaint:    {0xb0bdd0ff, 0x9aa7b8ff},
	RailSelected: {0x2a4468ff, 0x22324aff},
	railHover:    {0x1e3250ff, 0x172131ff},

	theme.ColorNameButton:              {0xf3f5f8ff, 0x2a3340ff},
	theme.ColorNameDisabled:            {0x9aa5b4ff, 0x667384ff},
	theme.ColorNameFocus:               {0x0b69c133, 0x5aaefa40},
	theme.ColorNameForegroundOnPrimary: {0xffffffff, 0x0d1219ff},
	theme.ColorNameHover:               {0x5d6b7e1c, 0x9aa7b824},
	theme.ColorNameInputBackground:     {0xffffffff, 0x141a23ff},
	theme.ColorNameInputBorder:         {0xc3cbd6ff, 0x435063ff},
	theme.ColorNameMenuBackground:      {0xffffffff, 0x252e3bff},
	theme.ColorNameOverlayBackground:   {0xffffffff, 0x1c232eff},
	theme.ColorNamePlaceHolder:         {0x778496ff, 0x8290a2ff},
	theme.ColorNameScrollBar:           {0x5d6b7e80, 0x9aa7b880},
	theme.ColorNameScrollBarBackground: {0x00000000, 0x00000000},
	theme.ColorNameSelection:           {0x0b69c12b, 0x5aaefa38},
	theme.ColorNameShadow:              {0x15243b38, 0x00000070},
}

// Appearance is the user's choice of colours.
type Appearance string

// The appearances.
const (
	SystemAppearance Appearance = "system"
	LightAppearance  Appearance = "light"
	DarkAppearance   Appearance = "dark"
)

// relkitTheme takes from Fyne's theme whatever it does not set.
type relkitTheme struct {
	fyne.Theme
	appearance    Appearance
	regular, bold fyne.Resource
}

// NewTheme returns the window's theme.
func NewTheme(a Appearance) fyne.Theme {
	return &relkitTheme{theme.DefaultTheme(), a,
		fyne.NewStaticResource("Inter-Regular.otf", fonts.Regular), fyne.NewStaticResource("Inter-SemiBold.otf", fonts.Bold)}
}

func (t *relkitTheme) Color(name Colour, system fyne.ThemeVariant) color.Color {
	index, variant := 0, theme.VariantLight
	if t.appearance == DarkAppearance || t.appearance == SystemAppearance && system == theme.VariantDark {
		index, variant = 1, theme.VariantDark
	}
	if pair, ok := palette[name]; ok {
		c := pair[index]
		found := color.NRGBA{R: uint8(c >> 24), G: uint8(c >> 16), B: uint8(c >> 8), A: uint8(c)}
		if name == Ink {
			// Menus draw shortcuts with the low byte of 0.95 times this alpha as
			// their opacity: a fifth for 0xffff, and two thirds for this.
			r, g, b, _ := found.RGBA()
			return color.RGBA64{R: uint16(r), G: uint16(g), B: uint16(b), A: 0xff70}
		}
		return found
	}
	return t.Theme.Color(name, variant)
}

func (t *relkitTheme) Font(style fyne.TextStyle) fyne.Resource {
	switch {
	case style.Symbol || style.Monospace:
		return t.Theme.Font(style)
	case style.Bold:
		return t.bold
	}
	return t.regular
}

func (t *relkitTheme) Size(name fyne.ThemeSizeName) float32 {
	return cmp.Or(sizes[name], t.Theme.Size(name))
}

const cornerRadius = 6

var sizes = map[fyne.ThemeSizeName]float32{
	theme.SizeNameText: Body.Size, theme.SizeNameInlineIcon: 16, theme.SizeNameInputRadius: cornerRadius, theme.SizeNameScrollBar: 10,
}

func rgba(name Colour) color.Color {
	if name == "" {
		return color.Transparent
	}
	return theme.Color(name)
}

func isDark() bool {
	red, _, _, _ := rgba(Surface).RGBA()
	return red < 0x8000
}

// recoloured changes the fills of one of Fyne's renderers. A
// container.ThemeOverride would empty the font caches at each turn of the page.
type recoloured struct {
	fyne.WidgetRenderer
	change func(color.Color) color.Color
}

func recolour(r fyne.WidgetRenderer, change func(color.Color) color.Color) fyne.WidgetRenderer {
	r = recoloured{r, change}
	r.Refresh()
	return r
}

func (r recoloured) Refresh() {
	r.WidgetRenderer.Refresh()
	for _, o := range r.Objects() {
		switch o := o.(type) {
		case *canvas.Rectangle:
			o.FillColor = r.change(o.FillColor)
		case *canvas.Circle:
			o.FillColor = r.change(o.FillColor)
		}
	}
}
