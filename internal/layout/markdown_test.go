package layout

import (
	"io/fs"
	"net/url"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
)

var (
	fence       = regexp.MustCompile("(?ms)^[ \t]*```(\\w*)[^\n]*\n(.*?)^[ \t]*```")
	code        = regexp.MustCompile("`[^`]*`")
	link        = regexp.MustCompile(`(?m)\]\(([^)\s]+)[^)]*\)|^\[[^\]^]+\]:\s+(\S+)|<img[^>]* src="([^"]+)"`)
	heading     = regexp.MustCompile(`(?m)^#+ +(.*\S)`)
	punctuation = regexp.MustCompile(`[^\pL\pN_ -]`)
)

func goBlocks(page string) (blocks []string) {
	for _, match := range fence.FindAllStringSubmatch(page, -1) {
		if match[1] == "go" {
			blocks = append(blocks, match[2])
		}
	}
	return blocks
}

// anchors returns the names that links use for a page's headings.
func anchors(page string) (names []string) {
	for _, match := range heading.FindAllStringSubmatch(fence.ReplaceAllString(page, ""), -1) {
		names = append(names, strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(match[1]), ""), " ", "-"))
	}
	return names
}

// brokenLinks returns the relative links of a page that lead to no file or heading.
func brokenLinks(files fs.FS, name string) (broken []string, err error) {
	page, err := fs.ReadFile(files, name)
	prose := code.ReplaceAllString(fence.ReplaceAllString(string(page), ""), "")
	for _, match := range link.FindAllStringSubmatch(prose, -1) {
		if target := strings.Join(match[1:], ""); !resolves(files, name, target) {
			broken = append(broken, target)
		}
	}
	return broken, err
}

func resolves(files fs.FS, name, target string) bool {
	u, err := url.Parse(target)
	if err != nil || u.IsAbs() {
		return err == nil
	}
	if u.Path != "" {
		name = path.Join(path.Dir(name), u.Path)
	}
	if u.Fragment == "" || path.Ext(name) != ".md" {
		_, err := fs.Stat(files, name)
		return err == nil
	}
	page, err := fs.ReadFile(files, name)
	return err == nil && slices.Contains(anchors(string(page)), u.Fragment)
}

// readFiles returns the text of the files that end so, by name.
func readFiles(t *testing.T, ending string) map[string]string {
	texts := map[string]string{}
	err := fs.WalkDir(os.DirFS(root), ".", func(name string, _ fs.DirEntry, err error) error {
		if err != nil || path.Ext(name) != ending {
			return err
		}
		text, err := fs.ReadFile(os.DirFS(root), name)
		texts[name] = string(text)
		return err
	})
	if err != nil || len(texts) == 0 {
		t.Fatalf("no %s files were read: %v", ending, err)
	}
	return texts
}

func TestLinksResolve(t *testing.T) {
	for name := range readFiles(t, ".md") {
		if broken, err := brokenLinks(os.DirFS(root), name); err != nil || len(broken) > 0 {
			t.Errorf("%s: the links %q lead nowhere (error: %v)", name, broken, err)
		}
	}
}

var printed = regexp.MustCompile(`(?m)^\s*fmt\.Print.* // (.+)$`)

// mustPrint runs a program, and looks for what the comments on its Print lines promise.
func mustPrint(t *testing.T, program string) {
	out := execute(t, root, nil, "go", "run", writeFile(t, t.TempDir(), "main.go", program))
	for _, match := range printed.FindAllStringSubmatch(program, -1) {
		if !strings.Contains(out, match[1]) {
			t.Errorf("there is no %q in\n%s", match[1], out)
		}
	}
}

// A block of Go in the manual is a program that runs, or is quoted from an example.
func TestTheManualsCodeRuns(t *testing.T) {
	squeezed := func(text string) string { return strings.Join(strings.Fields(text), " ") }
	var examples []string
	for name, text := range readFiles(t, ".go") {
		if within(name, "docs/examples") {
			mustPrint(t, text)
		} else if !strings.Contains(text, "\nfunc Example") {
			continue
		}
		examples = append(examples, squeezed(text))
	}
	for name, page := range readFiles(t, ".md") {
		for _, block := range goBlocks(page) {
			quoted := squeezed(block)
			if strings.HasPrefix(block, "package main") {
				mustPrint(t, block)
			} else if !slices.ContainsFunc(examples, func(text string) bool { return strings.Contains(text, quoted) }) {
				t.Errorf("%s: no example has\n%s", name, block)
			}
		}
	}
}

func TestMarkdownIsRead(t *testing.T) {
	const page = "# A `Title`, here\n[ok](../README.md#top) [`ok`](#a-title-here) [ok](../docs) [web](https://example.com/x)\n" +
		"```go\nf[i](x)\n```\n```sh\n# no heading\n```\n`g[i](y)` ![gone](plot.svg) [gone](#no-heading)\n[gone]: ../README.md#end\n"
	files := fstest.MapFS{"README.md": {Data: []byte("# Top\n")}, "docs/a.md": {Data: []byte(page)}}
	broken, err := brokenLinks(files, "docs/a.md")
	if want := []string{"plot.svg", "#no-heading", "../README.md#end"}; err != nil || !slices.Equal(broken, want) {
		t.Errorf("the broken links are %q with error %v, want %q", broken, err, want)
	}
	if got := goBlocks(page); !slices.Equal(got, []string{"f[i](x)\n"}) {
		t.Errorf("the Go blocks are %q", got)
	}
}
