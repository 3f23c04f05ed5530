package jordan_test

import (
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
