package main

import "github.com/mmcloughlin/avo/reg"

var quadsKernel = kernel{"addQuads", "dst *float64, heads *int32, count int, quads *int32, x *float64", "", (*emitter).addQuads}

// The layouts of dense.Quad and dense.QuadHead, in bytes.
const (
	quadLanes, indexBytes = 4, 4
	afterIndices          = quadLanes * indexBytes
	quadBytes, headBytes  = afterIndices + quadLanes*word, afterIndices + indexBytes
)

// addQuads loads x entry by entry, since most processors gather no faster than that.
func (g *emitter) addQuads() {
	dst, head, count, quad, x, length := reg.RDI, reg.R8, reg.R9, reg.R10, reg.RSI, reg.ECX
	index := [quadLanes]reg.GPPhysical{reg.RAX, reg.RBX, reg.RDX, reg.R11}
	g.Load(g.Param("dst"), dst)
	g.Load(g.Param("heads"), head)
	g.Load(g.Param("count"), count)
	g.Load(g.Param("quads"), quad)
	g.Load(g.Param("x"), x)
	loadIndices := func(from reg.Register) {
		for lane, r := range index {
			g.MOVL(at(from).Offset(lane*indexBytes), r.As32())
		}
	}

	nextHead := g.here("head")
	g.MOVL(at(head).Offset(afterIndices), length)
	for pair := range quadLanes / 2 {
		g.VXORPD(xmm(firstSum+pair), xmm(firstSum+pair), xmm(firstSum+pair))
	}
	nextQuad := g.here("quad")
	loadIndices(quad)
	for pair := range quadLanes / 2 {
		g.VMOVSD(indexed(x, index[2*pair], word), xmm(pair))
		g.VMOVHPD(indexed(x, index[2*pair+1], word), xmm(pair), xmm(pair))
		g.VMULPD(at(quad).Offset(afterIndices+2*pair*word), xmm(pair), xmm(pair))
		g.VADDPD(xmm(pair), xmm(firstSum+pair), xmm(firstSum+pair))
	}
	g.ADDQ(imm(quadBytes), quad)
	g.DECL(length)
	g.JNZ(nextQuad)

	loadIndices(head)
	for lane, r := range index {
		sum := xmm(firstSum + lane/2)
		if lane%2 == 1 {
			g.VUNPCKHPD(sum, sum, sum)
		}
		g.VADDSD(indexed(dst, r, word), sum, xmm(0))
		g.VMOVSD(xmm(0), indexed(dst, r, word))
	}
	g.ADDQ(imm(headBytes), head)
	g.DECQ(count)
	g.JNZ(nextHead)
}
