package dense

// QuadLanes is the number of sparse sums that advance together. One alone would
// wait for each of its additions, and end at a branch that no processor predicts.
const QuadLanes = 4

// A Quad is one term for each lane.
type Quad struct {
	Index [QuadLanes]int32
	Value [QuadLanes]float64
}

// A QuadHead says where the sums over the next Length quads go. Length is
// positive, and lanes may share a target.
type QuadHead struct {
	Target [QuadLanes]int32
	Length int32
}

// AddQuads adds each lane's sum of Value·x[Index] to dst[Target], head by head.
// Nothing checks the indices. dst may be x, if no head reads its own targets.
func AddQuads(dst []float64, heads []QuadHead, quads []Quad, x []float64) {
	if len(heads) == 0 {
		return
	}
	if x86 {
		addQuadsX86(avx512, &dst[0], &heads[0].Target[0], len(heads), &quads[0].Index[0], &x[0])
		return
	}
	for _, head := range heads {
		var a, b, c, d float64
		for k := range quads[:head.Length] {
			index, value := &quads[k].Index, &quads[k].Value
			a, b, c, d = a+value[0]*x[index[0]], b+value[1]*x[index[1]], c+value[2]*x[index[2]], d+value[3]*x[index[3]]
		}
		for lane, sum := range [QuadLanes]float64{a, b, c, d} {
			dst[head.Target[lane]] += sum
		}
		quads = quads[head.Length:]
	}
}
