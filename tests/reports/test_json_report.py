import json
import re
import subprocess
import sys
from importlib import resources
from pathlib import Path

import pytest
from jsonschema import Draft202012Validator
from lotkacheck.reports.json_report import to_json
from lotkacheck.theorems.run import Run, Settings

SCHEMA = json.loads(
    resources.files("lotkacheck.reports").joinpath("report.schema.json").read_text()
)


def report(subject, command=("lotkacheck", "check")):
    return json.loads(to_json(subject, command))


def closed(schema):
    """The schema with unlisted keys forbidden, so that no key is shipped undocumented."""
    if not isinstance(schema, dict):
        return schema
    extra = {"additionalProperties": False} if "properties" in schema else {}
    return {key: closed(value) for key, value in schema.items()} | extra


def keys(schema):
    inner = [keys(value) for value in schema.values() if isinstance(value, dict)]
    return set(schema.get("properties", ())).union(*inner)


@pytest.mark.parametrize("name", ["sample", "hostile", "analysis"])
def test_output_meets_the_schema(name, request):
    Draft202012Validator.check_schema(SCHEMA)
    Draft202012Validator(closed(SCHEMA)).validate(report(request.getfixturevalue(name)))


@pytest.mark.parametrize("command", ["check c.toml", "analyze m.csv"])
def test_the_commands_own_output_meets_the_schema(tmp_path, command):
    (tmp_path / "m.csv").write_text("0,2\n0.5,0.25\n")
    (tmp_path / "c.toml").write_text(
        'let = { A = { matrix = "m.csv" } }\n'
        '[[claim]]\nid = "w"\nvalue = "stable_distribution(A)"\nprinted = ["0.64", "0.37"]\n'
        '[[claim]]\nid = "shrinks"\nholds = "spectral_radius(A) < 1"\n'
    )
    arguments = [sys.executable, "-m", "lotkacheck.cli", *command.split(), "--json"]
    data = json.loads(subprocess.run(arguments, cwd=tmp_path, capture_output=True).stdout)
    Draft202012Validator(closed(SCHEMA)).validate(data)
    assert data["command"] == ["lotkacheck", *command.split()]


@pytest.mark.parametrize("change", [{"verdict": "true"}, {"value": 0.5}, {"witness": {"x": 1}}])
def test_the_schema_refuses_a_broken_claim(sample, change):
    data = report(sample)
    data["claims"][0] |= change
    assert not Draft202012Validator(SCHEMA).is_valid(data)


def test_every_key_is_in_the_manual():
    manual = (Path(__file__).parents[2] / "docs" / "reports.md").read_text("utf-8")
    assert keys(SCHEMA) - set(re.findall(r"`(\w+)`", manual)) == set()


def test_claims_carry_the_promised_keys(sample):
    data = report(sample)
    claims = {claim["id"]: claim for claim in data["claims"]}
    assert (data["format"], data["status"], data["settings"]["seed"]) == (1, 1, 7)
    assert claims["a/growth"]["witness"] == {"x": "1/2", "K": "[[3/4, 1/2], [1/4, 1]]"}
    assert claims["a/growth"]["method"] == "exact arithmetic"
    assert claims["a/growth"]["unexpected"] is False
    assert claims["a/growth/repaired"]["verdict"] == "proved"
    assert claims["b/searched"]["cases"] == 200
    assert claims["b/exact"]["value"] == [["1/2", "0"], ["3", "4"]]
    assert claims["b/slow"]["reason"] == "precision ran out"
    assert claims["b/cut"]["hints"] == ["The transpose gives 0.558."]
    assert "witness" not in claims["b/cut"]
    assert (data["counts"]["claims"]["proved"], data["counts"]["repairs"]["proved"]) == (1, 1)


def test_equal_ids_are_told_apart_by_source(run_of, result):
    sections = [run_of(result("same"), key=key).sections[0] for key in ("a.toml", "b.toml")]
    claims = report(Run(tuple(sections), Settings()))["claims"]
    assert [claim["source"] for claim in claims] == ["a.toml", "b.toml"]


def test_any_text_survives_as_ascii(hostile, hostile_text):
    assert to_json(hostile, []).isascii()
    assert report(hostile)["claims"][0]["says"] == hostile_text


def test_an_analysis_is_keyed_by_quantity(analysis):
    quantities = report(analysis)["analysis"]["quantities"]
    assert quantities["spectral_radius"]["value"] == analysis.quantities[0].value
    assert quantities["damping_ratio"]["value"] is None


def test_the_command_loses_output_options_and_absolute_paths(sample, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    command = ["/opt/bin/lotkacheck", "check", str(Path.cwd() / "in" / "a.toml"), r"Q:\me\b.toml"]
    command += ["--report", "r.tex", "--jobs=2", "--json", "--seed", "3", "--fertility=/x/f.csv"]
    assert " ".join(report(sample, command)["command"]) == (
        "lotkacheck check in/a.toml b.toml --seed 3 --fertility=f.csv"
    )
