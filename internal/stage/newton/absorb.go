package newton

import "math"

// A residual ρ of the reduced equations on the cone is an error Gρ in Δx + HΔs = r,
// and blocks the step where x or s is tiny. Adding δ = G(I + GᵀG)⁻¹ρ to both Δx
// and Δs moves it to the linear equations, where it is smaller by G or by G⁻¹.

// absorbs reports whether the residual of a run can be moved.
func (g *roots) absorbs(r rootRun) bool { return g.symmetric && r.size <= maxExplicit }

// lighten lowers the weights of the residuals that absorb makes harmless. The
// columns of a graded root are nearly orthogonal, so their lengths tell.
func (g *roots) lighten(weights []float64, linearWeight float64) {
	for _, r := range g.runs {
		if !g.absorbs(r) {
			continue
		}
		weights, m, n := r.reduced(weights), g.left[r.offset:], r.size
		for ; len(weights) > 0; weights, m = weights[n:], m[n*n:] {
			for j := range n {
				square := 0.0
				for i := range n {
					square += m[i*n+j] * m[i*n+j]
				}
				weights[j] = min(weights[j], linearWeight*square/((1+square)*(1+square)))
			}
		}
	}
}

// absorb moves the residuals above the tolerance.
func (g *roots) absorb(dz, ds, residual []float64, tolerance float64) {
	var change [maxExplicit]float64
	for _, r := range g.runs {
		if !g.absorbs(r) {
			continue
		}
		dx, ds, residual, n := r.of(dz), r.of(ds), r.reduced(residual), r.size
		for at := 0; at < len(residual); at += n {
			if rho := residual[at:][:n]; dot(rho, rho) > tolerance*tolerance {
				absorbed(change[:n], g.left[r.offset+at*n:][:n*n], rho)
				for i, delta := range change[:n] {
					dx[at+i] += delta
					ds[at+i] += delta
				}
			}
		}
	}
}

// absorbed sets delta to G(I + GᵀG)⁻¹ρ, by elimination on [I + GᵀG, ρ].
func absorbed(delta, root, rho []float64) {
	n := len(rho)
	if n == 1 {
		delta[0] = root[0] * rho[0] / (1 + root[0]*root[0])
		return
	}
	var system [maxExplicit][maxExplicit + 1]float64
	for i := range n {
		system[i][i], system[i][n] = 1, rho[i]
		for j := i; j < n; j++ {
			for k := range n {
				system[i][j] += root[k*n+i] * root[k*n+j]
			}
		}
	}
	for i := range n {
		system[i][i] = math.Max(system[i][i], 1)
		for j := i + 1; j < n; j++ {
			for k := j; k <= n; k++ {
				system[j][k] -= system[i][j] / system[i][i] * system[i][k]
			}
		}
	}
	var solution [maxExplicit]float64
	for i := n - 1; i >= 0; i-- {
		solution[i] = (system[i][n] - dot(system[i][i+1:n], solution[i+1:])) / system[i][i]
	}
	for i := range delta {
		delta[i] = dot(root[i*n:][:n], solution[:])
	}
}
