package pose

import (
	"errors"
	"fmt"

	"gonum.org/v1/gonum/mat"
)

// Term is a term of an objective: a scalar [Expr], [Squares] or [Quadratic].
type Term interface {
	// factors returns two expressions whose inner product is the term.
	factors() (left, right Expr)
}

func (e Expr) factors() (left, right Expr) {
	return Scalar(1), e.as(shape{})
}

type innerProduct struct{ left, right Expr }

func (p innerProduct) factors() (left, right Expr) { return p.left, p.right }

// Squares returns weight·‖e‖², in the Frobenius norm for a matrix.
func Squares(weight float64, e Expr) Term { return innerProduct{e, e.Scale(weight)} }

// Quadratic returns x·Qx, for a vector x.
func Quadratic(q mat.Matrix, x Expr) Term {
	if !x.shape.isVector() {
		return misfit("Quadratic", x, "a vector")
	}
	image := Mul(q, x)
	if image.err == nil && image.shape != x.shape {
		image = failed("Quadratic", fmt.Errorf("a %d×%d matrix is not square", image.shape.rows(), x.shape.rows()))
	}
	return innerProduct{x, image}
}

// objective is a quadratic form in the columns of an Expr: 1 and the variables.
type objective struct {
	form  entries
	sense float64 // 1 to minimise, −1 to maximise
}

// Minimize adds terms to the objective, whose sum must be convex.
func (b *Builder) Minimize(terms ...Term) { b.optimize(1, terms) }

// Maximize adds terms to the objective, whose sum must be concave. The
// [lcp.Program] minimises its negative; [Answer.Objective] has the sign stated here.
func (b *Builder) Maximize(terms ...Term) { b.optimize(-1, terms) }

func (b *Builder) optimize(sense float64, terms []Term) {
	if b.objective == nil {
		b.objective = &objective{sense: sense}
	}
	if err := b.addTerms(sense, terms); err != nil {
		_ = b.fail("objective", err) // Program reports it
	}
}

func (b *Builder) addTerms(sense float64, terms []Term) error {
	if sense != b.objective.sense {
		return errors.New("it is both minimised and maximised")
	}
	for i, term := range terms {
		if term == nil {
			return fmt.Errorf("term %d is nil", i)
		}
		left, right := term.factors()
		if err := b.check(right); err != nil { // right is derived from left
			return fmt.Errorf("term %d: %w", i, err)
		}
		b.objective.form = append(b.objective.form, left.terms.transpose().times(right.terms)...)
	}
	return nil
}
