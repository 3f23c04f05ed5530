#!/usr/bin/python3
"""Print the time of each dense routine divided by OpenBLAS's; below 1 is faster.

Needs Go, and a SciPy linked to OpenBLAS, such as Debian's. Both sides report
their fastest batch of calls. Python adds about a microsecond to each OpenBLAS
call, so ratios at orders below 50 flatter this package.
"""

import argparse
import os
import re
import subprocess
import sys
import time


def openblas_routines(n):
    """Return the calls that match BenchmarkSquare. A row-major upper triangle is a column-major lower one."""
    import numpy as np
    from scipy.linalg import blas, lapack

    random = np.random.default_rng(1)
    general = np.asfortranarray(random.uniform(-1, 1, (n, n)))
    definite = np.asfortranarray(np.tril(general, -1) / n**0.5 + 2.5 * np.eye(n))
    work, x, y = general.copy("F"), random.uniform(-1, 1, n), np.zeros(n)
    room = 2 * n * n + 70 * n + 1

    def fresh(source, target=work):
        target[...] = source
        return target

    def gemm(**transposes):
        return lambda: blas.dgemm(1, definite, general, c=work, overwrite_c=1, **transposes)

    def triangular(routine, **form):
        return lambda: routine(1, definite, fresh(general), lower=1, overwrite_b=1, **form)

    def eigen(vectors):
        words = room if vectors else 70 * n
        return lambda: lapack.dsyevd(fresh(general), compute_v=vectors, lower=1, lwork=words, overwrite_a=1)

    return {
        "GemmNN": gemm(),
        "GemmNT": gemm(trans_a=1),
        "GemmTN": gemm(trans_b=1),
        "Syrk": lambda: blas.dsyrk(1, general, c=work, lower=1, overwrite_c=1),
        "TrmmLeft": triangular(blas.dtrmm, side=1),
        "TrsmLeft": triangular(blas.dtrsm, side=1, trans_a=1),
        "TrsmRight": triangular(blas.dtrsm),
        "Cholesky": lambda: lapack.dpotrf(fresh(definite), lower=1, clean=0, overwrite_a=1),
        "InvertUpper": lambda: lapack.dtrtri(fresh(definite), lower=1, overwrite_c=1),
        "CholeskyInverse": lambda: lapack.dpotri(fresh(definite), lower=1, overwrite_c=1),
        "LU": lambda: lapack.dgetrf(fresh(general), overwrite_a=1),
        "Eigenvalues": eigen(0),
        "Eigenvectors": eigen(1),
        "GemvN": lambda: blas.dgemv(1, general, x, y=y, trans=1, overwrite_y=1),
        "GemvT": lambda: blas.dgemv(1, general, x, y=y, overwrite_y=1),
        "Symv": lambda: blas.dsymv(1, general, x, y=y, lower=1, overwrite_y=1),
        "TrsvN": lambda: blas.dtrsv(definite, fresh(x, y), lower=1, trans=1, overwrite_x=1),
        "TrsvT": lambda: blas.dtrsv(definite, fresh(x, y), lower=1, overwrite_x=1),
    }


def best_seconds(call, seconds):
    call()
    best, batch, deadline = float("inf"), 1, time.perf_counter() + seconds
    while time.perf_counter() < deadline:
        start = time.perf_counter()
        for _ in range(batch):
            call()
        elapsed = time.perf_counter() - start
        best = min(best, elapsed / batch)
        if elapsed < 50e-6:
            batch *= 2
    return best


def go_seconds(name, args):
    pattern = f"Square/^{name}$/^({'|'.join(map(str, args.orders))})$"
    command = ["go", "test", "-run=^$", f"-bench={pattern}", f"-cpu={args.threads}", f"-benchtime={args.seconds}s"]
    output = subprocess.check_output(command, cwd=os.path.dirname(os.path.abspath(__file__)), text=True)
    return {int(n): float(ns) * 1e-9 for n, ns in re.findall(r"/(\d+)\S*\s.*?([\d.]+) best-ns/op", output)}


def configure_openblas(threads):
    """Give OpenBLAS its widest kernel, which it does not pick on processors newer than itself."""
    os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = str(threads)
    if os.path.exists("/proc/cpuinfo"):
        with open("/proc/cpuinfo") as info:
            if "avx512f" in info.read():
                os.environ["OPENBLAS_CORETYPE"] = "SkylakeX"
                os.environ.pop("OPENBLAS_L2_SIZE", None)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--orders", type=int, nargs="+", default=[50, 100, 200, 500, 1000, 2000])
    parser.add_argument("--routines", default="", help="a regular expression")
    parser.add_argument("--seconds", type=float, default=0.3, help="for each cell and side")
    parser.add_argument("--times", action="store_true", help="also print this package's microseconds")
    args = parser.parse_args()
    configure_openblas(args.threads)
    theirs = {n: openblas_routines(n) for n in args.orders}

    print(f"| Threads: {args.threads} | " + " | ".join(map(str, args.orders)) + " |")
    print("|---" + "|--:" * len(args.orders) + "|")
    for name in filter(re.compile(args.routines).search, theirs[args.orders[0]]):
        ours, cells = go_seconds(name, args), []
        for n in args.orders:
            if n not in ours:
                sys.exit(f"BenchmarkSquare has no order {n}")
            ratio = ours[n] / best_seconds(theirs[n][name], args.seconds)
            cells.append(f"{ratio:.2f}" + (f" ({ours[n] * 1e6:.2f})" if args.times else ""))
        print(f"| {name} | " + " | ".join(cells) + " |", flush=True)


if __name__ == "__main__":
    main()
