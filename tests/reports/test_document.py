"""What the document says, whichever form it is set in."""

from dataclasses import fields, is_dataclass

import pytest
from lotkacheck.reports.document.building import build_document
from lotkacheck.reports.document.model import Formula, Number, Subheading, Table
from lotkacheck.reports.document.values import shortened, value_blocks
from lotkacheck.symbolic.proof import Proof, Step
from lotkacheck.symbolic.writing import to_latex
from lotkacheck.theorems.claim import Cause
from lotkacheck.theorems.outcome import Digits, Verdict
from lotkacheck.theorems.run import Run, Settings


def parts(node):
    yield node
    if isinstance(node, tuple | list):
        for item in node:
            yield from parts(item)
    elif is_dataclass(node):
        for field in fields(node):
            yield from parts(getattr(node, field.name))


def words(node):
    return "".join(part for part in parts(node) if isinstance(part, str))


def chapters(subject, command=()):
    return {chapter.anchor: chapter for chapter in build_document(subject, command).chapters}


def card(subject, number="1"):
    [found] = [card for card in build_document(subject, []).cards if card.number == number]
    return {field.label: field.blocks for field in found.fields}


def test_the_summary_counts_claims_without_repairs(sample):
    said = words(chapters(sample)["summary"])
    assert "Of 9 claims, 3 passed their check, 3 are refuted, 1 is off by rounding" in said
    assert "1 corrected statement, counted apart: 1 proved." in said


def test_only_the_note_that_all_sources_share_is_on_the_first_page(sample):
    found = chapters(sample)
    assert "Judged as transcribed." in words(found["summary"])
    assert "Ages count" not in words(found["summary"])
    assert "Ages count" in words(found["source-2"])


def test_findings_go_by_weight_and_not_by_place(sample):
    findings = chapters(sample)["findings"]
    assert [block.text for block in findings.blocks if isinstance(block, Subheading)] == [
        "Matters of substance (1)",
        "Other than expected (1)",
        "Misprints (1)",
        "Matters of reading (1)",
        "Explained by rounding (1)",
        "Undecided (1)",
        "Not checkable (1)",
    ]
    assert "Theorem 3. Between 0 and 1 it does. (wrong; correction proved)" in words(findings)


def test_a_clean_run_has_no_findings(run_of, result):
    found = chapters(run_of(result("a", "proved"), result("b", "tested")))
    assert list(found) == ["summary", "claims", "appendix"]
    assert "2 passed their check and none is refuted." in words(found["summary"])


def test_an_empty_run_says_so():
    assert "no claims" in words(chapters(Run((), Settings()))["summary"])


def test_an_erratum_that_is_not_refuted_is_not_held_against_the_authors(run_of, result):
    run = run_of(result("a", "undecided", cause=Cause.WRONG, expect=(Verdict.REFUTED,)))
    assert "substance" not in words(build_document(run, []))
    assert "Finding" not in card(run)


def test_a_repair_that_fails_is_reported_with_its_erratum(run_of, result):
    run = run_of(result("a", cause=Cause.MISPRINT), result("a/repaired"))
    assert "correction refuted" in words(chapters(run)["findings"])
    [only] = build_document(run, []).cards
    assert [repair.verdict for repair in only.repairs] == [Verdict.REFUTED]


def test_the_statement_is_set_from_the_checked_tree(sample):
    statement = sample.results[4].claim.body.statement
    shown = card(sample, "1.4")
    assert shown["Statement"] == (Formula(to_latex(statement.conclusion)),)
    assert shown["Assuming"] == (Formula(to_latex(statement.assumptions[0])),)
    assert to_latex(statement.definitions[0].expression) in words(shown["With"])
    assert r"\theta" in words(shown["For all"])
    assert "Clear the denominator." in words(shown["Proof"])
    assert "Perron–Frobenius" in words(shown["Given"])


