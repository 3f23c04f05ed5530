package cbf

import "github.com/symcone/symcone/lcp/internal/text"

// shape is how a line of data addresses the variables or the rows.
type shape int

const (
	none shape = iota
	scalar
	matrix
)

// dataSection describes lines that give a row, a variable, the entry of whichever
// is a matrix, and a value.
type dataSection struct {
	row, variable shape
	form          string
}

var dataSections = map[string]dataSection{
	"OBJACOORD": {none, scalar, "variable value"},
	"OBJFCOORD": {none, matrix, "matrix i j value"},
	"ACOORD":    {scalar, scalar, "row variable value"},
	"FCOORD":    {scalar, matrix, "row matrix i j value"},
	"BCOORD":    {scalar, none, "row value"},
	"HCOORD":    {matrix, scalar, "matrix variable i j value"},
	"DCOORD":    {matrix, none, "matrix i j value"},
}

// fields is the number of indices that the shape takes.
func (sh shape) fields() int { return [...]int{0, 1, 3}[sh] }

// address is a scalar or an entry of a matrix.
type address struct {
	coordinate
	i, j int
}

// find reads the number of a scalar or a matrix, and for a matrix the entry.
func (s *side) find(scanner *text.Scanner, sh shape, what string, number []byte, entry [][]byte) (a address) {
	if sh == scalar {
		if k := scanner.Int(number, what, 0, len(s.scalars)-1); scanner.Err() == nil {
			a.coordinate = s.scalar(k)
		}
	} else if k := scanner.Int(number, "matrix", 0, len(s.matrices)-1); scanner.Err() == nil {
		a.i, a.j = scanner.Int(entry[0], "row of the matrix", 0, s.matrices[k].Order-1), scanner.Int(entry[1], "column of the matrix", 0, s.matrices[k].Order-1)
		a.coordinate = s.entry(k, a.i, a.j)
	}
	return a
}

func (r *reader) readData(section dataSection) {
	r.beginData()
	count := r.readInt("number of entries", 0, text.Huge)
	r.entries.Promise(r.Scanner, count)
	width := section.row.fields() + section.variable.fields() + 1
	for range count {
		fields := r.record(width, section.form)
		if fields == nil {
			return
		}
		// The file has Ax + b where a Program has Ax − b.
		row, variable := address{coordinate: coordinate{-1, 1}}, address{coordinate: coordinate{-1, -1}}
		numbers, entry := fields, fields[max(0, width-3):]
		if section.row != none {
			row, numbers = r.file.rows.find(r.Scanner, section.row, "row", numbers[0], entry), numbers[1:]
		}
		if section.variable != none {
			variable = r.file.variables.find(r.Scanner, section.variable, "variable", numbers[0], entry)
		}
		value := row.factor * variable.factor * r.Float(fields[width-1])
		r.entries.AddSymmetric(r.Scanner, row.index, variable.index, value, row.i+variable.i, row.j+variable.j)
	}
}
