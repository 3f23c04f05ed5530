package main

import "github.com/mmcloughlin/avo/reg"

var crossKernel = kernel{
	"addCrossSums", "dst *float64, dstStride int, pairs *int32, count int, z *float64, stride, half int", "", (*emitter).addCrossSums,
}

// crossLanes is dense.CrossLanes.
const crossLanes = 8

func (g *emitter) addCrossSums() {
	dst, dstStride, pair, count, z, stride, half := reg.RDI, reg.R8, reg.R9, reg.R10, reg.RSI, reg.R11, reg.R12
	c, d, left := reg.RAX, reg.RBX, reg.RCX
	g.Load(g.Param("dst"), dst)
	g.Load(g.Param("pairs"), pair)
	g.Load(g.Param("count"), count)
	g.Load(g.Param("z"), z)
	g.loadStride("dstStride", dstStride)
	g.loadStride("stride", stride)
	g.loadStride("half", half)
	vectors := crossLanes / g.lanes

	nextPair := g.here("pair")
	for k, row := range []reg.Register{c, d} {
		g.MOVLQSX(at(pair).Offset(k*indexBytes), row)
		g.IMULQ(stride, row)
		g.ADDQ(z, row)
	}
	g.clear(firstSum, 2*vectors)
	g.MOVQ(half, left)
	nextTerm := g.here("term")
	for v := range vectors {
		for k, rows := range [][2]reg.Register{{c, d}, {d, c}} {
			g.VMOVUPD(at(rows[0]).Offset(v*g.vectorBytes()), g.v(k))
			g.VFMADD231PD(indexed(rows[1], half, 1).Offset(v*g.vectorBytes()), g.v(k), g.v(firstSum+2*v+k))
		}
	}
	g.ADDQ(imm(crossLanes*word), c)
	g.ADDQ(imm(crossLanes*word), d)
	g.SUBQ(imm(crossLanes*word), left)
	g.JG(nextTerm)
	for v := range vectors {
		sum, target := g.v(firstSum+2*v), at(dst).Offset(v*g.vectorBytes())
		g.VADDPD(g.v(firstSum+2*v+1), sum, sum)
		g.VADDPD(target, sum, sum)
		g.VMOVUPD(sum, target)
	}
	g.ADDQ(dstStride, dst)
	g.ADDQ(imm(2*indexBytes), pair)
	g.DECQ(count)
	g.JNZ(nextPair)
}
