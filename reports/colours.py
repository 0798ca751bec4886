"""The colour of each verdict on paper and on screen. The word is always written too."""

from ..theorems.outcome import Verdict

VERDICT_COLOURS = {
    Verdict.PROVED: "14683A",
    Verdict.CONFIRMED: "14683A",
    Verdict.TESTED: "1B5FA0",
    Verdict.ROUNDING: "8F5A00",
    Verdict.REFUTED: "B3201B",
    Verdict.UNDECIDED: "7A3B9B",
    Verdict.NOT_CHECKABLE: "5A626B",
}
