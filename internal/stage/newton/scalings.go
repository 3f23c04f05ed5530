package newton

import "github.com/symcone/symcone/jordan"

// blockScaling is H on one run: a *scaling.Block, or a standIn.
type blockScaling interface {
	Kernel() jordan.Kernel
	Symmetric() bool
	Quadratic() (u, v []float64)
	Apply(dst, y []float64)
	Root(dst, y []float64)
}

// scalings has one for each run.
type scalings []blockScaling

// standIn gives a backend the Gram matrices of P(u,v) in the place of those of H.
type standIn struct {
	blockScaling
	u, v []float64
}

func (s *standIn) Quadratic() (u, v []float64) { return s.u, s.v }

// Apply gives 0, since the run's own part of a direction is not wanted.
func (s *standIn) Apply(dst, _ []float64) { clear(dst) }

// offer is what a scaling can do on one run.
type offer struct{ symmetric, quadratic, square bool }

func offerOf(b blockScaling) offer {
	u, v := b.Quadratic()
	return offer{b.Symmetric(), u != nil, u != nil && &u[0] == &v[0]}
}

// composeWith sets dst to a function of the element that frame holds, and reports whether that is interior.
func composeWith(dst []float64, frame jordan.Frame, f func(float64) float64) bool {
	values := make([]float64, len(frame.Values()))
	for k, v := range frame.Values() {
		if values[k] = f(v); !(v > 0) {
			return false
		}
	}
	frame.Compose(dst, values)
	return true
}
