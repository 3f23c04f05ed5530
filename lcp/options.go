package lcp

import (
	"fmt"

	"github.com/symcone/symcone/internal/stage/newton"
)

// Options say how a problem becomes a [Model]. The zero value suits most.
type Options struct {
	// LinearAlgebra overrides the choice by estimated cost.
	LinearAlgebra LinearAlgebra
	// MaxMemory is the most bytes that the Newton system may take. If it is 0,
	// the limit is what the machine has free.
	MaxMemory int64
	// AsGiven turns off the changes of units and the other reductions, so that a
	// method's points and parameters are in the caller's units.
	AsGiven bool
}

// LinearAlgebra is a way of solving the Newton systems.
type LinearAlgebra int

// The kinds of linear algebra.
const (
	// Automatic takes the one of least estimated cost.
	Automatic = LinearAlgebra(newton.Automatic)
	// Dense factors one dense matrix over all variables.
	Dense = LinearAlgebra(newton.Dense)
	// Schur eliminates the cone variables that it can and factors the dense rest.
	Schur = LinearAlgebra(newton.Schur)
	// SparseFactor factors a sparse matrix, in the cheapest order.
	SparseFactor = LinearAlgebra(newton.Sparse)
	// SparsePrimal is SparseFactor with a program's variables eliminated first.
	SparsePrimal = LinearAlgebra(newton.SparsePrimal)
	// SparseDual is SparseFactor with a program's multipliers eliminated first.
	SparseDual = LinearAlgebra(newton.SparseDual)
	// Krylov iterates with products by M alone. It needs the NT direction. If it
	// stalls, a direct method takes over where memory allows.
	Krylov = LinearAlgebra(newton.Krylov)
)

// String returns the name on the command line.
func (l LinearAlgebra) String() string {
	if l < Automatic || l > Krylov {
		return fmt.Sprintf("linear algebra(%d)", int(l))
	}
	return [...]string{"auto", "dense", "schur", "sparse", "sparse-primal", "sparse-dual", "krylov"}[l]
}

func (o Options) validate() error {
	if o.LinearAlgebra < Automatic || o.LinearAlgebra > Krylov {
		return fmt.Errorf("there is no %v", o.LinearAlgebra)
	}
	if o.MaxMemory < 0 {
		return fmt.Errorf("the memory limit is %d bytes", o.MaxMemory)
	}
	return nil
}
