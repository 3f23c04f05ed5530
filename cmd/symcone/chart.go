package main

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"

	"github.com/symcone/symcone/internal/draw"
)

// mostDots is the number of points up to which each gets a dot.
const mostDots, dotRadius = 80, 1.8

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

func (c *chart) draw(p draw.Pen) {
	c.drawAxes(p)
	key := vg.Point{X: c.area.Min.X, Y: c.area.Max.Y + 12}
	for _, line := range c.curves {
		points := make([]vg.Point, len(line.points))
		for k, v := range line.points {
			points[k] = c.at(v.x, v.y)
		}
		if p.Line(line.colour, line.dashed, points...); !line.dashed && len(points) <= mostDots {
			for _, v := range points {
				p.Dot(v, dotRadius)
			}
		}
		if line.name != "" {
			p.Line(line.colour, line.dashed, key, key.Add(vg.Point{X: 18}))
			p.Text(line.name, key.Add(vg.Point{X: 22}), draw.AlignLeft)
			key.X += p.Face.Width(line.name) + 40
		}
	}
}

func (c *chart) drawAxes(p draw.Pen) {
	size := c.area.Size()
	step := c.y.step(size.Y, 2*draw.FontSize)
	c.y.from, c.y.to = math.Floor(c.y.from/step)*step, math.Ceil(c.y.to/step)*step
	p.SetLineWidth(0.6)
	c.y.ticks(step, func(y float64, label string) {
		p.Line(draw.Grid, false, c.at(c.x.from, y), c.at(c.x.to, y))
		p.Text(label, c.at(c.x.from, y).Sub(vg.Point{X: 5}), draw.AlignRight)
	})
	c.x.ticks(c.x.step(size.X, 4*draw.FontSize), func(x float64, label string) {
		p.Line(draw.Grid, false, c.at(x, c.y.from), c.at(x, c.y.to))
		p.Text(label, c.at(x, c.y.from).Sub(vg.Point{Y: draw.FontSize}), draw.AlignCentre)
	})
	p.SetColor(draw.Grey)
	p.Stroke(c.area.Path())
	p.Text(c.x.label, c.area.Min.Add(vg.Point{X: size.X / 2, Y: -2.5 * draw.FontSize}), draw.AlignCentre)
	p.Push()
	p.Translate(vg.Point{X: 1.2 * draw.FontSize, Y: c.area.Min.Y + size.Y/2})
	p.Rotate(math.Pi / 2)
	p.Text(c.y.label, vg.Point{}, draw.AlignCentre)
	p.Pop()
	p.SetLineWidth(1.3)
}
