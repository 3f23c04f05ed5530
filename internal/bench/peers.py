#!/usr/bin/env python3
"""Time symcone against Clarabel, HiGHS and ECOS on programs without matrix cones, and print Markdown.

Each folder of MPS, QPS or CBF files, which may be gzipped, gives one row of a table. With no
folder, it times problems that it generates, and a control loop.

Times run from data in memory to the answer. A peer counts where it reports success and its
objective agrees with symcone's. Run it from the checkout, with the packages clarabel, ecos,
highspy and scipy.
"""

import argparse
import dataclasses
import gzip
import json
import math
import pathlib
import re
import statistics
import subprocess
import tempfile
import time

import clarabel
import ecos
import highspy
import numpy as np
from scipy import sparse

AGREEMENT = 1e-5  # between two objectives, as a share of 1 plus symcone's
REPEAT_BELOW = 1.0  # seconds; a shorter solve gets the best of three
TIME_LIMIT = 30.0


@dataclasses.dataclass
class Program:
    """Minimise x·Qx/2 + c·x + offset, where each (kind, G, h) puts Gx + h in a cone.

    The kinds are CBF's: L= is zero, L+ the orthant and Q a second-order cone.
    """

    c: np.ndarray
    cones: list
    q: sparse.spmatrix = None
    offset: float = 0.0
    sense: float = 1.0

    def stacked(self, *kinds):
        """Return A and b with b − Ax in the cones of those kinds, in that order."""
        parts = [(-g, h) for kind in kinds for k, g, h in self.cones if k == kind]
        parts.append((sparse.csr_matrix((0, len(self.c))), np.zeros(0)))
        return sparse.csc_matrix(sparse.vstack([g for g, _ in parts])), np.concatenate([h for _, h in parts])

    def sizes(self, kind):
        return [len(h) for k, _, h in self.cones if k == kind]


def open_in_highs(path):
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("time_limit", TIME_LIMIT)
    highs.readModel(str(path))
    return highs


def parse_mps(path):
    model = open_in_highs(path).getModel()
    lp, hessian, n = model.lp_, model.hessian_, model.lp_.num_col_
    rows = sparse.csc_matrix((lp.a_matrix_.value_, lp.a_matrix_.index_, lp.a_matrix_.start_), (lp.num_row_, n))
    p = Program(np.array(lp.col_cost_), [], offset=lp.offset_)
    for g, low, high in (rows.tocsr(), lp.row_lower_, lp.row_upper_), (sparse.identity(n, format="csr"), lp.col_lower_, lp.col_upper_):
        low, high = np.array(low), np.array(high)
        for kind, sign, side, chosen in ("L=", 1, low, low == high), ("L+", 1, low, low < high), ("L+", -1, high, low < high):
            chosen = chosen & np.isfinite(side)
            p.cones.append((kind, sign * g[chosen], -sign * side[chosen]))
    if hessian.dim_:  # its lower triangle by columns is the upper one by rows
        p.q = sparse.csr_matrix((hessian.value_, hessian.index_, hessian.start_), (n, n))
    return p


def parse_cbf(path):
    """Return None for a file with other cones."""
    text, sections = re.sub(r"(?m)^#.*", "", path.read_text()), {}
    pieces = re.split(r"(?m)^\s*(?!MIN|MAX)([A-Z]{3,})\s*$", text)
    for name, body in zip(pieces[1::2], pieces[2::2]):
        sections[name] = body.split()
    if "PSDVAR" in sections or "PSDCON" in sections or "VAR" not in sections:
        return None

    def matrix(name, rows, columns, indices):
        table = np.array(sections.get(name, [0])[1:], float).reshape(-1, indices + 1)
        column = table[:, 1] if indices == 2 else np.zeros(len(table))
        return sparse.csr_matrix((table[:, -1], (table[:, 0].astype(int), column.astype(int))), (rows, columns))

    n, m = int(sections["VAR"][0]), int(sections.get("CON", [0])[0])
    sense = -1.0 if sections["OBJSENSE"] == ["MAX"] else 1.0
    p = Program(sense * matrix("OBJACOORD", n, 1, 1).toarray().ravel(), [], None, sense * float(sections.get("OBJBCOORD", [0])[0]), sense)
    sides = {"VAR": (sparse.identity(n, format="csr"), np.zeros(n)), "CON": (matrix("ACOORD", m, n, 2), matrix("BCOORD", m, 1, 1).toarray().ravel())}
    for name, (g, h) in sides.items():
        listed, at = sections.get(name, [])[2:], 0
        for kind, size in zip(listed[::2], map(int, listed[1::2])):
            part, constant, at = g[at : at + size], h[at : at + size], at + size
            if kind == "QR":
                turn = sparse.block_diag([np.array([[1, 1], [1, -1]]) / math.sqrt(2), sparse.identity(size - 2)], format="csr")
                p.cones.append(("Q", turn @ part, turn @ constant))
            elif kind == "L-":
                p.cones.append(("L+", -part, -constant))
            elif kind != "F":
                p.cones.append((kind, part, constant))
    return p


