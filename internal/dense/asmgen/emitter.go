package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	word = 8 // bytes in a float64

	// Vector registers 0 to 2 are free for any use, masked accesses may
	// overwrite maskRegister, and accumulators start after it.
	maskRegister = 3
	firstSum     = 4
)

// scratch may be overwritten by any method of emitter.
var scratch = reg.R14

// An emitter hides the differences between AVX-512 and AVX2.
type emitter struct {
	*build.Context
	lanes  int
	labels int
	masks  operand.Mem // AVX2: four lanes off, four on, four off
	tail   operand.Mem // AVX2: where setTail keeps its mask
}

// A mask selects the lanes from first on and, if tail is set, only those
// within the count given to setTail. The zero mask selects them all.
type mask struct {
	first int
	tail  bool
}

var all = mask{}

func declareMasks(ctx *build.Context) operand.Mem {
	table := ctx.StaticGlobal("masks")
	ctx.DataAttributes(attr.RODATA | attr.NOPTR)
	for i := range 12 {
		ctx.AppendDatum(operand.U64(-uint64(i / 4 % 2)))
	}
	return table
}

func (g *emitter) wide() bool { return g.lanes == 8 }

func (g *emitter) vectorBytes() int { return g.lanes * word }

func vectorRegister(i int, size reg.Spec) reg.Register {
	return reg.Vector.Lookup(reg.Index(i), size)
}

func (g *emitter) v(i int) reg.Register {
	if g.wide() {
		return vectorRegister(i, reg.S512)
	}
	return vectorRegister(i, reg.S256)
}

func xmm(i int) reg.Register { return vectorRegister(i, reg.S128) }

func imm(n int) operand.Op { return operand.I32(n) }

func at(base reg.Register) operand.Mem { return operand.Mem{Base: base} }

func indexed(base, index reg.Register, scale int) operand.Mem {
	return operand.Mem{Base: base, Index: index, Scale: uint8(scale)}
}

func (g *emitter) newLabel(name string) operand.LabelRef {
	g.labels++
	return operand.LabelRef(fmt.Sprintf("%s_%d_%d", name, g.lanes, g.labels))
}

func (g *emitter) place(label operand.LabelRef) { g.Label(string(label)) }

func (g *emitter) here(name string) operand.LabelRef {
	label := g.newLabel(name)
	g.place(label)
	return label
}

// leaveAfter jumps to label if count is at most n.
func (g *emitter) leaveAfter(count reg.Register, n int, label operand.LabelRef) {
	g.CMPQ(count, imm(n))
	g.JLE(label)
}

// setTail makes tail masks select the first count lanes, count ≤ lanes.
func (g *emitter) setTail(count reg.Register) {
	if g.wide() {
		g.MOVQ(imm(-1), scratch)
		g.BZHIQ(count, scratch, scratch)
		g.KMOVW(scratch.As32(), reg.K1)
		return
	}
	if g.tail.Base == nil {
		g.tail = g.AllocLocal(g.vectorBytes())
	}
	g.LEAQ(g.masks.Offset(8*word), scratch)
	g.NEGQ(count)
	g.VMOVUPD(indexed(scratch, count, word), g.v(maskRegister))
	g.NEGQ(count)
	g.VMOVUPD(g.v(maskRegister), g.tail)
}

// selector puts m in a register.
func (g *emitter) selector(m mask) reg.Register {
	if g.wide() {
		if m.first == 0 {
			return reg.K1
		}
		g.MOVQ(imm(0xff<<m.first&0xff), scratch)
		g.KMOVW(scratch.As32(), reg.K2)
		if m.tail {
			g.KANDW(reg.K1, reg.K2, reg.K2)
		}
		return reg.K2
	}
	selector := g.v(maskRegister)
	if m.first == 0 {
		g.VMOVUPD(g.tail, selector)
		return selector
	}
	g.VMOVUPD(g.masks.Offset((4-m.first)*word), selector)
	if m.tail {
		g.VANDPD(g.tail, selector, selector)
	}
	return selector
}

