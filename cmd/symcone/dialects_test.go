package main

import (
	"strings"
	"testing"
	"time"
)

func TestWarningsAreInTheReport(t *testing.T) {
	workspace(t)
	put(t, "twice.mps", "ROWS\n N c\n G r\nCOLUMNS\n x c 1 r 1\n x r 1\nRHS\n r 1\nENDATA\n")
	put(t, "twice.mtx", "%%MatrixMarket matrix coordinate real general\n1 1 2\n1 1 1\n1 1 1\n")
	put(t, "one", "1\n")
	for _, line := range []string{
		"solve twice.mps --output f", "verify twice.mps f", "lcp --cone orthant:1 twice.mtx one", "lcp --cone orthant:1 one twice.mtx",
		"lcp --lower twice.mtx one one", "sdlcp --map lyapunov one twice.mtx",
	} {
		r := expect(t, line+" --json --quiet", 0, "symcone: warning: twice").report(t)
		if len(r.Warnings) != 1 || !strings.Contains(r.Warnings[0], "summed") {
			t.Errorf("%s: the warnings are %q", line, r.Warnings)
		}
	}
	if o := expect(t, "solve diet.mps --json", 0); strings.Contains(o.out, "warnings") {
		t.Errorf("a sound file gives %s", o.out)
	}
}

func TestTablesFromDataFrames(t *testing.T) {
	workspace(t)
	for _, files := range [][2]string{
		{"0,1\n2.0,1.0\n1.0,2.0\n", "0\n-4.0\n-5.0\n"}, {"0,1\n2,1\n1,2\n", "0,1\n-4,-5\n"},
		{"\t0\t1\n0\t2\t1\n1\t1\t2\n", "\tq\n0\t-4\n1\t-5\n"}, {"id,a,b\n0,2,1\n1,1,2\n", "id,q\na,-4\nb,-5\n"},
	} {
		put(t, "M", files[0])
		put(t, "q", files[1])
		put(t, "x", "0\n1\n2\n")
		expect(t, "lcp --cone orthant:2 M q --output -", 0, "2 2\n1\n2\n0\n0\n")
		expect(t, "verify --cone orthant:2 M q x", 0)
	}
	put(t, "q", "1\n-4\n-5\n")
	expect(t, "lcp --cone orthant:2 M q", 2, "q has length 3")
}

func TestOtherFormatsAreNamed(t *testing.T) {
	workspace(t)
	for _, c := range [][3]string{
		{"a.lp", "\\* model *\\\nMaximize\nOBJ: x\nEnd\n", "highs --write_model_file"}, {"b.lp", "/* model */\nmax: 3x;\n", "LP format"},
		{"c", "Minimize\n obj: x\nEnd\n", "LP format"}, {"d.mps", "min: x;\n", "LP format"}, {"e.cbf", "MAXIMIZE\n", "LP format"},
		{"f.dat-s", "Maximize\n", "LP format"}, {"g.dat", "1\n1\n2\n{1}\n{ {-11, 0}, {0, 23} }\n{ {10, 4}, {4, 0} }\n", "dense SDPA"},
	} {
		put(t, c[0], c[1])
		expect(t, "solve "+c[0], 2, c[2])
	}
}

func TestALooseCertificateGetsAWarning(t *testing.T) {
	workspace(t)
	put(t, "near.mps", "ROWS\n N c\n E a\n E b\nCOLUMNS\n x a 1 b 1\n y a 1 b 1.00000001\nRHS\n a 1 b 2\nBOUNDS\n FR x\n FR y\nENDATA\n")
	put(t, "ray", "* certificate of\ncolumn x 0 0\ncolumn y 0 0\nrow a 0 -1\nrow b 0 1\n")
	expect(t, "verify near.mps ray", 3, "warning", "can be feasible")
	expect(t, "verify near.mps ray --tol 1e-12", 1)
	expect(t, "solve infeasible.mps --output ray", 3)
	if o := expect(t, "verify infeasible.mps ray", 3); o.err != "" {
		t.Errorf("the solver's own certificate gives %q", o.err)
	}
}

// lines sends each write on, as long as someone listens.
type lines chan string

func (l lines) Write(p []byte) (int, error) {
	select {
	case l <- string(p):
	default:
	}
	return len(p), nil
}

func TestAWaitIsReported(t *testing.T) {
	printed := make(lines)
	end := console{err: printed}.reportWait(time.Millisecond)
	if line := <-printed; !strings.Contains(line, "analysing") {
		t.Errorf("it printed %q", line)
	}
	end()
}