def new_clarabel(p):
    settings = clarabel.DefaultSettings()
    settings.verbose, settings.time_limit = False, TIME_LIMIT
    cones = [clarabel.ZeroConeT(sum(p.sizes("L="))), clarabel.NonnegativeConeT(sum(p.sizes("L+")))]
    cones += [clarabel.SecondOrderConeT(size) for size in p.sizes("Q")]
    q = sparse.csc_matrix((len(p.c),) * 2 if p.q is None else sparse.triu(p.q))
    data = q, p.c, *p.stacked("L=", "L+", "Q"), cones, settings
    return lambda: clarabel.DefaultSolver(*data)


# Each peer returns a function that solves once, and gives the seconds and the objective or None.


def with_clarabel(p, _):
    new = new_clarabel(p)

    def solve():
        r = new().solve()
        return r.solve_time, p.sense * (r.obj_val + p.offset) if "Solved" in str(r.status) else None

    return solve


def with_ecos(p, _):
    equations = p.stacked("L=") if sum(p.sizes("L=")) else ()
    data = p.c, *p.stacked("L+", "Q"), {"l": sum(p.sizes("L+")), "q": p.sizes("Q")}, *equations

    def solve():
        info = ecos.solve(*data, verbose=False)["info"]
        return info["timing"]["runtime"], p.sense * (info["pcost"] + p.offset) if info["exitFlag"] in (0, 10) else None

    return solve


def with_highs(method):
    def solve(path):
        highs = open_in_highs(path)
        highs.setOptionValue("solver", method)
        highs.setOptionValue("run_crossover", "off")
        began = time.perf_counter()
        highs.run()
        seconds = time.perf_counter() - began
        return seconds, highs.getObjectiveValue() if highs.getModelStatus() == highspy.HighsModelStatus.kOptimal else None

    return lambda _, path: lambda: solve(path)


def peers_for(p):
    if p.sizes("Q"):
        return {"Clarabel": with_clarabel, "ECOS": with_ecos}
    if p.q is not None:
        return {"Clarabel": with_clarabel}
    return {"Clarabel": with_clarabel, "HiGHS interior": with_highs("ipm"), "HiGHS simplex": with_highs("simplex")}


def best(solve):
    runs = [solve()]
    while runs[0][0] < REPEAT_BELOW and len(runs) < 3:
        runs.append(solve())
    return min(runs, key=lambda run: run[0])


def contest(symcone, path):
    """Return the seconds of symcone and of each peer that agrees, or None if the peers cannot read it."""
    p = parse_cbf(path) if path.suffix == ".cbf" else parse_mps(path)
    if p is None:
        return None

    def solve():
        out = subprocess.run([symcone, "solve", "--json", "--quiet", path], capture_output=True, check=False)
        report = json.loads(out.stdout)
        return report["seconds"], report["objective"] if report["status"] == "solved" else None

    seconds, objective = best(solve)
    times = {"symcone": math.inf if objective is None else seconds}
    for name, peer in peers_for(p).items():
        if name.startswith("HiGHS") and path.suffix == ".cbf":
            continue
        seconds, theirs = best(peer(p, path))
        if theirs is not None and (objective is None or abs(theirs - objective) <= AGREEMENT * (1 + abs(objective))):
            times[name] = seconds
    return times


def over_fastest(times):
    return min(times["symcone"], TIME_LIMIT) / min(seconds for name, seconds in times.items() if name != "symcone")


