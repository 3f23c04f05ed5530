package main

import (
	"math"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// stripKernel walks along a strip of c in tiles of up to three vectors by as
// many rows as there are lanes, each held in registers while it accumulates.
var stripKernel = kernel{"strip", "s *strip", "", emitStrip}

const (
	tileVectors = 3
	// Shallower tiles end before a prefetch of c could arrive.
	prefetchDepth = 16
)

var (
	stripArgs = reg.RAX
	aRows     = rowSet{reg.RSI, reg.RDI, reg.R8, reg.R9}
	aStep     = reg.R10
	bStep     = reg.R11
	bGroup    = reg.R12
	tileRows  = reg.R13
	bPointer  = reg.RBX
	counter   = reg.RCX
	aAhead    = reg.RDX
	// Once the sums are complete, c takes over registers.
	cPointer = bPointer
	cRow     = counter
)

func field(name string) operand.Mem {
	return operand.Mem{Symbol: operand.Symbol{Name: "strip_" + name}, Base: stripArgs}
}

// A tile emits the code for one width.
type tile struct {
	*emitter
	vectors int
	ragged  bool // the last vector is masked
	walk
}

// A walk is the state kept on the stack between tiles.
type walk struct {
	b, c, colsLeft, ahead, one operand.Mem
	next                       operand.LabelRef
}

func emitStrip(g *emitter) {
	w := g.beginStrip()
	top := g.here("tile")
	g.MOVQ(field("a"), aRows.first)
	g.start(aRows)
	g.MOVQ(w.b, bPointer)
	g.MOVQ(w.colsLeft, counter)
	for vectors := tileVectors + 1; vectors > 0; vectors-- {
		t := tile{g, min(vectors, tileVectors), vectors <= tileVectors, w}
		narrower := g.newLabel("narrower")
		if t.ragged {
			g.leaveAfter(counter, (vectors-1)*g.lanes, narrower)
			g.SUBQ(imm((vectors-1)*g.lanes), counter)
			g.setTail(counter)
		} else {
			g.leaveAfter(counter, tileVectors*g.lanes-1, narrower)
		}
		t.emit()
		g.place(narrower)
	}
	g.place(w.next)
	g.LEAQ(indexed(bGroup, bGroup, 2), scratch)
	g.ADDQ(scratch, w.b)
	g.ADDQ(imm(tileVectors*g.vectorBytes()), w.c)
	g.ADDQ(aRows.stride, w.ahead)
	g.SUBQ(imm(tileVectors*g.lanes), w.colsLeft)
	g.JG(top)
}

func (g *emitter) beginStrip() walk {
	local := func(value operand.Op) operand.Mem {
		slot := g.AllocLocal(word)
		g.MOVQ(value, scratch)
		g.MOVQ(scratch, slot)
		return slot
	}
	g.Load(g.Param("s"), stripArgs)
	g.loadBytes("aRow", aRows.stride)
	g.loadBytes("aStep", aStep)
	g.loadBytes("bStep", bStep)
	g.loadBytes("bGroup", bGroup)
	g.MOVQ(field("rows"), tileRows)
	g.IMUL3Q(imm(g.lanes), aRows.stride, aAhead)
	return walk{
		b: local(field("b")), c: local(field("c")), colsLeft: local(field("cols")),
		ahead: local(aAhead), one: local(operand.U64(math.Float64bits(1))),
		next: g.newLabel("next"),
	}
}

func (g *emitter) loadBytes(name string, dst reg.Register) {
	g.MOVQ(field(name), dst)
	g.SHLQ(operand.U8(3), dst)
}

func (g *emitter) jumpIfSet(name string, label operand.LabelRef) {
	g.CMPB(field(name), operand.U8(0))
	g.JNE(label)
}

func (t tile) sum(r, v int) reg.Register { return t.v(firstSum + r*t.vectors + v) }

func (t tile) mask(v int) mask { return mask{tail: t.ragged && v == t.vectors-1} }

func (t tile) cVector(v int) operand.Mem { return at(cPointer).Offset(v * t.vectorBytes()) }

func (t tile) emit() {
	t.clear(firstSum, t.lanes*t.vectors)
	t.prefetchC()
	t.accumulate()

	t.loadBytes("cRow", cRow)
	solve, multiply, plain := t.newLabel("solve"), t.newLabel("multiply"), t.newLabel("plain")
	store := t.newLabel("store")
	t.jumpIfSet("solve", solve)
	t.jumpIfSet("multiply", multiply)
	t.CMPB(field("upper"), operand.U8(0))
	t.JE(plain)
	t.MOVQ(field("cols"), scratch)
	t.CMPQ(scratch, t.colsLeft)
	t.JNE(plain)

	onDiagonal := func(r, v int) mask {
		m := t.mask(v)
		if v == 0 {
			m.first = r
		}
		return m
	}
	t.scale(onDiagonal)
	t.storeSums(onDiagonal)

	t.place(solve)
	t.triangle(t.solveRow, store)
	t.place(multiply)
	t.triangle(t.multiplyRow, store)

	offDiagonal := func(_, v int) mask { return t.mask(v) }
	t.place(plain)
	t.scale(offDiagonal)
	t.place(store)
	t.storeSums(offDiagonal)
}

func (t tile) prefetchC() {
	skip := t.newLabel("shallow")
	t.CMPQ(field("depth"), imm(prefetchDepth))
	t.JL(skip)
	t.MOVQ(t.c, scratch)
	t.MOVQ(field("cRow"), counter)
	for range t.lanes {
		for offset := 0; offset < t.vectors*t.vectorBytes(); offset += 64 {
			t.PREFETCHT0(at(scratch).Offset(offset))
		}
		t.PREFETCHT0(at(scratch).Offset(t.vectors*t.vectorBytes() - word))
		t.LEAQ(indexed(scratch, counter, word), scratch)
	}
	t.place(skip)
}

// accumulate emits a loop over the depth for each number of rows.
func (t tile) accumulate() {
	done := t.newLabel("summed")
	t.MOVQ(field("depth"), counter)
	t.leaveAfter(counter, 0, done)
	t.MOVQ(t.ahead, aAhead)
	for rows := t.lanes; rows > 0; rows-- {
		fewer := t.newLabel("fewer")
		t.leaveAfter(tileRows, rows-1, fewer)
		top := t.here("depth")
		t.step(rows)
		t.DECQ(counter)
		t.JNZ(top)
		t.JMP(done)
		t.place(fewer)
	}
	t.place(done)
}

// step adds one outer product.
func (t tile) step(rows int) {
	for v := range t.vectors {
		src := at(bPointer)
		if v > 0 {
			src = indexed(bPointer, bGroup, v)
		}
		t.load(src, t.v(v), t.mask(v))
	}
	if rows == t.lanes && !t.ragged {
		// Each tile of this strip fetches one row of a for the next strip.
		t.PREFETCHT1(indexed(aRows.first, aAhead, 1))
	}
	for r := range rows {
		t.addMultiple(r, t.v)
	}
	t.advance(aRows, rows, aStep)
	t.ADDQ(bStep, bPointer)
}

// addMultiple adds the current entry in row r of a, times x, to row r.
func (t tile) addMultiple(r int, x func(v int) reg.Register) {
	t.VBROADCASTSD(aRows.row(r), t.v(maskRegister))
	for v := range t.vectors {
		t.VFMADD231PD(x(v), t.v(maskRegister), t.sum(r, v))
	}
}

// eachRow emits body for the rows that exist, with cPointer on each in turn.
func (t tile) eachRow(body func(r int)) {
	done := t.newLabel("rows")
	t.MOVQ(t.c, cPointer)
	for r := range t.lanes {
		if r > 0 {
			t.leaveAfter(tileRows, r, done)
			t.ADDQ(cRow, cPointer)
		}
		body(r)
	}
	t.place(done)
}

// scale turns the sums into alpha sums + beta c. All loads come before any
// store, because a load that overlaps a recent masked store stalls.
func (t tile) scale(lanes func(r, v int) mask) {
	t.VBROADCASTSD(field("alpha"), t.v(0))
	for r := range t.lanes {
		for v := range t.vectors {
			t.VMULPD(t.v(0), t.sum(r, v), t.sum(r, v))
		}
	}
	done := t.newLabel("scaled")
	t.MOVQ(field("beta"), scratch)
	t.ADDQ(scratch, scratch) // drops the sign
	t.JZ(done)
	t.VBROADCASTSD(field("beta"), t.v(0))
	t.eachRow(func(r int) {
		for v := range t.vectors {
			t.VFMADD231PD(t.source(t.cVector(v), t.v(1), lanes(r, v)), t.v(0), t.sum(r, v))
		}
	})
	t.place(done)
}

func (t tile) storeSums(lanes func(r, v int) mask) {
	t.eachRow(func(r int) {
		for v := range t.vectors {
			t.store(t.sum(r, v), t.cVector(v), lanes(r, v))
		}
	})
	t.JMP(t.next)
}

// triangle continues through the lower triangular block that ends the rows of
// a. For each row, pivot deals with the diagonal entry and returns the
// registers whose multiples the later rows receive.
func (t tile) triangle(pivot func(r int) func(v int) reg.Register, then operand.LabelRef) {
	t.eachRow(func(r int) {
		x := pivot(r)
		done := t.newLabel("column")
		for below := r + 1; below < t.lanes; below++ {
			t.leaveAfter(tileRows, below, done)
			t.addMultiple(below, x)
		}
		t.place(done)
		t.advance(aRows, t.lanes, aStep)
	})
	t.JMP(then)
}

func (t tile) solveRow(r int) func(v int) reg.Register {
	for v := range t.vectors {
		t.load(t.cVector(v), t.v(0), t.mask(v))
		t.VSUBPD(t.sum(r, v), t.v(0), t.sum(r, v))
	}
	unit := t.newLabel("unit")
	t.jumpIfSet("unit", unit)
	t.VMOVSD(t.one, xmm(0))
	t.VDIVSD(aRows.row(r), xmm(0), xmm(0))
	t.VBROADCASTSD(xmm(0), t.v(0))
	for v := range t.vectors {
		t.VMULPD(t.v(0), t.sum(r, v), t.sum(r, v))
	}
	t.place(unit)
	return func(v int) reg.Register { return t.sum(r, v) }
}

func (t tile) multiplyRow(r int) func(v int) reg.Register {
	for v := range t.vectors {
		t.load(t.cVector(v), t.v(v), t.mask(v))
	}
	t.addMultiple(r, t.v)
	return t.v
}
