// Command consumer uses symcone from another module: it finds the norm of (3, 4).
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/lcp/pose"
)

func main() {
	var b pose.Builder
	x := b.Variable("x", cones.SecondOrder(3))
	b.Equal("vector", x.Slice(1, 3), pose.Vector(3, 4))
	b.Minimize(x.At(0))
	program, err := b.Program()
	if err != nil {
		log.Fatal(err)
	}
	result, err := ipm.Solve(context.Background(), program, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v %.4f\n", result.Status, result.Objective)
}
