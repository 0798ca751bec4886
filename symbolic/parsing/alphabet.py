"""The letters and marks of which names are made, in plain text, Unicode and LaTeX."""

import re

GREEK = dict(
    zip(
        "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩℓ",
        """alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma
        tau upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega
        ell""".split(),  # noqa: SIM905
        strict=True,
    )
)
GREEK_NAMES = frozenset(GREEK.values())

# By the combining character that Unicode has for each; the word is also the LaTeX command.
ACCENTS = {
    "\u0302": "hat",
    "\u0304": "bar",
    "\u0303": "tilde",
    "\u0307": "dot",
    "\u0308": "ddot",
    "\u030c": "check",
    "\u20d7": "vec",
}

# The words that stand in a plain name for the signs in a subscript or superscript.
SIGN_WORDS = {"+": "plus", "-": "minus", r"\pm": "pm", r"\infty": "inf"}
MARK_WORDS = {"*": "star", r"\prime": "prime", r"\dagger": "dagger"}

SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻"
SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉₊₋ₐₑₒₓₕₖₗₘₙₚₛₜᵢⱼᵣᵤᵥ"

_LETTER = rf"[^\W\d_{SUPERSCRIPTS}{SUBSCRIPTS}¼-¾⅐-⅞ᵀ]"
NAME = re.compile(rf"{_LETTER}(?:{_LETTER}|[0-9_{SUBSCRIPTS}\u0300-\u036f\u20d7])*['′]*")
NUMBER = re.compile(r"(?:[0-9]+(?:\.(?!\.)[0-9]*)?|\.[0-9]+)(?:[eE][-+−]?[0-9]+)?%?")
