import errno
import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest
from lotkacheck.reports.files import check_targets, write_report
from lotkacheck.reports.latex import compiling, source
from lotkacheck.theorems.claim import InputFile
from lotkacheck.theorems.faults import InputError
from lotkacheck.theorems.figure import Figure, Plot, Series


@pytest.fixture
def small(run_of, result):
    return run_of(result("a", "proved"))


@pytest.fixture
def drawn(run_of, result):
    figure = Figure("line", "A line.", [Plot("x", "y", [Series("", [0, 1], [0, 1])])])
    return run_of(result("a", "tested", evidence={"figures": (figure,)}))


def contents(folder):
    return {
        p.relative_to(folder).as_posix(): p.is_file() and p.read_bytes() for p in folder.rglob("*")
    }


def link(make, target):
    try:
        make(target)
    except OSError:
        pytest.skip("this account may not make links")


def test_good_targets_pass_and_leave_no_trace(tmp_path):
    check_targets(
        [tmp_path / f"r{s}" for s in (".tex", ".PDF", ".html", ".json")], [Path("a.toml")]
    )
    assert contents(tmp_path) == {}


def test_every_bad_target_is_listed_with_its_cause(tmp_path):
    (tmp_path / "folder.tex").mkdir()
    (tmp_path / "taken-figures").touch()
    (tmp_path / "matrix.tex").touch()
    causes = {
        "r.docx": "no report has the form .docx",
        "r": "no suffix",
        "missing/r.tex": "folder does not exist",
        "folder.tex": "a folder",
        "taken.pdf": "taken-figures, which is no folder",
        "folder.tex/../matrix.tex": "an input file",
    }
    with pytest.raises(InputError) as refusal:
        check_targets([tmp_path / name for name in causes], [tmp_path / "matrix.tex"])
    for fault, cause in zip(refusal.value.faults, causes.values(), strict=True):
        assert cause in fault.cause
        assert fault.mend


@pytest.mark.parametrize("kind", ["symlink_to", "hardlink_to"])
@pytest.mark.parametrize("place", ["r.tex", "r-figures/01-line.pdf"])
def test_an_input_is_recognised_through_links(tmp_path, kind, place):
    (tmp_path / "in.toml").touch()
    (tmp_path / "r-figures").mkdir()
    link(getattr(tmp_path / place, kind), tmp_path / "in.toml")
    with pytest.raises(InputError, match="an input file"):
        check_targets([tmp_path / "r.tex"], [tmp_path / "in.toml"])


def test_a_read_only_file_or_disk_is_refused(tmp_path, monkeypatch):
    def read_only(*_, **__):
        raise OSError(errno.EROFS, "Read-only file system")

    (tmp_path / "old.tex").touch()
    monkeypatch.setattr(os, "access", lambda *_: False)  # An administrator may write anywhere.
    monkeypatch.setattr(Path, "touch", read_only)
    with pytest.raises(InputError, match=r"(?s)file is read-only.*Read-only file system"):
        check_targets([tmp_path / "old.tex", tmp_path / "new.tex"], [])


def test_writing_guards_the_inputs_too(tmp_path, run_of, result):
    path = tmp_path / "matrix.tex"
    path.write_text("1 & 2")
    with pytest.raises(InputError, match="an input file"):
        write_report(run_of(result("a"), files=(InputFile("m", path, ""),)), path, [])
    assert path.read_text() == "1 & 2"


def test_a_report_is_written_through_a_link(tmp_path, small):
    (tmp_path / "real.json").touch()
    link((tmp_path / "r.json").symlink_to, tmp_path / "real.json")
    assert write_report(small, tmp_path / "r.json", []) == [f"Wrote {tmp_path / 'r.json'}"]
    assert json.loads((tmp_path / "real.json").read_text())["claims"][0]["id"] == "a"


def test_a_full_disk_leaves_everything_as_it_was(tmp_path, drawn, monkeypatch):
    room = iter([True, False])  # The figure fits, and the source does not.

    def fsync(_):
        if not next(room):
            raise OSError(errno.ENOSPC, "No space left on device")

    (tmp_path / "r.tex").write_text("old")
    monkeypatch.setattr(os, "fsync", fsync)
    with pytest.raises(InputError, match="No space left"):
        write_report(drawn, tmp_path / "r.tex", [])
    assert contents(tmp_path) == {"r.tex": b"old"}


