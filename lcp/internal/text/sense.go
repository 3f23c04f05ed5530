package text

import "strings"

// afterSense parts the first word of the LP format from its objective.
var afterSense = BlanksAnd(":")

// RefuseLPFormat fails if the line starts as a file in the LP format does: with its comment or the sense.
func (s *Scanner) RefuseLPFormat() {
	field, _ := afterSense.Cut(s.line)
	if _, isSense := Sense(string(field)); isSense || s.Start() == '\\' || s.Start() == '/' {
		s.Fail("this is the LP format, which is not read; save the model as MPS, or convert it with %q",
			"highs --write_model_file FILE.mps FILE.lp")
	}
}

// Maximizes reads the sense of an objective.
func (s *Scanner) Maximizes(field []byte) bool {
	maximize, ok := Sense(string(field))
	if !ok {
		s.Fail("the sense %s is neither MIN nor MAX", Quote(field))
	}
	return maximize
}

// Sense reads a word such as MAX or Minimise.
func Sense(word string) (maximize, ok bool) {
	switch strings.ToUpper(word) {
	case "MAX", "MAXIMIZE", "MAXIMISE", "MAXIMUM":
		return true, true
	case "MIN", "MINIMIZE", "MINIMISE", "MINIMUM":
		return false, true
	}
	return false, false
}
