package layout

import (
	"go/ast"
	"go/doc"
	"slices"
	"testing"
)

func TestPackagesAreDocumented(t *testing.T) {
	for folder, s := range readSources(t) {
		if len(s.files) == 0 {
			continue
		}
		if !slices.ContainsFunc(s.files, func(f *ast.File) bool { return f.Doc.Text() != "" }) {
			t.Errorf("%s has no doc comment", folder)
		}
		public := s.files[0].Name.Name != "main" && !isInternal(folder)
		if public && !slices.ContainsFunc(doc.Examples(s.tests...), func(e *doc.Example) bool { return e.Output != "" }) {
			t.Errorf("%s has no Example with checked output", folder)
		}
	}
}
