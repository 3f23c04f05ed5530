package check

import (
	"math"
	"slices"

	"github.com/symcone/symcone/internal/chordal"
	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/stage/problem"
	"github.com/symcone/symcone/jordan"
)

// RayTolerance is the greatest error of a ray that a solve claims by, however loose its
// tolerance. It is near rounding, since a feasible problem with the condition number κ has
// rays whose error is 1/κ.
const RayTolerance = 100 * problem.Epsilon

const (
	// A margin must outlast changes of the data that are marginFactor times the
	// error, or a problem that is feasible with no room to spare would pass for infeasible.
	marginFactor = 1000
	// Cleaning starts with the rows that miss by firstCleaning, and goes on with those
	// within cleaningRange of the worst. It takes at most cleaningRounds.
	firstCleaning, cleaningRange, cleaningRounds = 1e-3, 10, 100
)

// farkas is the claim that a ray lies in a cone, that its images lie in theirs, and
// that its product with the constants is positive.
type farkas struct {
	problem.Scale
	// blocked are the ray's coordinates whose sign is limited by bounds.
	blocked  []problem.Scalar
	constant []float64
	sign     float64
	images   []image
}

// image is sign times a matrix times the ray. After its cone it must be 0, except
// as the reduced cost of a scalar with a bound to press on.
type image struct {
	operator
	sign    float64
	grading *problem.Grading
	scalars []problem.Scalar
}

// Certificate measures a ray that fits p as proof that p, or its dual, is infeasible.
// An interior point has noise where a ray has zeros, so it returns the ray that it
// measured, with the noise removed and a largest entry of 1.
func Certificate(p problem.Problem, ray problem.Solution, dual bool, w jordan.Workers) (cleaned problem.Solution, err float64) {
	if h, ok := p.(*problem.Horizontal); ok && !dual {
		p = h.Equations
	}
	err = math.Inf(1)
	switch p := p.(type) {
	case *problem.Program:
		x, y, a := p.Units().Variables, p.Units().Multipliers, operator{m: p.A}
		if dual {
			images := []image{{a, 1, y.Grading, nil}, {operator{m: p.Q}, 1, problem.NewGrading(jordan.Sum(), len(p.C)), nil}}
			cleaned.X, err = farkas{x, p.Scalars, p.C, -1, images}.measure(ray.X, w)
		} else {
			cleaned.Y, err = farkas{y, nil, p.B, 1, []image{{a.transpose(), -1, x.Grading, p.Scalars}}}.measure(ray.Y, w)
		}
	case problem.Bounded:
		if x := p.Units().Variables; !dual {
			cleaned.X, err = farkas{x, p.Scalars, p.C, -1, []image{{operator{m: p.Q, transposed: true}, -1, x.Grading, p.Scalars}}}.measure(ray.X, w)
		}
	case *problem.LCP:
		if x := p.AsProgram().Units().Variables; !dual {
			cleaned.X, err = farkas{x, nil, p.Q, -1, []image{{operatorOf(p, true, w).transpose(), -1, x.Grading, nil}}}.measure(ray.X, w)
		}
	}
	return cleaned, err
}

// measure tries the ray as it is, and failing that without the entries that are rounding
// beside its largest. Those alone can make up the diagonal that the rest is measured by.
func (f farkas) measure(ray []float64, w jordan.Workers) ([]float64, float64) {
	best, least := f.clean(ray, w)
	if best == nil || problem.IsFinite(least) {
		return best, least
	}
	largest, dropped := 0.0, false
	for k, v := range best {
		largest = max(largest, math.Abs(v)/f.At(k))
	}
	bare := slices.Clone(best)
	for k, v := range best {
		if v != 0 && math.Abs(v)/f.At(k) < sumRounding*largest {
			bare[k], dropped = 0, true
		}
	}
	if dropped {
		if cleaned, err := f.clean(bare, w); err < least {
			return cleaned, err
		}
	}
	return best, least
}

// clean works in the plainest way: where a row misses, it sets the row's part of
// the ray to 0, and repeats. Whichever ray has the least error is the proof.
func (f farkas) clean(ray []float64, w jordan.Workers) (best []float64, least float64) {
	if ray, least = problem.Normalised(ray), math.Inf(1); ray == nil {
		return nil, least
	}
	best = slices.Clone(ray)
	f.project(ray, w)
	for round, allowed := 0, firstCleaning; round < cleaningRounds; round++ {
		t := f.try(ray, allowed, w)
		if t.worst < least && t.margin > marginFactor*max(t.worst, problem.Epsilon)*t.terms {
			best, least = append(best[:0], ray...), t.worst
		}
		if !f.remove(ray, t.suspect) {
			allowed = min(allowed, t.worst) / cleaningRange
		}
		if ray = problem.Normalised(ray); ray == nil || !(t.terms > 0) || min(least, allowed) <= problem.Epsilon {
			break
		}
	}
	return best, least
}

