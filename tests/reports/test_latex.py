import pickle
import random
import re
import subprocess
import sys

import pytest
from lotkacheck.reports.files import write_report
from lotkacheck.reports.latex.escaping import escape, escape_in_math
from lotkacheck.reports.latex.symbols import ACCENTS, MATH, TEXT
from lotkacheck.theorems.run import Run, Settings

PROSE = (
    "Ψ̂(λ) R₀ K₊ e⁻ʳᵗ ∫ ≤ → ∞ Σ φ ‖·‖ Aᵀ ā B̂ ψ̄₀ Ṽ ṗ μᵢⱼ Kʲ xⁿ⁺¹ e⁻ᶿ ℝ₊ 𝒦 𝐯 𝜆 ½ ﬁ "
    "Müller Erdős Łukasz Çelik Dvořák Ōsaka Nguyễn Țițeica 年齢構造モデル、人口（１）"
)


@pytest.fixture(scope="module")
def everything(sample, hostile, oversized, run_of, result):
    """All samples in one run, since TeX is slow to start."""
    generator = random.Random(0)
    scattered = "".join(chr(generator.randrange(0x3100)) for _ in range(1500))
    accented = " ".join(base + mark for base in "aQλ≤(" for mark in ACCENTS)
    alphabet = run_of(
        result("tables", says=" ".join([*MATH, *TEXT, accented]), where="".join([*MATH, *TEXT])),
        result(PROSE + "".join(TEXT), says=PROSE, where=PROSE),
        result("scattered", says=scattered + "\ud800"),
        title=PROSE,
    )
    runs = sample, hostile, oversized, alphabet
    return Run(tuple(section for run in runs for section in run.sections), Settings())


@pytest.fixture(scope="module")
def source(everything, tmp_path_factory):
    path = tmp_path_factory.mktemp("latex") / "report.tex"
    write_report(everything, path, ["lotkacheck", "check", "50% of_all#.toml"])
    return path


@pytest.mark.parametrize("engine", ["pdflatex", "lualatex"])
def test_anything_sets_inside_the_margins_with_every_glyph(source, typeset, engine):
    pages = typeset(source, engine)
    assert pages.problems == []
    text = "".join(pages.text.split())
    assert r"[red]_%&#$x^$~^^5c\input{x}}{\\<script>alert(1)</script>{{7*7}}<<a>>a--b" in text
    assert "人口[U+D55C][U+1F642]" in text
    assert "[U+001B][2J[U+0000][U+202E]" in text
    assert "3." + "1415926535" * 5 in text
    assert "人口問題研究184" in text


def test_a_wide_formula_is_broken_and_loses_no_term(run_of, result, assertion, tmp_path, typeset):
    terms = [str(n) for n in range(1001, 1081)]
    body = assertion(f"({'*x + '.join(terms[:40])})/abs({'*x + '.join(terms[40:])}) > 0", x="real")
    write_report(run_of(result("a", body=body)), tmp_path / "r.tex", [])
    pages = typeset(tmp_path / "r.tex")
    assert pages.problems == []
    assert re.findall(r"10\d\d", pages.text) == terms
    assert max(len(re.findall(r"10\d\d", line)) for line in pages.text.splitlines()) < 16


def test_the_audit_notices_faults(tmp_path, typeset):
    body = r"\hbox to 1pt{overfull}\ref{nowhere}{\nullfont x}\nonsense"
    text = rf"\documentclass{{article}}\begin{{document}}{body}\end{{document}}"
    (tmp_path / "bad.tex").write_text(text)
    problems = " ".join(typeset(tmp_path / "bad.tex", passes=1).problems)
    for fault in "Overfull", "undefined references", "Missing character", "Undefined control":
        assert fault in problems


def test_an_analysis_compiles(analysis, tmp_path, typeset):
    write_report(analysis, tmp_path / "r.tex", [])
    pages = typeset(tmp_path / "r.tex")
    assert pages.problems == []
    assert "The matrix is reducible." in pages.text


def test_a_fragment_needs_only_the_packages_that_it_names(sample, tmp_path, typeset):
    write_report(sample, tmp_path / "part.tex", [], fragment=True)
    packages = re.findall(r"\\usepackage\S+", (tmp_path / "part.tex").read_text("utf-8"))
    (tmp_path / "review.tex").write_text(
        rf"\documentclass[12pt]{{article}}{''.join(packages)}\begin{{document}}"
        r"Dear editor.\input{part}\ifdefined\lcformula Leaked.\else Yours.\fi\end{document}"
    )
    pages = typeset(tmp_path / "review.tex")
    assert set(pages.problems) == {"lotkacheck: no Japanese font"}
    assert pages.code_points == set("人口問題研究")
    assert "Matters of substance" in pages.text
    assert "Yours." in pages.text


def test_another_process_and_folder_give_the_same_bytes(sample, tmp_path, monkeypatch):

    for folder in "ab":
        (tmp_path / folder).mkdir()
    for name in "r.tex", "r.html":
        write_report(sample, tmp_path / "a" / name, [])
    (tmp_path / "b" / "matplotlibrc").write_text("text.usetex: True\nlines.linewidth: 9")
    monkeypatch.setenv("PYTHONHASHSEED", "1")
    code = (
        "import pathlib, pickle, sys; from lotkacheck.reports.files import write_report;"
        "run = pickle.load(sys.stdin.buffer);"
        "[write_report(run, pathlib.Path(name), []) for name in ('r.tex', 'r.html')]"
    )
    command = [sys.executable, "-c", code]
    subprocess.run(command, input=pickle.dumps(sample), cwd=tmp_path / "b", check=True)
    for name in "r.tex", "r.html", "r-figures/01-births.pdf":
        assert (tmp_path / "a" / name).read_bytes() == (tmp_path / "b" / name).read_bytes()


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        ("Ψ̂(λ) ≤ R₀", r"$\hat{\Psi}$($\lambda$) $\le$ R\textsubscript{0}"),
        ("e⁻ʳᵗ", r"e\textsuperscript{$-$rt}"),
        ("ā é ℝ", r"\={a} é $\mathbb{R}$"),
        ("[1] 5%", r"{}[1] 5\%"),
        ("two\n\nlines", "two lines"),
        ("한", r"\lcmissing{U+D55C}"),
    ],
)
def test_text_becomes_ordinary_latex(text, latex):
    assert escape(text) == latex


def test_ordinary_prose_needs_no_code_points():
    assert r"\lcmissing" not in re.sub(r"\\lcjapanese\{.*", "", escape(PROSE))


def test_foreign_letters_in_mathematics_are_made_safe():
    assert escape_in_math(r"\mathit{é}_{λ}") == r"\mathit{\text{é}}_{\text{$\lambda$}}"
