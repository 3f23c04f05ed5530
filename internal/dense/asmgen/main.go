// Command asmgen writes the amd64 kernels of package dense. Each kernel is
// described once and emitted twice, for AVX-512 and for AVX2, behind a first
// argument that chooses between them.
package main

import (
	"go/token"
	"go/types"
	"log"
	"os"
	"path/filepath"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/gotypes"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/printer"
	"github.com/mmcloughlin/avo/reg"
)

// A kernel is one assembly function.
type kernel struct {
	name, params, results string
	emit                  func(*emitter)
}

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: asmgen FOLDER")
	}
	for name, kernels := range map[string][]kernel{
		"strip_amd64.s":   {stripKernel},
		"band_amd64.s":    bandKernels,
		"indexed_amd64.s": {quadsKernel, crossKernel},
		"vector_amd64.s":  vectorKernels,
	} {
		if err := write(filepath.Join(os.Args[1], name), kernels); err != nil {
			log.Fatal(err)
		}
	}
}

func write(path string, kernels []kernel) error {
	ctx := build.NewContext()
	ctx.ConstraintExpr("!purego")
	masks := declareMasks(ctx)
	for _, k := range kernels {
		if err := declare(ctx, k); err != nil {
			return err
		}
		ctx.Load(ctx.Param("wide"), reg.AL)
		ctx.TESTB(reg.AL, reg.AL)
		ctx.JZ(operand.LabelRef("avx2"))
		emit(ctx, k, 8, masks)
		ctx.Label("avx2")
		emit(ctx, k, 4, masks)
	}
	file, err := ctx.Result()
	if err != nil {
		return err
	}
	file.Includes = append(file.Includes, "go_asm.h")
	if err := pass.Compile.Execute(file); err != nil {
		return err
	}
	text, err := printer.NewGoAsm(printer.Config{Name: "asmgen"}).Print(file)
	if err != nil {
		return err
	}
	return os.WriteFile(path, text, 0o644)
}

func declare(ctx *build.Context, k kernel) error {
	// The name is enough: the offsets of its fields come from go_asm.h.
	pkg := types.NewPackage("dense", "dense")
	strip := types.NewTypeName(token.NoPos, pkg, "strip", nil)
	types.NewNamed(strip, types.NewStruct(nil, nil), nil)
	pkg.Scope().Insert(strip)
	signature, err := gotypes.ParseSignatureInPackage(pkg, "func(wide bool, "+k.params+") "+k.results)
	if err != nil {
		return err
	}
	ctx.Function(k.name + "X86")
	ctx.Attributes(attr.NOSPLIT)
	ctx.Signature(signature)
	return nil
}

func emit(ctx *build.Context, k kernel, lanes int, masks operand.Mem) {
	k.emit(&emitter{Context: ctx, lanes: lanes, masks: masks})
	ctx.VZEROUPPER()
	ctx.RET()
}