// project makes the ray a true member of its cone.
func (f farkas) project(ray []float64, w jordan.Workers) {
	for _, v := range f.blocked {
		if problem.IsFinite(v.PressedBy(-ray[v.Index])) {
			ray[v.Index] = 0
		}
	}
	if outside(f.Grading, ray, ray, asValue, w) == 0 {
		return
	}
	roots, inCone := f.Roots(ray), ray[:f.Cone.Dim()]
	for k, v := range inCone {
		if inCone[k] = 0; f.Product(roots, k) > 0 {
			inCone[k] = v / f.Product(roots, k)
		}
	}
	for at, a := range problem.Summands(f.Cone) {
		if part := at.Of(inCone); a == problem.HalfLine {
			part[0] = max(part[0], 0)
		} else if pattern, ok := a.(*chordal.Pattern); ok {
			dense.Axpy(asValue.distance(pattern, part, w), jordan.Identity(a), part)
		} else {
			jordan.Project(a, part, part)
		}
	}
	for k := range inCone {
		inCone[k] *= f.Product(roots, k)
	}
}

// trial is the measure of one ray.
type trial struct {
	worst, margin, terms float64
	// suspect is not 0 on the coordinates of the rows that miss by more than is allowed.
	suspect []float64
}

func (f farkas) try(ray []float64, allowed float64, w jordan.Workers) trial {
	t, size := trial{suspect: make([]float64, len(ray))}, make([]float64, len(ray))
	for k, v := range ray {
		size[k] = math.Abs(v)
		t.margin += f.sign * f.constant[k] * v
		t.terms += math.Abs(f.constant[k] * v)
	}
	f.Spread(size)
	for _, im := range f.images {
		n := len(im.grading.Pairs)
		value, scale, missed := make([]float64, n), make([]float64, n), make([]float64, n)
		im.add(value, missed, im.sign, ray)
		dense.Axpy(1, missed, value)
		im.addTerms(scale, size)
		for _, v := range im.scalars {
			t.lean(v, &value[v.Index], scale[v.Index], allowed)
		}
		clear(missed)
		t.worst = max(t.worst, im.miss(missed, value, scale, allowed, w))
		im.transpose().addTerms(t.suspect, missed)
	}
	t.worst = orInfinite(t.worst)
	return t
}

// lean lets a reduced cost press on a bound, at the expense of the margin. One that
// is within the allowed error of 0 is left as an error if the bound is the further.
func (t *trial) lean(v problem.Scalar, cost *float64, scale, allowed float64) {
	bound := v.PressedBy(*cost)
	if ratio(*cost, scale) <= allowed && !(*cost*bound >= 0) || !problem.IsFinite(bound) {
		t.terms += scale * math.Abs(v.NearestZero())
		*cost = -math.Abs(*cost)
		return
	}
	t.margin += *cost * bound
	t.terms += math.Abs(*cost*bound) + scale*math.Abs(v.NearestZero())
	*cost = 0
}

// miss returns the error of the image, and marks the rows that miss by themselves.
func (im image) miss(missed, value, scale []float64, allowed float64, w jordan.Workers) (worst float64) {
	g, dim := im.grading, im.grading.Cone.Dim()
	e, roots := jordan.Identity(g.Cone), g.Roots(scale)
	for k, v := range value {
		err := ratio(v, scale[k])
		switch {
		case k >= dim:
		case e[k] != 0:
			err = ratio(min(0, v*e[k]), scale[k])
		case g.Product(roots, k) > 0:
			err = max(0, ratio(v, g.Product(roots, k))-math.Sqrt2) // no member of the cone exceeds its diagonal by more
		default:
			value[k] = 0 // beside an empty diagonal it is an equation
		}
		if worst = max(worst, err); err > allowed {
			missed[k] = 1
		}
	}
	return max(worst, outside(g, value, scale, asSlack, w))
}

// remove sets the suspect coordinates to 0, and reports whether that changed any. In
// a matrix it clears the smaller of their two indices, which keeps the cone.
func (f farkas) remove(ray, suspect []float64) (changed bool) {
	inUnits, cleared := make([]float64, len(ray)), make([]bool, f.Indices)
	for k, v := range ray {
		inUnits[k] = v / f.At(k)
	}
	roots := f.Roots(inUnits)
	for k, pair := range f.Pairs {
		if suspect[k] != 0 && roots[pair[0]] < roots[pair[1]] {
			cleared[pair[0]] = true
		} else if suspect[k] != 0 {
			cleared[pair[1]] = true
		}
	}
	for k, pair := range f.Pairs {
		if (cleared[pair[0]] || cleared[pair[1]]) && ray[k] != 0 {
			ray[k], changed = 0, true
		}
	}
	return changed
}
