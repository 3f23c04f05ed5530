package layout

import (
	"errors"
	"fmt"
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

func TestLinksResolve(t *testing.T) {
	files := os.DirFS(root)
	for _, pattern := range []string{"*.md", "docs/*.md", "docs/*/*.md"} {
		pages, err := fs.Glob(files, pattern)
		if err != nil {
			t.Fatal(err)
		}
		for _, name := range pages {
			if broken, err := brokenLinks(files, name); err != nil || len(broken) > 0 {
				t.Errorf("%s: the links %q lead nowhere (error: %v)", name, broken, err)
			}
		}
	}
}

func TestReadmeProgramsRun(t *testing.T) {
	page, err := fs.ReadFile(os.DirFS(root), "README.md")
	if errors.Is(err, fs.ErrNotExist) {
		t.Skip("there is no README.md")
	}
	blocks := goBlocks(string(page))
	if len(blocks) == 0 {
		t.Fatalf("README.md shows no Go program (error: %v)", err)
	}
	readSources(t)
	for i, program := range blocks {
		t.Run(fmt.Sprint(i+1), func(t *testing.T) {
			t.Log(execute(t, root, nil, "go", "run", writeFile(t, t.TempDir(), "main.go", program)))
		})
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
