package main

import (
	"image/color"
	"math"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font/opentype"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// Charts are drawn straight on the canvases of gonum's plot. Its top package would
// supply the axes, but it loads a dozen fonts whenever the command starts, which
// takes longer than a small solve.

const (
	fontSize vg.Length = 10
	// mostDots is the number of points up to which each gets a dot.
	mostDots = 80

	alignLeft, alignCentre, alignRight vg.Length = 0, 0.5, 1
)

type point struct{ x, y float64 }

type curve struct {
	name   string
	colour color.Color
	dashed bool
	points []point
}

type axis struct {
	label               string
	from, to, leastStep float64
	format              func(float64) string
}

func (a *axis) include(v float64) { a.from, a.to = min(a.from, v), max(a.to, v) }

// step is the least round distance that leaves room for the labels on this length.
func (a *axis) step(length, room vg.Length) float64 {
	step := a.leastStep
	for k := 0; (a.to-a.from)/step > float64(length/room); k++ {
		step *= [...]float64{2, 2.5, 2}[k%3]
	}
	return step
}

// ticks passes each multiple of the step to f, with its label.
func (a *axis) ticks(step float64, f func(v float64, label string)) {
	for k := math.Ceil(a.from/step - 1e-9); k <= a.to/step+1e-9; k++ {
		f(k*step, a.format(k*step+0))
	}
}

func (a *axis) share(v float64) vg.Length { return vg.Length((v - a.from) / (a.to - a.from)) }

type chart struct {
	area   vg.Rectangle
	x, y   axis
	curves []curve
}

func (c *chart) add(line curve) {
	for _, p := range line.points {
		c.y.include(p.y)
	}
	c.curves = append(c.curves, line)
}

func (c *chart) at(x, y float64) vg.Point {
	size := c.area.Size()
	return c.area.Min.Add(vg.Point{X: size.X * c.x.share(x), Y: size.Y * c.y.share(y)})
}

func (c *chart) draw(p pen) {
	c.drawAxes(p)
	key := vg.Point{X: c.area.Min.X, Y: c.area.Max.Y + 12}
	for _, line := range c.curves {
		points := make([]vg.Point, len(line.points))
		for k, v := range line.points {
			points[k] = c.at(v.x, v.y)
		}
		if p.line(line.colour, line.dashed, points...); !line.dashed && len(points) <= mostDots {
			for _, v := range points {
				p.dot(v)
			}
		}
		if line.name != "" {
			p.line(line.colour, line.dashed, key, key.Add(vg.Point{X: 18}))
			p.text(line.name, key.Add(vg.Point{X: 22}), alignLeft)
			key.X += p.face.Width(line.name) + 40
		}
	}
}

func (c *chart) drawAxes(p pen) {
	grid, size := color.Gray{Y: 228}, c.area.Size()
	step := c.y.step(size.Y, 2*fontSize)
	c.y.from, c.y.to = math.Floor(c.y.from/step)*step, math.Ceil(c.y.to/step)*step
	p.SetLineWidth(0.6)
	c.y.ticks(step, func(y float64, label string) {
		p.line(grid, false, c.at(c.x.from, y), c.at(c.x.to, y))
		p.text(label, c.at(c.x.from, y).Sub(vg.Point{X: 5}), alignRight)
	})
	c.x.ticks(c.x.step(size.X, 4*fontSize), func(x float64, label string) {
		p.line(grid, false, c.at(x, c.y.from), c.at(x, c.y.to))
		p.text(label, c.at(x, c.y.from).Sub(vg.Point{Y: fontSize}), alignCentre)
	})
	p.SetColor(grey)
	p.Stroke(c.area.Path())
	p.text(c.x.label, c.area.Min.Add(vg.Point{X: size.X / 2, Y: -2.5 * fontSize}), alignCentre)
	p.Push()
	p.Translate(vg.Point{X: 1.2 * fontSize, Y: c.area.Min.Y + size.Y/2})
	p.Rotate(math.Pi / 2)
	p.text(c.y.label, vg.Point{}, alignCentre)
	p.Pop()
	p.SetLineWidth(1.3)
}

// pen is a canvas with a font.
type pen struct {
	vg.Canvas
	face font.Face
}

func newPen(canvas vg.Canvas) (pen, error) {
	outlines, err := opentype.Parse(liberationsansregular.TTF)
	return pen{canvas, font.Face{Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: fontSize}, Face: outlines}}, err
}

// text centres the words vertically on the anchor.
func (p pen) text(words string, anchor vg.Point, align vg.Length) {
	if words != "" {
		p.SetColor(color.Black)
		p.FillString(p.face, anchor.Sub(vg.Point{X: align * p.face.Width(words), Y: fontSize / 3}), words)
	}
}

func (p pen) line(colour color.Color, dashed bool, points ...vg.Point) {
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

func (p pen) dot(centre vg.Point) {
	const radius = 1.8
	var path vg.Path
	path.Move(centre.Add(vg.Point{X: radius}))
	path.Arc(centre, radius, 0, 2*math.Pi)
	path.Close()
	p.Fill(path)
}
