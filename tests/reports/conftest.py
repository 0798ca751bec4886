"""Sample results, and the outside programs that reports are tried with.

def test_it_compiles(tmp_path, typeset):
    write_report(run, tmp_path / "report.tex", ["lotkacheck", "reproduce"])
    pages = typeset(tmp_path / "report.tex")  # Or engine="lualatex".
    assert pages.problems == []
    assert "Summary" in pages.text
"""

import os
import re
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path

import pytest
from lotkacheck.symbolic.parsing import parse, parse_domain
from lotkacheck.symbolic.proof import Proof, Step
from lotkacheck.symbolic.shapes import Shape
from lotkacheck.symbolic.statement import Definition, Statement, Variable
from lotkacheck.symbolic.tree import MatrixTable, Name, Numeral
from lotkacheck.theorems.analysis.record import Analysis, Quantity
from lotkacheck.theorems.claim import (
    Assertion,
    Cause,
    Claim,
    InputFile,
    NotCheckable,
    PrintedValue,
    ProcedureName,
    Source,
)
from lotkacheck.theorems.figure import Figure, Heatmap, Plot, Series
from lotkacheck.theorems.outcome import Digits, Outcome, Probe, Sampling, Sides, Trial, Verdict
from lotkacheck.theorems.run import Result, Run, Section, Settings

OVERFULL_POINTS = 2
_LOG_PROBLEM = re.compile(
    r"^! .*|^Missing character.*|.*Font shape .* undefined.*|.*undefined references.*"
    r"|.*multiply.defined.*|^lotkacheck: no Japanese font|^Overfull \\[hv]box \(([0-9.]+)pt.*",
    re.MULTILINE,
)


