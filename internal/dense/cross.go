package dense

// CrossLanes is the number of sums that AddCrossSums forms at once.
const CrossLanes = 8

// AddCrossSums samples CrossLanes symmetric products LᵀR + RᵀL. Row c of z has column c
// of every L, entry by entry with the lanes side by side, and then of every R. The first
// CrossLanes entries of row p of dst gain the products' entries at pairs[p], which nothing checks.
func AddCrossSums(dst Matrix, pairs [][2]int32, z Matrix) {
	half := z.Cols / 2
	mustFit(dst.Rows >= len(pairs) && dst.Cols >= CrossLanes && half > 0 && z.Cols%(2*CrossLanes) == 0 && dst.backed() && z.backed())
	if x86 && len(pairs) > 0 {
		addCrossSumsX86(avx512, &dst.Data[0], dst.Stride, &pairs[0][0], len(pairs), &z.Data[0], z.Stride, half)
		return
	}
	for p, pair := range pairs {
		sums, c, d := dst.Row(p)[:CrossLanes], z.Row(int(pair[0])), z.Row(int(pair[1]))
		for k, left := range c[:half] {
			sums[k%CrossLanes] += left*d[half+k] + c[half+k]*d[k]
		}
	}
}
