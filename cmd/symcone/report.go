package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/lcp"
)

// number is null in JSON if it is not finite.
type number float64

func (n number) isFinite() bool { return math.Abs(float64(n)) <= math.MaxFloat64 }

func (n number) MarshalJSON() ([]byte, error) {
	if !n.isFinite() {
		return []byte("null"), nil
	}
	return json.Marshal(float64(n))
}

type errorReport struct {
	Primal number `json:"primal"`
	Dual   number `json:"dual"`
	Cone   number `json:"cone"`
	Gap    number `json:"gap"`
}

// verdict is what a solve and a verification both report.
type verdict struct {
	Status string `json:"status"`
	// Objective is nil for an LCP.
	Objective        *number     `json:"objective,omitempty"`
	Errors           errorReport `json:"errors"`
	CertificateError *number     `json:"certificate_error,omitempty"`
	Tolerance        float64     `json:"tolerance"`
	// Warnings have been printed, and so are not in the summary.
	Warnings []string `json:"warnings,omitempty"`
}

const defaultTolerance = 1e-8

func newVerdict(o *options, p *problem, r *ipm.Result) verdict {
	e := r.Errors
	v := verdict{
		Status: r.Status.String(), Tolerance: o.tolerance(),
		Errors: errorReport{number(e.Primal), number(e.Dual), number(e.Cone), number(e.Gap)},
	}
	if p.sense != 0 {
		v.Objective = new(number(p.inSense(r.Objective)))
	}
	if r.Status.ProvesInfeasible() || r.Status == ipm.InfeasibilityLikely {
		v.CertificateError = new(number(r.RayError))
	}
	return v
}

func (o *options) tolerance() float64 { return cmp.Or(o.settings.Tolerance, defaultTolerance) }

// summary is a list of labelled lines for a person to read.
type summary struct{ strings.Builder }

func (s *summary) add(label, format string, args ...any) {
	fmt.Fprintf(&s.Builder, "%-12s %s\n", label, fmt.Sprintf(format, args...))
}

var meanings = map[string]string{
	ipm.Infeasible.String():          "no x in the cone has s in the cone",
	ipm.PrimalInfeasible.String():    "no point meets the constraints",
	ipm.DualInfeasible.String():      "if any point meets the constraints, the objective has no bound",
	ipm.AlmostSolved.String():        "the errors are near the tolerance, but the point is no claim",
	ipm.Stalled.String():             "the method made no more progress",
	ipm.NoSolutionInBound.String():   "no solution lies within the method's bounds",
	ipm.NotMonotone.String():         "the method failed, and the map is not monotone",
	ipm.InfeasibilityLikely.String(): "a ray suggests that there is no solution, but does not prove it",
	notVerified:                      "neither a solution nor a certificate to this tolerance",
}

func (v *verdict) summarise(s *summary) {
	if meaning, ok := meanings[v.Status]; ok {
		s.add("status", "%s: %s", v.Status, meaning)
	} else {
		s.add("status", "%s", v.Status)
	}
	if v.Status == ipm.InfeasibilityLikely.String() {
		return
	}
	if v.CertificateError != nil {
		s.add("certificate", "checked, with error %.1e relative to the data", *v.CertificateError)
		return
	}
	e := v.Errors
	if !e.Primal.isFinite() && !e.Cone.isFinite() && !e.Gap.isFinite() {
		s.add("errors", "unknown: there is no point to measure")
		return
	}
	if v.Objective == nil {
		s.add("errors", "residual %.1e, cone %.1e, gap %.1e (tolerance %g)", e.Primal, e.Cone, e.Gap, v.Tolerance)
		return
	}
	if v.Objective.isFinite() {
		s.add("objective", "%.10g", *v.Objective)
	}
	s.add("errors", "primal %.1e, dual %.1e, cone %.1e, gap %.1e (tolerance %g)", e.Primal, e.Dual, e.Cone, e.Gap, v.Tolerance)
}

type solveReport struct {
	verdict
	Iterations     int      `json:"iterations"`
	Bound          int      `json:"bound,omitempty"`
	Seconds        float64  `json:"seconds"`
	Method         string   `json:"method"`
	LinearAlgebra  string   `json:"linear_algebra"`
	Factorizations int      `json:"factorizations"`
	Solves         int      `json:"solves"`
	Refinements    int      `json:"refinements"`
	KrylovSteps    int      `json:"krylov_steps"`
	Cliques        int      `json:"cliques,omitempty"`
	Reason         string   `json:"reason,omitempty"`
	Hint           string   `json:"hint,omitempty"`
	Output         string   `json:"output,omitempty"`
	Witness        []number `json:"witness,omitempty"`
}

