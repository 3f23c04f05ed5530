// Package draw puts lines, dots and words straight on the canvases of gonum's plot. Its
// top package would supply axes too, but it loads a dozen fonts whenever a program
// starts, which takes longer than a small solve.
package draw

import (
	"image/color"
	"math"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font/opentype"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// FontSize is that of all text.
const FontSize vg.Length = 10

// The shares of its width that a text lies to the left of its anchor.
const AlignLeft, AlignCentre, AlignRight vg.Length = 0, 0.5, 1

// These colours stay apart for readers who confuse red and green.
var (
	Blue   = color.RGBA{R: 0, G: 114, B: 178, A: 255}
	Orange = color.RGBA{R: 213, G: 94, B: 0, A: 255}
	Green  = color.RGBA{R: 0, G: 158, B: 115, A: 255}
	Grey   = color.Gray{Y: 80}
	Grid   = color.Gray{Y: 228}
)

// Pen is a canvas with a font.
type Pen struct {
	vg.Canvas
	Face font.Face
}

// New returns a pen on a white page of that size.
func New(canvas vg.Canvas, size vg.Point) (Pen, error) {
	canvas.SetColor(color.White)
	canvas.Fill(vg.Rectangle{Max: size}.Path())
	outlines, err := opentype.Parse(liberationsansregular.TTF)
	return Pen{canvas, font.Face{Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: FontSize}, Face: outlines}}, err
}

// Text centres the words vertically on the anchor.
func (p Pen) Text(words string, anchor vg.Point, align vg.Length) {
	if words != "" {
		p.SetColor(color.Black)
		p.FillString(p.Face, anchor.Sub(vg.Point{X: align * p.Face.Width(words), Y: FontSize / 3}), words)
	}
}

// Line joins the points, and leaves the pen in that colour.
func (p Pen) Line(colour color.Color, dashed bool, points ...vg.Point) {
	if p.SetColor(colour); len(points) < 2 {
		return
	}
	if dashed {
		p.SetLineDash([]vg.Length{4, 3}, 0)
		defer p.SetLineDash(nil, 0)
	}
	var path vg.Path
	path.Move(points[0])
	for _, v := range points[1:] {
		path.Line(v)
	}
	p.Stroke(path)
}

// Dot fills a circle.
func (p Pen) Dot(centre vg.Point, radius vg.Length) {
	var path vg.Path
	path.Move(centre.Add(vg.Point{X: radius}))
	path.Arc(centre, radius, 0, 2*math.Pi)
	path.Close()
	p.Fill(path)
}
