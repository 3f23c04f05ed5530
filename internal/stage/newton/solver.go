package newton

import (
	"errors"
	"math"
	"slices"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/stage/problem"
	"github.com/symcone/symcone/scaling"
)

// ErrBreakdown reports numbers that are not finite, a factorisation that fails, or a cancelled engine.
var ErrBreakdown = errors.New("the arithmetic broke down: a value is not finite, or the iterate reached the boundary")

// backend solves with the reduced matrix T, approximately.
type backend interface {
	// reload takes new values of M in the same pattern.
	reload()
	// restart forgets what earlier factorisations have needed.
	restart()
	factor(sc scalings) bool
	// solve overwrites u with T⁻¹u. A residual below enough is of no interest.
	solve(u []float64, enough tolerances) bool
	// cancel takes r from dz into u, with r + Gu = 0, on the kept runs where it can. That
	// start leaves a residual of order √μ, where u = 0 leaves one of order 1/√μ.
	cancel(u, dz []float64)
	// left and right apply the factors of H, in place, to the kept cone coordinates.
	left(u []float64)
	right(u []float64)
}

// tolerances are the residuals that count as 1, in the rows of the cone and in the free rows.
type tolerances struct{ cone, free float64 }

// Counts are the work that a solver has done.
type Counts struct{ Factorizations, Solves, Refinements, KrylovSteps int }

// Add adds the work of another solver.
func (c *Counts) Add(d Counts) {
	*c = Counts{c.Factorizations + d.Factorizations, c.Solves + d.Solves, c.Refinements + d.Refinements, c.KrylovSteps + d.KrylovSteps}
}

// Solver solves the Newton equations of one form. It picks its backend at the
// first Factor, when it sees what the scaling offers.
type Solver struct {
	Counts
	// accuracy is the error allowed in the scaled equation, relative to √μ, and
	// iterative the same for Krylov. feasibility is the residual allowed in the free rows.
	accuracy, iterative, feasibility float64

	form      *Form
	engine    *dense.Engine
	request   Strategy
	maxMemory int64

	plan
	offers             []offer
	scalings           scalings
	gap, size          float64
	enough             tolerances
	residual, unknowns []float64
	// owed is the residual that Predict left.
	owed []float64
	// The first kept corrections belong to this factorisation.
	corrections []correction
	kept        int
}

const (
	defaultAccuracy, defaultFeasibility = 1e-9, 1e-12
	// A gap that grows by restartLeap is that of a new start.
	restartLeap = 100
)

// New returns a solver for f. A maxMemory of 0 stands for what the machine has.
func New(f *Form, e *dense.Engine, request Strategy, maxMemory int64) *Solver {
	return &Solver{form: f, engine: e, request: request, maxMemory: maxMemory, accuracy: defaultAccuracy, iterative: defaultAccuracy, feasibility: defaultFeasibility}
}

// SetAccuracy lets Solve stop when the error of the scaled direction is that share of
// √μ, for a direct and for an iterative method, and its residual is small beside the
// tolerance of the solve.
func (s *Solver) SetAccuracy(direct, iterative, tolerance float64) {
	const feasibilityShare = 1e-3
	s.accuracy, s.iterative, s.feasibility = direct, iterative, max(tolerance, problem.Epsilon)*feasibilityShare
}

// Strategy returns the one in use, which is Automatic before the first Factor.
func (s *Solver) Strategy() Strategy { return s.strategy }

// Reload takes the values of M, which has the pattern that it had before.
func (s *Solver) Reload() {
	switch {
	case s.backend == nil:
	case s.form.M == nil, s.strategy == Krylov, !s.form.Symmetric && s.keptDim < s.form.Dim:
		s.plan = plan{} // it rests on the old values
	default:
		s.backend.reload()
	}
}

// Factor prepares to solve at the point (z, slack), whose scaling is sc.
func (s *Solver) Factor(z, slack []float64, sc *scaling.Scaling) error {
	s.scalings = s.scalings[:0]
	for i := range s.form.Blocks {
		s.scalings = append(s.scalings, sc.Block(i))
	}
	if err := s.prepare(); err != nil {
		return err
	}
	gap := dense.Dot(z[:s.form.Dim], slack)
	if s.Factorizations == 0 || gap > restartLeap*s.gap {
		s.backend.restart()
	}
	s.Factorizations, s.gap, s.size = s.Factorizations+1, gap, norm(z)
	s.setTolerances()
	return s.factor()
}

func (s *Solver) factor() error {
	if s.kept, s.owed = 0, nil; !s.backend.factor(s.scalings) {
		return ErrBreakdown
	}
	return nil
}

