package dense

// tinyOrder is the order up to which plain loops finish before a kernel would
// have started. Problems with hundreds of such blocks are common.
const tinyOrder = 4

func tiny(m *Matrix) bool { return m.Rows <= tinyOrder && m.Cols <= tinyOrder }

// applyTiny is applyTriangle for a tiny b that is not empty.
func (t *triangle) applyTiny(b *Matrix) {
	order, sides := b.shape(Op(t.side))
	aRow, aStep := t.m.steps(t.t != Op(t.side))
	xStep, xSide := b.steps(Op(t.side))
	a, x := &t.m.Data[0], &b.Data[0]
	if !t.forward() {
		a, x = t.m.at(order-1, order-1), shift(x, (order-1)*xStep)
		aRow, aStep, xStep = -aRow, -aStep, -xStep
	}
	for done := range order {
		r, sign := order-1-done, 1.0
		if t.solve {
			r, sign = done, -1
		}
		row := shift(a, r*aRow)
		before, after := *shift(row, r*aStep), 1.0
		if t.unitLower {
			before = 1
		} else if t.solve {
			before, after = 1, 1/before
		}
		for j := range sides {
			x := shift(x, j*xSide)
			sum := before * *shift(x, r*xStep)
			for k := range r {
				sum += sign * *shift(row, k*aStep) * *shift(x, k*xStep)
			}
			*shift(x, r*xStep) = sum * after
		}
	}
}

func invertTiny(u *Matrix) {
	n, stride, data := u.Rows, u.Stride, u.Data
	for i := n - 1; i >= 0; i-- {
		row := data[i*stride:][:n]
		row[i] = 1 / row[i]
		for j := n - 1; j > i; j-- {
			var sum float64
			for k := i + 1; k <= j; k++ {
				sum -= row[k] * data[k*stride+j]
			}
			row[j] = sum * row[i]
		}
	}
}

func outerSquareTiny(u *Matrix) {
	n, stride, data := u.Rows, u.Stride, u.Data
	for i := range n {
		row := data[i*stride:][:n]
		for j := i; j < n; j++ {
			var sum float64
			for k := j; k < n; k++ {
				sum += row[k] * data[j*stride+k]
			}
			row[j] = sum
		}
	}
}