def time_folders(symcone, folders, scratch):
    print("| Folder | Problems | Over the fastest peer | Over each peer | Worst, where a peer takes 2 ms |\n|---|--:|--:|---|---|")
    for folder in folders:
        results = {}
        for source in sorted(folder.iterdir()):
            if match := re.fullmatch(r"(.+)\.(mps|qps|cbf)(\.gz)?", source.name, re.I):
                path = scratch / ("problem.cbf" if match[2].lower() == "cbf" else "problem.mps")
                path.write_bytes(gzip.decompress(source.read_bytes()) if match[3] else source.read_bytes())
                if len(times := contest(symcone, path) or {}) > 1:
                    results[match[1]] = times
        each = []
        for peer in sorted({name for times in results.values() for name in times} - {"symcone"}):
            ratios = [min(times["symcone"], TIME_LIMIT) / times[peer] for times in results.values() if peer in times]
            each.append(f"{peer} {statistics.geometric_mean(ratios):.2f} ({len(ratios)})")
        ratios = {name: over_fastest(times) for name, times in results.items()}
        worst = sorted(((ratio, name) for name, ratio in ratios.items() if results[name]["symcone"] / ratio > 2e-3), reverse=True)
        mean = statistics.geometric_mean(ratios.values()) if ratios else math.nan
        print(f"| {folder.name} | {len(ratios)} | {mean:.2f} | {', '.join(each)} | {', '.join(f'{name} {ratio:.1f}' for ratio, name in worst[:3])} |", flush=True)


def write(p, stem):
    """Return the path of a file with p, which is CBF if it has second-order cones."""
    if not p.sizes("Q"):
        (a, b), n, highs = p.stacked("L=", "L+"), len(p.c), highspy.Highs()
        a, equations = a.tocsr(), np.arange(len(b)) < sum(p.sizes("L="))
        highs.silent()
        highs.addVars(n, np.full(n, -np.inf), np.full(n, np.inf))
        highs.changeColsCost(n, np.arange(n), p.c)
        highs.addRows(len(b), np.where(equations, b, -np.inf), b, a.nnz, a.indptr, a.indices, a.data)
        if p.q is not None:
            q = sparse.tril(p.q, format="csc")
            highs.passHessian(n, q.nnz, 1, q.indptr, q.indices, q.data)
        highs.writeModel(str(stem.with_suffix(".mps")))
        return stem.with_suffix(".mps")
    g, h = sparse.vstack([g for _, g, _ in p.cones]).tocoo(), np.concatenate([h for _, _, h in p.cones])
    lines = ["VER", 3, "OBJSENSE", "MIN", "VAR", f"{len(p.c)} 1", f"F {len(p.c)}", "CON", f"{len(h)} {len(p.cones)}"]
    lines += [f"{kind} {len(constant)}" for kind, _, constant in p.cones]
    lines += ["ACOORD", g.nnz, *(f"{i} {j} {v:.17g}" for i, j, v in zip(g.row, g.col, g.data))]
    for name, vector in ("OBJACOORD", p.c), ("BCOORD", h):
        lines += [name, len(vector), *(f"{i} {v:.17g}" for i, v in enumerate(vector))]
    stem.with_suffix(".cbf").write_text("".join(f"{line}\n" for line in lines))
    return stem.with_suffix(".cbf")


def eye(n):
    return sparse.identity(n, format="csr")


def beside(*blocks):
    """Return blocks side by side, where a number stands for that many columns of zeros."""
    rows = next(block.shape[0] for block in blocks if not isinstance(block, int))
    return sparse.hstack([sparse.csr_matrix((rows, block)) if isinstance(block, int) else sparse.csr_matrix(block) for block in blocks], format="csr")


def transport(random, n=150):
    places, ones, demand = random.random((2, n, 2)), np.ones((1, n)), random.random(n)
    cost = np.linalg.norm(places[0][:, None] - places[1][None], axis=2).ravel()
    supplied, received = sparse.kron(eye(n), ones), sparse.kron(ones, eye(n))
    return Program(cost, [("L+", -supplied, np.full(n, 0.7)), ("L=", received, -demand), ("L+", eye(n * n), np.zeros(n * n))])


def least_deviations(random, m=3000, n=100):
    a, b = sparse.random(m, n, 0.05, random_state=random), random.standard_cauchy(m)
    return Program(np.r_[np.zeros(n), np.ones(m)], [("L+", beside(a, eye(m)), -b), ("L+", beside(-a, eye(m)), b)])


def support_vectors(random, m=2000, n=200):
    a = sparse.random(m, n, 0.05, random_state=random, data_rvs=random.standard_normal)
    a = sparse.diags(np.sign(a @ random.standard_normal(n) + random.standard_normal(m))) @ a
    cones = [("L+", beside(a, eye(m)), -np.ones(m)), ("L+", beside(n, eye(m)), np.zeros(m))]
    return Program(np.r_[np.zeros(n), np.ones(m)], cones, sparse.diags(np.r_[np.ones(n), np.zeros(m)]))


