"""CPU time of the certified functions on rate models, beside uncertified peers in the same run.

    python benchmarks/rates.py [rate] [roots] [large] [growth] [search] [limits]

Prints Markdown tables, and exits with status 1 if a target is missed. Our times include reading
the float input as exact decimals and making the mpmath results, at 50 certified digits.
"""

import cmath
import multiprocessing
import sys
import warnings
from collections.abc import Callable, Iterator
from typing import Any

from matrices import MEMORY_MB, Row, beside, cpu, peak_mb  # First: it sets one thread for BLAS.

# isort: split
import mpmath
import numpy as np
from flint import ctx, fmpq
from lotkacheck.numeric import rates as kernel
from lotkacheck.numeric.errors import LimitExceeded
from lotkacheck.numeric.rates import public
from lotkacheck.numeric.real import ball

LEFT, HEIGHT = -0.15, 1
# Its default tolerances and a larger M were slower in every trial.
CXROOTS_SETTINGS = [
    {"int_method": method, "M": most, "abs_tol": 1e-2, "rel_tol": 1e-2}
    for method in ("quad", "romb")
    for most in (2, 3)
]


def regions(states: int, width: int = 5) -> dict[str, Any]:
    """Human-like rates to age 85, fertile from 15 to 50, with moves between all regions."""
    random, ages = np.random.default_rng(states), np.arange(0, 86, width)
    middle = ages[:, None] + width / 2
    level = random.uniform(0.7, 1.3, (3, states))
    childbearing = np.exp(-(((middle - 27) / 9) ** 2)) * ((middle > 15) & (middle < 50))
    mobility = 0.01 + 0.04 * np.exp(-(((middle - 22) / 8) ** 2))
    pull = random.uniform(0.2, 1.8, (len(ages), states, states)) * (1 - np.eye(states))
    return {
        "ages": ages,
        "mortality": ((0.0006 + 0.00004 * np.exp(0.095 * middle)) * level[0]).round(6),
        "fertility": (0.072 * childbearing * level[1]).round(6),
        "moves": (mobility[:, :, None] * pull / max(states - 1, 1)).round(6),
        "population": (1000 * width * np.exp(-middle / 60) * level[2]).round(),
    }


def bands(data: dict[str, Any]) -> Iterator[tuple[float, float, np.ndarray, np.ndarray]]:
    """Start, width, Q and M of each group up to the last fertile one."""
    for k in range(np.flatnonzero(data["fertility"].any(axis=1))[-1] + 1):
        moves, (start, end) = data["moves"][k], data["ages"][k : k + 2].tolist()
        rates = (moves - np.diag(moves.sum(axis=0) + data["mortality"][k])).round(6)
        yield start, end - start, rates, np.diag(data["fertility"][k])


def closed_form_rate(data: dict[str, Any], guess: float) -> Any:
    """The secant method on det(I - Ψ̂), with all exponentials computed only once."""
    with mpmath.workdps(55):
        alive = identity = mpmath.eye(data["mortality"].shape[1])
        fertile = []
        for start, width, *matrices in bands(data):
            Q, M = (mpmath.matrix(matrix.astype(str).tolist()) for matrix in matrices)
            later = mpmath.expm(Q * width) * alive
            if matrices[1].any():
                fertile.append((start, start + width, Q, M, alive, later))
            alive = later

        def determinant(r: Any) -> Any:
            A = identity
            for a, b, Q, M, first, last in fertile:
                ends = last * mpmath.exp(-r * b) - first * mpmath.exp(-r * a)
                A = A - M * (mpmath.inverse(Q - r * identity) * ends)
            return mpmath.det(A)

        return mpmath.findroot(determinant, (guess, guess + 1e-6), tol=1e-52, verify=False)


def rate() -> Iterator[Row]:
    for states, repeats in ((8, 5), (47, 1)):
        data, results = regions(states), []

        def ours(data: Any = data, results: Any = results) -> None:
            results.append(public.intrinsic_rate(public.rate_model(**data)).value)

        def theirs(data: Any = data, results: Any = results) -> None:
            # The peer is given five digits to start from.
            results.append(closed_form_rate(data, round(float(results[0]), 5)))

        # In turns, so that both meet the same load on the machine.
        times = np.min([(cpu(ours, 3), cpu(theirs)) for _ in range(repeats)], axis=0)
        assert abs(results[-1] - results[0]) < 1e-48, "the peer found another value"
        yield beside(f"r₀, {states} states", times[0], "closed-form mpmath", times[1], 1 / 20)


