package main

import (
	"cmp"
	"math"

	"github.com/symcone/symcone/internal/stage/check"
	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/lcp"
)

const (
	// notVerified is the status of a file that is neither a solution nor a certificate.
	notVerified = "not_verified"
	// verifyTolerance allows for the other measures that other solvers stop by.
	verifyTolerance = 1e-6
	// loosestCertificate keeps a wide tolerance from passing any point for a proof.
	loosestCertificate = 1e-7
	// mostVerifiedInFull is the order up to which checking every entry of a sparse block takes only seconds.
	mostVerifiedInFull = 2000
)

func verify(o *options, c console) (int, error) {
	o.settings.Tolerance = cmp.Or(o.settings.Tolerance, verifyTolerance)
	files := &source{console: c, limits: &o.limits}
	p, err := loadProblem(o, files, "SOLUTION")
	if err != nil {
		return 0, err
	}
	s, err := p.readSolution(files, o.files[len(o.files)-1])
	if err != nil {
		return 0, err
	}
	result, err := classify(p, s, o.tolerance())
	if err != nil {
		return 0, p.blame(err)
	}
	if result.Status.ProvesInfeasible() && result.RayError > check.RayTolerance {
		files.warn("the certificate is exact only for data within %.1e of the file's, and an ill-conditioned problem "+
			"can be feasible all the same; a solve claims only at %.0e", result.RayError, check.RayTolerance)
	}
	v := newVerdict(o, p, result)
	v.Warnings = files.warnings
	if exitCode(result.Status) == exitNoAnswer {
		v.Status = notVerified
	}
	return exitCode(result.Status), printReport(c.out, &v, o.json)
}

// classify tries s as a solution and then as each kind of certificate, since a file
// need not say which it is.
func classify(p *problem, s lcp.Solution, tolerance float64) (*ipm.Result, error) {
	errs, err := lcp.Check(p.Problem, s)
	if err != nil {
		return nil, err
	}
	result := &ipm.Result{Status: ipm.Stalled, Errors: errs}
	type certificate struct {
		proves ipm.Status
		check  func(lcp.Problem, lcp.Solution) (float64, error)
	}
	certificates := []certificate{{ipm.Infeasible, lcp.CheckInfeasible}}
	if program, ok := p.Problem.(*lcp.Program); ok {
		result.Objective = program.Objective(s.X)
		certificates = []certificate{{ipm.PrimalInfeasible, lcp.CheckInfeasible}, {ipm.DualInfeasible, lcp.CheckDualInfeasible}}
	}
	if errs.Max() <= tolerance {
		result.Status = ipm.Solved
		return result, nil
	}
	for _, c := range certificates {
		if result.RayError, err = c.check(p.Problem, s); err != nil {
			return nil, err
		}
		if result.RayError <= min(tolerance, loosestCertificate) {
			result.Status, result.Objective = c.proves, math.NaN()
			break
		}
	}
	return result, nil
}
