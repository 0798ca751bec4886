"""The reports of the whole catalogue and of the worked reviews, as an editor would get them."""

from pathlib import Path

import pytest
from lotkacheck.reports import write_report
from lotkacheck.theorems import Result, Run, Settings, check_file
from lotkacheck.theorems.catalogue import catalogue
from lotkacheck.theorems.run import Section

REVIEWS = sorted((Path(__file__).parents[2] / "examples").glob("*/*.claims.toml"))


def test_the_catalogue_compiles_cleanly(program, outcome_of, typeset, tmp_path):
    program("pdflatex")
    sections = tuple(
        Section(paper, tuple(Result(claim, outcome_of(claim)) for claim in paper.claims))
        for paper in catalogue()
    )
    write_report(Run(sections, Settings()), tmp_path / "report.tex")
    pages = typeset(tmp_path / "report.tex")
    assert pages.problems == []
    assert pages.code_points == set()
    assert len(list(tmp_path.glob("*/*.pdf"))) >= 12


@pytest.mark.parametrize("review", REVIEWS, ids=lambda path: path.parent.name)
def test_a_worked_review_compiles_cleanly(review, typeset, tmp_path):
    write_report(check_file(review), tmp_path / "review.tex")
    pages = typeset(tmp_path / "review.tex")
    assert pages.problems == []
    assert "PLANTED" in pages.text
