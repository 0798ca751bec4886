"""Evidence in plain words, the same in every form of report."""

import re
from collections.abc import Callable, Mapping

from ..theorems.claim import Cause, Claim
from ..theorems.outcome import Outcome, Probe, Shown, Sides, Trial, Verdict

VERDICT_MEANINGS = {
    Verdict.PROVED: "True for all values in the stated domains, wherever both sides are defined.",
    Verdict.CONFIRMED: "A number or closed statement, decided exactly or by a proven enclosure.",
    Verdict.TESTED: "No counterexample was found, or numerics agree within a stated error. "
    "Not a proof.",
    Verdict.ROUNDING: "The printed number is off, but truncation or rounded inputs explain it.",
    Verdict.REFUTED: "False as stated, by a witness checked exactly or by a proven enclosure.",
    Verdict.UNDECIDED: "No answer was reached. This counts neither for nor against the claim.",
    Verdict.NOT_CHECKABLE: "Cannot be checked from the text, for the reason given.",
}

CAUSE_NAMES = {
    Cause.WRONG: "wrong",
    Cause.MISSING_HYPOTHESIS: "missing hypothesis",
    Cause.MISPRINT: "misprint",
    Cause.READING: "matter of reading",
}

_SYMBOL = re.compile(
    "alpha|beta|gamma|delta|epsilon|eta|theta|kappa|lambda|mu|nu|xi|pi|rho|sigma|tau|phi|chi|psi"
    "|omega|log|ln|exp|det|min|max|lim|sup|inf|spr|oo|[a-z]x"
)


def counted(count: int, one: str, many: str = "") -> str:
    return f"{count} {one if count == 1 else many or one + 's'}"


def sentence(text: str) -> str:
    """The text with a full stop. Its case stays, since it may open with a symbol."""
    text = text.strip()
    return text if not text or text.endswith((".", "!", "?", ":", "。")) else f"{text}."


def shown_text(value: Shown) -> str:
    return value if isinstance(value, str) else f"[{', '.join(map(shown_text, value))}]"


def evidence_line(outcome: Outcome) -> str:
    """The evidence in one line; the reason comes first where there is no decision."""
    parts = dict.fromkeys(part for part in (outcome.reason, outcome.summary) if part)
    if len(parts) == 2 and outcome.reason not in outcome.summary:
        return " ".join(map(sentence, parts))
    return outcome.summary or outcome.reason or outcome.method


def expectation(claim: Claim) -> str:
    return "expected " + " or ".join(claim.expect)


def capitalised(text: str) -> str:
    """With a capital if it opens with a word; a symbol such as r0, mu or log keeps its case."""
    opening = re.match(r"(a(?= [a-z]{3})|[a-z]{2,})(?:[,:]| [\w“-])", text)
    return text[0].upper() + text[1:] if opening and not _SYMBOL.fullmatch(opening[1]) else text


def comparisons_of(outcome: Outcome) -> list[Sides]:
    """The comparisons, without those that its digits show already or that fail in another case."""
    failed = {sides.label for sides in outcome.sides if not sides.holds}
    relevant = [s for s in outcome.sides if not (s.holds and s.label and s.label in failed)]
    printed = {(row.label, row.computed, row.printed) for row in outcome.digits}
    return [s for s in relevant if (s.label, str(s.left), str(s.right)) not in printed]


def is_fact(sides: Sides) -> bool:
    """Whether it only says that its label is true or false, and so has no sides to show."""
    return sides.right == "true" and sides.left == str(sides.holds).lower() and bool(sides.label)


def surviving_mutants(probe: Probe) -> tuple[str, list[Trial]]:
    """How many false edits the check caught, and those that it did not."""
    others = [trial for trial in probe.mutants if trial.verdict is not Verdict.REFUTED]
    caught = len(probe.mutants) - len(others)
    return f"{caught} of {counted(len(probe.mutants), 'altered form')} refuted", others


def witness_line(
    witness: Mapping[str, str], can_show: Callable[[str], bool] = str.isprintable
) -> str:
    """One line of TOML to paste into a claim. Characters that cannot be shown are escaped."""

    def quoted(text: str) -> str:
        return '"' + "".join(map(escaped, text)) + '"'

    def escaped(character: str) -> str:
        if character in '"\\':
            return "\\" + character
        if can_show(character):
            return character
        code = ord(character)
        return f"\\u{code:04X}" if code <= 0xFFFF else f"\\U{code:08X}"

    pairs = (
        f"{name if re.fullmatch('[A-Za-z0-9_]+', name) else quoted(name)} = {quoted(value)}"
        for name, value in witness.items()
    )
    return f"let = {{ {', '.join(pairs)} }}"


def first_difference(printed: str, computed: str) -> tuple[int | None, int | None]:
    """The offset in each number of the first sign or digit at which the two differ.

    Digits are matched by place value, so ".57" agrees with "0.573" and "3.0e-9" with "30e-10".
    An offset is None where that number writes no digit in that place.
    """
    left, right = _places(printed), _places(computed)
    if left is None or right is None:  # A fraction, or oo: compare the spelling.
        if printed == computed:
            return None, None
        pairs = enumerate(zip(printed, computed, strict=False))
        at = next((i for i, (a, b) in pairs if a != b), min(len(printed), len(computed)))
        return (at if at < len(printed) else None), (at if at < len(computed) else None)
    if printed.startswith("-") != computed.startswith("-"):
        return 0, 0
    for place in sorted({*left, *right}, reverse=True):
        at_left, at_right = left.get(place), right.get(place)
        if place < min(left):
            break
        if ("0" if at_left is None else printed[at_left]) != (
            "0" if at_right is None else computed[at_right]
        ):
            return at_left, at_right
    return None, None


def code_point(character: str) -> str:
    return f"U+{ord(character):04X}"


def _places(number: str) -> dict[int, int] | None:
    """For each power of ten that a decimal writes, the offset of its digit."""
    found = re.fullmatch(r"[-+]?([0-9]*)\.?([0-9]*)(?:[eE]([-+]?[0-9]{1,9}))?(%?)", number)
    if not found or not found[1] + found[2]:
        return None
    highest = len(found[1]) - 1 + int(found[3] or 0) - 2 * len(found[4])
    offsets = [*range(*found.span(1)), *range(*found.span(2))]
    return {highest - index: offset for index, offset in enumerate(offsets)}
