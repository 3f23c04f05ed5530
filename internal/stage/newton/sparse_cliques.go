package newton

import (
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/jordan"
)

// cliqueLane adds the Gram matrices of some cliques, on one thread unless it is the only lane.
type cliqueLane struct {
	cliques []clique
	engine  *dense.Engine
	kernels []jordan.Kernel
	gram    mat.SymDense
	data    []float64
	// sums is in the pattern, for a lane that does not add to the matrix itself.
	sums []float64
}

// planLanes shares the cliques among the threads, if no one of them is much of the work.
func (b *sparseBackend) planLanes() {
	const leastShared, cliquesPerLane = 1 << 15, 8 // pairs of rows in all, and largest cliques in a lane's share
	total, largest, count := 0, 0, b.engine.Count()
	for _, c := range b.cliques {
		total, largest = total+len(c.places), max(largest, len(c.places))
	}
	if count = min(count, total/leastShared, total/max(1, cliquesPerLane*largest)); count <= 1 {
		b.lanes = append(b.lanes[:0], cliqueLane{cliques: b.cliques, engine: b.engine})
		return
	}
	b.lanes = make([]cliqueLane, count)
	rest, done := b.cliques, 0
	for k := range b.lanes {
		n := 0
		for ; n < len(rest) && (done < total*(k+1)/count || k == count-1); n++ {
			done += len(rest[n].places)
		}
		b.lanes[k], rest = cliqueLane{cliques: rest[:n], engine: b.engine.Worker(k)}, rest[n:]
		if k > 0 {
			b.lanes[k].sums = make([]float64, len(b.pattern.Index))
		}
	}
}

// addCliques reports false if it is cancelled, as placeValues may have been.
func (b *sparseBackend) addCliques(sc scalings) bool {
	if b.engine.Cancelled() {
		return false
	}
	if len(b.lanes) == 1 {
		b.lanes[0].add(b.values, sc, true)
		return !b.engine.Cancelled()
	}
	b.engine.Run(len(b.lanes), func(_, k int) {
		l, values := &b.lanes[k], b.values
		if k > 0 {
			clear(l.sums)
			values = [2][]float64{l.sums}
		}
		l.add(values, sc, false)
	})
	for _, l := range b.lanes[1:] {
		for _, values := range b.values {
			b.engine.Axpy(1, l.sums[:len(values)], values)
		}
	}
	return !b.engine.Cancelled()
}

// add takes the scaling's own kernel for a single summand, if the lane is alone.
func (l *cliqueLane) add(values [2][]float64, sc scalings, alone bool) {
	if l.kernels == nil && len(l.cliques) > 0 {
		l.kernels = make([]jordan.Kernel, len(sc))
	}
	for k := 0; k < len(l.cliques) && !l.engine.Cancelled(); k++ {
		c := &l.cliques[k]
		if kernel := &l.kernels[c.run.index]; c.gram == nil {
			if *kernel == nil && c.run.Copies == 1 && alone {
				*kernel = sc[c.run.index].Kernel()
			} else if *kernel == nil {
				*kernel = jordan.NewKernel(c.run.Algebra, l.engine)
			}
			c.gram = (*kernel).NewGram(c.rows)
		}
		n, dim := len(c.slots), c.run.Algebra.Dim()
		l.data = slices.Grow(l.data[:0], n*n)[:n*n]
		clear(l.data)
		l.gram.SetRawSymmetric(blas64.Symmetric{N: n, Stride: n, Data: l.data, Uplo: blas.Upper})
		u, v := sc[c.run.index].Quadratic()
		c.gram.AddTo(&l.gram, u[c.from:][:dim], v[c.from:][:dim])
		for _, values := range values {
			for i, places := 0, c.places; i < n && values != nil; i, places = i+1, places[n-i:] {
				for k, entry := range l.data[i*n+i : (i+1)*n] {
					values[places[k]] += entry
				}
			}
		}
	}
}
