package proofs

import (
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var idPattern = regexp.MustCompile(`\b(KM|CH|CX|SH|YE)-[A-Z0-9]+(\.[0-9]+[a-z]?)?v?\b`)

func idsIn(texts ...string) map[string]bool {
	ids := map[string]bool{}
	for _, id := range idPattern.FindAllString(strings.Join(texts, " "), -1) {
		ids[id] = true
	}
	return ids
}

func names(statements []statement) (all []string) {
	for _, s := range statements {
		all = append(all, s.name)
	}
	return all
}

// passedLemmas learns the tests of lemmatest as a reader would, from the names that go test prints.
func passedLemmas(t *testing.T) []string {
	self, err := os.Executable()
	must(t, err)
	out := execute(t, ".", self, "-test.v", "-test.run=^TestLemmas$/^orthant$")
	return regexp.MustCompile(`--- PASS: \S+`).FindAllString(out, -1)
}

func testedIDs(passed []string) map[string]bool {
	for _, r := range runs() {
		passed = append(passed, r.name)
	}
	return idsIn(slices.Concat(passed, names(errata()), names(workedExamples()))...)
}

// rowIDs returns the IDs in the first column of the table rows that contain mark.
func rowIDs(page, mark string) map[string]bool {
	var cells []string
	for line := range strings.Lines(page) {
		if row := strings.Split(line, "|"); len(row) > 2 && strings.Contains(line, mark) {
			cells = append(cells, row[1])
		}
	}
	return idsIn(cells...)
}

func TestPageAndTestsAgree(t *testing.T) {
	t.Parallel()
	text, err := os.ReadFile("../docs/lemmas.md")
	must(t, err)
	page := string(text)
	statements, rest, _ := strings.Cut(page, "\n## Counterexamples\n")
	counterexamples, rest, _ := strings.Cut(rest, "\n## What no finite test can check\n")
	passed := passedLemmas(t)
	tested, uncheckable := testedIDs(passed), rowIDs(rest, "")
	accounted := maps.Clone(tested)
	maps.Copy(accounted, uncheckable)

	require := func(ids, among map[string]bool, complaint string) {
		holds(t, "a list of IDs is not empty", len(ids) > 0)
		for _, id := range slices.Sorted(maps.Keys(ids)) {
			if !among[id] {
				t.Errorf("%s %s", id, complaint)
			}
		}
	}
	require(idsIn(page), accounted, "is on the page, but neither tested nor listed as uncheckable")
	require(tested, rowIDs(statements, ""), "is tested, but the page does not state it")
	require(rowIDs(statements, "**False**"), rowIDs(counterexamples, ""), "is called false, but the page has no counterexample")
	require(rowIDs(counterexamples, ""), idsIn(names(errata())...), "has a counterexample that no test pins")
	tightened := slices.DeleteFunc(passed, func(name string) bool { return !strings.HasSuffix(name, "/tightened") })
	require(rowIDs(strings.ReplaceAll(statements, "Sharp", "sharp"), "sharp"), idsIn(tightened...), "is called sharp, but no test tightens it")
	require(rowIDs(counterexamples, " > "), searchedIDs(), "is a false inequality that no search refutes")
	for _, id := range slices.Sorted(maps.Keys(uncheckable)) {
		t.Run(id, func(t *testing.T) {
			holds(t, "an uncheckable ID has no test", !tested[id])
			t.Skip("no finite test can check it; docs/lemmas.md says why")
		})
	}
}