func newSolveReport(o *options, p *problem, r *ipm.Result) *solveReport {
	report := &solveReport{
		verdict: newVerdict(o, p, r), Iterations: r.Iterations, Bound: r.Bound, Seconds: r.Elapsed.Seconds(),
		Method: o.method.name, LinearAlgebra: r.LinearAlgebra.String(),
		Factorizations: r.Factorizations, Solves: r.Solves, Refinements: r.Refinements, KrylovSteps: r.KrylovSteps,
		Cliques: r.Cliques, Reason: r.Reason, Hint: hint(o, r),
	}
	if o.usesMehrotra() {
		report.Method = "mehrotra"
	}
	for _, v := range p.order.back(r.Witness) {
		report.Witness = append(report.Witness, number(v))
	}
	return report
}

func (o *options) usesMehrotra() bool {
	_, is := o.method.value.(ipm.Mehrotra)
	return is
}

func hasPoint(r *ipm.Result) bool { return len(r.X)+len(r.Y) > 0 }

// hint says what to try when there is no answer.
func hint(o *options, r *ipm.Result) string {
	const resume = "--output keeps the best iterate, and --start resumes from it"
	switch worst := r.Errors.Max(); {
	case exitCode(r.Status) != exitNoAnswer:
		return ""
	case r.Status == ipm.IterationLimit:
		return "raise --max-iter"
	case r.Status == ipm.TimeLimit && !hasPoint(r):
		return "raise --time-limit"
	case r.Status == ipm.TimeLimit:
		return "raise --time-limit; " + resume
	case r.Status == ipm.Cancelled && !hasPoint(r):
		return "let it run longer: it had no iterate yet"
	case r.Status == ipm.Cancelled:
		return resume
	case r.Status == ipm.NotMonotone:
		return "these methods need u·Mu ≥ 0 for all u; check the signs and the order of the data"
	case r.Status == ipm.InfeasibilityLikely:
		return "--output keeps the ray, whose large entries show the conflict; a solution, if any, is very large"
	case !o.usesMehrotra():
		return "try --method auto, which also proves infeasibility"
	case worst <= o.tolerance():
		return "bound the variables, or state the problem so that less cancels"
	case worst < 1e-2:
		return fmt.Sprintf("--tol %.0e would accept this point; for more, try another --direction or --linear-algebra",
			math.Pow(10, math.Ceil(math.Log10(worst))))
	}
	return "the problem may be badly scaled, or on the edge of infeasibility; try --method hsd, or bound the variables"
}

func (r *solveReport) summarise(s *summary) {
	const shortWitness = 8
	r.verdict.summarise(s)
	if r.Bound > 0 {
		s.add("iterations", "%d of %s, whose theory allows %d", r.Iterations, r.Method, r.Bound)
	} else {
		s.add("iterations", "%d of %s", r.Iterations, r.Method)
	}
	if r.LinearAlgebra == lcp.Automatic.String() {
		s.add("time", "%.3f s", r.Seconds)
	} else {
		s.add("time", "%.3f s, with %s", r.Seconds, chosen(r.LinearAlgebra, r.Cliques))
	}
	if len(r.Witness) > shortWitness {
		s.add("witness", "--json gives a vector u with u·Mu < 0")
	} else if r.Witness != nil {
		s.add("witness", "u = %.4g has u·Mu < 0", r.Witness)
	}
	for _, line := range [][2]string{{"reason", r.Reason}, {"output", r.Output}, {"hint", r.Hint}} {
		if line[1] != "" && line[1] != meanings[r.Status] {
			s.add(line[0], "%s", printable(line[1]))
		}
	}
}

func printReport(w io.Writer, report interface{ summarise(*summary) }, asJSON bool) error {
	if asJSON {
		encoder := json.NewEncoder(w)
		encoder.SetEscapeHTML(false)
		return encoder.Encode(report)
	}
	var s summary
	report.summarise(&s)
	_, err := io.WriteString(w, s.String())
	return err
}
