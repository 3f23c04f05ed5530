package jordan_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/jordan/jordantest"
)

func TestSumFlattensAndMerges(t *testing.T) {
	spin := cones.SecondOrder(3)
	got := jordan.Blocks(jordan.Sum(jordan.Reals(2), jordan.Sum(jordan.Reals(1), spin, jordan.Reals(0)), spin, jordan.Reals(1)))
	if want := []jordan.Block{{jordan.Reals(1), 3}, {spin, 2}, {jordan.Reals(1), 1}}; !slices.Equal(got, want) {
		t.Errorf("the blocks are %v, want %v", got, want)
	}
}

// uncomparable would panic under ==.
type uncomparable struct {
	jordan.Algebra
	_ []int
}

func TestSumOfUncomparableAlgebras(t *testing.T) {
	a := uncomparable{Algebra: cones.SecondOrder(3)}
	if err := jordantest.TestAlgebra(jordan.Sum(a, a)); err != nil {
		t.Error(err)
	}
}

func TestSumRestrictsEachBlock(t *testing.T) {
	whole := jordan.Sum(cones.SecondOrder(3), cones.Symmetric(3)).(jordan.Restrictable)
	used := make([]bool, 9)
	used[5] = true // entry (0, 2) of the matrix
	sub, index := whole.Restrict(used)
	want := jordan.Sum(cones.SecondOrder(3), cones.Symmetric(2), jordan.Reals(1))
	if !slices.Equal(jordan.Blocks(sub), jordan.Blocks(want)) || !slices.Equal(index, []int{0, 1, 2, 3, 5, 8, 6}) {
		t.Errorf("got %v at %v", jordan.Blocks(sub), index)
	}
	used[4] = true
	if sub, _ := whole.Restrict(used); sub != nil {
		t.Errorf("a connected pattern gave %v", jordan.Blocks(sub))
	}
}

func TestOrthonormalReplacesEachCopy(t *testing.T) {
	const many = 1 << 28
	mixed, err := cones.Subalgebra(cones.Product(cones.Symmetric(2), cones.Orthant(1)), []float64{1, 0, 0, 0}, []float64{0, 1, 0, 0}, []float64{0, 0, 1, 0}, []float64{0, 0, 0, 2})
	if err != nil {
		t.Fatal(err)
	}
	got := jordan.Orthonormal(cones.Product(cones.Symmetric(3), cones.Power(cones.Friction(3, 0.5), many), mixed, mixed))
	if want := fmt.Sprintf("psd:3,soc:3x%d,rsoc:3,orthant:1,rsoc:3,orthant:1", many); fmt.Sprint(got) != want {
		t.Errorf("got %v, want %s", got, want)
	}
}