def test_an_awkward_name_gets_a_plain_figure_folder(tmp_path, drawn, typeset):
    write_report(drawn, tmp_path / "50% 査読 #1.tex", [])
    [folder] = tmp_path.glob("50-1-*-figures")
    assert os.listdir(folder) == ["01-line.pdf"]
    assert typeset((tmp_path / "50% 査読 #1.tex").rename(tmp_path / "r.tex")).problems == []


def test_without_tex_the_source_is_written_with_advice(tmp_path, drawn, monkeypatch):
    monkeypatch.setenv("PATH", "")
    messages = " ".join(write_report(drawn, tmp_path / "r.pdf", []))
    assert set(contents(tmp_path)) == {"r.tex", "r-figures", "r-figures/01-line.pdf"}
    assert "install TeX Live" in messages
    assert ".html" in messages


def test_that_source_never_replaces_the_users_own_tex(tmp_path, small, monkeypatch):
    monkeypatch.setenv("PATH", "")
    (tmp_path / "review.tex").write_text("mine")
    for _ in range(2):
        assert "review-2.tex" in write_report(small, tmp_path / "review.pdf", [])[0]
    assert set(contents(tmp_path)) == {"review.tex", "review-2.tex"}
    assert (tmp_path / "review.tex").read_text() == "mine"


@pytest.mark.parametrize("name", ["pdflatex", "latexmk"])
def test_a_pdf_comes_alone(tmp_path, drawn, program, monkeypatch, name):
    program(name)
    assert name in compiling.tex_programs()
    monkeypatch.setattr(compiling, "tex_programs", lambda: [name])
    write_report(drawn, tmp_path / "r.pdf", [])
    assert list(contents(tmp_path)) == ["r.pdf"]
    assert (tmp_path / "r.pdf").read_bytes().startswith(b"%PDF")


def test_a_tex_failure_names_its_cause_and_keeps_the_source(tmp_path, small, program, monkeypatch):
    program("pdflatex")
    monkeypatch.setattr(compiling, "tex_programs", lambda: ["pdflatex"])
    monkeypatch.setattr(source, "render_latex", lambda *_, **__: "\n\\nonsense")
    with pytest.raises(InputError, match=r"(?s)Undefined control sequence. \(line 2\).*r\.tex"):
        write_report(small, tmp_path / "r.pdf", [])
    assert list(contents(tmp_path)) == ["r.tex"]


@pytest.fixture
def fake_tex(monkeypatch):
    """Install programs that each write a given log, and return the commands that they get."""

    def install(**logs):
        def run(command, cwd, **_):
            commands.append(command)
            name = Path(command[0]).name
            if isinstance(logs[name], Exception):
                raise logs[name]
            (cwd / "report.log").write_text(logs[name])
            (cwd / "report.pdf").write_text(name)
            return subprocess.CompletedProcess(command, 0)

        commands = []
        monkeypatch.setattr(shutil, "which", lambda name: name if name in logs else None)
        monkeypatch.setattr(subprocess, "run", run)
        return commands

    return install


@pytest.mark.parametrize("name", ["pdflatex", "lualatex", "xelatex", "tectonic", "latexmk"])
def test_every_program_runs_with_shell_escape_off(tmp_path, small, fake_tex, name):
    commands = fake_tex(**{name: ""})
    write_report(small, tmp_path / "r.pdf", [])
    [command] = commands
    assert ("--untrusted" if name == "tectonic" else "-no-shell-escape") in command


def test_an_engine_with_a_japanese_font_is_preferred(tmp_path, small, fake_tex):
    fake_tex(pdflatex="lotkacheck: no Japanese font", lualatex="")
    assert len(write_report(small, tmp_path / "r.pdf", [])) == 1
    assert (tmp_path / "r.pdf").read_text() == "lualatex"
    fake_tex(pdflatex="lotkacheck: no Japanese font")
    assert "code points" in write_report(small, tmp_path / "r.pdf", [])[1]


@pytest.mark.parametrize(
    ("error", "cause"),
    [
        (subprocess.TimeoutExpired("", 1), "did not finish"),
        (PermissionError(errno.EACCES, "Permission denied"), "could not be started: Permission"),
    ],
)
def test_a_tex_that_hangs_or_cannot_start_is_reported(tmp_path, small, fake_tex, error, cause):
    fake_tex(pdflatex=error)
    with pytest.raises(InputError, match=cause):
        write_report(small, tmp_path / "r.pdf", [])
