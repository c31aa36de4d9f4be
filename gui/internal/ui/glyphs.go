package ui

// Glyph is a line icon on a 24 by 24 grid, as an SVG path.
type Glyph string

const ring = "M3 12C3 7 7 3 12 3C17 3 21 7 21 12C21 17 17 21 12 21C7 21 3 17 3 12Z"

// The icons.
const (
	TableGlyph    Glyph = "M3.5 5H20.5V19H3.5ZM3.5 10H20.5M3.5 14.5H20.5M10 5V19"
	CurveGlyph    Glyph = "M3 19C7.5 19 7 5 11 5C15 5 14.5 19 21 19"
	ExportGlyph   Glyph = "M12 4V15M7.5 11L12 15.5L16.5 11M4.5 16V20H19.5V16"
	FolderGlyph   Glyph = "M3 5.5H9.5L11.5 8H21V19H3Z"
	FileGlyph     Glyph = "M6 3H14L19 8V21H6ZM14 3V8H19"
	PasteGlyph    Glyph = "M8.5 5H5.5V21H18.5V5H15.5M8.5 3H15.5V7H8.5ZM9 12H15M9 16H15"
	CopyGlyph     Glyph = "M8.5 8.5H20V20H8.5ZM15.5 5.5V4H4V15.5H5.5"
	PinGlyph      Glyph = "M8 3.5H16M9.5 3.5V10L6.5 14.5H17.5L14.5 10V3.5M12 14.5V21"
	WarningGlyph  Glyph = "M12 3.5L21.5 20H2.5ZM12 10V14M12 16.8V17.2"
	InfoGlyph     Glyph = ring + "M12 11V16.5M12 7.6V8"
	DownGlyph     Glyph = "M7 10L12 15L17 10"
	RightGlyph    Glyph = "M10 7L15 12L10 17"
	UpGlyph       Glyph = "M12 19V5M6 11L12 5L18 11"
	PlusGlyph     Glyph = "M12 5V19M5 12H19"
	MinusGlyph    Glyph = "M5 12H19"
	ExcludeGlyph  Glyph = ring + "M5.7 5.7L18.3 18.3"
	UndoGlyph     Glyph = "M8.5 5L4 9.5L8.5 14M4 9.5H15C21.5 9.5 21.5 19 15 19H10"
	RedoGlyph     Glyph = "M15.5 5L20 9.5L15.5 14M20 9.5H9C2.5 9.5 2.5 19 9 19H14"
	KeyboardGlyph Glyph = "M2.5 6H21.5V18H2.5ZM7.5 14.5H16.5M6.5 10H7M10 10H10.5M13.5 10H14M17 10H17.5"
)
