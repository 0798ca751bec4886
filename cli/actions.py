"""What each command does: read, check, print, and return the exit status."""

import json
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import wraps
from pathlib import Path
from typing import ParamSpec

from rich.console import Console

from ..numeric.certified import validate_digits
from ..numeric.coercion import as_number
from ..numeric.errors import InvalidInput, NumericError, Undefined
from ..numeric.real import fraction
from ..reports.json_report import to_json
from ..reports.terminal import print_subject
from ..symbolic.errors import FormulaError
from ..theorems.analysis.record import Analysis
from ..theorems.catalogue import catalogue
from ..theorems.claim import Source
from ..theorems.faults import Fault, InputError
from ..theorems.pool import check_sources
from ..theorems.reading import read_claims, read_expression
from ..theorems.run import Run, Settings
from .progress import progress_bar

P = ParamSpec("P")

UNUSABLE, UNDECIDED, INTERRUPTED = 2, 3, 130


@dataclass(frozen=True)
class Output:
    reports: Sequence[Path]
    fragment: bool
    json: bool

    @property
    def has_figures(self) -> bool:
        return any(path.suffix.lower() != ".json" for path in self.reports)

    def settings(
        self,
        seed: int,
        cases: int | None,
        digits: int,
        timeout: float,
        memory: int,
        jobs: int | None,
        probe: bool,
    ) -> Settings:
        return Settings(
            seed=seed,
            cases=cases,
            digits=digits,
            timeout=timeout,
            memory_mb=memory,
            jobs=jobs,
            probe=probe,
            figures=self.has_figures,
        )

    def refuse_bad_targets(self, inputs: Sequence[Path]) -> None:
        if self.reports:
            from ..reports.files import check_targets

            check_targets(self.reports, inputs)

    def deliver(self, subject: Run | Analysis) -> None:
        command = ["lotkacheck", *sys.argv[1:]]
        if self.json:
            print(to_json(subject, command).rstrip("\n"))
        else:
            print_subject(subject, Console())
        for path in self.reports:
            from ..reports.files import write_report

            for message in write_report(subject, path, command, fragment=self.fragment):
                print(message, file=sys.stderr)


def _command(action: Callable[P, int]) -> Callable[P, int]:
    """Turn unusable input and Ctrl-C into a message and an exit status."""

    @wraps(action)
    def guarded(*arguments: P.args, **keywords: P.kwargs) -> int:
        sys.set_int_max_str_digits(0)
        for stream in (sys.stdout, sys.stderr):
            if reconfigure := getattr(stream, "reconfigure", None):
                reconfigure(errors="backslashreplace")
        try:
            return action(*arguments, **keywords)
        except (InputError, InvalidInput, FormulaError) as error:
            print(error, file=sys.stderr)
            return UNUSABLE
        except KeyboardInterrupt:
            print("Interrupted.", file=sys.stderr)
            return INTERRUPTED

    return guarded


@_command
def check(files: Sequence[Path], settings: Settings, output: Output) -> int:
    sources, faults = [], []
    for path in files:
        try:
            sources.append(read_claims(path))
        except InputError as error:
            faults += error.faults
    if faults:
        raise InputError(faults)
    return _run(sources, settings, output)


@_command
def reproduce(selection: Sequence[str], settings: Settings, output: Output) -> int:
    return _run(catalogue(selection), settings, output)


def _run(sources: Sequence[Source], settings: Settings, output: Output) -> int:
    validate_digits(settings.digits)
    output.refuse_bad_targets([file.path for source in sources for file in source.files])
    with progress_bar(sum(len(source.claims) for source in sources)) as advance:
        run = check_sources(sources, settings, advance)
    output.deliver(run)
    return run.exit_status


@_command
def analyze(
    file: Path,
    fertility: Path | None,
    step: str | None,
    options: Sequence[str],
    digits: int,
    output: Output,
) -> int:
    from ..theorems.analysis import analyze as analysis_of

    if bad := [option for option in options if "=" not in option]:
        raise InputError(Fault("--option", 0, f"{o!r} has no =", "Write KEY=VALUE.") for o in bad)
    output.refuse_bad_targets([file, *filter(None, [fertility])])
    analysis = analysis_of(
        file,
        fertility=fertility,
        step=None if step is None else fraction(as_number(step, "--step")),  # pyright: ignore
        digits=digits,
        figures=output.has_figures,
        options=dict(option.split("=", 1) for option in options),
    )
    output.deliver(analysis)
    return 0


@_command
def evaluate(text: str, lets: Sequence[str], digits: int, as_json: bool) -> int:
    from ..theorems.calculator import calculate

    validate_digits(digits)
    try:
        value = calculate(*read_expression(text, lets), digits)
    except InvalidInput:
        raise
    except NumericError as error:
        opening = "The value does not exist" if isinstance(error, Undefined) else "Undecided"
        print(f"{opening}: {error}", file=sys.stderr)
        return UNDECIDED
    if as_json:
        print(json.dumps({"format": 1, "value": value}))
    else:
        rows = value if isinstance(value, list) else [value]
        print("\n".join("  ".join(map(str, r)) if isinstance(r, list) else r for r in rows))
    return 0


@_command
def new(file: Path) -> int:
    starter = Path(__file__).with_name("starter.toml").read_bytes()
    try:
        with file.open("xb") as stream:
            stream.write(starter)
    except FileExistsError:
        raise InputError(
            [Fault(str(file), 0, "it exists already", "Choose another name.")]
        ) from None
    except OSError as error:
        cause = f"it cannot be written: {error.strerror}"
        raise InputError([Fault(str(file), 0, cause, "Choose a folder that exists.")]) from None
    print(f"Wrote {file}. Check it with: lotkacheck check {file}")
    return 0
