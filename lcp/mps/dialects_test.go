package mps_test

import (
	"math"
	"reflect"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/lcp/internal/formattest"
	"github.com/symcone/symcone/lcp/mps"
)

func TestSenseInAComment(t *testing.T) {
	want := edited(t, "ROWS", "OBJSENSE MAX\nROWS")
	for _, comment := range []string{"*SENSE:Maximize\n", "* sense: max\n"} {
		if f := edited(t, "NAME", comment+"NAME"); !reflect.DeepEqual(f, want) {
			t.Errorf("%q gives %+v", comment, f)
		}
	}
	if f := edited(t, "NAME", "*SENSE:Minimize\n* max: none\nNAME"); f.Maximize || f.Warnings != nil {
		t.Errorf("a minimisation gives %+v", f)
	}
	f := edited(t, "NAME", "*SENSE:Maximize\nNAME", "ROWS", "OBJSENSE MIN\nROWS")
	if formattest.Warned(t, f.Warnings, "line 1: ...OBJSENSE is followed"); f.Maximize {
		t.Error("the comment was followed")
	}
}

func TestSetsWithBlankNames(t *testing.T) {
	f := edited(t, " b cap 4 low -5\n", " cap 4\n b low -5\n c low 9\n", "BOUNDS\n UP u", "RANGES\n tie 0\n r cap 2\nBOUNDS\n LO y 1\n UP u")
	formattest.Warned(t, f.Warnings, `line 16: the set "c" is ignored; only the first, "b"`)
	formattest.Equal(t, "b", f.Program.B, -5, 4, 0)
	formattest.Equal(t, "the bounds", []float64{f.Program.Lower[1], f.Program.Upper[0], f.Program.Lower[3]}, 1, 3, -2)
	if f = edited(t, " b cost", " c low 9\n cost"); len(f.Warnings) != 2 || f.Program.Offset != 7 {
		t.Errorf("a blank name after a later set gives %+v", f)
	}
}

func TestNamesThatStartLikeComments(t *testing.T) {
	text := strings.NewReplacer("low", "$low", " z ", " *z ").Replace(sample)
	commented := formattest.Edit(t, text, " x $low 1", " x $low 1 $ 2 more\n *a remark", "y cost -2 cap 1", "y cost -2 cap 1 $remark")
	if got := formattest.Must(t, mps.Read, commented).Program; !reflect.DeepEqual(got, edited(t).Program) {
		t.Errorf("got %+v", got)
	}
	formattest.Faults(t, mps.Read, text, []formattest.Fault{
		{"$low -5", "$low -5,5", "line 14: ...decimal comma"},
		{"$low -5", "$low", "line 14: "},
		{"$low -5", "$lo -5", `line 14: the row "$lo" is not in ROWS`},
		{"*z cost 1", "*z cost 1,5", "line 12: ...decimal comma"},
		{"tie -1", "ties -1", `line 12: the row "ties" is not in ROWS`},
	})
}

func TestABlankNameContinuesTheColumn(t *testing.T) {
	text := formattest.Edit(t, fixed, "    x 1       low", "              low", "    y         low", "              low",
		"ENDATA", "QUADOBJ\n    y         y                    2\n              1e3                  1\n    1e3       1e3                  2\nENDATA")
	if got, want := formattest.Must(t, mps.Read, text), edited(t, "ENDATA", "QUADOBJ\n y y 2 z 1\n z z 2\nENDATA"); !reflect.DeepEqual(got.Program, want.Program) {
		t.Errorf("got %+v", got)
	}
	formattest.Faults(t, mps.Read, text, []formattest.Fault{
		{"    x 1       cost", "              cost", "line 8: "}, {"    y         y ", "              y ", "line 19: "},
	})
}

func TestTrianglesThatDifferByRounding(t *testing.T) {
	for lines, want := range map[string]float64{
		" x y 0.30000000000000004\n y x 0.3\n": 0.3, " x y 0.123457\n y x 0.123456\n": 0.1234565, " x y 2e-17\n": 1e-17,
	} {
		q := edited(t, "ENDATA", "QMATRIX\n x x 2\n y y 2\n"+lines+"ENDATA").Program.Q
		if q.At(0, 1) != q.At(1, 0) || math.Abs(q.At(0, 1)/want-1) > 1e-15 || q.At(0, 0) != 2 {
			t.Errorf("%q gives\n%v", lines, mat.Formatted(q))
		}
	}
}

func TestRepeatsGetAWarning(t *testing.T) {
	for warning, edits := range map[string][]string{
		"line 9: ...line 8 too":   {" x low 1", " x low 1 cost 1"},
		"line 13: ...line 9 too":  {"RHS", " x low 2\nRHS"},
		"line 20: ...line 19 too": {"ENDATA", "QUADOBJ\n x x 1\n x x 1\nENDATA"},
	} {
		formattest.Warned(t, edited(t, edits...).Warnings, warning)
	}
}

func TestAnyNameOutlastsASolutionFile(t *testing.T) {
	f := formattest.Must(t, mps.Read, strings.NewReplacer(" x ", " x\u00a0 ", " y ", " \u00a0x ", " z ", " \u0085 ", "cap", "\xe9\xa0").Replace(sample))
	formattest.Solve(t, f.Program, f, ipm.Solved)
}