def portfolio(random, n=2000, factors=40):
    loadings = sparse.random(factors, n, 0.3, random_state=random, data_rvs=random.standard_normal)
    risk = sparse.vstack([sparse.csr_matrix((1, n)), loadings, sparse.diags(random.random(n))], format="csr")
    cones = [("L=", sparse.csr_matrix(np.ones((1, n))), -np.ones(1)), ("L+", eye(n), np.zeros(n)), ("Q", risk, np.r_[0.1, np.zeros(factors + n)])]
    return Program(-random.random(n), cones)


def total_variation(random, side=50):
    step, n = sparse.diags([-1.0, 1.0], [0, 1], (side, side), format="csr"), side * side
    image = (np.add.outer(np.arange(side), np.arange(side)) > side).ravel() + 0.2 * random.standard_normal(n)
    rows = [beside(n, eye(n)), beside(sparse.kron(step, eye(side)), n), beside(sparse.kron(eye(side), step), n)]
    pixels = sparse.vstack(rows, format="csr")[np.arange(3 * n).reshape(3, n).T.ravel()]
    near = sparse.vstack([sparse.csr_matrix((1, 2 * n)), beside(eye(n), n)], format="csr")
    cones = [("Q", pixels[3 * k : 3 * k + 3], np.zeros(3)) for k in range(n)] + [("Q", near, np.r_[0.2 * side, -image])]
    return Program(np.r_[np.zeros(n), np.ones(n)], cones)


def control_loop(masses=2, horizon=10, dt=0.25, ticks=2000):
    """Return Clarabel's mean seconds on the loop of BenchmarkControlLoop, with its solver kept."""
    one, springs = np.eye(masses), np.eye(masses, k=1) + np.eye(masses, k=-1) - 2 * np.eye(masses)
    dynamics, forces = np.block([[one, dt * one], [dt * springs, 0.9 * one]]), np.vstack([0 * one, dt * one])
    rows = sparse.kron(eye(horizon), np.hstack([-forces, np.eye(2 * masses)])) - sparse.kron(sparse.eye(horizon, k=-1), np.hstack([0 * forces, dynamics]))
    rows = sparse.csr_matrix(rows.toarray())
    weights, limits = (np.tile(np.repeat(values, [masses, 2 * masses]), horizon) for values in ([0.1, 1], [0.5, 4]))
    p = Program(0 * limits, [("L=", -rows, np.zeros(rows.shape[0])), ("L+", eye(len(limits)), limits), ("L+", -eye(len(limits)), limits)], sparse.diags(weights))
    solver, b, seconds = new_clarabel(p)(), p.stacked("L=", "L+")[1], 0.0
    for tick in range(ticks):
        if tick % 10 == 0:
            state = 1.5 * np.sin(tick + 7 * np.arange(2 * masses) + 1)
        b[: 2 * masses] = dynamics @ state
        solver.update(b=b)
        began = time.perf_counter()
        solution = solver.solve()
        seconds += time.perf_counter() - began
        state = np.array(solution.x[masses : 3 * masses])
    return seconds / ticks


def time_generated(symcone, scratch):
    print("| Problem | symcone, ms | Peers, ms | Over the fastest |\n|---|--:|---|--:|")

    def row(name, times):
        peers = ", ".join(f"{peer} {1e3 * seconds:.3g}" for peer, seconds in times.items() if peer != "symcone")
        print(f"| {name} | {1e3 * times['symcone']:.3g} | {peers} | {over_fastest(times) if peers else math.nan:.2f} |", flush=True)

    for make in transport, least_deviations, support_vectors, portfolio, total_variation:
        row(make.__name__.replace("_", " "), contest(symcone, write(make(np.random.default_rng(1)), scratch / "problem")))
    command = ["go", "test", "./ipm", "-run", "^$", "-bench", "ControlLoop/Resolve", "-benchtime", "2000x"]
    times = {"symcone": math.inf, "Clarabel": math.inf}
    for _ in range(3):
        nanoseconds = re.search(r"(\d+) ns/op", subprocess.run(command, capture_output=True, text=True, check=True).stdout)[1]
        times = {"symcone": min(times["symcone"], int(nanoseconds) / 1e9), "Clarabel": min(times["Clarabel"], control_loop())}
    row("control loop, in one process", times)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folders", nargs="*", type=pathlib.Path)
    folders = parser.parse_args().folders
    with tempfile.TemporaryDirectory() as name:
        scratch = pathlib.Path(name)
        subprocess.run(["go", "build", "-o", scratch / "symcone", "./cmd/symcone"], check=True)
        if folders:
            time_folders(scratch / "symcone", folders, scratch)
        else:
            time_generated(scratch / "symcone", scratch)


if __name__ == "__main__":
    main()
