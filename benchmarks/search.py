"""Exact threshold cases a CPU second, and the wall time of short commands.

    python benchmarks/search.py

Prints a Markdown table, and exits with status 1 if the sampler misses its target.
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import sympy
from hypothesis import HealthCheck, assume, given, settings
from hypothesis import strategies as st
from lotkacheck.symbolic.evaluation import Program
from lotkacheck.symbolic.stating import parse_statement
from lotkacheck.theorems import Settings
from lotkacheck.theorems.search.searching import Search

TARGET = 20
THRESHOLD = parse_statement(
    "sign(type_reproduction(K, S) - 1) == sign(spectral_radius(K) - 1)",
    {"n": "2..6", "K": "irreducible(n)", "S": "states(n)"},
    {},
    ["spectral_radius(without(K, S)) < 1"],
)


def sampler_rate(cases: int = 4000) -> float:
    search = Search(Program(THRESHOLD), Settings(), shrinks=0)
    start = time.process_time()
    search.sample(cases)
    return search.sampling().cases / (time.process_time() - start)


def side_of_one(matrix: sympy.Matrix) -> int:
    """The sign of the spectral radius minus 1, from the shifted characteristic polynomial."""
    coefficients = (matrix - sympy.eye(matrix.rows)).charpoly().all_coeffs()
    return 1 if min(coefficients) < 0 else -int(bool(coefficients[-1] > 0))


def plain_hypothesis_rate(cases: int = 200) -> float:
    """The same test as one would write it by hand, with entries small enough to meet the assumption
    most of the time."""
    decided = 0

    @settings(
        max_examples=cases,
        derandomize=True,
        database=None,
        deadline=None,
        suppress_health_check=list(HealthCheck),
    )
    @given(st.data())
    def threshold(data: st.DataObject) -> None:
        nonlocal decided
        n = data.draw(st.integers(2, 6))
        k = data.draw(st.integers(1, n - 1))
        entries = data.draw(st.lists(st.integers(1, 20), min_size=n * n, max_size=n * n))
        K = sympy.Matrix(n, n, entries) / (10 * n)
        assume(side_of_one(K[k:, k:]) < 0)
        M = K[:k, :k] + K[:k, k:] * (sympy.eye(n - k) - K[k:, k:]).inv() * K[k:, :k]
        assert side_of_one(M) == side_of_one(K)
        decided += 1

    start = time.process_time()
    threshold()
    return decided / (time.process_time() - start)


def wall_seconds(*arguments: str) -> float:
    times = []
    for _ in range(5):
        start = time.perf_counter()
        command = [sys.executable, "-m", "lotkacheck.cli", *arguments]
        subprocess.run(command, check=True, capture_output=True)
        times.append(time.perf_counter() - start)
    return min(times)


def main() -> int:
    # In turns, so that both meet the same load on the machine; the best turn of each counts.
    turns = [(sampler_rate(), plain_hypothesis_rate()) for _ in range(7)]
    ours, plain = map(max, zip(*turns, strict=True))
    with tempfile.TemporaryDirectory() as folder:
        claims = Path(folder, "one.toml")
        claims.write_text(
            '[[claim]]\nid = "a"\nvalue = "spectral_radius([[0, 3], [0.5, 0]])"\nprinted = "1.225"'
        )
        one_value = wall_seconds("check", str(claims))
    print("| Job | Measured | Target |\n| --- | --- | --- |")
    rates = f"{ours:,.0f} against {plain:,.0f}: {ours / plain:.0f}×"
    print(
        f"| Threshold cases a second, sampler against Hypothesis with SymPy | {rates} | {TARGET}× |"
    )
    print(f"| `check` of one printed eigenvalue | {one_value:.2f} s | about 1 s |")
    print(f"| `--help` | {wall_seconds('--help'):.2f} s | under 0.3 s |")
    return int(ours < TARGET * plain)


if __name__ == "__main__":
    sys.exit(main())
