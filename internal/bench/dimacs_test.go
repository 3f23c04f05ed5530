package main

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// tinyProblem is to minimise x₁ + 4x₂ with x₁x₂ ≥ 1, x₁ ≥ 0.5 and x₂ ≥ 0.
const tinyProblem = `"a comment
2 = variables
2 = blocks
{2, -2}
1
4
0 1 2 1 -1
0 2 1 1 0.5
1 1 1 1 1
1 2 1 1 1
2 1 2 2 1
2 2 2 2 1
`

// Its solution, as CSDP and as SDPA write one.
const (
	tinyCSDP = "2 0.5\n1 1 1 1 2\n1 1 1 2 1\n1 1 2 2 0.5\n1 2 1 1 1.5\n1 2 2 2 0.5\n2 1 1 1 1\n2 1 1 2 -2\n2 1 2 2 4\n"
	tinySDPA = "phase.value = pdOPT\nxVec = \n{+2,+0.5}\nxMat = \n{\n{ {2,1 },\n {1,0.5 } }\n{1.5,0.5}\n}\n" +
		"yMat = \n{\n{ {1,-2 },\n {-2,4 } }\n{0,0}\n}\n total time = 0\n"
)

func readTiny(t *testing.T) *problem {
	t.Helper()
	p := new(problem)
	if err := p.read(strings.NewReader(tinyProblem)); err != nil {
		t.Fatal(err)
	}
	return p
}

func TestEachError(t *testing.T) {
	p := readTiny(t)
	// Z = ([1 3; 3 1], diag(0, 2)) and Y = ([1 −1; −1 2], diag(−1, 0)) at x = (1, 1).
	s, err := readCSDPSolution(p, strings.NewReader(
		"1 1\n1 1 1 1 1\n1 1 1 2 3\n1 1 2 2 1\n1 2 2 2 2\n2 1 1 1 1\n2 1 1 2 -1\n2 1 2 2 2\n2 2 1 1 -1\n"))
	if err != nil {
		t.Fatal(err)
	}
	want := dimacsErrors{math.Sqrt(5) / 5, 1.0 / 5, (math.Sqrt(8) + math.Sqrt(1.25)) / 2, 2.0 / 2, 3.5 / 7.5, -3 / 7.5}
	if got := p.errors(s); !floats.EqualApprox(got[:], want[:], 1e-14) {
		t.Errorf("got %v, want %v", got, want)
	}
	s.y[0][0] = math.NaN()
	if got := p.errors(s).worst(); !math.IsInf(got, 1) {
		t.Errorf("a NaN gives the worst error %v", got)
	}
}

func TestBothSolutionFormats(t *testing.T) {
	p := readTiny(t)
	for text, s := range map[string]solver{tinyCSDP: peers[0], tinySDPA: peers[1]} {
		answer, err := s.readSolution(p, strings.NewReader(text))
		if err != nil || p.errors(answer).worst() > 1e-15 {
			t.Errorf("%s: read %v with error %v", s.name, answer, err)
		}
		if _, err := s.readSolution(p, strings.NewReader(text[:strings.LastIndex(text, "-2")])); err == nil {
			t.Errorf("%s: a solution that is cut short was read", s.name)
		}
	}
}

func TestDSDPIsJudgedOnItsX(t *testing.T) {
	p, lagging := readTiny(t), strings.Replace(tinyCSDP, "1 2 1 1 1.5", "1 2 1 1 1.6", 1)
	s, err := readDSDPSolution(p, strings.NewReader(lagging))
	if err != nil || p.errors(s).worst() > 1e-15 {
		t.Errorf("read %v with error %v", s, err)
	}
	p.blocks = append(p.blocks, block{order: 2})
	if _, err := readDSDPSolution(p, strings.NewReader(lagging)); err == nil {
		t.Error("a solution whose blocks may be misnumbered was read")
	}
}

func TestBadProblems(t *testing.T) {
	for text, want := range map[string]string{
		"":                          "unexpected EOF",
		tinyProblem + "3 1 1 1 1":   `line 13: "3" is not an integer from 0 to 2`,
		tinyProblem + "1 3 1 1 1":   "from 1 to 2",
		tinyProblem + "1 2 1 2 1":   "from 1 to 1",
		tinyProblem + "1 1 1 1 one": `"one" is not a number`,
	} {
		if err := new(problem).read(strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v, want %q", err, want)
		}
	}
}
