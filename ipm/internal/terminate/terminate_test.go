package terminate

import (
	"testing"

	"github.com/symcone/symcone/internal/stage/check"
)

func TestAProofForThePrimalReplacesOneForTheDual(t *testing.T) {
	m := Monitor{Context: t.Context(), Tolerance: 1e-8}
	for _, dual := range []bool{true, false, true} {
		m.Offer(Certificate{Dual: dual})
	}
	if !m.Proved() || m.Certificate.Dual {
		t.Errorf("it keeps %+v", m.Certificate)
	}
}

func TestResidualsThatDwarfTheDataAreNoClaim(t *testing.T) {
	for norm, solved := range map[float64]bool{1e-7: true, 1e-6: false} {
		m := Monitor{Tolerance: 1e-8, ResidualShare: 1, Answer: &Answer{Report: check.Report{Norms: check.Errors{Primal: norm}}}}
		if m.Solved() != solved || (m.Objection() == "") != solved {
			t.Errorf("at the norm %g: solved is %v, with the objection %q", norm, m.Solved(), m.Objection())
		}
	}
}
