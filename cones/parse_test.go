package cones_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/jordan"
)

func sameBlocks(a, b jordan.Algebra) bool { return slices.Equal(jordan.Blocks(a), jordan.Blocks(b)) }

func TestParse(t *testing.T) {
	soc := cones.SecondOrder(3)
	for spec, want := range map[string]jordan.Algebra{
		"orthant:4":                   cones.Orthant(4),
		"orthant:2x3,soc:1,psd:1":     cones.Orthant(8),
		"soc:3x2, soc:3":              cones.Product(soc, soc, soc),
		"herm:4,quat:2,albert:3x2":    cones.Product(cones.Hermitian(4), cones.Quaternion(2), cones.Albert(), cones.Albert()),
		"rsoc:4,psd:10":               cones.Product(cones.RotatedSecondOrder(4), cones.Symmetric(10)),
		"soc:3x700000000,psd:2x10000": cones.Product(cones.Power(soc, 7e8), cones.Power(cones.Symmetric(2), 1e4)),
	} {
		if got, err := cones.Parse(spec); err != nil || !sameBlocks(got, want) {
			t.Errorf("Parse(%q) = %v, %v; want %v", spec, got, err, want)
		}
	}
}

func TestConesPrintAsTheyParse(t *testing.T) {
	for _, spec := range []string{"orthant:4", "psd:3", "rsoc:4,soc:3x48,orthant:2,herm:2,quat:3x2,albert:3", "soc:3@0.25x2,soc:4@1e-05"} {
		if cone, err := cones.Parse(spec); err != nil || fmt.Sprint(cone) != spec {
			t.Errorf("%s prints as %v (error: %v)", spec, cone, err)
		}
	}
	if got := fmt.Sprint(cones.Symmetric(3), cones.Orthant(2), cones.Friction(3, 2)); got != "psd:3 orthant:2 soc:3@2" {
		t.Errorf("got %s", got)
	}
}

func TestParseErrors(t *testing.T) {
	for spec, want := range map[string]string{
		"":                             "no cone",
		"soc":                          "KIND:SIZE",
		"soc:3,":                       "KIND:SIZE",
		"cube:3":                       `unknown kind "cube"`,
		"soc:three":                    `size "three"`,
		"soc:3x":                       `count ""`,
		"soc:3x2x2":                    `count "2x2"`,
		"soc:0":                        "from 1",
		"soc:-3":                       "from 1",
		"albert:27":                    "must be 3",
		"herm:46341":                   "from 1 to 46340",
		"soc:3@0":                      "positive MU",
		"psd:3@1":                      "friction cone",
		"free:2":                       "no cone",
		"rsoc:1":                       "from 2",
		"soc:3x0":                      "count must be",
		"psd:4294967296":               "size must be",
		"orthant:99999999999999999999": "size must be",
		"psd:60000x2":                  "more than",
		"orthant:2147483647,soc:2":     "more than",
	} {
		if _, err := cones.Parse(spec); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("Parse(%q) gave error %v, want one with %q", spec, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, spec := range []string{"orthant:4,soc:3x48,psd:10", "rsoc:2x1073741823", "psd:65535", "herm:3,quat:2,albert:3x2", "x:x"} {
		f.Add(spec)
	}
	f.Fuzz(func(t *testing.T, spec string) {
		cone, err := cones.Parse(spec)
		if err != nil {
			return
		}
		if err := jordan.Validate(cone); err != nil || cone.Rank() < 1 || cone.Dim() > math.MaxInt32 {
			t.Errorf("Parse(%q) has dimension %d and rank %d: %v", spec, cone.Dim(), cone.Rank(), err)
		}
	})
}

func TestPower(t *testing.T) {
	pair := cones.Product(cones.Orthant(2), cones.SecondOrder(3))
	if got := cones.Power(pair, 3); !sameBlocks(got, cones.Product(pair, pair, pair)) {
		t.Errorf("the cube of a product has blocks %v", jordan.Blocks(got))
	}
	for _, empty := range []jordan.Algebra{cones.Power(pair, 0), cones.Power(cones.Orthant(0), math.MaxInt)} {
		if err := jordan.Validate(empty); err != nil || empty.Dim() != 0 {
			t.Errorf("an empty power has dimension %d: %v", empty.Dim(), err)
		}
	}
}

func TestImpossibleSizes(t *testing.T) {
	huge := cones.Orthant(math.MaxInt)
	for i, cone := range []jordan.Algebra{
		cones.Orthant(-1), cones.SecondOrder(-1), cones.RotatedSecondOrder(1), cones.RotatedSecondOrder(-2),
		cones.Symmetric(-1), cones.Symmetric(math.MaxInt), cones.Product(nil), cones.Power(nil, 2),
		cones.Power(cones.Orthant(2), -1), cones.Power(cones.Orthant(-1), -1), cones.Power(huge, 3),
		cones.Power(cones.Product(cones.Orthant(1), cones.SecondOrder(3)), math.MaxInt/8),
		cones.Product(huge, huge, huge), cones.Product(huge, cones.SecondOrder(3)),
		cones.Product(cones.Orthant(5), cones.Orthant(-1)),
	} {
		if jordan.Validate(cone) == nil {
			t.Errorf("case %d was accepted, with dimension %d", i, cone.Dim())
		}
	}
}
