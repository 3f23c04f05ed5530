package dense

const (
	// blockDepth keeps a strip of a in the first-level cache.
	blockDepth = 256
	// unpackedWords is the size up to which b is read where it lies.
	unpackedWords = 128 * 128
	// unpackedRows is the height of c up to which packing b is never repaid.
	unpackedRows = 16
)

// blockCols keeps a packed block of b within half the second-level cache that
// processors with each kernel usually have.
func blockCols() int {
	if avx512 {
		return 10 * tileUnit
	}
	return 5 * tileUnit
}

// Gemm sets c = alpha op(a) op(b) + beta c. If beta is zero, c is not read.
func (e *Engine) Gemm(ta, tb Op, alpha float64, a, b Matrix, beta float64, c Matrix) {
	e.multiply(&product{&a, &b, &c, productForm{ta: ta, tb: tb, alpha: alpha, beta: beta}})
}

// GemmUpper is Gemm for the entries of c on and above the diagonal.
func (e *Engine) GemmUpper(ta, tb Op, alpha float64, a, b Matrix, beta float64, c Matrix) {
	e.multiply(&product{&a, &b, &c, productForm{ta: ta, tb: tb, alpha: alpha, beta: beta, upper: true}})
}

// Syrk sets the upper triangle of c to alpha op(a) op(a)ᵀ + beta c.
func (e *Engine) Syrk(t Op, alpha float64, a Matrix, beta float64, c Matrix) {
	e.multiply(&product{&a, &a, &c, productForm{ta: t, tb: !t, alpha: alpha, beta: beta, upper: true}})
}

// A product points at its operands: copying them costs as much as a small product.
type product struct {
	a, b, c *Matrix
	productForm
}

type productForm struct {
	alpha, beta float64
	depth       int
	ta, tb      Op
	upper       bool
}

func (e *Engine) multiply(p *product) {
	m, depth := p.a.shape(p.ta)
	k, n := p.b.shape(p.tb)
	mustFit(k == depth && m == p.c.Rows && n == p.c.Cols && p.a.backed() && p.b.backed() && p.c.backed())
	if p.c.empty() {
		return
	}
	if depth == 0 || p.alpha == 0 {
		p.rescale()
		return
	}
	p.depth = depth
	flops := 2 * float64(m) * float64(n) * float64(depth)
	if p.upper {
		flops /= 2
	}
	if threads := e.threadsFor(flops, threadFlops); threads > 1 {
		j := p.divide(threads)
		share(e, &e.slots().product, j, j.across*j.down)
		return
	}
	p.compute(e.Worker(0), 0, m, 0, n)
}

func (p *product) rescale() {
	for i := range p.c.Rows {
		row := p.c.Row(i)
		if p.upper {
			row = row[min(i, len(row)):]
		}
		rescale(row, p.beta)
	}
}

// A productJob cuts c into a grid. The order of each entry's sum does not
// depend on the grid.
type productJob struct {
	a, b, c Matrix
	productForm
	across, down int
}

// divide prefers to cut between columns, so that no block of b is packed twice.
func (p *product) divide(threads int) productJob {
	m, n := p.c.Rows, p.c.Cols
	tasks := threads
	if p.upper {
		tasks *= 2 // uneven tasks balance only if there are more of them
	}
	across := roundUp(ceilDiv(n, blockCols()), tasks)
	if across <= ceilDiv(n, tileUnit) && (p.upper || n >= 2*tileUnit*across || n > m) {
		return productJob{*p.a, *p.b, *p.c, p.productForm, across, 1}
	}
	across = ceilDiv(n, blockCols())
	return productJob{*p.a, *p.b, *p.c, p.productForm, across, min(tasks, ceilDiv(m, wideLanes))}
}

func (j *productJob) do(worker *Engine, task int) {
	// In a triangle the last columns and the first rows are the longest.
	j0, j1 := part(j.c.Cols, tileUnit, j.across, j.across-1-task/j.down)
	i0, i1 := part(j.c.Rows, wideLanes, j.down, task%j.down)
	p := product{&j.a, &j.b, &j.c, j.productForm}
	p.compute(worker, i0, i1, j0, j1)
}

