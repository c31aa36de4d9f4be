package ui

// Glyph is a line icon on a 24 by 24 grid, as an SVG path.
type Glyph string

const ring = "M3 12C3 7 7 3 12 3C17 3 21 7 21 12C21 17 17 21 12 21C7 21 3 17 3 12Z"

// The icons.
const (
	HomeGlyph     Glyph = "M3 11.5L12 4L21 11.5M5.5 10V20H10V14.5H14V20H18.5V10"
	TableGlyph    Glyph = "M3.5 5H20.5V19H3.5ZM3.5 10H20.5M3.5 14.5H20.5M10 5V19"
	CurveGlyph    Glyph = "M3 19C7.5 19 7 5 11 5C15 5 14.5 19 21 19"
	StairsGlyph   Glyph = "M3 20H8V15H13V10H18V5H21"
	ShieldGlyph   Glyph = "M12 3L19.5 6V12C19.5 16.5 16.5 19.5 12 21C7.5 19.5 4.5 16.5 4.5 12V6ZM9 12L11.2 14.2L15.2 9.8"
	SwapGlyph     Glyph = "M4 8H19.5M16 4.5L19.5 8L16 11.5M20 16H4.5M8 12.5L4.5 16L8 19.5"
	CrateGlyph    Glyph = "M12 3L20 7.5V16.5L12 21L4 16.5V7.5ZM4 7.5L12 12L20 7.5M12 12V21"
	TrendGlyph    Glyph = "M3 18L9 11.5L13 15L21 6.5M15.5 6.5H21V12"
	ClockGlyph    Glyph = ring + "M12 7V12L15.5 14"
	FlaskGlyph    Glyph = "M8.5 3.5H15.5M10 3.5V9.5L4.5 20H19.5L14 9.5V3.5M7.2 15H16.8"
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
