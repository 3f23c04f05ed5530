package main

import (
	"bytes"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/lcp/sdpa"
)

// The files in testdata/format1 were written by the first release, and must never be rewritten.
func TestStoredAnswersOfFormatOneStillVerify(t *testing.T) {
	const examples, stored = "../../docs/examples/", "testdata/format1/"
	for _, c := range []struct{ problem, answer, status string }{
		{examples + "pentagon.dat-s", "pentagon.dat-s", "solved"},
		{examples + "diet.mps", "diet.mps", "solved"},
		{examples + "disc.cbf", "disc.cbf", "solved"},
		{examples + "portfolio.qps", "portfolio.qps", "solved"},
		{"--cone soc:3x2 " + examples + "contact-M.mtx " + examples + "contact-q.mtx", "contact", "solved"},
		{"--map lyapunov " + examples + "lyapunov-A.mtx " + examples + "lyapunov-Q.mtx", "lyapunov", "solved"},
		{examples + "infeasible.mps", "infeasible.mps", "primal_infeasible"},
		{stored + "infeasible.dat-s", "infeasible.dat-s", "primal_infeasible"},
		{stored + "unbounded.dat-s", "unbounded.dat-s", "dual_infeasible"},
		{"--cone orthant:2 " + stored + "jammed-M.txt " + stored + "jammed-q.txt", "jammed", "infeasible"},
	} {
		code := exitInfeasible
		if c.status == "solved" {
			code = exitSolved
		}
		expect(t, "verify --json "+c.problem+" "+stored+c.answer+".sol", code, `"status":"`+c.status+`"`)
	}
}

// The first release wrote all of a sparse block.
func TestStoredAnswersOfSparseBlocksStillVerify(t *testing.T) {
	expect(t, "verify --json testdata/format1/ring.dat-s testdata/format1/ring.dat-s.sol.gz", exitSolved, `"status":"solved"`)
	problem, err := os.ReadFile("testdata/format1/ring.dat-s")
	if err != nil {
		t.Fatal(err)
	}
	f, err := sdpa.ReadSparse(bytes.NewReader(problem), nil, 0)
	if err != nil || len(f.Program.B) > 4*len(f.Program.C) {
		t.Fatalf("the block is not sparse (%v)", err)
	}
	s, err := readFile(&source{}, "testdata/format1/ring.dat-s.sol.gz", f.ReadSolution)
	if e, _ := lcp.Check(f.Program, s); err != nil || e.Max() > verifyTolerance {
		t.Errorf("on the pattern the errors are %+v (%v)", e, err)
	}
}

func TestTheCommandSaysWhatItChose(t *testing.T) {
	workspace(t)
	put(t, "ring.dat-s", ring(400))
	expect(t, "solve ring.dat-s --output ring.sol", exitSolved, "sparse linear algebra on ", " cliques")
	expect(t, "solve ring.dat-s --json --quiet", exitSolved, `"cliques":`)
	expect(t, "verify ring.dat-s ring.sol", exitSolved, "solved")
}

// ring is the relaxation of the greatest cut of a cycle.
func ring(n int) string {
	var b strings.Builder
	fmt.Fprintf(&b, "%d\n1\n%d\n%s\n", n, n, strings.Repeat("1 ", n))
	for i := 1; i <= n; i++ {
		fmt.Fprintf(&b, "%d 1 %d %d 1\n0 1 %d %d %d\n", i, i, i, i, i%n+1, -1-i%3)
	}
	return b.String()
}

func TestLikelyInfeasibilityIsNoClaimAndKeepsItsRay(t *testing.T) {
	workspace(t)
	// The square of 1e6, as a plain second-order cone.
	put(t, "square.cbf", "VER\n1\nOBJSENSE\nMIN\nVAR\n2 1\nF 2\nCON\n4 2\nL+ 1\nQ 3\nOBJACOORD\n1\n1 1\n"+
		"ACOORD\n4\n0 0 1\n1 1 1\n2 1 1\n3 0 2\nBCOORD\n3\n0 -1e6\n1 1\n2 -1\n")
	expect(t, "solve square.cbf --quiet --output ray.sol", exitNoAnswer, "infeasibility_likely", "does not prove", "ray.sol")
	expect(t, "solve square.cbf --quiet --json", exitNoAnswer, `"certificate_error"`)
}