def float_determinant(data: dict[str, Any]) -> tuple[Callable[..., Any], Callable[..., Any]]:
    """det(I - Ψ̂) and its derivative in floats, quick through the eigenvectors of each Q."""
    n = data["mortality"].shape[1]
    alive, poles, first, last, weights = np.eye(n), [], [], [], []
    for start, width, Q, M in bands(data):
        values, vectors = np.linalg.eig(Q)
        parts = np.linalg.solve(vectors, alive)
        for i in range(n if M.any() else 0):
            poles.append(values[i]), first.append(start), last.append(start + width)
            weights.append(np.outer(M @ vectors[:, i], parts[i]).ravel())
        alive = (vectors * np.exp(values * width) @ parts).real
    q, a, b, W = map(np.array, (poles, first, last, weights))
    through = np.exp(q * (b - a))

    def both(z: complex) -> tuple[complex, complex]:
        early, late = np.exp(-z * a), through * np.exp(-z * b)
        years = (late - early) / (q - z)
        A = np.eye(n) - (years @ W).reshape(n, n)
        D = -((years + a * early - b * late) / (q - z) @ W).reshape(n, n)
        if n == 1:
            return A[0, 0], D[0, 0]
        (a11, a12), (a21, a22) = A.tolist()
        (d11, d12), (d21, d22) = D.tolist()
        return a11 * a22 - a12 * a21, d11 * a22 + a11 * d22 - d12 * a21 - a12 * d21

    def pointwise(index: int) -> Callable[..., Any]:
        def function(z: Any) -> Any:
            return np.array([both(x)[index] for x in z]) if np.ndim(z) else both(z)[index]

        return function

    return pointwise(0), pointwise(1)


def our_roots(data: dict[str, Any], digits: int = 50) -> list[complex]:
    found = public.characteristic_roots(
        public.rate_model(**data), LEFT, height=HEIGHT, digits=digits
    )
    return [complex(root.value) for root in found for _ in range(root.count)]


def beside_cxroots(data: dict[str, Any], expected: list[complex], bottom: float) -> np.ndarray:
    """Our least time and its own, at the quickest setting with which it finds all the roots."""
    from cxroots import Rectangle

    functions, times = float_determinant(data), []
    box = Rectangle([LEFT, 0.05], [bottom, HEIGHT])
    inside = [z for z in expected if z.imag > bottom]
    for settings in CXROOTS_SETTINGS:
        found: list[complex] = []

        def search(settings: Any = settings, found: Any = found) -> None:
            np.random.seed(0)
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                found[:] = box.roots(*functions, **settings).roots

        try:
            seconds = cpu(search)
        except RuntimeError:
            continue
        if all(any(cmath.isclose(z, w, abs_tol=1e-8) for w in found) for z in inside):
            times.append((seconds, search))
        print(f"cxroots {settings}: {len(found)} roots, {seconds:.2f} s", file=sys.stderr)
    first, quickest = min(times, key=lambda trial: trial[0])
    # In turns, so that both meet the same load on the machine.
    turns = [(cpu(lambda: our_roots(data), 3), cpu(quickest)) for _ in range(3)]
    return np.min([(np.inf, first), *turns], axis=0)


def roots() -> Iterator[Row]:
    for states in (1, 2):
        data = regions(states)
        found = our_roots(data)
        job = f"All {len(found)} roots in the box, {states} state{'s' * (states > 1)}"
        ours, theirs = beside_cxroots(data, found, -HEIGHT)
        yield beside(job, ours, "cxroots", theirs, 1 / 30)
        # Its user could search half the box and mirror the roots, as we do.
        ours, theirs = beside_cxroots(data, found, -0.03)
        cells, _ = beside(job, ours, "cxroots, upper half", theirs, 1)
        yield [*cells[:-1], "none"], True


def measured(job: str, states: int, width: int, digits: int) -> tuple[float, float, Any]:
    data, results = regions(states, width), []

    def work() -> None:
        if job == "roots":
            results.append(len(our_roots(data, digits)))
        else:
            time = [100] if job in ("births", "total_reproductive_value") else []
            results.append(getattr(public, job)(public.rate_model(**data), *time, digits=digits))

    return cpu(work), peak_mb(), results[0] if job == "roots" else None


