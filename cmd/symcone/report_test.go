package main

import (
	"math"
	"strings"
	"testing"

	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/lcp"
)

func TestSummaryWithoutAnIteratePromisesNone(t *testing.T) {
	inf := math.Inf(1)
	for _, status := range []ipm.Status{ipm.TimeLimit, ipm.Cancelled} {
		result := &ipm.Result{Status: status, Errors: lcp.Errors{Primal: inf, Dual: inf, Cone: inf, Gap: inf}}
		var s summary
		newSolveReport(&options{method: methods[0]}, &problem{sense: 1}, result).summarise(&s)
		if text := s.String(); strings.Contains(text, "Inf") || strings.Contains(text, "--start") || !strings.Contains(text, "no point") {
			t.Errorf("the summary is\n%s", text)
		}
	}
}
