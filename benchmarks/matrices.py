"""CPU time of the certified matrix functions, beside uncertified peers in the same run.

    python benchmarks/matrices.py [--compadre SAMPLE.json] [growth] [peers] [limits] [search]

Prints Markdown tables, and exits with status 1 if a target is missed. Our times include reading
the float input as exact decimals and making the mpmath results.
"""

import argparse
import json
import multiprocessing
import os
import sys
import time
import warnings
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

# One thread for the peers too, or their CPU time would count idle spinning.
os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1")

import mpmath
import numpy as np
import psutil
from flint import fmpq
from lotkacheck.numeric import matrices as kernel
from lotkacheck.numeric.errors import LimitExceeded, Undefined
from lotkacheck.numeric.matrices import public
from lotkacheck.numeric.matrix import Matrix
from lotkacheck.numeric.real import compare

MEMORY_MB = 1000
SEARCH_CASES_A_SECOND = 4000

# The cells of a table row, and whether it meets its target.
Row = tuple[list[str], bool]


def leslie(order: int) -> np.ndarray:
    random = np.random.default_rng(1)
    A = np.diag(random.uniform(0.9, 1, order - 1).round(4), -1)
    A[0, order // 7 :] = random.uniform(0, 0.4, order - order // 7).round(4)
    return A


def dense(order: int) -> np.ndarray:
    return np.random.default_rng(2).random((order, order)) * 2 / order


def sparse(order: int) -> np.ndarray:
    """A ring, which makes it irreducible, and four more entries in each row."""
    random = np.random.default_rng(3)
    A = np.roll(np.diag(random.uniform(0.2, 1, order)), 1, axis=0)
    for row in A:
        row[random.choice(order, 4, replace=False)] += random.random(4) / 4
    return A


def net_reproduction(A: np.ndarray, digits: int) -> Any:
    fertility = np.zeros_like(A)
    fertility[0] = A[0]
    return public.net_reproduction(A - fertility, fertility, digits=digits)


def cpu(job: Callable[[], Any], repeats: int = 1) -> float:
    """The least CPU time of several runs."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        job()
        times.append(time.process_time() - start)
    return max(min(times), 1e-6)


def peak_mb() -> float:
    if sys.platform == "win32":
        return psutil.Process().memory_info().peak_wset / 1e6
    import resource

    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6


def beside(job: str, ours: float, peer: str, theirs: float, most: float) -> Row:
    def ratio(x: float) -> str:
        return f"{x:.1f}× its time" if x >= 1 else f"{1 / x:.{int(x > 0.01)}f}× faster"

    target = "faster" if most == 1 else ratio(most).replace(".0×", "×")
    cells = [job, f"{ours:.3g} s", peer, f"{theirs:.3g} s", ratio(ours / theirs), target]
    return cells, ours / theirs <= most


def peers(compadre: Path | None) -> Iterator[Row]:
    A = leslie(100)
    with mpmath.workdps(50):
        theirs = cpu(lambda: mpmath.eig(mpmath.matrix(A.tolist()), right=False))
    ours = cpu(lambda: public.spectral_radius(A), 9)
    yield beside("Perron root, Leslie, order 100", ours, "`mpmath.eig`", theirs, 1 / 1000)
    for name, B, repeats, most in (("dense", dense(100), 9, 10), ("sparse", sparse(1000), 3, 1)):
        ours = cpu(lambda B=B: public.spectral_radius(B), repeats)
        theirs = cpu(lambda B=B: np.linalg.eigvals(B), repeats)
        job = f"Perron root, {name}, order {len(B)}"
        yield beside(job, ours, "`numpy.linalg.eigvals`", theirs, most)
    if compadre:
        yield published(compadre)
    yield (
        ["Peak memory of all these", f"{peak_mb():.0f} MB", "", "", "", "1 GB"],
        peak_mb() < MEMORY_MB,
    )


def published(path: Path) -> Row:
    """Any error of ours but `Undefined`, which comes with a proof, ends the benchmark."""
    import matpopmod

    records = json.loads(path.read_text(encoding="utf-8"))["matrices"]
    sample = [r["matA"] for r in records if all(None not in row for row in r["matA"])]
    undefined, failed = {}, set()

    def ours() -> None:
        functions = public.stable_distribution, public.reproductive_value, public.elasticity
        for number, A in enumerate(sample):
            public.spectral_radius(A)
            for function in functions:
                try:
                    function(A)
                except Undefined as cause:
                    undefined[number, function.__name__] = str(cause)

    def theirs() -> None:
        for number, A in enumerate(sample):
            try:
                model = matpopmod.MPM(A=A)
                results = model.lmbd, model.w, model.v, model.elasticities
                if not all(np.isfinite(result).all() for result in results):
                    failed.add(number)
            except Exception:  # The peer's errors have no common base.
                failed.add(number)

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        job = f"λ, w, v and elasticities of {len(sample)} published matrices"
        row = beside(job, cpu(ours, 3), "matpopmod", cpu(theirs, 3), 10)
    print(f"matpopmod raised or gave NaN for {len(failed)} matrices.", file=sys.stderr)
    for (name, cause), count in Counter((k[1], v) for k, v in undefined.items()).items():
        print(f"{name} does not exist for {count}: {cause}", file=sys.stderr)
    return row


def measured(function: Callable[..., Any], build: Any, order: int, digits: int) -> list[float]:
    A = build(order)
    public.spectral_radius(dense(30))  # Imports are not part of the job.
    return [cpu(lambda: function(A, digits=digits)), peak_mb()]


def growth() -> Iterator[Row]:
    sizes = [(100, 50), (100, 500), (1000, 50), (1000, 500)]
    jobs = [
        (public.spectral_radius, leslie, sizes),
        (public.spectral_radius, sparse, sizes),
        (public.spectral_radius, dense, sizes),
        (public.stable_distribution, leslie, sizes),
        (public.elasticity, sparse, sizes),
        (net_reproduction, leslie, sizes),
        (public.damping_ratio, leslie, sizes[:2]),
        (public.damping_ratio, dense, sizes[:2]),
    ]
    # A process for each job, so that its peak memory is its own.
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        for function, build, tried in jobs:
            results = [pool.apply(measured, (function, build, *size)) for size in tried]
            times = [f"{seconds:.2g} s" for seconds, _ in results]
            times += ["refused"] * (len(sizes) - len(tried))
            memory = max(megabytes for _, megabytes in results)
            job = f"`{function.__name__}`, {build.__name__}"
            yield [job, *times, f"{memory:.0f} MB"], memory < MEMORY_MB


def limits() -> Iterator[Row]:
    huge, long, small = np.zeros((2001, 2001)), leslie(501), leslie(7)
    jobs = [
        lambda: public.spectral_radius(huge),
        lambda: public.spectral_radius(small, digits=5001),
        lambda: public.damping_ratio(long),
        lambda: public.sensitivity(long),
        lambda: public.project(small, [1] * 7, 10**7),
    ]
    for job in jobs:
        start, message = time.process_time(), ""
        try:
            job()
        except LimitExceeded as refusal:
            message = str(refusal)
        seconds = time.process_time() - start
        yield [message or "not refused", f"{seconds:.3f} s"], bool(message) and seconds < 1


def search() -> Iterator[Row]:
    """Cases of the threshold theorem at orders 2 to 8, as the search asks the kernel for them."""
    random, cases = np.random.default_rng(4), []
    for order in random.integers(2, 9, 4000).tolist():
        entries = [fmpq(max(k, 0), 10 * order) for k in random.integers(-8, 21, order**2).tolist()]
        cases.append((order, entries, random.permutation(order)[: order // 2].tolist()))
    agreed: list[bool] = []

    def decide() -> None:
        agreed.clear()
        for order, entries, states in cases:
            K = Matrix(order, order, entries)
            if compare(kernel.spectral_radius(kernel.without(K, states)), 1) < 0:
                number = kernel.type_reproduction(K, states)
                agreed.append(compare(number, 1) == compare(kernel.spectral_radius(K), 1))

    seconds = cpu(decide, 3)
    rate = len(agreed) / seconds
    cells = ["Threshold theorem, orders 2 to 8", f"{rate:.0f}", str(SEARCH_CASES_A_SECOND)]
    yield cells, rate > SEARCH_CASES_A_SECOND


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help="peers, growth, limits or search; default all")
    parser.add_argument("--compadre", type=Path, help='JSON of the form {"matrices": [{"matA": …')
    arguments = parser.parse_args()
    tables = {
        # First, since a new process on Linux inherits the peak memory of this one.
        "growth": ("Job | 100, 50 | 100, 500 | 1000, 50 | 1000, 500 | Peak memory", growth()),
        "peers": ("Job | Ours | Peer | Its time | Ratio | Target", peers(arguments.compadre)),
        "limits": ("Refusal | After", limits()),
        "search": ("Job | Cases a second | Target", search()),
    }
    if unknown := set(arguments.parts) - set(tables):
        parser.error(f"there is no part called {unknown.pop()!r}")
    missed = 0
    for part in arguments.parts or tables:
        heading, rows = tables[part]
        print(f"\n| {heading} |\n|{' --- |' * (heading.count('|') + 1)}")
        for cells, met in rows:
            print(f"| {' | '.join(cells)}{'' if met else ' (missed)'} |", flush=True)
            missed += not met
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
