package dense

const (
	// leafOrder is the order up to which a triangle is handled strip by strip
	// in place. Larger ones are halved, which leaves most of the work to Gemm.
	leafOrder = 6 * tileUnit
	// leafCols is the number of right-hand sides that a leaf keeps in cache.
	leafCols = 4 * tileUnit
)

// Trmm sets b to op(u) b or b op(u).
func (e *Engine) Trmm(side Side, t Op, u, b Matrix) {
	e.applyTriangle(&triangle{m: u, t: t, side: side}, &b)
}

// Trsm sets b to op(u)⁻¹ b or b op(u)⁻¹.
func (e *Engine) Trsm(side Side, t Op, u, b Matrix) {
	e.applyTriangle(&triangle{m: u, t: t, side: side, solve: true}, &b)
}

// A triangle is the action of op(m), or of its inverse, from one side.
type triangle struct {
	m     Matrix
	t     Op
	side  Side
	solve bool
	// unitLower takes the strict lower triangle of m and a diagonal of ones in
	// place of the upper triangle. It needs solve.
	unitLower bool
}

func (e *Engine) applyTriangle(t *triangle, b *Matrix) {
	order, sides := b.shape(Op(t.side))
	mustFit(t.m.square() && t.m.Rows == order && b.backed())
	if b.empty() {
		return
	}
	if tiny(b) {
		t.applyTiny(b)
		return
	}
	threads := e.threadsFor(float64(order)*float64(order)*float64(sides), threadFlops)
	if threads > 1 && (order <= leafOrder || sides >= 2*tileUnit*threads) {
		share(e, &e.slots().triangular, triangularJob{*t, *b, threads}, threads)
		return
	}
	if order <= leafOrder {
		t.leaf(e.Worker(0), b)
	} else if !e.Cancelled() {
		t.halve(e, b)
	}
}

// A triangularJob shares out the right-hand sides.
type triangularJob struct {
	triangle
	b     Matrix
	tasks int
}

func (j *triangularJob) do(worker *Engine, task int) {
	order, sides := j.b.shape(Op(j.side))
	from, to := part(sides, wideLanes, j.tasks, task)
	piece := j.piece(&j.b, 0, order, from, to)
	worker.applyTriangle(&j.triangle, &piece)
}

// piece returns entries i0 to i1-1 of the right-hand sides j0 to j1-1.
func (t *triangle) piece(b *Matrix, i0, i1, j0, j1 int) Matrix {
	if t.side == Right {
		return b.Slice(j0, j1, i0, i1)
	}
	return b.Slice(i0, i1, j0, j1)
}

// forward reports whether later entries of a result depend on earlier ones.
func (t *triangle) forward() bool { return (t.unitLower != bool(t.t)) != bool(t.side) }

func (t *triangle) halve(e *Engine, b *Matrix) {
	order, sides := b.shape(Op(t.side))
	h := half(order)
	free, dependent := *t, *t
	var corner Matrix
	free.m, corner, dependent.m = t.m.quarters(h)
	if t.unitLower {
		corner = t.m.Slice(h, order, 0, h)
	}
	source, target := t.piece(b, 0, h, 0, sides), t.piece(b, h, order, 0, sides)
	if !t.forward() {
		free, dependent, source, target = dependent, free, target, source
	}
	if t.solve {
		e.applyTriangle(&free, &source)
		t.couple(e, -1, corner, source, target)
		e.applyTriangle(&dependent, &target)
	} else {
		e.applyTriangle(&dependent, &target)
		t.couple(e, 1, corner, source, target)
		e.applyTriangle(&free, &source)
	}
}

func (t *triangle) couple(e *Engine, sign float64, corner, source, target Matrix) {
	if t.side == Left {
		e.Gemm(t.t, NoTrans, sign, corner, source, 1, target)
	} else {
		e.Gemm(NoTrans, t.t, sign, source, corner, 1, target)
	}
}

// leaf works from the right by transposing, since vectors run along rows.
func (t *triangle) leaf(e *Engine, b *Matrix) {
	order, sides := b.shape(Op(t.side))
	for j := 0; j < sides && (j == 0 || !e.Cancelled()); j += leafCols {
		piece := t.piece(b, 0, order, j, min(sides, j+leafCols))
		if t.side == Left {
			t.strips(t.t, &piece)
			continue
		}
		flipped := e.scratch.flipped.matrix(order, piece.Rows)
		transposeBlock(&flipped, &piece)
		t.strips(!t.t, &flipped)
		transposeBlock(&piece, &flipped)
	}
}

// strips applies op(m) from the left. An upper triangle is a lower one with
// its rows and columns in reverse.
func (t *triangle) strips(op Op, b *Matrix) {
	order, height := b.Rows, lanes()
	var s strip
	s.solve, s.multiply, s.unit = t.solve, !t.solve, t.unitLower
	s.aRow, s.aStep = t.m.steps(op)
	s.b, s.bStep, s.bGroup, s.cols = &b.Data[0], b.Stride, height, b.Cols
	a := &t.m.Data[0]
	if !t.forward() {
		a, s.b = t.m.at(order-1, order-1), b.at(order-1, 0)
		s.aRow, s.aStep, s.bStep = -s.aRow, -s.aStep, -s.bStep
	}
	s.cRow = s.bStep
	for done := 0; done < order; done += height {
		// A solve needs the new rows before it, and a product the old ones.
		s.depth, s.rows = done, min(height, order-done)
		if s.multiply {
			s.depth = order - done - s.rows
		}
		s.a, s.c = shift(a, s.depth*s.aRow), shift(s.b, s.depth*s.cRow)
		s.run()
	}
}
