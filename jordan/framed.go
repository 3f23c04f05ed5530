package jordan

import "iter"

// Framed is a simple algebra whose coordinates follow a fixed Jordan frame c₀, c₁, …,
// as the entries of a matrix follow its diagonal. Multiplying each coordinate in the
// Peirce space Vᵢⱼ by dᵢdⱼ then keeps the cone, so a solver can give every index its
// own unit. Without it, a summand has one unit.
type Framed interface {
	// PeirceSpaces yields, for each coordinate in order, the i ≤ j of the space that it lies in.
	PeirceSpaces() iter.Seq2[int, int]
}
