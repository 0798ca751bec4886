import io
import subprocess
import sys
import tomllib
from dataclasses import replace

import pytest
from lotkacheck.reports.terminal import print_subject
from lotkacheck.reports.wording import first_difference
from lotkacheck.theorems.claim import Cause
from lotkacheck.theorems.outcome import Digits, Verdict
from rich.console import Console


def printed(subject, encoding="utf-8", **options):
    stream = io.TextIOWrapper(io.BytesIO(), encoding=encoding)
    print_subject(subject, Console(file=stream, width=40, **{"force_terminal": False} | options))
    stream.seek(0)
    return stream.read()


def test_each_claim_has_one_line_with_verdict_and_evidence(sample):
    lines = printed(sample).splitlines()
    for result in sample.results:
        [line] = [x for x in lines if x.split()[:2] == [result.outcome.verdict, result.claim.id]]
        assert (result.outcome.summary or result.outcome.reason) in line
        assert ("!! expected proved" in line) == (result.claim.id == "b/searched")


def test_failures_come_with_sides_digits_hints_and_probes(sample):
    text = printed(sample)
    assert "fails: x^2 >= x\n      left:  1/4\n      right: 1/2\n" in text
    assert "printed: 0.558, computed: 0.55901, rounded inputs allow 0.5571 to 0.5603" in text
    assert "hint: The transpose gives 0.558." in text
    assert 'probe: without x > 0: refuted\n      let = { x = "-1" }' in text
    assert "mutants: 1 of 2 altered forms refuted\n    mutant: < for <=: tested\n" in text


def test_closing_counts_lead_with_substance_and_keep_repairs_apart(sample):
    assert printed(sample).splitlines()[-4:] == [
        "9 claims: 1 proved, 1 confirmed, 1 tested, 1 rounding, 3 refuted, 1 undecided, "
        "1 not-checkable.",
        "Of the 3 refuted: 1 matter of substance (1 wrong); 1 misprint; 1 matter of reading.",
        "1 corrected statement, counted apart: 1 proved.",
        "1 verdict other than expected.",
    ]


def test_a_cause_counts_only_when_the_claim_is_refuted(run_of, result):
    text = printed(run_of(result("a", "undecided", cause=Cause.WRONG, expect=(Verdict.REFUTED,))))
    assert "wrong" not in text
    assert "substance" not in text


def test_a_repair_without_its_erratum_is_a_claim(run_of, result):
    assert printed(run_of(result("a/repaired", "proved"))).endswith("1 claim: 1 proved.\n")


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252", "cp932", "ascii"])
def test_the_witness_is_one_line_of_toml(run_of, result, hostile_text, encoding):
    witness = {"K": str([[1] * 100] * 100), "λ′": hostile_text + "\n\t  x"}
    text = printed(run_of(result("a", evidence={"witness": witness})), encoding)
    [line] = [line for line in text.splitlines() if "let =" in line]
    assert tomllib.loads(line) == {"let": witness}


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
def test_text_is_never_markup_or_an_escape(hostile, encoding):
    text = printed(hostile, encoding)
    assert "[red] _ %" in text
    assert "<U+001B>[2J <U+0000> <U+202E>" in text
    assert all(line.isprintable() for line in text.split("\n"))


def test_a_narrow_code_page_spells_symbols_out(run_of, result):
    run = run_of(result("a", evidence={"summary": "λ ≤ R₀ at é 人"}))
    assert "lambda <= R_0 at é <U+4EBA>" in printed(run, "cp1252")


def test_a_terminal_gets_colour_but_not_the_users_escapes(hostile):
    text = printed(hostile, force_terminal=True, color_system="standard", legacy_windows=False)
    assert "\x1b[1" in text
    assert "\x1b[2J" not in text


def test_many_wrong_digits_are_cut_with_a_count(run_of, result):
    digits = tuple(Digits(f"[{i}]", "1", "2", False) for i in range(100))
    assert "and 88 more" in printed(run_of(result("a", evidence={"digits": digits})))


def test_an_analysis_shows_values_definitions_and_warnings(analysis):
    text = printed(analysis)
    assert f"Growth factor λ: {analysis.quantities[0].value}\n    The largest modulus" in text
    assert "Damping ratio: none; there is one root" in text
    assert text.endswith("warning: The matrix is reducible.\n")


def test_a_large_matrix_is_only_named(analysis):
    large = replace(analysis.quantities[2], value=[["0.5"] * 100] * 100)
    text = printed(replace(analysis, quantities=(large,)))
    assert "100 × 100 entries; --json" in text
    assert "0.5" not in text


@pytest.mark.parametrize(
    ("printed", "computed", "offsets"),
    [
        ("0.566", "0.56712", (4, 4)),
        (".57", "0.5812", (2, 3)),
        ("0.57", "0.5712", (None, None)),
        ("9.9", "10.02", (None, 0)),
        ("3.1e-9", "30.4e-10", (2, 1)),
        ("57%", "0.584", (1, 3)),
        ("-1.2", "1.2", (0, 0)),
        ("1.25", "1.2", (3, None)),
        ("5/4", "5/3", (2, 2)),
        ("oo", "oo", (None, None)),
    ],
)
def test_the_first_difference_goes_by_place_value(printed, computed, offsets):
    assert first_difference(printed, computed) == offsets


def test_terminal_json_and_targets_import_nothing_heavy():
    code = (
        "import sys; from lotkacheck.reports import files, json_report, terminal;"
        "print(*{'jinja2', 'matplotlib', 'sympy', 'numpy', 'flint'} & set(sys.modules))"
    )
    finished = subprocess.run([sys.executable, "-c", code], capture_output=True, check=True)
    assert finished.stdout.split() == []