def _program(*names):
    for name in names:
        if path := shutil.which(name):
            return path
    (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{names[0]} is not installed")


@pytest.fixture(scope="session")
def program():
    """The path of a program by any of its names. Its absence skips the test, but fails it in CI."""
    return _program


@dataclass(frozen=True)
class Pages:
    pdf: Path
    log: str

    @property
    def problems(self):
        """Errors, missing glyphs and fonts, broken references and overfull boxes."""
        found = _LOG_PROBLEM.finditer(self.log)
        return [line[0] for line in found if not line[1] or float(line[1]) > OVERFULL_POINTS]

    @property
    def text(self):
        command = [_program("pdftotext"), "-enc", "UTF-8", "-raw", self.pdf, "-"]
        return subprocess.run(command, capture_output=True, check=True).stdout.decode()

    @property
    def code_points(self):
        """The characters that could only be shown by their numbers."""
        return {chr(int(code, 16)) for code in re.findall(r"\[U\+([0-9A-F]+)\]", self.text)}


@pytest.fixture(scope="session")
def typeset():
    """Compile a .tex file in its folder, as its user would."""

    def compile_in_place(tex, engine="pdflatex", passes=3):
        command = [_program(engine), "-interaction=nonstopmode", "-no-shell-escape", tex.name]
        environment = os.environ | {"max_print_line": "1000"}
        for _ in range(passes):
            subprocess.run(command, cwd=tex.parent, env=environment, capture_output=True)
            log = tex.with_suffix(".log").read_text("utf-8", "replace")
            if not re.search("undefined references|Rerun LaTeX", log):
                break
        return Pages(tex.with_suffix(".pdf"), log)

    return compile_in_place


def _run_of(*results, key="review.toml", title="A review", **source):
    claims = tuple(result.claim for result in results)
    return Run((Section(Source(key, title, claims, **source), results),), Settings())


def _result(name, verdict="refuted", body=None, evidence=None, **claim):
    body = body or ProcedureName("nowhere", "nothing")
    return Result(Claim(name, body, **claim), Outcome(Verdict(verdict), **(evidence or {})))


def _assertion(holds, assume=(), let=None, **domains):
    scope = dict.fromkeys([*domains, *(let or {})], Shape("scalar"))
    statement = Statement(
        parse(holds, scope),
        tuple(Variable(name, parse_domain(text, {})) for name, text in domains.items()),
        tuple(Definition(name, parse(text, scope)) for name, text in (let or {}).items()),
        tuple(parse(text, scope) for text in assume),
    )
    return Assertion(statement)


@pytest.fixture(scope="session")
def run_of():
    """A run with one source."""
    return _run_of


@pytest.fixture(scope="session")
def result():
    """A result made by hand; `evidence` holds the fields of its outcome."""
    return _result


@pytest.fixture(scope="session")
def assertion():
    """The body of a claim about numbers; further keywords give its variables' domains."""
    return _assertion


@pytest.fixture(scope="session")
def figure():
    years = range(0, 60, 2)
    births = Series("B(t)", years, [1.3**t for t in years])
    bars = [Series(name, [1, 2, 3], [3, 2, 1], "bars") for name in ("urban", "rural")]
    panels = [
        Plot("t", "births", [births], log_y=True, horizontal=[1]),
        Plot("class", "share", bars),
        Heatmap("from", "to", [[0.1, 0.4], [0.5, 0]], title="Elasticities of λ"),
    ]
    return Figure("births", "Births, with e⁻ʳᵗ B(t) → c₀.", panels)


@pytest.fixture(scope="session")
def sample(figure):
    """Two sources with every verdict, every cause and every kind of evidence."""
    proof = Proof(
        "algebra",
        (Step("Clear the denominator.", r"\left(1-\theta\right) R_{0}"), Step("The rest cancels.")),
        givens=("Perron–Frobenius",),
        excluded=(Step("Where the denominator vanishes:", r"\theta R_{0} = 1"),),
    )
    threshold = _assertion(
        "T*(1 - theta*R_0) == (1 - theta)*R_0",
        ["theta*R_0 < 1"],
        {"T": "(1 - theta)*R_0/(1 - theta*R_0)"},
        theta="(0, 1)",
        R_0="positive",
    )
    typed = r"$\frac{\sqrt{5}}{4}$"
    printed = PrintedValue(parse(typed, {}), Numeral.of(1))
    probe = Probe(
        (Trial("without x > 0", Verdict.REFUTED, {"x": "-1"}),),
        (Trial("< for <=", Verdict.TESTED), Trial("2 for 1", Verdict.REFUTED)),
    )
    first = (
        _result("a/slip", cause=Cause.MISPRINT, note="A sign is lost.", where="Eq. (1)"),
        _result("a/literal", cause=Cause.READING, note="Needs β > 0.", where="Eq. (2)"),
        _result(
            "a/growth",
            body=_assertion("x^2 >= x", x="real"),
            where="Theorem 3",
            says="Squaring never lowers a number.",
            cause=Cause.WRONG,
            note="Between 0 and 1 it does.",
            ours="The example",
            expect=(Verdict.REFUTED,),
            evidence={
                "method": "exact arithmetic",
                "summary": "fails at x = 1/2",
                "witness": {"x": "1/2", "K": "[[3/4, 1/2], [1/4, 1]]"},
                "sides": (Sides("x^2 >= x", "1/4", ">=", "1/2", False),),
                "figures": (figure,),
            },
        ),
        _result("a/growth/repaired", "proved", _assertion("x^2 >= x", x="[1, oo)")),
        _result("a/type", "proved", threshold, {"proof": proof}, where="Eq. (4.3)"),
    )
    second = (
        _result(
            "b/searched",
            "tested",
            says="Ψ̂(λ) has R₀ ≤ ‖K₊‖.",
            expect=(Verdict.PROVED,),
            evidence={
                "summary": "no counterexample",
                "sampling": Sampling(200, 3, 17, {"n = 2": 120, "n = 3": 80}, 12),
                "sides": (Sides("limit", ["1.0", "2.5"], "==", ["1.0", "2.5"], True, "to 1e-9"),),
                "remarks": ("The step is 1/8.",),
                "probe": probe,
            },
        ),
        _result(
            "b/cut",
            "rounding",
            printed,
            formulas=((typed, printed.expression),),
            evidence={
                "summary": "printed 0.558, computed 0.55901",
                "value": "0.55901699437494742410229341718281905886015458990288",
                "digits": (Digits("", "0.558", "0.55901", False, ("0.5571", "0.5603")),),
                "hints": ("The transpose gives 0.558.",),
            },
        ),
        _result("b/exact", "confirmed", evidence={"value": [["1/2", "0"], ["3", "4"]]}),
        _result("b/slow", "undecided", evidence={"reason": "precision ran out"}),
        _result("b/lost", "not-checkable", NotCheckable("no data"), {"reason": "no data"}),
    )
    note = "Judged as transcribed."
    files = (InputFile("a.csv", Path("/private/place/a.csv"), "0123456789abcdef" * 4),)
    one = _run_of(
        *first, key="a", title="Text A", citation="人口問題研究 184", note=note, files=files
    )
    two = _run_of(*second, key="b", title="Text B", note=f"{note} Ages count from 0.")
    return Run(one.sections + two.sections, Settings(seed=7))


@pytest.fixture(scope="session")
def analysis(figure):
    long = "0." + "1234567890" * 5
    quantities = (
        Quantity("spectral_radius", "Growth factor λ", "The largest modulus", long),
        Quantity("stable_distribution", "Stable distribution", "Sums to 1", ["1/4", long]),
        Quantity("elasticity", "Elasticities", "∂ log λ/∂ log a", [[long, "0"], ["1/2", long]]),
        Quantity("damping_ratio", "Damping ratio", "|λ₁|/|λ₂|", None, "there is one root"),
    )
    files = (InputFile("m.csv", Path("m.csv"), "f" * 64),)
    warnings = ("The matrix is reducible.",)
    return Analysis("matrix", files, ("young", "old"), 50, quantities, warnings, (figure,))


@pytest.fixture(scope="session")
def hostile_text():
    """Markup of TeX, HTML, Jinja, Rich, Matplotlib and terminals, and characters hard to set."""
    return (
        r"[red] _ % & # $x^$ ~ ^^5c \input{x} }{ \\ <script>alert(1)</script> {{7*7}} << a >> "
        'a--b "q" `t` | \x1b[2J \x00 \u202e Erdős Łukasz Ψ̂(λ) e⁻ʳᵗ Kᵀ ℝ₊ 人口 한 🙂'
    )


@pytest.fixture(scope="session")
def hostile(hostile_text):
    """A run with that text in every place that takes text."""
    t = hostile_text
    drawn = Figure(t, t, [Plot(t, t, [Series(t, [1, 2], [1, 2])], title=t)])
    evidence = {
        **dict.fromkeys(("method", "summary", "reason", "value"), t),
        "witness": {t: t},
        "sides": (Sides(t, t, t, [t], False, t), Sides(t, t, "==", "1", False)),
        "digits": (Digits(t, t, "1", False, (t, t)),),
        "sampling": Sampling(1, sizes={t: 1}),
        "proof": Proof(t, (Step(t), Step(t)), (t,), (Step(t),), t),
        "remarks": (t,),
        "hints": (t,),
        "probe": Probe((Trial(t, Verdict.REFUTED, {"x": t}),)),
        "figures": (drawn,),
    }
    texts = dict.fromkeys(("where", "says", "note", "ours"), t)
    claim = _result(t, evidence=evidence, formulas=((t, Numeral.of(1)),), **texts)
    files = (InputFile(t, Path("in.toml"), "0" * 64),)
    one = _run_of(claim, key=t, title=t, citation=t, note=t, files=files)
    return Run(one.sections + _run_of(_result("fine", "proved")).sections, Settings())


@pytest.fixture(scope="session")
def oversized():
    """A run in which everything is too long for a line."""
    long, word = "3." + "1415926535" * 5, "W" * 150
    terms = " + ".join(f"{n}*x^{n}" for n in range(2, 40))
    formulas = [f"{terms} == 0", f"exp({terms})/({terms}) > sqrt({terms[:200]}2)"]
    formulas += [f"trace({[[1000 + n for n in range(10)]] * 10}) > x", f"x < 0.{'7' * 900}"]
    large = [[f"{row}/{column + 1}" for column in range(100)] for row in range(100)]
    results = [_result(f"f{n}", body=_assertion(f, x="real")) for n, f in enumerate(formulas)]
    table = Definition("A", MatrixTable("a_100%.csv", ((Numeral.of(10**20),) * 100,) * 100))
    results.append(_result("table", body=PrintedValue(Name("A"), Numeral.of(1), (table,))))
    evidence = {
        "witness": {"K": str([[1, 0] * 50] * 100)},
        "sides": (
            Sides("numbers", long, "==", long[:30] + "0" * 22, False),
            Sides("matrices", large, "<=", [[long] * 3] * 3, False),
            Sides("vectors", [long] * 30, "==", [[long] * 9] * 20, False),
        ),
        "digits": (Digits("[10, 10]", long, long[:-1] + "61", False, (long, long)),) * 3,
    }
    results.append(_result(word, evidence=evidence, where=word, says="人口" * 80))
    return _run_of(*results, title=word)
