package cones

// matricesOfDim returns the matrices of positive order whose elements have length dim.
func matricesOfDim(dim, width int) (matrices, bool) {
	m := matrices{orderWithin(dim, width), width}
	return m, dim > 0 && m.Dim() == dim
}

// pack returns the element for the self-adjoint part of the matrix whose entries get writes.
func (m matrices) pack(get func(dst []float64, i, j int)) []float64 {
	x, upper, lower := make([]float64, 0, m.Dim()), make([]float64, m.width), make([]float64, m.width)
	for i := range m.order {
		get(upper, i, i)
		x = append(x, upper[0])
		for j := i + 1; j < m.order; j++ {
			get(upper, i, j)
			get(lower, j, i)
			for part := range upper {
				x = append(x, (upper[part]+conjugateSign(part)*lower[part])*halfRoot)
			}
		}
	}
	return x
}

// unpack calls set with every entry of the matrix of x.
func (m matrices) unpack(x []float64, set func(i, j int, value []float64)) {
	value := make([]float64, m.width)
	for i := range m.order {
		clear(value)
		value[0] = x[m.diagonal(i)]
		set(i, i, value)
		for j := i + 1; j < m.order; j++ {
			for part := range value {
				value[part] = x[m.above(i, j)+part] * halfRoot
			}
			set(i, j, value)
			conjugate(value, value)
			set(j, i, value)
		}
	}
}
