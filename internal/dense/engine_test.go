package dense

import (
	"math"
	"slices"
	"sync/atomic"
	"testing"
	"time"
)

func TestRunGivesEachTaskToOneWorker(t *testing.T) {
	for _, threads := range []int{1, 2, 5} {
		e := NewEngine(threads)
		busy := make([]atomic.Bool, e.Count())
		for tasks := range 200 {
			runs := make([]int, tasks)
			e.Run(tasks, func(worker, task int) {
				if busy[worker].Swap(true) {
					t.Errorf("worker %d holds two tasks", worker)
				}
				runs[task]++
				busy[worker].Store(false)
			})
			if !slices.Equal(runs, slices.Repeat([]int{1}, tasks)) {
				t.Fatalf("%d threads ran tasks %v times", threads, runs)
			}
			switch tasks % 20 {
			case 7:
				e.Close()
			case 14:
				time.Sleep(2 * idleLimit)
			}
		}
		e.Close()
	}
}

func TestRunPassesPanicsToTheCaller(t *testing.T) {
	e := NewEngine(3)
	defer e.Close()
	for failing := range 10 {
		func() {
			defer func() {
				if value := recover(); value != failing {
					t.Errorf("recovered %v, want %d", value, failing)
				}
			}()
			e.Run(10, func(_, task int) {
				if task == failing {
					panic(task)
				}
			})
		}()
	}
}

// threadedOrder is large enough for the routines to use their threads.
const threadedOrder = 370

func TestRoutinesRepeatTheirBits(t *testing.T) {
	skipIfShort(t)
	warm := NewEngine(3)
	defer warm.Close()
	for _, routine := range routines {
		// Stale scratch memory must not show, even if it holds NaN.
		spoilt := newBench(warm, threadedOrder+9)
		spoilt.spoil(math.NaN())
		routine.run(spoilt)

		got, want := newBench(warm, threadedOrder), newBench(NewEngine(3), threadedOrder)
		routine.run(got)
		routine.run(want)
		want.Close()
		if !slices.Equal(got.work.Data, want.work.Data) || !slices.Equal(got.y, want.y) {
			t.Errorf("%s gave two results", routine.name)
		}
	}
}

func (b *bench) spoil(value float64) {
	middle := len(b.x) / 2
	b.general.Row(middle / 2)[middle], b.definite.Row(middle / 2)[middle], b.x[middle] = value, value, value
}

// Extreme values must not hang a routine, panic, or spread to its inputs.
func TestRoutinesSurviveExtremeValues(t *testing.T) {
	eachEngine(t, func(f fixture) {
		for _, n := range []int{1, 2, 6, 31} {
			for _, routine := range routines {
				for _, value := range []float64{math.NaN(), math.Inf(1), math.MaxFloat64, math.SmallestNonzeroFloat64} {
					b := newBench(f.e, n)
					b.spoil(value)
					general, definite := clone(b.general), clone(b.definite)
					routine.run(b)
					f.near(b.general.Data, general.Data, 0, routine.name, n)
					f.near(b.definite.Data, definite.Data, 0, routine.name, n)
				}
			}
		}
	})
}

func TestWarmEnginesDoNotAllocate(t *testing.T) {
	skipIfShort(t)
	for _, n := range []int{2, 7, 30, threadedOrder} {
		// AllocsPerRun leaves one processor, so worker 0 takes every task.
		b := newBench(NewEngine(1+n/threadedOrder), n)
		for _, routine := range routines {
			if count := testing.AllocsPerRun(1, func() { routine.run(b) }); count != 0 {
				t.Errorf("%s allocates %v times at order %d", routine.name, count, n)
			}
		}
		b.Close()
	}
	d := []float64{1, 2, 3}
	if count := testing.AllocsPerRun(1, func() { LeastTridiagonal(d, d) }); count != 0 {
		t.Errorf("LeastTridiagonal allocates %v times", count)
	}
}

func TestCancelledEnginesStop(t *testing.T) {
	done := make(chan struct{})
	close(done)
	for _, threads := range []int{1, 2} {
		b := newBench(NewEngine(threads), threadedOrder)
		b.Watch(done)
		b.Gemm(NoTrans, NoTrans, 1, b.general, b.general, 0, b.work)
		if MaxAbs(b.work.Data) != 0 {
			t.Error("Gemm went on")
		}
		if b.Cholesky(b.fresh(b.definite)) || b.LU(b.fresh(b.general), b.pivots) || b.Eigen(b.fresh(b.general), b.y, true) {
			t.Error("a factorisation succeeded")
		}
		b.Watch(nil)
		if !b.Cholesky(b.fresh(b.definite)) {
			t.Error("the engine stayed cancelled")
		}
		b.Close()
	}
}

func TestMisfitsPanic(t *testing.T) {
	e, short := NewEngine(1), Matrix{9, 9, 9, make([]float64, 80)}
	for name, call := range map[string]func(){
		"depth":     func() { e.Gemm(NoTrans, NoTrans, 1, New(2, 3), New(2, 3), 0, New(2, 3)) },
		"storage":   func() { e.Gemm(NoTrans, NoTrans, 1, New(9, 9), New(9, 9), 0, short) },
		"triangle":  func() { e.Trsm(Right, NoTrans, New(2, 2), New(2, 3)) },
		"oblong":    func() { e.Cholesky(New(2, 3)) },
		"vector":    func() { Dot(make([]float64, 20), make([]float64, 19)) },
		"row index": func() { Combine(make([]float64, 9), []float64{1}, []int32{9}, New(9, 9)) },
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if recover() == nil {
					t.Error("no panic")
				}
			}()
			call()
		})
	}
}
