// Package layout holds the tests of the project as a whole: which package may
// import which, that the documentation is present and true, and that the module
// works from outside its checkout. The last is slow, and runs only if the
// variable SYMCONE_INSTALL is set.
package layout
