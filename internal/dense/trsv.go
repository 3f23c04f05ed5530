package dense

// threadedSolveOrder is the order above which Trsv leaves its corner to Gemv.
const threadedSolveOrder = 600

// Trsv sets x = op(u)⁻¹ x.
func (e *Engine) Trsv(t Op, u Matrix, x []float64) {
	mustFit(u.square())
	x = x[:u.Rows]
	switch {
	case u.Rows > threadedSolveOrder && e.Count() > 1:
		e.solveHalves(t, u, x)
	case t == Trans:
		substituteForward(&u, x)
	default:
		substituteBack(&u, x)
	}
}

func (e *Engine) solveHalves(t Op, u Matrix, x []float64) {
	h := half(u.Rows)
	free, corner, dependent := u.quarters(h)
	source, target := x[:h], x[h:]
	if t == NoTrans {
		free, dependent, source, target = dependent, free, target, source
	}
	e.Trsv(t, free, source)
	e.Gemv(t, -1, corner, source, 1, target)
	e.Trsv(t, dependent, target)
}

func substituteForward(u *Matrix, x []float64) {
	n, height := len(x), lanes()
	for i := 0; i < n; i += height {
		end := min(n, i+height)
		bandSolve(u.at(i, i), 1, u.Stride, &x[i], 1, end-i)
		if end < n {
			bandSums(u.at(i, end), u.Stride, -1, &x[i], x[end:])
		}
	}
}

func substituteBack(u *Matrix, x []float64) {
	n, height := len(x), lanes()
	for i := (n - 1) &^ (height - 1); i >= 0; i -= height {
		end := min(n, i+height)
		if end < n {
			bandDots(u.at(i, end), u.Stride, -1, x[end:], &x[i])
		}
		bandSolve(u.at(end-1, end-1), -u.Stride, -1, &x[end-1], -1, end-i)
	}
}
