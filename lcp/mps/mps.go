// Package mps reads linear and convex quadratic programs in the MPS and QPS
// formats, in fixed columns or free form, and writes and reads their solutions.
package mps

import (
	"github.com/symcone/symcone/lcp"
)

// File is the problem in an MPS file.
type File struct {
	Name string
	// Program has the file's columns as its first variables, and then one for each
	// row with two different bounds. Its rows are the inequalities, each turned
	// to ≥, and then the equations. It minimises: see Maximize.
	Program lcp.Program
	// Maximize says that the file maximises, so that the objective of the Program
	// is minus that of the file.
	Maximize bool
	// Columns and Rows name the file's variables and constraints, in its order.
	// Rows that constrain nothing are left out. A column whose bounds cross adds
	// the row "upper bound of NAME".
	Columns, Rows []string
	// Warnings are doubts about a file that could be read.
	Warnings []error

	// places is parallel to Rows.
	places []place
}

// place is where a row of the file lies in the Program.
type place struct {
	// row is absent if the row constrains nothing, and slack if it has no variable.
	row, slack int
	sign       float64
}

const absent = -1

// sense is the factor between the objectives of the file and the Program.
func (f *File) sense() float64 {
	if f.Maximize {
		return -1
	}
	return 1
}
