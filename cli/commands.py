"""The commands and their options. The work is imported late, so that --help is quick."""

from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

app = typer.Typer(
    help="Check the formulas, theorems and printed numbers of mathematical demography.",
    epilog="Exit status: 0 nothing unexpected, 1 a refutation or a verdict other than `expect`, "
    "2 unusable input, 3 something undecided.",
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)

Reports = Annotated[
    list[Path] | None,
    Option(
        "--report", metavar="PATH", help="Write a .tex, .pdf, .html or .json report; repeatable."
    ),
]
Fragment = Annotated[
    bool, Option("--fragment", help=r"Leave the preamble out of .tex, to \input it.")
]
Json = Annotated[bool, Option("--json", help="Print JSON, and nothing else, on standard output.")]
Seed = Annotated[int, Option(min=0, help="Seed of the search for counterexamples.")]
Cases = Annotated[
    int | None, Option(min=1, help="Random cases for each claim [default: as suits the claim].")
]
Digits = Annotated[int, Option(min=1, help="Significant digits of computed values.")]
Timeout = Annotated[float, Option(min=0.001, help="Seconds after which a claim is undecided.")]
Memory = Annotated[int, Option(min=1, help="Megabytes past which a claim is undecided.")]
Jobs = Annotated[int | None, Option(min=1, help="Worker processes [default: all cores].")]
Probe = Annotated[
    bool, Option("--probe", help="Edit each claim: seek repairs, drop assumptions, try mutants.")
]


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        typer.echo(f"lotkacheck {version('lotkacheck')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    pass


@app.command()
def check(
    files: Annotated[list[Path], Argument(metavar="FILE...", help="Claims files.")],
    report: Reports = None,
    fragment: Fragment = False,
    json: Json = False,
    seed: Seed = 0,
    cases: Cases = None,
    digits: Digits = 50,
    timeout: Timeout = 120,
    memory: Memory = 2048,
    jobs: Jobs = None,
    probe: Probe = False,
) -> None:
    """Check the claims in your own files."""
    from . import actions

    output = actions.Output(report or [], fragment, json)
    settings = output.settings(seed, cases, digits, timeout, memory, jobs, probe)
    raise typer.Exit(actions.check(files, settings, output))


@app.command()
def reproduce(
    selection: Annotated[
        list[str] | None, Argument(metavar="[PAPER or PAPER/ID]...", help="All, if none is named.")
    ] = None,
    report: Reports = None,
    fragment: Fragment = False,
    json: Json = False,
    seed: Seed = 0,
    cases: Cases = None,
    digits: Digits = 50,
    timeout: Timeout = 120,
    memory: Memory = 2048,
    jobs: Jobs = None,
    probe: Probe = False,
) -> None:
    """Check the catalogue of source texts."""
    from . import actions

    output = actions.Output(report or [], fragment, json)
    settings = output.settings(seed, cases, digits, timeout, memory, jobs, probe)
    raise typer.Exit(actions.reproduce(selection or [], settings, output))


@app.command()
def analyze(
    file: Annotated[Path, Argument(metavar="FILE", help="A matrix or a rate table.")],
    fertility: Annotated[
        Path | None,
        Option(metavar="FILE", help="The matrix's fertility part, or a life table's schedule."),
    ] = None,
    step: Annotated[str | None, Option(metavar="YEARS", help="The matrix's time step.")] = None,
    option: Annotated[
        list[str] | None,
        Option(metavar="KEY=VALUE", help="How to read the file, such as sheet=2 or year=2000."),
    ] = None,
    digits: Digits = 15,
    report: Reports = None,
    fragment: Fragment = False,
    json: Json = False,
) -> None:
    """Give every standard quantity of a matrix or rate table."""
    from . import actions

    output = actions.Output(report or [], fragment, json)
    raise typer.Exit(actions.analyze(file, fertility, step, option or [], digits, output))


@app.command("eval", context_settings={"ignore_unknown_options": True})
def evaluate(
    expression: Annotated[str, Argument(metavar="EXPR", help="A formula of the claims language.")],
    let: Annotated[
        list[str] | None, Option(metavar="NAME=FILE-or-EXPR", help="Name a value; repeatable.")
    ] = None,
    digits: Digits = 50,
    json: Json = False,
) -> None:
    """Print one value, with every digit correct."""
    from . import actions

    raise typer.Exit(actions.evaluate(expression, let or [], digits, json))


@app.command()
def new(file: Annotated[Path, Argument(metavar="FILE", help="The file to create.")]) -> None:
    """Write a commented claims file to start from."""
    from . import actions

    raise typer.Exit(actions.new(file))