// load reads the selected lanes and clears the others.
func (g *emitter) load(src operand.Mem, dst reg.Register, m mask) {
	switch {
	case m == all:
		g.VMOVUPD(src, dst)
	case g.wide():
		g.VMOVUPD_Z(src, g.selector(m), dst)
	default:
		g.VMASKMOVPD(src, g.selector(m), dst)
	}
}

// source returns src as an operand, going through spare if it is masked.
func (g *emitter) source(src operand.Mem, spare reg.Register, m mask) operand.Op {
	if m == all {
		return src
	}
	g.load(src, spare, m)
	return spare
}

func (g *emitter) store(src reg.Register, dst operand.Mem, m mask) {
	switch {
	case m == all:
		g.VMOVUPD(src, dst)
	case g.wide():
		g.VMOVUPD(src, g.selector(m), dst)
	default:
		g.VMASKMOVPD(src, g.selector(m), dst)
	}
}

// keep clears the lanes of r that m does not select.
func (g *emitter) keep(r reg.Register, m mask) {
	switch {
	case m == all:
	case g.wide():
		g.VMOVAPD_Z(r, g.selector(m), r)
	default:
		g.VANDPD(g.selector(m), r, r)
	}
}

func (g *emitter) clear(first, count int) {
	for i := first; i < first+count; i++ {
		g.VXORPD(g.v(i), g.v(i), g.v(i))
	}
}

// broadcast fills vector register i with a float64 parameter.
func (g *emitter) broadcast(param string, i int) reg.Register {
	value, err := g.Param(param).Resolve()
	if err != nil {
		panic(err)
	}
	g.VBROADCASTSD(value.Addr, g.v(i))
	return g.v(i)
}

// loadStride loads a parameter that counts words as a number of bytes.
func (g *emitter) loadStride(param string, dst reg.Register) {
	g.Load(g.Param(param), dst)
	g.SHLQ(operand.U8(3), dst)
}

// Registers of sweep.
var (
	position  = reg.RAX
	remaining = reg.RCX
)

// An element gives the address of the current vector of an array.
type element func(base reg.Register) operand.Mem

// sweep emits body over the next `remaining` words of some arrays, from word
// `position` on: unroll vectors at a time, then one, then a masked tail.
func (g *emitter) sweep(unroll int, body func(u int, of element, m mask)) {
	vector := func(u int) element {
		return func(base reg.Register) operand.Mem {
			return indexed(base, position, word).Offset(u * g.vectorBytes())
		}
	}
	loop := func(vectors int) {
		done := g.newLabel("swept")
		g.leaveAfter(remaining, vectors*g.lanes-1, done)
		top := g.here("sweep")
		for u := range vectors {
			body(u, vector(u), all)
		}
		g.ADDQ(imm(vectors*g.lanes), position)
		g.SUBQ(imm(vectors*g.lanes), remaining)
		g.CMPQ(remaining, imm(vectors*g.lanes))
		g.JGE(top)
		g.place(done)
	}
	if unroll > 1 {
		loop(unroll)
	}
	loop(1)
	done := g.newLabel("done")
	g.leaveAfter(remaining, 0, done)
	g.setTail(remaining)
	body(0, vector(0), mask{tail: true})
	g.place(done)
}

// A rowSet addresses as many rows as there are lanes.
type rowSet struct {
	first, fifth, stride, triple reg.Register
}

// start derives the other registers from first and stride.
func (g *emitter) start(s rowSet) {
	g.LEAQ(indexed(s.stride, s.stride, 2), s.triple)
	if g.wide() {
		g.LEAQ(indexed(s.first, s.stride, 4), s.fifth)
	}
}

// advance moves the first count rows on by step bytes.
func (g *emitter) advance(s rowSet, count int, step operand.Op) {
	g.ADDQ(step, s.first)
	if count > 4 {
		g.ADDQ(step, s.fifth)
	}
}

func (s rowSet) row(r int) operand.Mem {
	base := s.first
	if r >= 4 {
		base = s.fifth
	}
	switch r % 4 {
	case 0:
		return at(base)
	case 3:
		return indexed(base, s.triple, 1)
	}
	return indexed(base, s.stride, r%4)
}