def test_a_long_definition_is_set_once(run_of, result, assertion):
    long = " + ".join(map(str, range(100)))
    bodies = [assertion("s > 0", let={"s": text}) for text in (long, long, long + " + 1")]
    run = run_of(*(result(f"c{n}", body=body) for n, body in enumerate(bodies)))
    assert [" as in claim " in words(card(run, n)["With"]) for n in "123"] == [False, True, False]


def test_a_proof_of_some_sizes_says_so(run_of, result):
    proof = Proof("z3", (Step("By minors."),), scope="n = 2, 3")
    run = run_of(result("a", "tested", evidence={"proof": proof}))
    assert words(card(run)["Proof"]).startswith("For n = 2, 3 only.")


def test_a_witness_is_typeset_and_given_to_paste(sample):
    witness = words(card(sample, "1.3")["Witness"])
    assert r"K = \begin{bmatrix} 3/4 & 1/2 \\ 1/4 & 1 \end{bmatrix}" in witness
    assert 'let = { x = "1/2", K = "[[3/4, 1/2], [1/4, 1]]" }' in witness


def test_a_printed_number_shows_its_reading_and_first_wrong_digit(sample):
    shown = card(sample, "2.2")
    assert words(shown["Typed"]) == r"$\frac{\sqrt{5}}{4}$read as sqrt(5)/4"
    marked = [n for n in parts(shown["Digits"]) if isinstance(n, Number) and n.mark is not None]
    assert marked == [Number("0.558", 4), Number("0.55901", 4)]


def test_a_failing_entry_is_never_crowded_out(run_of, result):
    digits = [Digits(f"[{i}]", "1", "1", True) for i in range(500)] + [Digits("z", "1", "2", False)]
    said = words(card(run_of(result("a", evidence={"digits": tuple(digits)})))["Digits"])
    assert "z12differs" in said
    assert "12 of 501 numbers (1 failing in all)" in said


def test_a_matrix_in_bands_keeps_every_entry():
    matrix = [[f"{row}.{column:03}" for column in range(20)] for row in range(20)]
    blocks = value_blocks(matrix)
    assert sum(isinstance(block, Table) for block in blocks) > 1
    shown = [part.text for part in parts(blocks) if isinstance(part, Number)]
    assert sorted(shown) == sorted(entry for row in matrix for entry in row)


def test_a_large_matrix_says_what_is_left_out():
    assert "of 100 × 100 entries; the JSON" in words(value_blocks([["0.5"] * 100] * 100))


@pytest.mark.parametrize(
    ("number", "short"),
    [
        ("0.000123456789", "0.000123456…"),
        ("-12.3456789e-30", "-12.3456…e-30"),
        ("123456789.987", "123456789.9…"),
        ("123456789/987654321", "123456789/987654321"),
        ("0.25", "0.25"),
    ],
)
def test_shortening_keeps_the_size_of_a_number(number, short):
    assert shortened(number) == short


def test_the_appendix_repeats_the_run_without_telling_where(sample):
    said = words(chapters(sample, ["lotkacheck", "check", "/private/place/a b.toml"])["appendix"])
    assert "lotkacheck check 'a b.toml'" in said
    assert "Seed7" in said
    assert "a.csv" + "0123456789abcdef" * 4 in said
    assert "private" not in said


@pytest.mark.parametrize(("epoch", "date"), [("86400", ", 1970-01-02"), ("", ""), ("9" * 30, "")])
def test_the_only_date_is_source_date_epoch(sample, monkeypatch, epoch, date):
    monkeypatch.delenv("SOURCE_DATE_EPOCH", raising=False)
    undated = build_document(sample, []).byline
    monkeypatch.setenv("SOURCE_DATE_EPOCH", epoch)
    assert build_document(sample, []).byline == undated + date


def test_an_analysis_leads_with_its_warnings(analysis):
    found = chapters(analysis)
    assert list(found) == ["warnings", "quantities", "figures", "appendix"]
    assert "young1/4" in words(found["quantities"])
    assert "No value: there is one root." in words(found["quantities"])
