package layout

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

// mayImport gives the layers that each layer may depend on, even indirectly,
// besides itself and internal. Tests and their internal helpers are exempt.
var mayImport = map[string][]string{
	"internal":    {},
	"jordan":      {},
	"cones":       {"jordan"},
	"scaling":     {"jordan"},
	"lcp":         {"jordan", "scaling"},
	"lcp/...":     {"jordan", "scaling", "lcp", "cones"},
	"ipm":         {"jordan", "scaling", "lcp"},
	"proofs_test": {"jordan", "scaling", "lcp", "cones", "lcp/...", "ipm"},
	"docs":        {"jordan", "scaling", "lcp", "cones", "lcp/...", "ipm"},
	"cmd":         {"jordan", "scaling", "lcp", "cones", "lcp/...", "ipm", "plot"},
}

func within(pkg, folder string) bool { return pkg == folder || strings.HasPrefix(pkg, folder+"/") }

func layerOf(pkg string) string {
	switch top, _, nested := strings.Cut(pkg, "/"); {
	case within(pkg, "gonum.org/v1/plot"):
		return "plot"
	case top == "lcp" && nested && !within(pkg, "lcp/internal/newton"):
		return "lcp/..."
	default:
		return top
	}
}

func isInternal(pkg string) bool { return slices.Contains(strings.Split(pkg, "/"), "internal") }

func isTestHelper(pkg string) bool { return isInternal(pkg) && strings.HasSuffix(pkg, "test") }

// importGraph lists, for each package's folder, its imports that are in a layer.
type importGraph map[string][]string

func readImports(t *testing.T) importGraph {
	graph := importGraph{}
	for folder, s := range readSources(t) {
		graph[folder] = nil
		for _, file := range s.files {
			for _, spec := range file.Imports {
				pkg, ours := strings.CutPrefix(strings.Trim(spec.Path.Value, "\"`"), module+"/")
				if ours || layerOf(pkg) == "plot" {
					graph[folder] = append(graph[folder], pkg)
				}
			}
		}
	}
	return graph
}

// routes returns a chain of imports to each package that pkg depends on.
func (g importGraph) routes(pkg string) map[string]string {
	routes := map[string]string{pkg: pkg}
	for queue := []string{pkg}; len(queue) > 0; queue = queue[1:] {
		for _, next := range g[queue[0]] {
			if routes[next] == "" {
				routes[next], queue = routes[queue[0]]+" → "+next, append(queue, next)
			}
		}
	}
	return routes
}

func (g importGraph) violations() (found []string) {
	for pkg := range g {
		if isTestHelper(pkg) {
			continue // what it imports still counts against any package that imports it
		}
		allowed, known := mayImport[layerOf(pkg)]
		if !known {
			found = append(found, pkg+" is in no layer")
		}
		for dependency, route := range g.routes(pkg) {
			if layer := layerOf(dependency); layer != layerOf(pkg) && layer != "internal" && !slices.Contains(allowed, layer) {
				found = append(found, fmt.Sprintf("%s may not depend on %s: %s", layerOf(pkg), layer, route))
			}
		}
	}
	slices.Sort(found)
	return found
}

func TestSolversDoNotKnowTheCones(t *testing.T) {
	graph := readImports(t)
	for _, pkg := range []string{"scaling", "lcp", "ipm"} {
		routes := graph.routes(pkg)
		if routes["cones"] != "" {
			t.Error(routes["cones"])
		}
		if routes["jordan"] == "" {
			t.Errorf("the imports of %s were not read", pkg)
		}
	}
}

func TestLayers(t *testing.T) {
	for _, violation := range readImports(t).violations() {
		t.Error(violation)
	}
}

func TestViolationsAreFound(t *testing.T) {
	got := importGraph{
		"cmd/symcone":      {"ipm", "gonum.org/v1/plot"},
		"ipm":              {"internal/aidtest"},
		"internal/aidtest": {"cones"},
		"internal/kernel":  {"jordan"},
		"lcp/sdpa":         {"cones", "gonum.org/v1/plot/vg"},
		"util":             nil,
	}.violations()
	want := []string{
		"internal may not depend on jordan: internal/kernel → jordan",
		"ipm may not depend on cones: ipm → internal/aidtest → cones",
		"lcp/... may not depend on plot: lcp/sdpa → gonum.org/v1/plot/vg",
		"util is in no layer",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
