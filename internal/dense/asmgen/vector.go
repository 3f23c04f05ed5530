package main

import (
	"math"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	unroll         = 4
	combineVectors = 8
)

// vectorKernels work along slices; the first slice gives the length.
var vectorKernels = []kernel{
	{"dot", "x, y []float64", "float64", (*emitter).dot},
	{"maxAbs", "x []float64", "(largest, total float64)", (*emitter).maxAbs},
	{"scaleTo", "dst []float64, alpha float64, x []float64", "", (*emitter).scaleTo},
	{"addScaledTo", "dst, y []float64, alpha float64, x []float64", "", (*emitter).addScaledTo},
	{"mulAdd", "dst []float64, alpha float64, x, y []float64", "", (*emitter).mulAdd},
	{"mulTo", "dst, x, y []float64", "", (*emitter).mulTo},
	{"swap", "x, y []float64", "", (*emitter).swap},
	{"rotate", "x, y []float64, c, s float64", "", (*emitter).rotate},
	{"combine", "dst, coef []float64, rows []int32, b *float64, stride int", "", (*emitter).combine},
	{"poleSums", "d, z []float64, origin, offset float64", "(sum, slope float64)", (*emitter).poleSums},
	{"poleQuotients", "dst, d, z []float64, origin, offset float64", "", (*emitter).poleQuotients},
	{"poleRatios", "dst, d []float64, origin, offset, pole float64", "", (*emitter).poleRatios},
}

// The registers that slices fills, in order.
var first, second, third = reg.RSI, reg.RDI, reg.RDX

// slices prepares a sweep over the named parameters.
func (g *emitter) slices(names ...string) {
	for i, name := range names {
		g.Load(g.Param(name).Base(), []reg.Register{first, second, third}[i])
	}
	g.Load(g.Param(names[0]).Len(), remaining)
	g.XORQ(position, position)
}

// reduce folds count registers, from number i on, into one result.
func (g *emitter) reduce(fold func(...operand.Op), i, count, result int) {
	for ; count > 1; count /= 2 {
		for u := range count / 2 {
			fold(g.v(i+u+count/2), g.v(i+u), g.v(i+u))
		}
	}
	half, spare := vectorRegister(i, reg.S256), vectorRegister(0, reg.S256)
	if g.wide() {
		g.VEXTRACTF64X4(operand.U8(1), g.v(i), spare)
		fold(spare, half, half)
	}
	g.VEXTRACTF128(operand.U8(1), half, xmm(0))
	fold(xmm(0), xmm(i), xmm(i))
	g.VUNPCKHPD(xmm(i), xmm(i), xmm(0))
	fold(xmm(0), xmm(i), xmm(i))
	// The legacy move that stores a result is slow while upper halves are in use.
	g.VMOVQ(xmm(i), scratch)
	slot, err := g.ReturnIndex(result).Resolve()
	if err != nil {
		panic(err)
	}
	g.MOVQ(scratch, slot.Addr)
}

func (g *emitter) dot() {
	g.slices("x", "y")
	g.clear(firstSum, unroll)
	g.sweep(unroll, func(u int, of element, m mask) {
		g.load(of(first), g.v(0), m)
		g.VFMADD231PD(g.source(of(second), g.v(1), m), g.v(0), g.v(firstSum+u))
	})
	g.reduce(g.VADDPD, firstSum, unroll, 0)
}

// maxAbs also returns the total, because a maximum loses NaN.
func (g *emitter) maxAbs() {
	g.slices("x")
	g.clear(firstSum, 2*unroll)
	g.MOVQ(operand.U64(math.MaxInt64), scratch)
	g.VMOVQ(scratch, xmm(1))
	g.VBROADCASTSD(xmm(1), g.v(1))
	g.sweep(unroll, func(u int, of element, m mask) {
		g.VANDPD(g.source(of(first), g.v(0), m), g.v(1), g.v(0))
		g.VMAXPD(g.v(0), g.v(firstSum+u), g.v(firstSum+u))
		g.VADDPD(g.v(0), g.v(firstSum+unroll+u), g.v(firstSum+unroll+u))
	})
	g.reduce(g.VMAXPD, firstSum, unroll, 0)
	g.reduce(g.VADDPD, firstSum+unroll, unroll, 1)
}

func (g *emitter) scaleTo() {
	g.slices("dst", "x")
	alpha := g.broadcast("alpha", 2)
	g.sweep(unroll, func(_ int, of element, m mask) {
		g.VMULPD(g.source(of(second), g.v(0), m), alpha, g.v(0))
		g.store(g.v(0), of(first), m)
	})
}

func (g *emitter) addScaledTo() {
	g.slices("dst", "y", "x")
	alpha := g.broadcast("alpha", 2)
	g.sweep(unroll, func(_ int, of element, m mask) {
		g.load(of(second), g.v(0), m)
		g.VFMADD231PD(g.source(of(third), g.v(1), m), alpha, g.v(0))
		g.store(g.v(0), of(first), m)
	})
}

func (g *emitter) mulAdd() {
	g.slices("dst", "x", "y")
	alpha := g.broadcast("alpha", firstSum)
	g.sweep(unroll, func(_ int, of element, m mask) {
		g.load(of(first), g.v(0), m)
		g.VMULPD(g.source(of(second), g.v(1), m), alpha, g.v(1))
		g.VFMADD231PD(g.source(of(third), g.v(2), m), g.v(1), g.v(0))
		g.store(g.v(0), of(first), m)
	})
}

