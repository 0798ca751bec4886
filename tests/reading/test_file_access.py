import os

import pytest
from lotkacheck.theorems.reading import limits, read_claims

MATRIX = "0,2\n0.5,0\n"


@pytest.fixture
def read_naming(save, tmp_path, monkeypatch):
    """Read review/claims.toml from the folder work, with a matrix in each and one outside both."""
    for name in ("review/own.csv", "work/current.csv", "private.csv"):
        save(MATRIX, name)
    monkeypatch.chdir(tmp_path / "work")

    def read_naming(name, key="matrix", more=""):
        text = f"[let]\nA = {{ {key} = '{name}'{more} }}\n[[claim]]\nid = 'a'\nholds = '1 < 2'"
        return read_claims(save(text, "review/claims.toml"))

    return read_naming


def test_files_under_the_two_folders_are_read(read_naming, tmp_path):
    assert read_naming("own.csv").files[1].name == "own.csv"
    assert read_naming("../work/current.csv").files[1].name == "../work/current.csv"
    assert read_naming(tmp_path / "review" / "own.csv").files[1].name == "own.csv"


def test_nothing_else_is_read_or_told_to_exist(read_naming, refusal, tmp_path):
    for name in ("../private.csv", "..\\private.csv", "../absent.csv", tmp_path / "private.csv"):
        assert "lies outside" in str(refusal(read_naming, name))
    more = ", fertility = '../private.csv'"
    assert "lies outside" in str(refusal(read_naming, "own.csv", "rates", more))


def test_a_link_does_not_lead_outside(read_naming, refusal, tmp_path):
    try:
        (tmp_path / "review" / "link.csv").symlink_to(tmp_path / "private.csv")
        (tmp_path / "review" / "up").symlink_to(tmp_path, target_is_directory=True)
    except OSError:
        pytest.skip("this account cannot make links")
    for name in ("link.csv", "up/private.csv"):
        assert "lies outside" in str(refusal(read_naming, name))


def test_only_regular_files_are_read(read_naming, refusal, tmp_path):
    assert "a folder" in str(refusal(read_naming, "."))
    if hasattr(os, "mkfifo"):
        os.mkfifo(tmp_path / "review" / "pipe.csv")
        assert "a pipe" in str(refusal(read_naming, "pipe.csv"))


def test_a_misspelt_name_gets_a_suggestion(read_naming, refusal):
    assert 'Did you mean "own.csv"' in str(refusal(read_naming, "onw.csv"))


def test_sizes_are_limited(read_naming, refusal, save, tmp_path, monkeypatch):
    with (tmp_path / "review" / "large.csv").open("wb") as stream:
        stream.truncate(limits.TABLE_FILE_BYTES + 1)
    assert "limit of 32 MB" in str(refusal(read_naming, "large.csv"))
    large = save(b"#" * (limits.CLAIMS_FILE_BYTES + 1), "large.toml")
    assert "limit of 4 MB" in str(refusal(read_claims, large))
    monkeypatch.setattr(limits, "ALL_TABLES_BYTES", len(MATRIX) - 1)
    assert "together" in str(refusal(read_naming, "own.csv"))


def test_a_table_is_not_taken_for_a_claims_file(save, refusal):
    assert "lotkacheck analyze" in str(refusal(read_claims, save(MATRIX)))
