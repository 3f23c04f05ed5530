package main

import (
	"math"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const bandParams = "a *float64, stride, cols int, alpha float64, x, y *float64"

// bandKernels pass once over a band: as many rows as there are lanes.
var bandKernels = []kernel{
	{"bandDots", bandParams, "", func(g *emitter) { g.band(true, false) }},
	{"bandSums", bandParams, "", func(g *emitter) { g.band(false, true) }},
	{"bandSymmetric", bandParams, "", func(g *emitter) { g.band(true, true) }},
	{"bandSolve", "a *float64, aRow, aStep int, x *float64, xStep, rows int", "", (*emitter).substitute},
	{"bandTranspose", "dst *float64, dstStride int, src *float64, srcStride, rows, cols int, add bool", "", (*emitter).transpose},
	{"bandPack", "dst *float64, group int, src *float64, stride, rows, cols int", "", (*emitter).pack},
}

var bandRows = rowSet{reg.RSI, reg.RDI, reg.R8, reg.R9}

// band adds alpha a x to y (dots), alpha aᵀx to y (sums), or both, in which
// case the band starts on the diagonal of a symmetric matrix.
func (g *emitter) band(dots, sums bool) {
	x, y := g.Load(g.Param("x"), reg.RBX), g.Load(g.Param("y"), reg.RDX)
	g.Load(g.Param("a"), bandRows.first)
	g.loadStride("stride", bandRows.stride)
	g.start(bandRows)
	g.Load(g.Param("cols"), remaining)
	g.XORQ(position, position)
	if dots {
		g.clear(firstSum, g.lanes)
	}
	if sums {
		alpha := g.broadcast("alpha", 0)
		for r := range g.lanes {
			g.VBROADCASTSD(at(x).Offset(r*word), g.coefficient(r))
			g.VMULPD(alpha, g.coefficient(r), g.coefficient(r))
		}
	}
	if dots && sums {
		g.diagonalBlock(x, y)
	}
	g.sweep(1, func(_ int, of element, m mask) {
		if dots {
			g.load(of(x), g.v(0), m)
		}
		if sums {
			g.load(of(y), g.v(1), m)
		}
		for r := range g.lanes {
			g.load(bandRows.row(r), g.v(2), m)
			if dots {
				g.VFMADD231PD(g.v(2), g.v(0), g.v(firstSum+r))
			}
			if sums {
				g.VFMADD231PD(g.v(2), g.coefficient(r), g.v(1))
			}
		}
		if sums {
			g.store(g.v(1), of(y), m)
		}
		g.advance(bandRows, g.lanes, imm(g.vectorBytes()))
	})
	if dots {
		g.addAcross()
		g.VMOVUPD(at(y), g.v(1))
		g.VFMADD231PD(g.v(firstSum), g.broadcast("alpha", 0), g.v(1))
		g.VMOVUPD(g.v(1), at(y))
	}
}

func (g *emitter) coefficient(r int) reg.Register { return g.v(firstSum + g.lanes + r) }

// diagonalBlock counts the diagonal once and reads nothing below it.
func (g *emitter) diagonalBlock(x, y reg.Register) {
	g.VMOVUPD(at(x), g.v(0))
	g.VMOVUPD(at(y), g.v(1))
	for r := range g.lanes {
		g.load(bandRows.row(r), g.v(2), mask{first: r})
		g.VMULPD(g.v(2), g.v(0), g.v(firstSum+r))
		if r+1 < g.lanes {
			g.keep(g.v(2), mask{first: r + 1})
			g.VFMADD231PD(g.v(2), g.coefficient(r), g.v(1))
		}
	}
	g.VMOVUPD(g.v(1), at(y))
	g.advance(bandRows, g.lanes, imm(g.vectorBytes()))
	g.ADDQ(imm(g.lanes), position)
	g.SUBQ(imm(g.lanes), remaining)
}

// substitute solves a lower triangle of at most one band, keeping x in registers.
func (g *emitter) substitute() {
	row, entry, rowStep, step, x, xStep, rows := reg.RSI, reg.RDI, reg.R8, reg.R9, reg.RBX, reg.RDX, reg.RCX
	g.Load(g.Param("a"), row)
	g.loadStride("aRow", rowStep)
	g.loadStride("aStep", step)
	g.Load(g.Param("x"), x)
	g.loadStride("xStep", xStep)
	g.Load(g.Param("rows"), rows)
	one, reciprocal, done := xmm(0), xmm(1), g.newLabel("solved")
	g.MOVQ(operand.U64(math.Float64bits(1)), scratch)
	g.VMOVQ(scratch, one)
	for r := range g.lanes {
		unknown := xmm(firstSum + r)
		g.leaveAfter(rows, r, done)
		g.VMOVSD(at(x), unknown)
		g.MOVQ(row, entry)
		for k := range r {
			g.VFNMADD231SD(at(entry), xmm(firstSum+k), unknown)
			g.ADDQ(step, entry)
		}
		g.VDIVSD(at(entry), one, reciprocal)
		g.VMULSD(reciprocal, unknown, unknown)
		g.VMOVSD(unknown, at(x))
		g.ADDQ(rowStep, row)
		g.ADDQ(xStep, x)
	}
	g.place(done)
}

// interleave is one exchange of a transposition, between rows a and b that
// lie distance apart. Only high may be one of them.
func (g *emitter) interleave(distance int, a, b, low, high reg.Register) {
	switch {
	case distance == 1:
		g.VUNPCKLPD(b, a, low)
		g.VUNPCKHPD(b, a, high)
	case g.wide():
		g.VSHUFF64X2(operand.U8(0x88), b, a, low)
		g.VSHUFF64X2(operand.U8(0xdd), b, a, high)
	default:
		g.VPERM2F128(operand.U8(0x20), b, a, low)
		g.VPERM2F128(operand.U8(0x31), b, a, high)
	}
}

// addAcross leaves the total of accumulator r in lane r of the first.
func (g *emitter) addAcross() {
	for distance := 1; distance < g.lanes; distance *= 2 {
		for r := firstSum; r < firstSum+g.lanes; r += 2 * distance {
			g.interleave(distance, g.v(r), g.v(r+distance), g.v(0), g.v(1))
			g.VADDPD(g.v(0), g.v(1), g.v(r))
		}
	}
}

// transposeSquare transposes the accumulators and returns where the rows are.
func (g *emitter) transposeSquare() []reg.Register {
	rows, spare := make([]reg.Register, g.lanes), g.v(firstSum+g.lanes)
	for r := range rows {
		rows[r] = g.v(firstSum + r)
	}
	for distance := 1; distance < g.lanes; distance *= 2 {
		for r := range rows {
			if r&distance == 0 {
				g.interleave(distance, rows[r], rows[r+distance], spare, rows[r+distance])
				rows[r], spare = spare, rows[r]
			}
		}
	}
	return rows
}

var (
	targetRow    = reg.RBX
	targetStride = reg.RDX
	sourceRows   = reg.R10
	squareCols   = reg.R11
	adding       = reg.R12
)

// transpose sets or adds to dst the transpose of at most one band.
func (g *emitter) transpose() {
	g.Load(g.Param("src"), bandRows.first)
	g.loadStride("srcStride", bandRows.stride)
	g.start(bandRows)
	g.Load(g.Param("dst"), targetRow)
	g.loadStride("dstStride", targetStride)
	g.Load(g.Param("rows"), sourceRows)
	g.Load(g.Param("cols"), remaining)
	g.Load(g.Param("add"), adding)

	ragged, next := g.newLabel("ragged"), g.newLabel("next")
	top := g.here("square")
	g.leaveAfter(sourceRows, g.lanes-1, ragged)
	g.leaveAfter(remaining, g.lanes-1, ragged)
	g.moveSquare(all, next)
	g.place(ragged)
	g.MOVQ(imm(g.lanes), squareCols)
	g.CMPQ(remaining, squareCols)
	g.CMOVQLT(remaining, squareCols)
	g.moveSquare(mask{tail: true}, next)
	g.place(next)
	g.advance(bandRows, g.lanes, imm(g.vectorBytes()))
	g.SUBQ(imm(g.lanes), remaining)
	g.JG(top)
}

func (g *emitter) moveSquare(m mask, then operand.LabelRef) {
	// eachRow emits body for count rows of the given length.
	eachRow := func(count, length reg.Register, done operand.LabelRef, body func(r int)) {
		if m.tail {
			g.setTail(length)
		}
		for r := range g.lanes {
			if m.tail && r > 0 {
				g.leaveAfter(count, r, done)
			}
			body(r)
		}
	}
	loaded, add := g.newLabel("loaded"), g.newLabel("add")
	eachRow(sourceRows, squareCols, loaded, func(r int) { g.load(bandRows.row(r), g.v(firstSum+r), m) })
	g.place(loaded)
	rows := g.transposeSquare()
	put := func(r int) {
		g.store(rows[r], at(targetRow), m)
		g.ADDQ(targetStride, targetRow)
	}
	g.TESTQ(adding, adding)
	g.JNZ(add)
	eachRow(squareCols, sourceRows, then, put)
	g.JMP(then)
	g.place(add)
	eachRow(squareCols, sourceRows, then, func(r int) {
		g.VADDPD(g.source(at(targetRow), g.v(0), m), rows[r], rows[r])
		put(r)
	})
	g.JMP(then)
}

// pack copies src into panels one vector wide that lie group words apart.
func (g *emitter) pack() {
	src, stride, ahead, panel, group := reg.RSI, reg.R8, reg.R9, reg.RDI, reg.RDX
	g.Load(g.Param("src"), src)
	g.loadStride("stride", stride)
	g.Load(g.Param("dst"), targetRow)
	g.loadStride("group", group)
	g.Load(g.Param("rows"), sourceRows)
	top := g.here("row")
	g.Load(g.Param("cols"), remaining)
	g.XORQ(position, position)
	g.MOVQ(targetRow, panel)
	g.LEAQ(indexed(src, stride, 4), ahead)
	g.sweep(1, func(_ int, of element, m mask) {
		g.PREFETCHT0(of(ahead))
		g.load(of(src), g.v(0), m)
		g.VMOVUPD(g.v(0), at(panel))
		g.ADDQ(group, panel)
	})
	g.ADDQ(stride, src)
	g.ADDQ(imm(g.vectorBytes()), targetRow)
	g.DECQ(sourceRows)
	g.JNZ(top)
}
