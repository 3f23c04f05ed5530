package dense

import (
	"os"
	"runtime/debug"
	"slices"
	"syscall"
	"testing"
	"unsafe"
)

// fencedPages returns memory between two pages that fault when touched.
func fencedPages(t *testing.T, count int) []float64 {
	page := os.Getpagesize()
	size := roundUp(8*count, page)
	memory, err := syscall.Mmap(-1, 0, size+2*page, syscall.PROT_NONE, syscall.MAP_ANON|syscall.MAP_PRIVATE)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = syscall.Munmap(memory) })
	if err := syscall.Mprotect(memory[page:page+size], syscall.PROT_READ|syscall.PROT_WRITE); err != nil {
		t.Fatal(err)
	}
	return words((*float64)(unsafe.Pointer(&memory[page])), size/8)
}

// The kernels check no bounds, so the hardware checks them here.
func TestKernelsStayInsideTheirOperands(t *testing.T) {
	const largest = 150
	var regions [5][]float64
	for i := range regions {
		regions[i] = fencedPages(t, largest*largest)
	}
	eachKernel(t, func(t *testing.T) {
		defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
		for _, n := range []int{1, 2, 3, 5, 7, 9, 10, 12, 15, 21, 26, 35, largest} {
			for _, atEnd := range []bool{false, true} {
				free, fenced := newBench(NewEngine(1), n), newBench(NewEngine(1), n)
				place := func(region int, m Matrix) Matrix {
					data := regions[region]
					if atEnd {
						data = data[len(data)-m.Rows*m.Cols:]
					}
					moved := View(m.Rows, m.Cols, data)
					moved.CopyFrom(m)
					return moved
				}
				fenced.general, fenced.definite, fenced.work = place(0, free.general), place(1, free.definite), place(2, free.work)
				fenced.x, fenced.y = place(3, View(1, n, free.x)).Data, place(4, View(1, n, free.y)).Data
				for _, routine := range routines {
					routine.run(free)
					routine.run(fenced)
					// Stride and alignment differ too, and must not change a bit.
					if !slices.Equal(fenced.work.Row(n-1), free.work.Row(n-1)) || !slices.Equal(fenced.y, free.y) {
						t.Errorf("%s at order %d depends on where its operands lie", routine.name, n)
					}
				}
			}
		}
	})
}
