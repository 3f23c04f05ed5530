package ipm

type centrality struct{}

func (m *predictorCorrector) improveCentrality(run *Run, target float64) error { return nil }