func (g *emitter) mulTo() {
	g.slices("dst", "x", "y")
	g.sweep(unroll, func(_ int, of element, m mask) {
		g.load(of(second), g.v(0), m)
		g.VMULPD(g.source(of(third), g.v(1), m), g.v(0), g.v(0))
		g.store(g.v(0), of(first), m)
	})
}

func (g *emitter) swap() {
	g.slices("x", "y")
	g.sweep(1, func(_ int, of element, m mask) {
		g.load(of(first), g.v(0), m)
		g.load(of(second), g.v(1), m)
		g.store(g.v(1), of(first), m)
		g.store(g.v(0), of(second), m)
	})
}

func (g *emitter) rotate() {
	g.slices("x", "y")
	c, s := g.broadcast("c", firstSum), g.broadcast("s", firstSum+1)
	g.sweep(1, func(_ int, of element, m mask) {
		x, y, turned := g.v(0), g.v(1), g.v(2)
		g.load(of(first), x, m)
		g.load(of(second), y, m)
		g.VMULPD(c, x, turned)
		g.VFMADD231PD(s, y, turned)
		g.VMULPD(c, y, y)
		g.VFNMADD231PD(s, x, y)
		g.store(turned, of(first), m)
		g.store(y, of(second), m)
	})
}

var (
	combineBase   = reg.R8
	combineStride = reg.R9
	combineTerms  = reg.R10
)

// combine builds dst in pieces that fit in registers. It needs a term.
func (g *emitter) combine() {
	g.slices("dst", "coef", "rows")
	g.Load(g.Param("b"), combineBase)
	g.loadStride("stride", combineStride)
	g.Load(g.Param("coef").Len(), combineTerms)

	last, done := g.newLabel("last"), g.newLabel("done")
	top := g.here("piece")
	g.leaveAfter(remaining, combineVectors*g.lanes, last)
	g.combinePiece(combineVectors, all)
	g.ADDQ(imm(combineVectors*g.vectorBytes()), first)
	g.ADDQ(imm(combineVectors*g.vectorBytes()), combineBase)
	g.SUBQ(imm(combineVectors*g.lanes), remaining)
	g.JMP(top)
	g.place(last)
	for vectors := combineVectors; vectors > 0; vectors-- {
		narrower := g.newLabel("narrower")
		g.leaveAfter(remaining, (vectors-1)*g.lanes, narrower)
		g.SUBQ(imm((vectors-1)*g.lanes), remaining)
		g.setTail(remaining)
		g.combinePiece(vectors, mask{tail: true})
		g.JMP(done)
		g.place(narrower)
	}
	g.place(done)
}

func (g *emitter) combinePiece(vectors int, last mask) {
	masks := make([]mask, vectors)
	masks[vectors-1] = last
	row := reg.RBX
	g.clear(firstSum, vectors)
	g.XORQ(position, position)
	top := g.here("term")
	g.MOVLQSX(indexed(third, position, 4), row)
	g.IMULQ(combineStride, row)
	g.ADDQ(combineBase, row)
	g.VBROADCASTSD(indexed(second, position, word), g.v(0))
	for v, m := range masks {
		g.VFMADD231PD(g.source(at(row).Offset(v*g.vectorBytes()), g.v(1), m), g.v(0), g.v(firstSum+v))
	}
	g.INCQ(position)
	g.CMPQ(position, combineTerms)
	g.JL(top)
	for v, m := range masks {
		g.store(g.v(firstSum+v), at(first).Offset(v*g.vectorBytes()), m)
	}
}

// sweepPoles sweeps with the poles in register 2 and their distances from the
// point origin + offset in register 0.
func (g *emitter) sweepPoles(poles reg.Register, body func(of element, m mask)) {
	origin, offset := g.broadcast("origin", firstSum+2), g.broadcast("offset", firstSum+3)
	g.sweep(1, func(_ int, of element, m mask) {
		g.load(of(poles), g.v(2), m)
		g.VSUBPD(origin, g.v(2), g.v(0))
		g.VSUBPD(offset, g.v(0), g.v(0))
		body(of, m)
	})
}

func (g *emitter) poleSums() {
	g.slices("d", "z")
	g.clear(firstSum, 2)
	g.sweepPoles(first, func(of element, m mask) {
		g.load(of(second), g.v(1), m)
		g.VDIVPD(g.v(0), g.v(1), g.v(0))
		g.keep(g.v(0), m)
		g.VFMADD231PD(g.v(0), g.v(1), g.v(firstSum))
		g.VFMADD231PD(g.v(0), g.v(0), g.v(firstSum+1))
	})
	g.reduce(g.VADDPD, firstSum, 1, 0)
	g.reduce(g.VADDPD, firstSum+1, 1, 1)
}

func (g *emitter) poleQuotients() {
	g.slices("dst", "d", "z")
	g.sweepPoles(second, func(of element, m mask) {
		g.load(of(third), g.v(1), m)
		g.VDIVPD(g.v(0), g.v(1), g.v(0))
		g.store(g.v(0), of(first), m)
	})
}

func (g *emitter) poleRatios() {
	g.slices("dst", "d")
	pole := g.broadcast("pole", firstSum)
	g.sweepPoles(second, func(of element, m mask) {
		g.VSUBPD(pole, g.v(2), g.v(2))
		g.VDIVPD(g.v(2), g.v(0), g.v(0))
		g.VMULPD(g.source(of(first), g.v(1), m), g.v(0), g.v(0))
		g.store(g.v(0), of(first), m)
	})
}
