package dense

// InvertUpper inverts u in place.
func (e *Engine) InvertUpper(u Matrix) {
	mustFit(u.square())
	if tiny(&u) {
		invertTiny(&u)
		return
	}
	if u.Rows <= leafOrder {
		copyUpper(u, e.invertLeaf(u))
		return
	}
	top, corner, bottom := u.quarters(half(u.Rows))
	for i := range corner.Rows {
		rescale(corner.Row(i), -1)
	}
	e.Trsm(Left, NoTrans, top, corner)
	e.Trsm(Right, NoTrans, bottom, corner)
	if !e.Cancelled() {
		e.InvertUpper(top)
		e.InvertUpper(bottom)
	}
}

// invertLeaf returns u⁻¹ in scratch memory, with zeros below the diagonal.
func (e *Engine) invertLeaf(u Matrix) Matrix {
	n := u.Rows
	inverse := e.scratch.panel.matrix(n, n)
	clear(inverse.Data)
	for i := range n {
		*inverse.at(i, i) = 1
	}
	for j := 0; j < n; j += tileUnit {
		end := min(n, j+tileUnit)
		t := triangle{m: u.Slice(0, end, 0, end), solve: true}
		columns := inverse.Slice(0, end, j, end)
		t.strips(NoTrans, &columns)
	}
	return inverse
}

// CholeskyInverse overwrites u with the upper triangle of (UᵀU)⁻¹.
func (e *Engine) CholeskyInverse(u Matrix) {
	mustFit(u.square())
	if tiny(&u) {
		invertTiny(&u)
		outerSquareTiny(&u)
		return
	}
	if u.Rows <= leafOrder {
		e.outerSquareLeaf(u, e.invertLeaf(u))
		return
	}
	e.InvertUpper(u)
	e.outerSquare(u)
}

// outerSquare overwrites u with the upper triangle of u uᵀ.
func (e *Engine) outerSquare(u Matrix) {
	if e.Cancelled() {
		return
	}
	if u.Rows <= leafOrder {
		padded := e.scratch.panel.matrix(u.Rows, u.Rows)
		clear(padded.Data)
		copyUpper(padded, u)
		e.outerSquareLeaf(u, padded)
		return
	}
	top, corner, bottom := u.quarters(half(u.Rows))
	e.outerSquare(top)
	e.Syrk(NoTrans, 1, corner, 1, top)
	e.Trmm(Right, Trans, bottom, corner)
	e.outerSquare(bottom)
}

// outerSquareLeaf sets the upper triangle of dst to u uᵀ, where u holds zeros
// below its diagonal. It skips most of them.
func (e *Engine) outerSquareLeaf(dst, u Matrix) {
	n := u.Rows
	for j := 0; j < n; j += tileUnit {
		rest := u.Slice(0, n, j, n)
		p := product{&rest, &rest, &dst, productForm{tb: Trans, alpha: 1, upper: true}}
		p.block(e.Worker(0), 0, n, j, min(n, j+tileUnit), 0, n-j)
	}
}

func copyUpper(dst, src Matrix) {
	for i := range src.Rows {
		copy(dst.Row(i)[i:], src.Row(i)[i:])
	}
}
