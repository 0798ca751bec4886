"""What the document says, whichever form it is set in."""

from dataclasses import fields, is_dataclass, replace

import pytest
from lotkacheck.reports.document.building import build_document
from lotkacheck.reports.document.model import Formula, Number, Script, Subheading, Table, paragraph
from lotkacheck.reports.document.values import shortened, value_blocks
from lotkacheck.symbolic.proof import Proof, Step
from lotkacheck.symbolic.writing import to_latex
from lotkacheck.theorems.analysis.record import Quantity
from lotkacheck.theorems.catalogue import catalogue
from lotkacheck.theorems.claim import Cause
from lotkacheck.theorems.outcome import Digits, Sides, Verdict
from lotkacheck.theorems.run import Run, Section, Settings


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


def test_notes_that_only_open_alike_still_reach_the_first_page(run_of, result):
    notes = "Judged as transcribed, without figures.", "Judged as transcribed. K is the matrix."
    run = Run(tuple(run_of(result("a"), note=note).sections[0] for note in notes), Settings())
    assert "Judged as transcribed. Further notes" in words(chapters(run)["summary"])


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
    assert (
        "Theorem 3. Claim: Squaring never lowers a number. Found: Between 0 and 1 it does. "
        "(wrong; correction proved)"
    ) in words(findings)


def test_a_bare_refutation_is_told_by_its_formula_and_counterexample(run_of, result, assertion):
    body = assertion("x^2 >= x", x="real")
    run = run_of(result("a", body=body, evidence={"witness": {"x": "1/2"}}))
    assert r"Claim: x^{2} \ge x. Found: False at x = \frac{1}{2}." in words(
        chapters(run)["findings"]
    )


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
    assert words(card(run)["Proof"]).startswith("Covers only n = 2, 3.")


def test_a_long_proof_of_some_sizes_is_left_to_the_json(run_of, result):
    proof = Proof("z3", (Step("By minors.", "x" * 100),) * 9, scope="n = 2")
    said = words(card(run_of(result("a", "tested", evidence={"proof": proof})))["Proof"])
    assert said.startswith("Covers only n = 2. The JSON report has the steps")


def test_only_the_catalogue_has_its_carets_raised(run_of, result):
    [paper] = catalogue(["tempo/eq-10-ramp"])
    run = run_of(result("a", says="e^(−μ(b − a)) λ^t β_cr spectral_radius"))
    assert card(run)["Claim"] == (paragraph(run.results[0].claim.says),)
    [said] = card(Run((Section(paper, run.results),), Settings()))["Claim"]
    assert said.line == (
        *("e", Script("−μ(b − a)", True), " λ", Script("t", True)),
        *(" β", Script("cr", False), " spectral_radius"),
    )


def test_a_number_of_a_repair_is_not_called_printed(run_of, result):
    digits = {"digits": (Digits("", "0.5", "0.50", True),)}
    run = run_of(result("a"), result("a/repaired", "confirmed", evidence=digits))
    assert "claimed0.5" in words(build_document(run, []).cards[0].repairs)


def test_hints_are_shown_even_beside_an_explanation(run_of, result):
    hints = {"hints": ("a sign is lost",)}
    assert "Hints" in card(run_of(result("a", evidence=hints)))
    explained = result("a", cause=Cause.WRONG, note="The step is a decade.", evidence=hints)
    assert "Hints" in card(run_of(explained))


def test_a_witness_is_typeset_and_given_to_paste(sample):
    witness = words(card(sample, "1.3")["Witness"])
    assert r"K = \begin{bmatrix} \frac{3}{4} & \frac{1}{2}" in witness
    assert 'let = { x = "1/2", K = "[[3/4, 1/2], [1/4, 1]]" }' in witness


def test_a_printed_number_shows_its_reading_and_first_wrong_digit(sample):
    shown = card(sample, "2.2")
    assert words(shown["Typed"]) == r"$\frac{\sqrt{5}}{4}$read as sqrt(5)/4"
    marked = [n for n in parts(shown["Digits"]) if isinstance(n, Number) and n.mark is not None]
    assert marked == [Number("0.558", 4), Number("0.55901", 4)]


def test_a_probe_lists_weakenings_and_the_mutants_that_got_through(sample):
    shown = card(sample, "2.1")
    assert words(shown["Weakened"]) == 'without x > 0: refutedlet = { x = "-1" }'
    assert words(shown["Mutants"]) == "1 of 2 altered forms refuted; the others:< for <=: tested"


def test_a_failing_entry_is_never_crowded_out(run_of, result):
    digits = [Digits(f"[{i}]", "1", "1", True) for i in range(500)] + [Digits("z", "1", "2", False)]
    said = words(card(run_of(result("a", evidence={"digits": tuple(digits)})))["Digits"])
    assert "z12differs" in said
    assert "12 of 501 numbers (1 failing in all)" in said


@pytest.mark.parametrize(
    ("sides", "said"),
    [
        (Sides("it grows", "true", "==", "true", True), "It grows: holds"),
        (Sides("", "0.1234567891234", "<", "1.0", True), r"0.123456\ldots < 1.0 holds"),
        (Sides("", "0.99999999991", "<", "0.99999999992", True), "0.99999999991 < 0.99999999992"),
        (Sides("λ", "1", "==", "2", False, "0.5: the step"), "λ: 1 = 2 fails (to within 0.5: the"),
        (Sides("mu is small", ["0.25"] * 40, "<", "1", True), "mu is small: holds in every entry"),
        (Sides("", "1.234567891234e-05", "<", "2", True), r"1.23456\ldots\times 10^{-5} < 2 holds"),
        (Sides("", "1.0000000493458873192", ">", "1", True), r"1.00000004\ldots > 1 holds"),
        (Sides("", "134262208531/2000000", ">", "1/2", True), r"67131.1\ldots > 1/2 holds"),
        (Sides("", "0.1000000000000002", "<", "0.1000000000000001", False), "0.1000000000000002 <"),
        (Sides("", ["0", "1"], "==", ["1", "0"], False), r"[0,\ 1]^{\top} = [1,\ 0]^{\top} fails"),
        (Sides("", ["2", "1"], "==", ["2", "1"], True), r"holds, with both sides [2,\ 1]"),
    ],
)
def test_a_comparison_shows_what_decides_it(run_of, result, sides, said):
    run = run_of(result("a", evidence={"sides": (sides,)}))
    assert words(card(run)["Compared"]).startswith(said)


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
    assert "None: there is one root." in words(found["quantities"])


def test_only_what_is_indexed_by_state_takes_the_states_names(analysis):
    quantities = (
        Quantity("characteristic_roots", "Roots", "", ["0.1", "-0.2 + 3i"]),
        Quantity("ages", "Ages", "", ["0", "15"]),
        Quantity("reproductive_value", "Values", "", [["1", "2"], ["3", "4"]]),
    )
    said = words(chapters(replace(analysis, kind="rates", quantities=quantities))["quantities"])
    assert "young" not in said[said.index("Roots") : said.index("Values")]
    assert said.endswith("youngoldage 012age 1534")
