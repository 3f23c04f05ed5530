package ipm

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/scaling"
)

// parameters fills in a method's defaults, and keeps the first value that lies
// outside the range for which the method is proved.
type parameters struct {
	method string
	err    error
}

// boundary lets a caller compute the end of a range with other rounding.
const boundary = 1 + 1e-12

// require records that the named value is not as the rest of the sentence says.
func (p *parameters) require(ok bool, name string, value float64, sentence string, args ...float64) {
	if ok || p.err != nil {
		return
	}
	for _, arg := range args {
		sentence += fmt.Sprintf(" %.6g", arg)
	}
	p.err = fmt.Errorf("%s: %s is %v, but must %s", p.method, name, value, sentence)
}

// fraction is for the range 0 < value < 1.
func (p *parameters) fraction(name string, value *float64, usual float64) {
	*value = cmp.Or(*value, usual)
	p.require(*value > 0 && *value < 1, name, *value, "lie strictly between 0 and 1")
}

// atMost is for the range 0 < value ≤ limit.
func (p *parameters) atMost(name string, value *float64, usual, limit float64) {
	*value = cmp.Or(*value, usual)
	p.require(*value > 0 && *value <= limit*boundary, name, *value, "be positive and at most", limit)
}

// atLeast is for the range limit ≤ value < ∞.
func (p *parameters) atLeast(name string, value *float64, usual, limit float64) {
	*value = cmp.Or(*value, usual)
	p.require(*value*boundary >= limit && !math.IsInf(*value, 1), name, *value, "be finite and at least", limit)
}

// direction returns the caller's if it is usual or among the others, and usual
// if the caller left the choice open.
func (p *parameters) direction(run *Run, usual scaling.Named, others ...scaling.Named) scaling.Direction {
	d := run.Direction(usual)
	named, isNamed := d.(scaling.Named)
	if isNamed && (named == scaling.Auto || named == usual) {
		return usual
	}
	if (!isNamed || !slices.Contains(others, named)) && p.err == nil {
		admitted := append(others, usual)
		slices.Sort(admitted)
		var names []string
		for _, name := range slices.Compact(admitted) {
			names = append(names, name.String())
		}
		p.err = fmt.Errorf("%s is not proved for the %v direction; it takes %s", p.method, d, strings.Join(names, " or "))
	}
	return d
}

// narrowDirection is for the methods stated for the x-scaling. Their proofs carry
// over to the s-scaling by symmetry, and to NT, whose dx∘ds has a smaller bound.
func (p *parameters) narrowDirection(run *Run, safe bool) scaling.Direction {
	usual := scaling.NT
	if safe && run.solver.settings.LinearAlgebra != lcp.Krylov {
		usual = scaling.DualHKM
	}
	return p.direction(run, usual, scaling.NT, scaling.HKM, scaling.DualHKM)
}

// either returns the source's value for a safe method, and otherwise the practical one.
func either(safe bool, source, practical float64) float64 {
	if safe {
		return source
	}
	return practical
}
