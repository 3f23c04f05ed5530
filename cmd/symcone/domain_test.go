package main

import (
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/lcp/mtx"
)

// With M = I, x is the point of the domain nearest to −q = (5, 1, 3, 0, −4).
func domainFiles(t *testing.T) {
	workspace(t)
	for name, content := range map[string]string{
		"M": "1 0 0 0 0\n0 1 0 0 0\n0 0 1 0 0\n0 0 0 1 0\n0 0 0 0 1\n", "q": "-5 -1 -3 0 4\n",
		"low": "-inf\n-Inf\n-inf\n-1e30\n-2\n", "up": "%%MatrixMarket matrix array real general\n5 1\n4\ninf\ninf\ninf\nInfinity\n",
		"half": "0.5\n", "zero": "0\n", "pair": "0,0.5\n", "minus": "-1\n", "nan": "nan\n",
	} {
		put(t, name, content)
	}
}

func TestBoundsFreeUnknownsAndFriction(t *testing.T) {
	domainFiles(t)
	for flags, want := range map[string][]float64{
		"--lower low --upper up":                                            {4, 1, 3, 0, -2},
		"--upper half":                                                      {0.5, 0.5, 0.5, 0, -4},
		"--cone orthant:5 --upper up":                                       {4, 1, 3, 0, 0},
		"--cone free:1,soc:3,free:1":                                        {5, 2, 2, 0, -4},
		"--cone free:1,soc:3@0.5,orthant:1":                                 {5, 2, 1, 0, 0},
		"--cone free:1,soc:3,free:1 --friction zero":                        {5, 1, 0, 0, -4},
		"--cone soc:1,soc:3,free:1 --friction pair":                         {5, 2, 1, 0, -4},
		"--cone free:1,soc:3,free:1 --friction half --lower low --upper up": {4, 2, 1, 0, -2},
	} {
		expect(t, "lcp M q --output x "+flags, exitSolved)
		m, err := mtx.Read(strings.NewReader(get(t, "x")), nil)
		if err != nil {
			t.Fatal(err)
		}
		x, s := mat.Col(nil, 0, m), mat.Col(nil, 1, m)
		if !floats.EqualApprox(x, want, 1e-6) || !floats.EqualApprox(floats.SubTo(s, x, s), []float64{5, 1, 3, 0, -4}, 1e-6) {
			t.Errorf("%s: x is %v, want %v; x − s is %v", flags, x, want, s)
		}
		expect(t, "verify M q x "+flags, exitSolved)
		expect(t, "lcp M q --start x "+flags, exitSolved)
		expect(t, "verify M q x --lower minus", exitNoAnswer)
	}
}

func TestBadDomains(t *testing.T) {
	domainFiles(t)
	for flags, want := range map[string]string{
		"--lower pair":                          "pair: it has 2 numbers, but the problem has 5 unknowns",
		"--lower nan":                           "not a number",
		"--lower half --upper zero":             "unknown 1: no value lies between",
		"--cone orthant:5 --lower low":          "unknown 5: it lies in an orthant",
		"--cone free:2,soc:3 --lower low":       "unknown 5: it lies in soc:3",
		"--cone free:0,soc:5":                   "free:SIZE",
		"--cone soc:5,":                         "KIND:SIZE",
		"--cone soc:5 --friction minus":         "minus: the coefficient",
		"--cone soc:5 --friction pair":          "1 soc summand",
		"--cone orthant:5 --friction half":      "0 soc summands",
		"--friction half":                       "needs --cone",
		"--lower low --output low":              "it is an input",
		"--cone free:2147483647x9,free:1,soc:3": "free:SIZE",
	} {
		expect(t, "lcp M q "+flags, exitBadInput, want)
	}
}