// compute forms rows i0 to i1-1 and columns j0 to j1-1 of c.
func (p *product) compute(e *Engine, i0, i1, j0, j1 int) {
	if p.depth <= blockDepth && j1-j0 <= blockCols() {
		p.block(e, i0, i1, j0, j1, 0, p.depth)
		return
	}
	across, layers := ceilDiv(j1-j0, blockCols()), ceilDiv(p.depth, blockDepth)
	for column := range across {
		from, to := part(j1-j0, tileUnit, across, column)
		for layer := range layers {
			if e.Cancelled() {
				return
			}
			k0, k1 := part(p.depth, lineWords, layers, layer)
			p.block(e, i0, i1, j0+from, j0+to, k0, k1)
		}
	}
}

// block adds the terms k0 to k1-1 to a part of c, strip by strip.
func (p *product) block(e *Engine, i0, i1, j0, j1, k0, k1 int) {
	if p.upper {
		i1, j0 = min(i1, j1), max(j0, i0)
	}
	if i0 >= i1 || j0 >= j1 {
		return
	}
	height := lanes()
	var s strip
	s.depth, s.alpha, s.beta, s.cRow = k1-k0, p.alpha, p.beta, p.c.Stride
	if k0 > 0 {
		s.beta = 1
	}
	large := s.depth*(j1-j0) > unpackedWords
	if p.tb == Trans || large && i1-i0 > unpackedRows {
		p.packB(e, &s, j0, j1, k0)
	} else {
		s.b, s.bStep, s.bGroup = p.b.at(k0, j0), p.b.Stride, height
	}
	b := s.b
	aRow, aStep := p.a.steps(p.ta)
	s.aRow, s.aStep = aRow, aStep
	for i := i0; i < i1; i += height {
		if i%cancelRows == cancelRows-height && e.Cancelled() {
			return
		}
		j := j0
		if p.upper && i >= j0 {
			j, s.upper = i, true
			s.b = shift(b, (i-j0)/height*s.bGroup)
		}
		s.rows, s.cols = min(height, i1-i), j1-j
		s.a, s.c = &p.a.Data[i*aRow+k0*aStep], p.c.at(i, j)
		s.run()
	}
}

// cancelRows is the number of rows between looks at cancellation.
const cancelRows = 256

// packB copies a block of op(b) into panels one vector wide, and points s at them.
func (p *product) packB(e *Engine, s *strip, j0, j1, k0 int) {
	width := lanes()
	s.bStep, s.bGroup = width, (s.depth|1)*width // odd, to spread the panels over cache sets
	packed := e.scratch.packedB.take(ceilDiv(j1-j0, width) * s.bGroup)
	s.b = &packed[0]
	if p.tb == NoTrans {
		packBand(s.b, s.bGroup, p.b.at(k0, j0), p.b.Stride, s.depth, j1-j0)
		return
	}
	for j, at := j0, 0; j < j1; j, at = j+width, at+s.bGroup {
		transposeBand(&packed[at], width, p.b.at(j, k0), p.b.Stride, min(width, j1-j), s.depth, false)
	}
}

// packBand copies a matrix into panels one vector wide that lie group words apart.
func packBand(dst *float64, group int, src *float64, stride, rows, cols int) {
	if x86 {
		bandPackX86(avx512, dst, group, src, stride, rows, cols)
		return
	}
	for i := range rows {
		row, at := words(shift(src, i*stride), cols), i*narrowLanes
		for ; len(row) >= narrowLanes; row, at = row[narrowLanes:], at+group {
			*(*[narrowLanes]float64)(words(shift(dst, at), narrowLanes)) = [narrowLanes]float64(row)
		}
		if len(row) > 0 {
			copy(words(shift(dst, at), len(row)), row)
		}
	}
}
