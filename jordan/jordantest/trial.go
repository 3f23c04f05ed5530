package jordantest

import (
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/jordan"
)

// tolerance is the error allowed, relative to the size of the operands. It is
// far above rounding, and far below the 1e-8 of a formula that loses half the digits.
const tolerance = 1e-11

// A law is a named property. Its check stops at the first thing wrong.
type law struct {
	name  string
	check func(t *trial)
}

// A trial is one check of one law.
type trial struct {
	a      jordan.Algebra
	random *rand.Rand
	// inputs are copies of the vectors in lent, which the algebra sees.
	inputs []Input
	lent   [][]float64
	// setting describes the case, in a law that has several.
	setting string
}

// complaint is the panic that ends a failed trial.
type complaint string

func (l law) try(a jordan.Algebra, seed int) (failure *Failure) {
	t := &trial{a: a, random: rand.New(rand.NewPCG(uint64(seed), 1))}
	if detail := caught(func() { l.check(t); t.inputsUnchanged() }); detail != "" {
		if t.setting != "" {
			detail = t.setting + ": " + detail
		}
		return &Failure{Law: l.name, Detail: detail, Inputs: t.inputs}
	}
	return nil
}

// caught runs f and describes its complaint or panic, if any.
func caught(f func()) (detail string) {
	defer func() {
		switch value := recover().(type) {
		case nil:
		case complaint:
			detail = string(value)
		default:
			detail = fmt.Sprintf("panic: %v%s", value, panicSite())
		}
	}()
	f()
	return ""
}

// panicSite locates the panic that the deferred function calling it has recovered.
func panicSite() string {
	callers := make([]uintptr, 16)
	frames := runtime.CallersFrames(callers[:runtime.Callers(3, callers)])
	for more := true; more; {
		var frame runtime.Frame
		if frame, more = frames.Next(); !strings.HasPrefix(frame.Function, "runtime.") {
			return fmt.Sprintf(" (%s:%d)", frame.File, frame.Line)
		}
	}
	return ""
}

func (t *trial) failf(format string, args ...any) { panic(complaint(fmt.Sprintf(format, args...))) }

// input records x for the report, in place of an earlier input of that name.
func (t *trial) input(name string, x []float64) []float64 {
	at := slices.IndexFunc(t.inputs, func(in Input) bool { return in.Name == name })
	if at < 0 {
		t.inputs, t.lent = append(t.inputs, Input{name, slices.Clone(x)}), append(t.lent, x)
		return x
	}
	t.inputsUnchanged()
	t.inputs[at].Value, t.lent[at] = slices.Clone(x), x
	return x
}

func (t *trial) inputsUnchanged() {
	for i, in := range t.inputs {
		if !floats.Same(in.Value, t.lent[i]) {
			t.failf("the input %s was changed", in.Name)
		}
	}
}

// element returns a random input of norm 1.
func (t *trial) element(name string) []float64 { return t.input(name, unit(Element(t.a, t.random))) }

func (t *trial) interior(name string, spread float64) []float64 {
	// The factor keeps eigenvalues away from 1, where powers of them all agree.
	return t.input(name, scaled(1.5, Interior(t.a, t.random, spread)))
}

// sparse returns an element with up to count coordinates that are not zero.
func (t *trial) sparse(count int) []float64 {
	x := make([]float64, t.a.Dim())
	for range count {
		x[t.random.IntN(len(x))] = t.random.NormFloat64()
	}
	return x
}

// result returns what op writes. It starts as junk, since op must not read it.
func (t *trial) result(op func(dst []float64)) []float64 {
	dst := filled(t.a.Dim(), 1234.5)
	op(dst)
	return dst
}

func (t *trial) identity() []float64 { return t.result(t.a.Identity) }

func (t *trial) product(x, y []float64) []float64 {
	return t.result(func(dst []float64) { t.a.Product(dst, x, y) })
}

func (t *trial) apply(op jordan.Operator, y []float64) []float64 {
	return t.result(func(dst []float64) { op(dst, y) })
}

// equal checks that two vectors, named in claim, agree to within tolerance·scale.
func (t *trial) equal(claim string, got, want []float64, scale float64) {
	if len(got) != len(want) {
		t.failf("%s fails: the lengths are %d and %d", claim, len(got), len(want))
	}
	if distance := floats.Distance(got, want, 2); !(distance <= tolerance*scale) {
		t.failf("%s fails by %.2g: got %s, want %s", claim, distance, listed("%.6g", got, 6), listed("%.6g", want, 6))
	}
}

func (t *trial) equalNumber(claim string, got, want, scale float64) {
	if !(math.Abs(got-want) <= tolerance*scale) {
		t.failf("%s fails by %.2g: got %.6g, want %.6g", claim, math.Abs(got-want), got, want)
	}
}

// inPlace checks that op gives the same when dst is its input x, named in call.
func (t *trial) inPlace(call string, op jordan.Operator, x []float64) {
	want, got := t.apply(op, x), slices.Clone(x)
	op(got, got)
	t.equal(call+" in place", got, want, 1+jordan.Norm(want))
}

func filled(n int, v float64) []float64 { return slices.Repeat([]float64{v}, n) }

func scaled(alpha float64, x []float64) []float64 {
	return floats.ScaleTo(make([]float64, len(x)), alpha, x)
}

func unit(x []float64) []float64 { return scaled(1/jordan.Norm(x), x) }

// plus returns x + alpha·y.
func plus(x []float64, alpha float64, y []float64) []float64 {
	return floats.AddScaledTo(make([]float64, len(x)), x, alpha, y)
}

func sorted(x []float64) []float64 { return slices.Sorted(slices.Values(x)) }

func times(m mat.Matrix, x []float64) []float64 {
	var image mat.VecDense
	image.MulVec(m, mat.NewVecDense(len(x), x))
	return image.RawVector().Data
}
