package main

import (
	"bytes"
	"image/color"
	"math"
	"os"
	"slices"
	"strconv"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/symcone/symcone/internal/draw"
)

// The plot has a line for each problem and a dot for each solver, on a logarithmic scale.
const (
	plotWidth, lineHeight                vg.Length = 560, 16
	leftMargin, rightMargin, plotMargins vg.Length = 66, 20, 34
)

var solverColours = map[string]color.Color{"symcone": draw.Orange, "CSDP": draw.Blue, "SDPA": draw.Green, "DSDP": draw.Grey}

func writePlot(name string, solvers []solver, rows []row) error {
	rows = slices.SortedStableFunc(slices.Values(rows), func(a, b row) int { return int(b.results[0].Elapsed - a.results[0].Elapsed) })
	size := vg.Point{X: plotWidth, Y: 2*plotMargins + lineHeight*vg.Length(len(rows))}
	canvas := vgsvg.New(size.X, size.Y)
	pen, err := draw.New(canvas, size)
	if err != nil {
		return err
	}
	from, to := decades(rows)
	x := func(seconds float64) vg.Length {
		return leftMargin + vg.Length((math.Log10(seconds)-from)/(to-from))*(plotWidth-leftMargin-rightMargin)
	}
	for power := from; power <= to; power++ {
		seconds := math.Pow(10, power)
		pen.Line(draw.Grid, false, vg.Point{X: x(seconds), Y: plotMargins}, vg.Point{X: x(seconds), Y: size.Y - plotMargins})
		pen.Text(strconv.FormatFloat(seconds, 'g', 6, 64)+" s", vg.Point{X: x(seconds), Y: plotMargins - draw.FontSize}, draw.AlignCentre)
	}
	for k, r := range rows {
		y := plotMargins + lineHeight*(vg.Length(k)+0.5)
		pen.Line(draw.Grid, false, vg.Point{X: leftMargin, Y: y}, vg.Point{X: plotWidth - rightMargin, Y: y})
		pen.Text(r.name, vg.Point{X: leftMargin - 6, Y: y}, draw.AlignRight)
		for i, result := range slices.Backward(r.results) {
			if result.failure == "" {
				mark(pen, vg.Point{X: x(result.Elapsed.Seconds()), Y: y}, solverColours[solvers[i].name], result.accurate)
			}
		}
	}
	key := vg.Point{X: leftMargin + 4, Y: size.Y - plotMargins/2}
	addKey := func(words string, colour color.Color, accurate bool) {
		mark(pen, key, colour, accurate)
		pen.Text(words, key.Add(vg.Point{X: 8}), draw.AlignLeft)
		key.X += pen.Face.Width(words) + 28
	}
	for _, s := range solvers {
		addKey(s.name, solverColours[s.name], true)
	}
	addKey("hollow: not accurate; no dot: no answer", color.Black, false)
	var out bytes.Buffer
	if _, err := canvas.WriteTo(&out); err != nil {
		return err
	}
	return os.WriteFile(name, out.Bytes(), 0o644)
}

// decades returns the powers of ten around all the times, and around a second.
func decades(rows []row) (from, to float64) {
	from = -1
	for _, r := range rows {
		for _, result := range r.results {
			if power := math.Log10(result.Elapsed.Seconds()); result.failure == "" {
				from, to = min(from, math.Floor(power)), max(to, math.Ceil(power))
			}
		}
	}
	return from, to
}

func mark(pen draw.Pen, at vg.Point, colour color.Color, filled bool) {
	const radius, hole = 3.8, 2.4
	pen.SetColor(colour)
	if pen.Dot(at, radius); !filled {
		pen.SetColor(color.White)
		pen.Dot(at, hole)
	}
}
