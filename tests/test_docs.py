"""The examples in the README and the docs run, and give what they show."""

import doctest
import os
import re
import runpy
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from lotkacheck.theorems import check_file
from lotkacheck.theorems.catalogue import catalogue

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"))


def with_blocks(language):
    return pytest.mark.parametrize(
        "page", [page for page in PAGES if blocks(page, language)], ids=lambda page: page.name
    )


@with_blocks("python")
def test_python_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    examples = "\n".join(blocks(page, "python"))
    test = doctest.DocTestParser().get_doctest(examples, {}, page.name, str(page), 0)
    result = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test)
    assert result.attempted > 0 == result.failed


@pytest.mark.parametrize("name", ["claims-files.md", "walk-through.md"])
def test_claims_examples(name, tmp_path):
    for text in blocks(ROOT / "docs" / name, "toml"):
        (tmp_path / "claims.toml").write_text(text, encoding="utf-8")
        assert check_file(tmp_path / "claims.toml").exit_status == 0, text


@with_blocks("console")
def test_console_examples(page, tmp_path):
    """On the README, review.toml is the claims file that it shows."""
    folder = ROOT
    if page.name == "README.md":
        folder = tmp_path
        (folder / "review.toml").write_text(blocks(page, "toml")[0], encoding="utf-8")
    for block in blocks(page, "console"):
        command, _, shown = block.removeprefix("$ lotkacheck ").partition("\n")
        done = subprocess.run(
            [sys.executable, "-P", "-m", "lotkacheck.cli", *shlex.split(command)],
            cwd=folder,
            capture_output=True,
            encoding="utf-8",
            env=os.environ | {"PYTHONIOENCODING": "utf-8"},
        )
        assert done.returncode in (0, 1), done.stderr
        assert doctest.OutputChecker().check_output(shown, done.stdout, doctest.ELLIPSIS), (
            done.stdout
        )


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:|#)([\w./-]+\.\w+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in readme] == []


def test_the_vocabulary_page_is_current():
    expected = runpy.run_path(str(ROOT / "docs" / "write_vocabulary.py"))["page"]()
    assert (ROOT / "docs" / "vocabulary.md").read_text(encoding="utf-8") == expected


def test_the_findings_page_lists_every_erratum():
    findings = (ROOT / "docs" / "findings.md").read_text(encoding="utf-8")
    errata = {claim.id for paper in catalogue() for claim in paper.claims if claim.cause}
    assert errata == set(re.findall(r"(?m)^\| `([\w./-]+)`", findings))
