package ui

import (
	"cmp"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
)

type direction int

const (
	down direction = iota
	across
	wrapped
	layered
)

// Box lays out its visible children, inside an optional background. Its
// setters return the box, to be chained while it is built.
type Box struct {
	base
	direction     direction
	children      []fyne.CanvasObject
	background    canvas.Rectangle
	gap, radius   float32
	inset         struct{ top, right, bottom, left float32 }
	fixed         fyne.Size
	fill, outline Colour
	grows         bool
	stretches     bool
	// builtFor is the key of the last Build.
	builtFor string
}

func newBox(d direction, gap float32, children []fyne.CanvasObject) *Box {
	b := &Box{direction: d, gap: gap, children: children}
	b.extend(b)
	return b
}

// Column stacks its children at its full width.
func Column(gap float32, children ...fyne.CanvasObject) *Box { return newBox(down, gap, children) }

// Row sets its children side by side, centred on its height. If they do not
// fit, the widest give way.
func Row(gap float32, children ...fyne.CanvasObject) *Box { return newBox(across, gap, children) }

// Flow sets its children side by side, in as many rows as it takes.
func Flow(gap float32, children ...fyne.CanvasObject) *Box { return newBox(wrapped, gap, children) }

// Layers gives each of its children its whole area.
func Layers(children ...fyne.CanvasObject) *Box { return newBox(layered, 0, children) }

// Grow makes its children share the space left over in a row or column.
func Grow(children ...fyne.CanvasObject) *Box {
	b := Layers(children...)
	b.grows = true
	return b
}

// Rule returns a hairline, for a column or a stretched row.
func Rule() *Box { return Layers().Fill(Line).Sized(1, 1) }

// Card returns a raised, outlined column.
func Card(gap float32, children ...fyne.CanvasObject) *Box {
	b := Column(gap, children...).Fill(Surface).Round()
	b.outline = Line
	return b
}

// Pad sets the space inside the edges.
func (b *Box) Pad(vertical, horizontal float32) *Box {
	return b.Inset(vertical, horizontal, vertical, horizontal)
}

// Inset sets the space inside each edge.
func (b *Box) Inset(top, right, bottom, left float32) *Box {
	b.inset.top, b.inset.right, b.inset.bottom, b.inset.left = top, right, bottom, left
	return b
}

// Fill sets the background.
func (b *Box) Fill(c Colour) *Box {
	b.fill = c
	b.paint()
	return b
}

// Round rounds the corners.
func (b *Box) Round() *Box {
	b.radius = cornerRadius + 2
	return b
}

// Sized fixes the width and the height, where they are not 0.
func (b *Box) Sized(width, height float32) *Box {
	b.fixed = fyne.NewSize(width, height)
	return b
}

// Stretch gives a row's children its whole height.
func (b *Box) Stretch() *Box {
	b.stretches = true
	return b
}

// Add appends children.
func (b *Box) Add(children ...fyne.CanvasObject) *Box {
	b.children = append(b.children, children...)
	return b
}

// Set replaces the children. A box without any is hidden.
func (b *Box) Set(children ...fyne.CanvasObject) {
	SetVisible(b, len(children) > 0)
	b.builtFor = ""
	if slices.Equal(children, b.children) {
		return
	}
	for _, child := range children {
		if !slices.Contains(b.children, child) && !child.Size().IsZero() {
			refreshAll(child) // it may have missed a change of theme
		}
	}
	b.children = children
	canvas.Refresh(b)
}

// Build replaces the children by those that fill adds, unless they were built
// for the same key, so that buttons keep the focus. An empty key hides the box.
func (b *Box) Build(key string, fill func(*Box)) {
	if key != b.builtFor {
		b.builtFor, b.children = key, nil
		fill(b)
		canvas.Refresh(b)
	}
	SetVisible(b, key != "" && len(b.children) > 0)
}

func (b *Box) parts() []fyne.CanvasObject {
	return append([]fyne.CanvasObject{&b.background}, b.children...)
}

func (b *Box) paint() { paintRectangle(&b.background, b.fill, b.outline, b.radius) }

func (b *Box) visible() []fyne.CanvasObject {
	return slices.DeleteFunc(slices.Clone(b.children), func(o fyne.CanvasObject) bool { return !o.Visible() })
}

func (b *Box) gaps(children int) float32 { return b.gap * float32(max(children-1, 0)) }

