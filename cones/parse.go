package cones

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/symcone/symcone/jordan"
)

// kind is a family of cones with the sizes it comes in.
type kind struct {
	name        string
	least, most int
	build       func(size int) jordan.Algebra
}

var kinds = []kind{
	{"orthant", 1, maxDim, Orthant},
	{"soc", 1, maxDim, SecondOrder},
	{"rsoc", 2, maxDim, RotatedSecondOrder},
	{"psd", 1, orderWithin(maxDim, realWidth), Symmetric},
	{"herm", 1, orderWithin(maxDim, complexWidth), Hermitian},
	{"quat", 1, orderWithin(maxDim, quaternionWidth), Quaternion},
	{"albert", 3, 3, func(int) jordan.Algebra { return Albert() }},
}

// Parse returns the product of cones that spec describes: a comma-separated
// list of KIND:SIZE or KIND:SIZExCOUNT, such as "orthant:4,soc:3x48,psd:10".
//
//	orthant  Orthant             SIZE is the dimension
//	soc      SecondOrder         SIZE is the dimension
//	rsoc     RotatedSecondOrder  SIZE is the dimension
//	psd      Symmetric           SIZE is the order
//	herm     Hermitian           SIZE is the order
//	quat     Quaternion          SIZE is the order
//	albert   Albert              SIZE is the order, which is 3
//
// soc:SIZE@MU is [Friction]. Cones of these kinds print in this notation.
//
// The whole may have up to 2³¹−1 coordinates. The memory that Parse takes does
// not grow with counts, nor with sizes but those of friction cones.
func Parse(spec string) (jordan.Algebra, error) {
	if strings.TrimSpace(spec) == "" {
		return nil, errors.New("no cone is given; write for example orthant:4,soc:3x48,psd:10")
	}
	var factors []jordan.Algebra
	room := maxDim
	for item := range strings.SplitSeq(spec, ",") {
		cone, copies, err := parseItem(strings.TrimSpace(item))
		if err == nil && copies > room/cone.Dim() {
			err = fmt.Errorf("the product has more than %d coordinates", maxDim)
		}
		if err != nil {
			return nil, fmt.Errorf("cone %q: %w", item, err)
		}
		room -= copies * cone.Dim()
		factors = append(factors, Power(cone, copies))
	}
	return Product(factors...), nil
}

func parseItem(item string) (cone jordan.Algebra, copies int, err error) {
	name, sizes, found := strings.Cut(item, ":")
	if !found {
		return nil, 0, errors.New("want KIND:SIZE or KIND:SIZExCOUNT")
	}
	at := slices.IndexFunc(kinds, func(k kind) bool { return k.name == name })
	if name == "free" {
		return nil, 0, errors.New("free variables are no cone; in a problem they come after it")
	}
	if at < 0 {
		var names []string
		for _, k := range kinds {
			names = append(names, k.name)
		}
		return nil, 0, fmt.Errorf("unknown kind %q; the kinds are %s", name, strings.Join(names, ", "))
	}
	sizeText, countText, hasCount := strings.Cut(sizes, "x")
	sizeText, muText, hasMu := strings.Cut(sizeText, "@")
	size, err := parseNumber("size", sizeText, kinds[at].least, kinds[at].most)
	if err != nil {
		return nil, 0, err
	}
	if copies = 1; hasCount {
		if copies, err = parseNumber("count", countText, 1, maxDim); err != nil {
			return nil, 0, err
		}
	}
	if !hasMu {
		return kinds[at].build(size), copies, nil
	}
	if mu, err := strconv.ParseFloat(muText, 64); err == nil && name == "soc" {
		if cone = Friction(size, mu); cone != impossible {
			return cone, copies, nil
		}
	}
	return nil, 0, errors.New("a friction cone is soc:SIZE@MU, with a positive MU and a size that fits in memory")
}

func parseNumber(what, text string, least, most int) (int, error) {
	n, err := strconv.Atoi(text)
	switch {
	case errors.Is(err, strconv.ErrSyntax):
		return 0, fmt.Errorf("the %s %q is not a whole number", what, text)
	case n != least && least == most:
		return 0, fmt.Errorf("the %s must be %d", what, least)
	case err != nil || n < least || n > most:
		return 0, fmt.Errorf("the %s must be from %d to %d", what, least, most)
	}
	return n, nil
}
