package jordan

import "slices"

// Restrictable is an algebra that can find a subalgebra around sparse data, as
// a matrix algebra does when the data are block diagonal in some order. A
// program whose data lie in a subalgebra with the same unit can be solved there.
type Restrictable interface {
	// Restrict returns a subalgebra of the same rank that is spanned by
	// coordinates and includes every coordinate marked in used. Coordinate i of
	// sub is coordinate index[i] of the whole. A nil sub means that no smaller
	// one is on offer.
	Restrict(used []bool) (sub Algebra, index []int)
}

func (s *sum) Restrict(used []bool) (Algebra, []int) {
	if !slices.Contains(used, false) {
		return nil, nil
	}
	var parts []Algebra
	var index []int
	for at, a := range s.summands() {
		if r, ok := a.(Restrictable); ok {
			if sub, local := r.Restrict(used[at.from:at.to]); sub != nil {
				parts = append(parts, sub)
				for _, i := range local {
					index = append(index, at.from+i)
				}
				continue
			}
		}
		parts = append(parts, a)
		for i := at.from; i < at.to; i++ {
			index = append(index, i)
		}
	}
	if len(index) == s.dim {
		return nil, nil
	}
	return Sum(parts...), index
}