func (b *Box) natural() fyne.Size {
	var sum, size fyne.Size
	children := b.visible()
	for _, child := range children {
		least := child.MinSize()
		sum, size = sum.Add(least), size.Max(least)
	}
	switch b.direction {
	case down:
		size.Height = sum.Height + b.gaps(len(children))
	case across, wrapped:
		size.Width = sum.Width + b.gaps(len(children))
	}
	size = size.AddWidthHeight(b.inset.left+b.inset.right, b.inset.top+b.inset.bottom)
	return fyne.NewSize(cmp.Or(b.fixed.Width, size.Width), cmp.Or(b.fixed.Height, size.Height))
}

func (b *Box) heightFor(width float32) float32 {
	if b.fixed.Height > 0 {
		return b.fixed.Height
	}
	width -= b.inset.left + b.inset.right
	children := b.visible()
	var height float32
	switch b.direction {
	case down:
		height = b.gaps(len(children))
		for _, child := range children {
			height += heightFor(child, width)
		}
	case across:
		for i, w := range b.widths(children, width) {
			height = max(height, heightFor(children[i], w))
		}
	case wrapped:
		height = b.flow(children, width, func(fyne.CanvasObject, fyne.Position, fyne.Size) {})
	case layered:
		for _, child := range children {
			height = max(height, heightFor(child, width))
		}
	}
	return height + b.inset.top + b.inset.bottom
}

func (b *Box) arrange(size fyne.Size) {
	b.background.Resize(size)
	x, y := b.inset.left, b.inset.top
	width, height := size.Width-x-b.inset.right, size.Height-y-b.inset.bottom
	children := b.visible()
	switch b.direction {
	case down:
		heights := b.share(children, height, func(o fyne.CanvasObject) float32 { return heightFor(o, width) })
		for i, child := range children {
			place(child, x, y, width, heights[i])
			y += heights[i] + b.gap
		}
	case across:
		for i, w := range b.widths(children, width) {
			h := height
			if !b.stretches {
				h = min(heightFor(children[i], w), height)
			}
			place(children[i], x, y+(height-h)/2, w, h)
			x += w + b.gap
		}
	case wrapped:
		b.flow(children, width, func(o fyne.CanvasObject, at fyne.Position, s fyne.Size) {
			place(o, x+at.X, y+at.Y, s.Width, s.Height)
		})
	case layered:
		for _, child := range children {
			place(child, x, y, width, height)
		}
	}
}

func grows(o fyne.CanvasObject) bool {
	b, ok := o.(*Box)
	return ok && b.grows
}

// share gives each child what it wants, and the rest to those that grow.
func (b *Box) share(children []fyne.CanvasObject, room float32, wants func(fyne.CanvasObject) float32) []float32 {
	lengths := make([]float32, len(children))
	room -= b.gaps(len(children))
	var growing float32
	for i, child := range children {
		if grows(child) {
			growing++
		} else {
			lengths[i] = wants(child)
			room -= lengths[i]
		}
	}
	for i, child := range children {
		if grows(child) {
			lengths[i] = float32(int(max(room, 0) / growing))
		}
	}
	return lengths
}

func (b *Box) widths(children []fyne.CanvasObject, room float32) []float32 {
	widths := b.share(children, room, func(o fyne.CanvasObject) float32 { return ceil(o.MinSize().Width) })
	room -= b.gaps(len(children))
	ascending := slices.Sorted(slices.Values(widths))
	for i, w := range ascending {
		if limit := float32(int(max(room, 0) / float32(len(ascending)-i))); w > limit {
			for j := range widths {
				widths[j] = min(widths[j], limit)
			}
			break
		}
		room -= w
	}
	return widths
}

func (b *Box) flow(children []fyne.CanvasObject, width float32, put func(fyne.CanvasObject, fyne.Position, fyne.Size)) float32 {
	var at fyne.Position
	var bottom float32
	for _, child := range children {
		w := min(ceil(child.MinSize().Width), width)
		if at.X > 0 && at.X+w > width {
			at = fyne.NewPos(0, bottom+b.gap)
		}
		h := heightFor(child, w)
		put(child, at, fyne.NewSize(w, h))
		at.X, bottom = at.X+w+b.gap, max(bottom, at.Y+h)
	}
	return bottom
}

// Tiles sets objects in rows of equal columns.
func Tiles(columns int, gap float32, objects ...fyne.CanvasObject) *Box {
	rows := Column(gap)
	for chunk := range slices.Chunk(objects, columns) {
		cells := make([]fyne.CanvasObject, columns)
		for i := range cells {
			cells[i] = Grow(chunk[min(i, len(chunk)):min(i+1, len(chunk))]...)
		}
		rows.Add(Row(gap, cells...).Stretch())
	}
	return rows
}
