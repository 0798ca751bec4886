import json
import signal
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

EXAMPLES = Path(__file__).parents[2] / "examples"


def claims(*statements):
    return "".join(f'[[claim]]\nid = "c{k}"\n{text}\n' for k, text in enumerate(statements))


def test_the_starter_file_runs_and_is_never_overwritten(lotkacheck, tmp_path):
    assert lotkacheck("new", "mine.toml").returncode == 0
    done = lotkacheck("check", "mine.toml", "--report", "review.tex")
    assert done.returncode == 0
    assert "1 proved, 1 confirmed, 1 refuted" in done.stdout
    assert "\x1b" not in done.stdout
    assert (tmp_path / "review.tex").exists()
    (tmp_path / "mine.toml").write_text("my work")
    assert lotkacheck("new", "mine.toml").returncode == 2
    assert (tmp_path / "mine.toml").read_text() == "my work"
    assert {path.name for path in tmp_path.iterdir()} == {"mine.toml", "review.tex"}


@pytest.mark.parametrize(
    ("text", "status"),
    [
        (claims('holds = "1 < 2"', 'holds = "2 < 1"\nexpect = "refuted"'), 0),
        (claims('holds = "2 < 1"', 'holds = "1/0 == 1"'), 1),
        (claims('holds = "1 < 2"\nexpect = "refuted"'), 1),
        (claims('holds = "1 < 2"', 'holds = "1/0 == 1"'), 3),
    ],
)
def test_exit_status(lotkacheck, tmp_path, text, status):
    (tmp_path / "c.toml").write_text(text)
    assert lotkacheck("check", "c.toml").returncode == status


def test_every_fault_of_every_file_is_listed_before_any_check(lotkacheck, tmp_path):
    (tmp_path / "a.toml").write_text(claims('holds = "1 <"', 'holds = "9^9^9 > 1"'))
    (tmp_path / "b.toml").write_text(claims('holds = "1 < 2"\nasume = []'))
    done = lotkacheck("check", "a.toml", "b.toml", "absent.toml", "--json")
    assert (done.returncode, done.stdout) == (2, "")
    for place in ("a.toml:3:", "a.toml:6:", "b.toml:4:", "absent.toml:"):
        assert place in done.stderr


@pytest.mark.parametrize(
    ("arguments", "word"),
    [
        (["reproduce", "temp"], "Did you mean tempo?"),
        (["reproduce", "tempo", "--report", "absent/r.tex"], "absent"),
        (["reproduce", "tempo", "--digits", "99999"], "limit"),
        (["eval", "1 +"], "1 +"),
        (["analyze", "absent.csv"], "absent.csv"),
    ],
)
def test_unusable_arguments(lotkacheck, arguments, word):
    done = lotkacheck(*arguments)
    assert done.returncode == 2
    assert word in done.stderr


def test_eval(lotkacheck):
    whale = f"A={EXAMPLES / 'killer-whale' / 'matrix.csv'}"
    done = lotkacheck("eval", "spectral_radius(A)", "--let", whale, "--digits", 25)
    assert done.stdout == "1.025441325530346739239110\n"
    assert lotkacheck("eval", "-1/8").stdout == "-0.125\n"
    missing = lotkacheck("eval", "stable_distribution(identity(2))")
    assert missing.returncode == 3
    assert "does not exist" in missing.stderr


def test_analyze(lotkacheck):
    done = lotkacheck("analyze", EXAMPLES / "killer-whale" / "matrix.csv", "--step", 1, "--json")
    assert "1.02544132553035" in done.stdout
    assert any(
        "reducible" in warning for warning in json.loads(done.stdout)["analysis"]["warnings"]
    )


def test_results_depend_on_neither_the_jobs_nor_the_other_claims(lotkacheck, tmp_path):
    matrices = 'for = { n = "2..4", A = "irreducible(n)", B = "irreducible(n)" }\n'
    statements = [
        f'{matrices}holds = "trace(A*B) == trace(B*A)"',
        f'{matrices}holds = "spectral_radius(A + B) <= spectral_radius(A) + spectral_radius(B)"',
    ]

    def last(text, jobs):
        (tmp_path / "c.toml").write_text(text)
        done = lotkacheck("check", "c.toml", "--json", "--seed", 7, "--jobs", jobs)
        claim = json.loads(done.stdout)["claims"][-1]
        return claim["verdict"], claim["witness"], claim["evidence"]

    assert last(claims(*statements), 1) == last(claims(*statements), 2)
    assert last(claims(*statements), 1) == last(claims(statements[1]), 1)


def test_a_strangers_folder_is_not_imported_from(lotkacheck, tmp_path):
    (tmp_path / "flint.py").write_text("open('ran', 'w')")
    (tmp_path / "c.toml").write_text(claims('holds = "1 < 2"'))
    assert lotkacheck("check", "c.toml").returncode == 0
    assert not (tmp_path / "ran").exists()


@pytest.mark.skipif(sys.platform == "win32", reason="a test cannot send Ctrl-C on Windows")
@pytest.mark.parametrize("stop", ["SIGINT", "SIGKILL"])
def test_no_worker_outlives_the_command(tmp_path, stop):
    endless = 'for = { A = "irreducible(8)" }\nholds = "spectral_radius(A) >= min(A)"'
    (tmp_path / "c.toml").write_text(claims(endless, endless))
    arguments = ["check", "c.toml", "--cases", "99999999", "--jobs", "2"]
    command = subprocess.Popen(
        [sys.executable, "-m", "lotkacheck.cli", *arguments],
        cwd=tmp_path,
        # A job in the background of a shell inherits an ignored SIGINT.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    while len(workers := psutil.Process(command.pid).children()) < 2:
        assert command.poll() is None
        time.sleep(0.1)
    command.send_signal(getattr(signal, stop))
    assert command.wait(60) == (130 if stop == "SIGINT" else -9)
    _, alive = psutil.wait_procs(workers, timeout=0.1)
    for _ in range(600):
        if not (alive := [w for w in alive if w.is_running() and w.status() != "zombie"]):
            break
        time.sleep(0.1)
    assert alive == []


@pytest.mark.parametrize(
    ("code", "absent"),
    [
        ("import lotkacheck.cli.commands", {"flint", "numpy", "lark", "rich"}),
        ("import lotkacheck.cli.pytest_plugin", {"flint", "numpy", "lark", "typer"}),
        (
            "import lotkacheck.cli.actions, lotkacheck.theorems.worker",
            {"sympy", "z3", "scipy", "hypothesis", "matplotlib", "jinja2", "openpyxl"},
        ),
    ],
)
def test_heavy_libraries_are_imported_only_where_needed(code, absent):
    program = f"{code}; import sys; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    assert absent.isdisjoint(loaded)


def test_the_probe_shows_the_missing_square_of_a_known_erratum(lotkacheck):
    done = lotkacheck("reproduce", "state-reproduction/eq-2.12-characteristic", "--probe")
    assert "/lambda^2 the claim is proved" in done.stdout
