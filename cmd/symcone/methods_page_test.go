package main

import (
	"bytes"
	"context"
	goflag "flag"
	"fmt"
	"image/color"
	"math"
	"os"
	"path/filepath"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/lcp"

	"github.com/symcone/symcone/internal/draw"
)

var methodsFigure = goflag.String("methods-figure", "", "write the figure of docs/methods.md to this .svg or .png file")

// comparedMethods are the rows of the table and the panels of the figure.
var comparedMethods = []struct {
	name            string
	practical, safe ipm.Method
}{
	{"FullNT", ipm.FullNT{}, ipm.FullNT{Safe: true}},
	{"FullNT, Feasible", ipm.FullNT{Feasible: true}, ipm.FullNT{Feasible: true, Safe: true}},
	{"ShortStep", ipm.ShortStep{}, ipm.ShortStep{Safe: true}},
	{"ShortStep, Frobenius", ipm.ShortStep{Frobenius: true}, ipm.ShortStep{Frobenius: true, Safe: true}},
	{"MTY", ipm.MTY{}, ipm.MTY{Safe: true}},
	{"LongStep in HSD", ipm.HSD{Method: ipm.LongStep{}}, ipm.HSD{Method: ipm.LongStep{Safe: true}}},
	{"LongStep, Narrow, in HSD", ipm.HSD{Method: ipm.LongStep{Narrow: true}}, ipm.HSD{Method: ipm.LongStep{Narrow: true, Safe: true}}},
	{"Potential", ipm.Potential{}, ipm.Potential{Safe: true}},
	{"DualScaling", ipm.DualScaling{}, ipm.DualScaling{Safe: true}},
}

// maxCutRelaxation is that of the complete graph on 0, …, 19 with the weights sin(ij + i + j).
func maxCutRelaxation() lcp.Program {
	const order = 20
	cone, cost := cones.Symmetric(order), mat.NewSymDense(order, nil)
	diagonal, ones := mat.NewDense(order, cone.Dim(), nil), make([]float64, order)
	for i := range order {
		at, _ := cones.SymmetricIndex(order, i, i)
		diagonal.Set(i, at, 1)
		ones[i] = 1
		for j := range i {
			cost.SetSym(i, j, math.Sin(float64(i*j+i+j)))
		}
	}
	return lcp.Program{Cone: cone, C: cones.PackSymmetric(cost), A: diagonal, B: ones}
}

// descent solves p, and returns the logarithms of k and μ/μ₀ since the last start.
func descent(t *testing.T, p lcp.Problem, m ipm.Method) (result *ipm.Result, points []point) {
	firstMu := 0.0
	result, err := ipm.Solve(context.Background(), p, &ipm.Settings{Method: m, Threads: 1, Observer: func(it ipm.Iteration) {
		if it.Phase == "start" {
			points, firstMu = nil, it.Mu
		} else if !it.Inner && firstMu > 0 {
			points = append(points, point{math.Log10(float64(it.Number)), math.Log10(it.Mu / firstMu)})
		}
	}})
	if err != nil || result.Status != ipm.Solved || result.Bound > 0 && result.Iterations > result.Bound {
		t.Fatalf("%#v: %+v, %v", m, result, err)
	}
	return result, points
}

// promised is the constant rate that falls as far as the points do in bound iterations.
func promised(points []point, bound int) []point {
	line := make([]point, 50)
	for i := range line {
		x := math.Log10(float64(bound)) * float64(i) / float64(len(line)-1)
		line[i] = point{x, points[len(points)-1].y * math.Pow(10, x) / float64(bound)}
	}
	return line
}

// thinned drops the points that the eye cannot tell from their neighbours.
func thinned(points []point) (kept []point) {
	for i, p := range points {
		if i == 0 || i == len(points)-1 || p.x >= kept[len(kept)-1].x+0.005 {
			kept = append(kept, p)
		}
	}
	return kept
}

const panelColumns, panelWidth, panelHeight, keyHeight = 3, 250, 170, 30

// TestMethodsPage prints the table of docs/methods.md and draws its figure.
func TestMethodsPage(t *testing.T) {
	if *methodsFigure == "" {
		t.Skip("set -methods-figure to run it")
	}
	rows := len(comparedMethods) / panelColumns
	size := vg.Point{X: panelColumns * panelWidth, Y: vg.Length(rows*panelHeight + keyHeight)}
	var canvas vg.CanvasWriterTo = vgsvg.New(size.X, size.Y)
	if filepath.Ext(*methodsFigure) == ".png" {
		canvas = vgimg.PngCanvas{Canvas: vgimg.New(size.X, size.Y)}
	}
	p, err := draw.New(canvas, size)
	if err != nil {
		t.Fatal(err)
	}
	problem := maxCutRelaxation()
	for i, m := range comparedMethods {
		practical, fast := descent(t, problem, m.practical)
		safe, slow := descent(t, problem, m.safe)
		fmt.Printf("| %s | %d | %d | %d | %d | %d |\n", m.name,
			practical.Iterations, practical.Factorizations, practical.Bound, safe.Iterations, safe.Bound)
		p.Push()
		p.Translate(vg.Point{X: vg.Length(i % panelColumns * panelWidth), Y: vg.Length((rows - 1 - i/panelColumns) * panelHeight)})
		drawMethodPanel(p, m.name, fast, slow, promised(slow, safe.Bound))
		p.Pop()
	}
	for _, m := range []ipm.Method{ipm.LongStep{}, ipm.Mehrotra{}} {
		result, _ := descent(t, problem, m)
		fmt.Printf("| %T | %d | %d |\n", m, result.Iterations, result.Factorizations)
	}
	for i, key := range methodCurves(nil, nil, nil) {
		at := vg.Point{X: vg.Length(220 + 110*i), Y: size.Y - keyHeight/2}
		p.Line(key.colour, key.dashed, at, at.Add(vg.Point{X: 22}))
		p.Text(key.name, at.Add(vg.Point{X: 28}), draw.AlignLeft)
	}
	var out bytes.Buffer
	if _, err := canvas.WriteTo(&out); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(*methodsFigure, out.Bytes(), 0o644); err != nil {
		t.Fatal(err)
	}
}

func methodCurves(practical, safe, bound []point) []curve {
	return []curve{
		{name: "Safe", colour: draw.Orange, points: thinned(safe)},
		{name: "default", colour: draw.Blue, points: thinned(practical)},
		{name: "rate proved for Safe", colour: color.Black, dashed: true, points: bound},
	}
}

func drawMethodPanel(p draw.Pen, title string, practical, safe, bound []point) {
	c := chart{
		area: vg.Rectangle{Min: vg.Point{X: 54, Y: 38}, Max: vg.Point{X: panelWidth - 20, Y: panelHeight - 22}},
		x:    axis{label: "iteration", to: 4, leastStep: 1, format: func(v float64) string { return plain(math.Pow(10, v)) }},
		y:    axis{label: "reduction of μ", from: -15, leastStep: 3, format: func(v float64) string { return "1e" + plain(v) }},
	}
	for _, line := range methodCurves(practical, safe, bound) {
		line.name = ""
		c.add(line)
	}
	c.draw(p)
	p.Text(title, vg.Point{X: c.area.Min.X, Y: panelHeight - 12}, draw.AlignLeft)
}
