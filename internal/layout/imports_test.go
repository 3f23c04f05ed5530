package layout

import (
	"fmt"
	"path"
	"slices"
	"strings"
	"testing"
)

// mayImport gives the layers that each layer may depend on, even indirectly,
// besides itself and internal. Tests and their internal helpers are exempt.
var mayImport = map[string][]string{
	"internal":    {},
	"plot":        {},
	"bench":       {"plot"},
	"jordan":      {},
	"cones":       {"jordan"},
	"scaling":     {"jordan"},
	"stage":       {"jordan", "scaling"},
	"lcp":         {"jordan", "scaling", "stage"},
	"lcp/...":     {"jordan", "scaling", "stage", "lcp", "cones"},
	"ipm":         {"jordan", "scaling", "stage", "lcp"},
	"proofs_test": {"jordan", "scaling", "stage", "lcp", "cones", "lcp/...", "ipm"},
	"docs":        {"jordan", "scaling", "stage", "lcp", "cones", "lcp/...", "ipm"},
	"cmd":         {"jordan", "scaling", "stage", "lcp", "cones", "lcp/...", "ipm", "plot"},
}

func within(pkg, folder string) bool { return pkg == folder || strings.HasPrefix(pkg, folder+"/") }

func layerOf(pkg string) string {
	switch top, _, nested := strings.Cut(pkg, "/"); {
	case within(pkg, "gonum.org/v1/plot"), pkg == "internal/draw":
		return "plot"
	case pkg == "internal/bench":
		return "bench"
	case within(pkg, "internal/chordal"):
		return "jordan"
	case within(pkg, "internal/stage"):
		return "stage"
	case top == "lcp" && nested:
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

func TestTheBenchmarkChecksAnswersWithItsOwnCode(t *testing.T) {
	for dependency, route := range readImports(t).routes("internal/bench") {
		if layer := layerOf(dependency); layer != "bench" && layer != "plot" {
			t.Error(route)
		}
	}
}

func TestSolversDoNotKnowTheCones(t *testing.T) {
	graph := readImports(t)
	for _, pkg := range []string{"scaling", "lcp", "ipm", "internal/stage/model"} {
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

// Data pass the stages in this order, and each may import only those before it.
var stages = [][]string{
	{"internal/stage/problem", "internal/stage/reduce", "internal/stage/formulate", "internal/stage/newton", "internal/stage/check", "internal/stage/model"},
	{"ipm/internal/terminate", "ipm/internal/path", "ipm/internal/embed", "ipm/internal/finish", "ipm/internal/mehrotra"},
}

func TestStagesAreInOrder(t *testing.T) {
	graph := readImports(t)
	for _, order := range stages {
		for pkg := range graph {
			place := slices.Index(order, pkg)
			if path.Dir(pkg) != path.Dir(order[0]) || isTestHelper(pkg) {
				continue
			}
			if place < 0 {
				t.Errorf("%s has no place among the stages", pkg)
			}
			for dependency, route := range graph.routes(pkg) {
				if slices.Index(order, dependency) > place {
					t.Errorf("a stage imports a later one: %s", route)
				}
			}
		}
	}
}

func TestTheCheckSharesOnlyTheProblemWithTheSolver(t *testing.T) {
	for dependency, route := range readImports(t).routes("internal/stage/check") {
		if layer := layerOf(dependency); layer == "scaling" || layer == "stage" && !slices.Contains([]string{"check", "problem"}, path.Base(dependency)) {
			t.Error(route)
		}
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
