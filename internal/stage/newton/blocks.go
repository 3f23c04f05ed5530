package newton

import "github.com/symcone/symcone/internal/dense"

// Products with small square matrices, which are stored by rows. The orders of the
// commonest cones have their loops written out.

// blocksTimes multiplies a block diagonal matrix by the column vector u, in place.
func blocksTimes(u, blocks []float64, n int, scratch []float64) {
	applyBlocks(u, blocks, n, false, scratch)
}

// timesBlocks is the same for the row vector u, on the other side.
func timesBlocks(u, blocks []float64, n int, scratch []float64) {
	applyBlocks(u, blocks, n, true, scratch)
}

func applyBlocks(u, blocks []float64, n int, transposed bool, scratch []float64) {
	switch n {
	case 1:
		dense.MulTo(u, u, blocks)
	case 2:
		for ; len(u) >= 2; u, blocks = u[2:], blocks[4:] {
			m, a, b := (*[4]float64)(blocks), u[0], u[1]
			if !transposed {
				u[0], u[1] = a*m[0]+b*m[1], a*m[2]+b*m[3]
			} else {
				u[0], u[1] = a*m[0]+b*m[2], a*m[1]+b*m[3]
			}
		}
	case 3:
		for ; len(u) >= 3; u, blocks = u[3:], blocks[9:] {
			m, a, b, c := (*[9]float64)(blocks), u[0], u[1], u[2]
			if !transposed {
				u[0], u[1], u[2] = a*m[0]+b*m[1]+c*m[2], a*m[3]+b*m[4]+c*m[5], a*m[6]+b*m[7]+c*m[8]
			} else {
				u[0], u[1], u[2] = a*m[0]+b*m[3]+c*m[6], a*m[1]+b*m[4]+c*m[7], a*m[2]+b*m[5]+c*m[8]
			}
		}
	case 4:
		for ; len(u) >= 4; u, blocks = u[4:], blocks[16:] {
			m, a, b, c, d := (*[16]float64)(blocks), u[0], u[1], u[2], u[3]
			if !transposed {
				u[0], u[1] = a*m[0]+b*m[1]+c*m[2]+d*m[3], a*m[4]+b*m[5]+c*m[6]+d*m[7]
				u[2], u[3] = a*m[8]+b*m[9]+c*m[10]+d*m[11], a*m[12]+b*m[13]+c*m[14]+d*m[15]
			} else {
				u[0], u[1] = a*m[0]+b*m[4]+c*m[8]+d*m[12], a*m[1]+b*m[5]+c*m[9]+d*m[13]
				u[2], u[3] = a*m[2]+b*m[6]+c*m[10]+d*m[14], a*m[3]+b*m[7]+c*m[11]+d*m[15]
			}
		}
	default:
		for old := scratch[:n]; len(u) > 0; u, blocks = u[n:], blocks[n*n:] {
			copy(old, u)
			clear(u[:n])
			for i, v := range old {
				if row := blocks[i*n:][:n]; !transposed {
					u[i] = dense.Dot(row, old)
				} else {
					dense.Axpy(v, row, u)
				}
			}
		}
	}
}
