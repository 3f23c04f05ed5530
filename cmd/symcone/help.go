package main

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"strings"
)

const helpHead = `Symcone solves monotone complementarity problems and conic programs over
symmetric cones by interior-point methods.

Usage:
  symcone solve  [flags] FILE                     a program: SDPA, CBF, MPS or QPS
  symcone lcp    [flags] --cone SPEC M.mtx q.mtx  x and s = Mx + q in K, x.s = 0
  symcone lcp    [flags] --lower FILE --upper FILE M.mtx q.mtx    with bounds
  symcone sdlcp  [flags] --map MAP A.mtx Q.mtx    X and S = map(X) + Q psd, XS = 0
  symcone verify [flags] PROBLEM SOLUTION         check a solution or certificate

  SPEC     a list of KIND:SIZE or KIND:SIZExCOUNT, as in orthant:4,soc:3x48,psd:10
           orthant, free, soc, rsoc: SIZE is the dimension
           psd, herm, quat, albert: SIZE is the order
  MAP      lyapunov (AX + XA'), stein (X - AXA') or congruence (AXA')
  PROBLEM  what solve, lcp or sdlcp would take, with the flags that state it

Matrices are Matrix Market files or plain tables. Any input may be gzipped, and
- stands for standard input or output. Flags may come before or after the files.

Flags:
`

const helpTail = `
Exit codes:
  0  solved           1  no answer; the best iterate is returned
  2  bad input        3  infeasible, with a checked certificate

Examples:
  symcone solve docs/examples/pentagon.dat-s
  symcone solve docs/examples/diet.mps --output -
  symcone lcp --cone soc:3x2 docs/examples/contact-M.mtx docs/examples/contact-q.mtx
  symcone sdlcp --map lyapunov docs/examples/lyapunov-A.mtx docs/examples/lyapunov-Q.mtx
  symcone solve docs/examples/disc.cbf --output disc.sol --plot disc.svg
  symcone verify docs/examples/disc.cbf disc.sol
`

func helpText() string {
	const indent, width = 25, 80
	text := helpHead
	for _, f := range new(options).flags() {
		line := fmt.Sprintf("  --%-*s", indent-5, f.name+" "+f.placeholder)
		for word := range strings.FieldsSeq(f.meaning) {
			if len(line)+1+len(word) > width {
				text, line = text+line+"\n", strings.Repeat(" ", indent-1)
			}
			line += " " + word
		}
		text += line + "\n"
	}
	return text + helpTail
}

// version is that of the module, which the Go tool takes from its tag or commit.
func version() string {
	module := "(devel)"
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		module = info.Main.Version
	}
	return fmt.Sprintf("%s %s %s/%s", module, runtime.Version(), runtime.GOOS, runtime.GOARCH)
}
