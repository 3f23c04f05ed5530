package text

import (
	"bytes"
	"math"
	"strconv"
	"unicode/utf8"
)

var powersOfTen = [...]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11,
	1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22}

func isDigit(c byte) bool { return c-'0' <= 9 }

func cutSign(field []byte) (negative bool, rest []byte) {
	if len(field) > 0 && (field[0] == '-' || field[0] == '+') {
		return field[0] == '-', field[1:]
	}
	return false, field
}

// ParseFloat reads a decimal number, whose exponent may follow E or Fortran's D,
// or a word for infinity or NaN. A number too large is infinite.
func ParseFloat(field []byte) (float64, bool) {
	negative, rest := cutSign(field)
	// whole is the digits up to the last that is not 0, and zeros counts the others.
	var whole uint64
	digits, zeros, point, at, exact := 0, 0, -1, 0, true
	for ; at < len(rest); at++ {
		switch c := rest[at]; {
		case c == '0':
			zeros++
		case isDigit(c):
			if exact = exact && digits+zeros < 15; exact {
				for ; zeros > 0; zeros-- {
					whole *= 10
					digits++
				}
				whole = whole*10 + uint64(c-'0')
			}
			digits++
		case c == '.' && point < 0:
			point = digits + zeros
		default:
			goto exponent
		}
	}
exponent:
	if digits+zeros == 0 {
		return parseWord(negative, rest)
	}
	power, fortran := 0, false
	if at < len(rest) {
		mark, ok := rest[at]|0x20, false
		if power, ok = ParseInt(rest[at+1:]); !ok || mark != 'e' && mark != 'd' {
			return 0, false
		}
		fortran = mark == 'd'
	}
	if power += zeros; point >= 0 {
		power -= digits + zeros - point
	}
	var value float64
	switch {
	case exact && power >= 0 && power < len(powersOfTen):
		value = float64(whole) * powersOfTen[power]
	case exact && power < 0 && -power < len(powersOfTen):
		value = float64(whole) / powersOfTen[-power]
	case fortran:
		value, _ = strconv.ParseFloat(string(rest[:at])+"e"+string(rest[at+1:]), 64)
	default:
		value, _ = strconv.ParseFloat(string(rest), 64) // the only error left is overflow
	}
	if negative {
		value = -value
	}
	return value, true
}

func parseWord(negative bool, word []byte) (float64, bool) {
	if bytes.EqualFold(word, []byte("inf")) || bytes.EqualFold(word, []byte("infinity")) {
		if negative {
			return math.Inf(-1), true
		}
		return math.Inf(1), true
	}
	return math.NaN(), bytes.EqualFold(word, []byte("nan"))
}

// IsNumber reports whether ParseFloat accepts the field.
func IsNumber(field []byte) bool {
	_, ok := ParseFloat(field)
	return ok
}

// StartsLikeNumber reports whether the field is a number or was meant as one.
func StartsLikeNumber(field []byte) bool {
	_, rest := cutSign(field)
	rest = bytes.TrimPrefix(rest, []byte("."))
	return len(rest) > 0 && isDigit(rest[0]) || IsNumber(field)
}

// Huge stands for every whole number beyond it.
const Huge = math.MaxInt / 16

// ParseInt reads a signed whole number.
func ParseInt(field []byte) (int, bool) {
	negative, rest := cutSign(field)
	n := 0
	for _, c := range rest {
		if !isDigit(c) {
			return 0, false
		}
		n = min(n*10+int(c-'0'), Huge)
	}
	if negative {
		n = -n
	}
	return n, len(rest) > 0
}

// Int reads the named whole number, which may be written like 2.0. After an
// error it returns least.
func (s *Scanner) Int(field []byte, what string, least, most int) int {
	n, ok := ParseInt(field)
	if !ok {
		v, isNumber := ParseFloat(field)
		if !isNumber || v != math.Trunc(v) {
			s.Fail("the %s %s is not a whole number", what, Quote(field))
			return least
		}
		n = int(max(-Huge, min(v, Huge)))
	}
	switch {
	case n >= least && n <= most:
		return n
	case most < least:
		s.Fail("the %s is %.30s, but none was declared", what, field)
	case most == Huge:
		s.Fail("the %s is %.30s, but must be at least %d", what, field, least)
	default:
		s.Fail("the %s is %.30s, but must be from %d to %d", what, field, least, most)
	}
	return least
}

// Float reads a finite number.
func (s *Scanner) Float(field []byte) float64 {
	v := s.Extended(field)
	if math.IsInf(v, 0) && !s.Unbounded {
		s.Fail("the value %s is not finite", Quote(field))
		return 0
	}
	return v
}

// Extended reads a number that may be infinite.
func (s *Scanner) Extended(field []byte) float64 {
	v, ok := ParseFloat(field)
	if ok && !math.IsNaN(v) {
		return v
	}
	hint := ""
	if hasDecimalComma(field) {
		hint = commaHint
	} else if at := bytes.IndexFunc(field, func(r rune) bool { return r >= utf8.RuneSelf }); at >= 0 {
		r, _ := utf8.DecodeRune(field[at:])
		hint = "; it holds " + strconv.QuoteRuneToASCII(r) + ", which is not ASCII"
	}
	s.Fail("%s is not a number%s", Quote(field), hint)
	return 0
}

const commaHint = "; write numbers with a decimal point, not a decimal comma, and do not group digits"

// CommaHint returns advice to end a message with, if the line may hold a decimal comma.
func (s *Scanner) CommaHint() string {
	if hasDecimalComma(s.line) {
		return commaHint
	}
	return ""
}

func hasDecimalComma(line []byte) bool {
	for i := 1; i+1 < len(line); i++ {
		if line[i] == ',' && isDigit(line[i-1]) && isDigit(line[i+1]) {
			return true
		}
	}
	return false
}
