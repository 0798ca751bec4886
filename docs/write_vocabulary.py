"""Write docs/vocabulary.md from the declarations: python docs/write_vocabulary.py"""

from pathlib import Path

from lotkacheck.symbolic.vocabulary import GROUPS, Function

OPENING = """\
# Vocabulary

The functions that a [formula](formulas.md) may call. Entry (i, j) of a matrix is the flow from j
to i, and states count from 1. [Matrices](matrices.md) and [rate models](rate-models.md) say where
each quantity exists. `python docs/write_vocabulary.py` writes this page from the declarations.
"""


def usage(function: Function) -> str:
    names = list(function.parameters)
    if function.binds == "variable":
        names.insert(1, "x")
    return f"{function.name}({', '.join(names)}{', ...' * function.repeats})"


def page() -> str:
    lines = [OPENING]
    for group, functions in GROUPS.items():
        lines += [f"## {group}\n", "| Function | Meaning |", "| --- | --- |"]
        lines += [f"| `{usage(function)}` | {function.doc} |" for function in functions]
        lines.append("")
    return "\n".join(lines)


if __name__ == "__main__":
    Path(__file__).with_name("vocabulary.md").write_text(page(), encoding="utf-8", newline="\n")
