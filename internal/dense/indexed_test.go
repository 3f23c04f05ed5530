package dense

import (
	"slices"
	"testing"
)

func TestAddQuads(t *testing.T) {
	eachEngine(t, func(f fixture) {
		for count := range 12 {
			x, got := f.vector(30), f.vector(9)
			want, heads, quads := slices.Clone(got), make([]QuadHead, count), []Quad(nil)
			for h := range heads {
				heads[h].Length = 1 + f.Int32N(6)
				for lane := range QuadLanes {
					heads[h].Target[lane] = f.Int32N(9)
				}
				for range heads[h].Length {
					q := Quad{Value: [QuadLanes]float64(f.vector(QuadLanes))}
					for lane, v := range q.Value {
						q.Index[lane] = f.Int32N(30)
						want[heads[h].Target[lane]] += v * x[q.Index[lane]]
					}
					quads = append(quads, q)
				}
			}
			AddQuads(got, heads, quads, x)
			f.near(got, want, rounding(len(quads)), count)
		}
	})
}

func TestAddCrossSums(t *testing.T) {
	eachEngine(t, func(f fixture) {
		for depth := 1; depth < 6; depth++ {
			pairs := make([][2]int32, f.IntN(12))
			z, got := f.matrix(7, 2*depth*CrossLanes), f.matrix(len(pairs), CrossLanes+3)
			want := clone(got)
			for p := range pairs {
				pairs[p] = [2]int32{f.Int32N(7), f.Int32N(7)}
				c, d := z.Row(int(pairs[p][0])), z.Row(int(pairs[p][1]))
				for k := range 2 * depth {
					for lane := range CrossLanes {
						want.Row(p)[lane] += c[k*CrossLanes+lane] * d[(k+depth)%(2*depth)*CrossLanes+lane]
					}
				}
			}
			AddCrossSums(got, pairs, z)
			f.near(got.Data, want.Data, rounding(2*depth), depth)
		}
	})
}

func TestLongVectorsOnThreads(t *testing.T) {
	eachEngine(t, func(f fixture) {
		const n = 4*threadWords + 3
		x, got := f.vector(n), f.vector(n+1)
		want := slices.Clone(got)
		f.e.Axpy(0.3, x, got)
		f.e.ScaleTo(got, 0.7, got[:n])
		Axpy(0.3, x, want)
		ScaleTo(want, 0.7, want[:n])
		f.near(got, want, 0)
	})
}
