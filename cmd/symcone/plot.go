package main

import (
	"image/color"
	"io"
	"math"
	"path/filepath"
	"strconv"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/symcone/symcone/internal/draw"
)

const (
	pictureWidth, pictureHeight vg.Length = 520, 380
	leftEdge, rightEdge         vg.Length = 58, pictureWidth - 18
	// errorFloor is where the picture puts an error that rounding cannot tell from 0.
	errorFloor = 1e-17
)

// sample is what the picture shows of an iterate.
type sample struct {
	iteration                    int
	gap, primal, dual, proximity float64
}

// picture draws the convergence of a solve.
type picture struct {
	title     string
	samples   []sample
	isProgram bool
	tolerance float64
}

// canvasFor returns nil if the file's ending names no format.
func canvasFor(name string) func() vg.CanvasWriterTo {
	switch strings.ToLower(filepath.Ext(name)) {
	case ".svg":
		return func() vg.CanvasWriterTo { return vgsvg.New(pictureWidth, pictureHeight) }
	case ".png":
		return func() vg.CanvasWriterTo {
			return vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(pictureWidth, pictureHeight), vgimg.UseDPI(144))}
		}
	}
	return nil
}

func logOf(v float64) float64 { return math.Log10(max(v, errorFloor)) }

func (p *picture) curve(name string, colour color.Color, value func(sample) float64) curve {
	c := curve{name: name, colour: colour}
	for _, s := range p.samples {
		if v := value(s); number(v).isFinite() {
			c.points = append(c.points, point{float64(s.iteration), v})
		}
	}
	return c
}

func (p *picture) charts() (errors, proximity chart) {
	iterations := axis{to: 1, leastStep: 1, format: plain}
	for _, s := range p.samples {
		iterations.include(float64(s.iteration))
	}
	level := logOf(p.tolerance)
	errors = chart{
		area: vg.Rectangle{Min: vg.Point{X: leftEdge, Y: 140}, Max: vg.Point{X: rightEdge, Y: pictureHeight - 48}},
		x:    iterations,
		y:    axis{label: "relative error", from: level - 1, leastStep: 1, format: func(v float64) string { return "1e" + plain(v) }},
	}
	errors.add(p.curve("gap", draw.Blue, func(s sample) float64 { return logOf(s.gap) }))
	errors.add(p.curve("residual", draw.Orange, func(s sample) float64 { return logOf(s.primal) }))
	if p.isProgram {
		errors.curves[1].name = "primal residual"
		errors.add(p.curve("dual residual", draw.Green, func(s sample) float64 { return logOf(s.dual) }))
	}
	errors.add(curve{name: "tolerance", colour: draw.Grey, dashed: true, points: []point{{0, level}, {iterations.to, level}}})

	iterations.label = "iteration"
	proximity = chart{
		area: vg.Rectangle{Min: vg.Point{X: leftEdge, Y: 38}, Max: vg.Point{X: rightEdge, Y: 114}},
		x:    iterations,
		y:    axis{label: "proximity δ", to: 0.01, leastStep: 0.01, format: plain},
	}
	proximity.add(p.curve("", draw.Grey, func(s sample) float64 { return s.proximity }))
	return errors, proximity
}

func plain(v float64) string { return strconv.FormatFloat(v, 'g', 7, 64) }

func (p *picture) write(w io.Writer, canvas vg.CanvasWriterTo) error {
	pen, err := draw.New(canvas, vg.Point{X: pictureWidth, Y: pictureHeight})
	if err != nil {
		return err
	}
	pen.Text(p.title, vg.Point{X: leftEdge, Y: pictureHeight - 16}, draw.AlignLeft)
	errors, proximity := p.charts()
	errors.draw(pen)
	proximity.draw(pen)
	_, err = canvas.WriteTo(w)
	return err
}