func (s *Solver) setTolerances() {
	rank := 0
	for _, b := range s.form.Blocks {
		rank += b.Copies * b.Algebra.Rank()
	}
	if s.enough = (tolerances{1, s.feasibility}); rank == 0 {
		return
	}
	// A residual in the linear equations enters the gap times the variables. One that
	// is small beside μ goes with the next step.
	mu := s.gap / float64(rank)
	s.enough = tolerances{s.accuracy * math.Sqrt(mu), min(max(s.feasibility, s.accuracy*min(mu, 1)), s.accuracy*s.gap/s.size)}
	if s.strategy == Krylov {
		s.enough = tolerances{s.iterative * math.Sqrt(mu), s.iterative * min(mu, s.gap/s.size)}
	} else if !s.symmetricScaling() {
		s.enough.cone = s.accuracy * mu
	}
}

// roughness is the factor by which a predictor may be less accurate. At twice this, the
// iterations that it adds cost as much as it saves.
const roughness = 12

// Predict is Solve for a direction that the next will be added to. An iterative method
// stops early, and leaves what it owes to that next solve.
func (s *Solver) Predict(dz, ds, r, h []float64) error {
	if s.strategy != Krylov {
		return s.Solve(dz, ds, r, h)
	}
	s.enough = tolerances{roughness * s.enough.cone, roughness * s.enough.free}
	err := s.Solve(dz, ds, r, h)
	s.setTolerances()
	if s.strategy == Krylov {
		s.owed = slices.Clone(s.residual)
	}
	return err
}

// Solve sets dz and ds to the direction for r and h. Either may be nil for zero.
func (s *Solver) Solve(dz, ds, r, h []float64) error {
	s.Solves++
	s.begin(dz, ds, r, h)
	if s.owed != nil {
		s.engine.Axpy(1, s.owed, s.residual)
		s.owed = nil
	}
	if first := s.nextCorrection(); s.correct(first) {
		s.take(dz, ds, 1, first)
		return s.refine(dz, ds)
	}
	k, iterates := s.backend.(*krylovBackend)
	if !iterates || s.engine.Cancelled() || !(norm(s.residual) <= math.MaxFloat64) {
		return ErrBreakdown
	}
	if err := s.abandonKrylov(k); err != nil {
		return err
	}
	return s.Solve(dz, ds, r, h)
}

// begin sets a direction that meets all equations but the reduced ones, and
// leaves their residual.
func (s *Solver) begin(dz, ds, r, h []float64) {
	clear(dz[copy(dz, r):])
	clear(s.unknowns)
	if r != nil {
		s.backend.cancel(s.unknowns, dz)
	}
	s.complete(dz, ds, h, s.residual, false)
	s.engine.ScaleTo(s.residual, -1, s.residual)
}

// complete takes the reduced part of dz, made from s.unknowns, and fills in the
// rest of the direction. It sets image to what that adds to the reduced
// equations. On the eliminated runs dz holds r, unless fresh; then image holds
// the reduced part of dz at first.
func (s *Solver) complete(dz, ds, h, image []float64, fresh bool) {
	f := s.form
	if f.M == nil {
		f.Times(image, dz)
		if h != nil {
			s.engine.Axpy(1, h, image)
		}
		copy(ds, image)
	} else {
		s.completeEliminated(dz, ds, h, image, fresh)
		z := dz
		if !fresh && dense.MaxAbs(dz) == 0 {
			z = nil
		}
		for i := range s.runs {
			if r := &s.runs[i]; !r.eliminated {
				s.rows(r.of(ds), i, r.from, z, h)
				copy(r.reduced(image), r.of(ds))
			}
		}
		s.rows(image[s.keptDim:], len(s.runs), f.Dim, z, h)
	}
	s.backend.right(image[:s.keptDim])
	s.engine.Axpy(1, s.unknowns[:s.keptDim], image[:s.keptDim])
}

func (s *Solver) completeEliminated(dz, ds, h, weights []float64, fresh bool) {
	for i := range s.runs {
		r := &s.runs[i]
		if !r.eliminated {
			continue
		}
		s.rows(r.of(ds), i, r.from, dz, h)
		if fresh {
			if s.schur != nil && s.schur.combine(r.of(dz), i, weights, s.scalings) {
				continue
			}
			s.scalings[i].Apply(r.of(dz), r.of(ds))
			s.engine.ScaleTo(r.of(dz), -1, r.of(dz))
		} else if dense.MaxAbs(r.of(ds)) != 0 {
			term := r.of(s.nextCorrection().dz)
			s.scalings[i].Apply(term, r.of(ds))
			s.engine.Axpy(-1, term, r.of(dz))
		}
	}
}

// rows sets dst to the rows of M·dz + h of a run that starts at from. Either may be nil for zero.
func (s *Solver) rows(dst []float64, run, from int, dz, h []float64) {
	if h == nil {
		clear(dst)
	} else {
		copy(dst, h[from:])
	}
	if dz != nil {
		s.form.rowsOf(run).AddMulVec(dst, dz)
	}
}

func norm(x []float64) float64 { return math.Sqrt(dense.Dot(x, x)) }
