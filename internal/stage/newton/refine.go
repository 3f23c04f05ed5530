package newton

import (
	"math"

	"github.com/symcone/symcone/internal/dense"
)

// Refinement is the generalised conjugate residual method with the backend as
// its preconditioner. It adds up whole directions, not reduced unknowns, so it
// also repairs the rounding errors of applying H. The directions are kept for the next
// right side, where the same pivots will have failed.

const (
	maxRefinements = 24
	// correctionMemory is the most numbers that stored corrections may take.
	correctionMemory = 1 << 21
	// A refinement that leaves this share of the residual has made no progress,
	// and so many of them in a row end the effort.
	noProgress, patience = 0.7, 4
	// maxStretch rejects a correction whose image is rounding noise.
	maxStretch = 1e6
)

// correction is a direction and its image in the reduced equations.
type correction struct{ dz, ds, image []float64 }

// nextCorrection returns the memory after those that are kept.
func (s *Solver) nextCorrection() *correction {
	if f := s.form; s.kept == len(s.corrections) {
		s.corrections = append(s.corrections,
			correction{make([]float64, f.Dim+f.Free), make([]float64, f.Dim), make([]float64, s.order)})
	}
	return &s.corrections[s.kept]
}

func (s *Solver) refine(dz, ds []float64) error {
	size := s.weighted(s.residual, s.residual)
	if size > 1 && s.kept > 0 {
		for j := range s.kept {
			s.take(dz, ds, s.share(s.residual, &s.corrections[j]), &s.corrections[j])
		}
		size = s.weighted(s.residual, s.residual)
	}
	slots := max(1, min(maxRefinements+1, correctionMemory/(1+len(dz)+len(ds)+s.order)))
	for k, stagnant := 0, 0; k < maxRefinements && size > 1 && stagnant < patience; k++ {
		s.Refinements++
		c := s.nextCorrection()
		if !s.correct(c) {
			break
		}
		for j := range s.kept {
			earlier := &s.corrections[j]
			overlap := s.share(c.image, earlier)
			s.engine.Axpy(-overlap, earlier.dz, c.dz)
			s.engine.Axpy(-overlap, earlier.ds, c.ds)
			s.engine.Axpy(-overlap, earlier.image, c.image)
		}
		step := s.share(s.residual, c)
		if !(math.Abs(step) <= maxStretch) {
			break
		}
		s.take(dz, ds, step, c)
		s.kept = (s.kept + 1) % slots
		previous := size
		if size = s.weighted(s.residual, s.residual); size > noProgress*noProgress*previous {
			stagnant++
		} else {
			stagnant = 0
		}
	}
	if s.strategy == Krylov {
		s.kept = 0 // its next solve has other weights
	}
	if math.IsNaN(size) || s.engine.Cancelled() {
		return ErrBreakdown
	}
	return nil
}

// share returns the multiple of c's image that is nearest to v.
func (s *Solver) share(v []float64, c *correction) float64 {
	return s.weighted(v, c.image) / s.weighted(c.image, c.image)
}

// correct sets c to the backend's answer for the present residual.
func (s *Solver) correct(c *correction) bool {
	copy(s.unknowns, s.residual)
	if !s.backend.solve(s.unknowns, s.enough) {
		return false
	}
	copy(c.image, s.unknowns)
	s.backend.left(c.image[:s.keptDim])
	for i := range s.runs {
		if r := &s.runs[i]; !r.eliminated {
			copy(r.of(c.dz), r.reduced(c.image))
		}
	}
	copy(c.dz[s.form.Dim:], c.image[s.keptDim:])
	s.complete(c.dz, c.ds, nil, c.image, true)
	return true
}

func (s *Solver) take(dz, ds []float64, step float64, c *correction) {
	s.engine.Axpy(step, c.dz, dz)
	s.engine.Axpy(step, c.ds, ds)
	s.engine.Axpy(-step, c.image, s.residual)
}

// weighted is the inner product in which a residual of norm 1 is just acceptable.
func (s *Solver) weighted(a, b []float64) float64 {
	k, e := s.keptDim, s.enough
	return dense.Dot(a[:k], b)/e.cone/e.cone + dense.Dot(a[k:], b[k:])/e.free/e.free
}