def alone(*jobs: tuple[str, int, int, int]) -> list[tuple[float, float, Any]]:
    """In a process of their own, so that the peak memory is theirs."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.starmap(measured, jobs)


def large() -> Iterator[Row]:
    jobs = ("intrinsic_rate", 47, None), ("roots", 8, 6), ("roots", 16, None), ("roots", 47, None)
    for job, states, most in jobs:
        ((seconds, memory, count),) = alone((job, states, 5, 50))
        name = f"All {count} roots in the box" if count else "r₀"
        cells = [f"{name}, {states} states", f"{seconds:.3g} s", f"{memory:.0f} MB"]
        target = "about 5 s, 1 GB" if most else "1 GB"
        yield [*cells, target], memory < MEMORY_MB and seconds < (most or np.inf)


def growth() -> Iterator[Row]:
    jobs = ("intrinsic_rate", "births", "total_reproductive_value", "momentum", "roots")
    sizes = [(width, digits) for digits in (50, 500) for width in (5, 1)]
    for job, states in [*((job, 2) for job in jobs), ("intrinsic_rate", 8)]:
        results = alone(*((job, states, *size) for size in sizes))
        memory = max(result[1] for result in results)
        times = [f"{result[0]:.2g} s" for result in results]
        name = "All roots in the box" if job == "roots" else f"`{job}`"
        yield [name, str(states), *times, f"{memory:.0f} MB"], memory < MEMORY_MB


def search() -> Iterator[Row]:
    """Small random models as the search for counterexamples draws them, each from scratch."""
    random, cases = np.random.default_rng(5), []
    for n, groups in random.integers([1, 3], [4, 6], (100, 2)).tolist():
        ages = np.cumsum([0, *random.integers(1, 4, groups - 1)]) * 5
        fertility = random.integers(1, 60, (groups, n, n)) / 1000
        fertility[-1] = 0
        data = {
            "mortality": random.integers(0, 40, (groups, n)) / 1000,
            "fertility": fertility,
            "moves": random.integers(0, 30, (groups, n, n)) * (1 - np.eye(n)) / 1000,
            "population": random.integers(1, 500, (groups, n)),
        }
        cases.append((ages, data, fmpq(int(random.integers(0, 600)), 10)))
    jobs = {
        "`births`": lambda model, t: kernel.births(model, t).ball(),
        "`total_reproductive_value`": lambda m, t: ball(kernel.total_reproductive_value(m, t)),
    }
    for name, job in jobs.items():
        times = []
        for bits in (64, 256):
            models = [(public.rate_model(ages, **data), t) for ages, data, t in cases]
            with ctx.workprec(bits):
                times.append(cpu(lambda job=job, models=models: [job(*case) for case in models]))
        yield [name, *(f"{1000 * seconds / len(cases):.1f} ms" for seconds in times)], True


def limits() -> Iterator[Row]:
    model = public.rate_model(**regions(1))
    many = {"mortality": [0.1] * 601, "fertility": [0] * 601}
    jobs = [
        lambda: public.rate_model([0, 1], mortality=[[0.1] * 101] * 2, fertility=[[0] * 101] * 2),
        lambda: public.rate_model(range(601), **many),
        lambda: public.intrinsic_rate(model, digits=5001),
        lambda: public.intrinsic_rate(public.rate_model(**regions(47)), digits=500),
        lambda: public.births(model, 10**7),
        lambda: public.root_count(model, -1),
    ]
    for job in jobs:
        refusals: list[str] = []

        def attempt(job: Any = job, refusals: Any = refusals) -> None:
            try:
                job()
            except LimitExceeded as refusal:
                refusals.append(str(refusal))

        seconds = cpu(attempt)
        yield [*(refusals or ["not refused"]), f"{seconds:.3f} s"], bool(refusals) and seconds < 1


PEERS = ["Job", "Ours", "Peer", "Its time", "Ratio", "Target"]
SIZES = ["5 years, 50 digits", "1 year, 50", "5 years, 500", "1 year, 500"]
TABLES = {
    rate: PEERS,
    roots: PEERS,
    large: ["Job", "Time", "Peak memory", "Target"],
    growth: ["Job", "States", *SIZES, "Peak memory"],
    search: ["A small random model", "64 bits", "256 bits"],
    limits: ["Refusal", "After"],
}


def main(asked: list[str]) -> int:
    parts = {part.__name__: part for part in TABLES}
    if not set(asked) <= set(parts):
        print(__doc__, file=sys.stderr)
        return 2
    verdicts = []
    for part in (parts[name] for name in asked or parts):
        print("", *(" | ".join(["", *line, ""]).strip() for line in _head(TABLES[part])), sep="\n")
        for cells, met in part():
            cells[-1] += "" if met else " (missed)"
            print("|", " | ".join(cells), "|", flush=True)
            verdicts.append(met)
    return int(not all(verdicts))


def _head(columns: list[str]) -> list[list[str]]:
    return [columns, ["---"] * len(columns)]


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
