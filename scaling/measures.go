package scaling

import "math"

// Proximity returns δ(x,s;μ) = ½‖v − v⁻¹‖, where v has eigenvalues √(λᵢ(z)/μ).
func (p *Pair) Proximity(mu float64) float64 {
	sum := 0.0
	for _, z := range p.Eigenvalues() {
		if !(z > 0) {
			return math.Inf(1)
		}
		sum += (z/mu - 1) * (1 - mu/z)
	}
	return math.Sqrt(sum) / 2
}

// FrobeniusDistance returns ‖z − μe‖/μ: the least γ with the pair in the
// neighbourhood N_F(μ,γ).
func (p *Pair) FrobeniusDistance(mu float64) float64 {
	sum := 0.0
	for _, z := range p.Eigenvalues() {
		sum += (z/mu - 1) * (z/mu - 1)
	}
	return math.Sqrt(sum)
}

// OperatorDistance returns ‖z − μe‖∞/μ: the least γ with the pair in the
// neighbourhood N_∞(μ,γ).
func (p *Pair) OperatorDistance(mu float64) (distance float64) {
	for _, z := range p.Eigenvalues() {
		distance = max(distance, math.Abs(z/mu-1))
	}
	return distance
}

// WideDistance returns the least γ ≥ 0 with the pair in the wide neighbourhood
// N_W(μ,γ), which asks for λmin(z) ≥ (1−γ)μ and ⟨x,s⟩ ≤ (1+ργ)rμ. ρ is positive,
// and +Inf drops the second condition.
func (p *Pair) WideDistance(mu, rho float64) (distance float64) {
	for _, z := range p.Eigenvalues() {
		distance = max(distance, 1-z/mu)
	}
	return max(distance, (p.Gap()/(float64(max(1, p.rank))*mu)-1)/rho)
}

// LogDet returns ln det x + ln det s.
func (p *Pair) LogDet() (sum float64) {
	for _, r := range p.runs {
		sum += r.x.LogDet() + r.s.LogDet()
	}
	return sum
}

// Potential returns ψ_ρ = (r+ρ) ln⟨x,s⟩ − ln det x − ln det s, where r is the
// rank. ψ₀ is r ln r on the central path and greater elsewhere.
func (p *Pair) Potential(rho float64) float64 {
	return (float64(p.rank)+rho)*math.Log(p.Gap()) - p.LogDet()
}
