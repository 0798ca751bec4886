"""The LaTeX commands that are understood, each under one spelling, and advice on some others."""

from ..alphabet import ACCENTS, GREEK


def _table(groups: dict[str, str]) -> dict[str, str]:
    return {spelling: meaning for meaning, group in groups.items() for spelling in group.split()}


SYNONYMS = {
    **{letter: "\\" + name for letter, name in GREEK.items()},
    **_table(
        {
            "=": r":= =: == ≔ \coloneqq \eqqcolon \equiv \triangleq",
            "!=": r"≠ \ne \neq \not=",
            "<": r"\lt",
            ">": r"\gt",
            "<=": r"≤ ⩽ ≦ \le \leq \leqq \leqslant",
            ">=": r"≥ ⩾ ≧ \ge \geq \geqq \geqslant",
            "-": "− –",
            "*": r"∗ \ast \star",
            "/": r"÷ ⁄ ∕ \div",
            "|": r"\vert",
            "'": "′ ’",
            "[": r"\lbrack",
            "]": r"\rbrack",
            r"\{": r"\lbrace",
            r"\}": r"\rbrace",
            r"\langle": "⟨",
            r"\rangle": "⟩",
            r"\|": r"‖ \Vert \lVert \rVert",
            r"\cdot": r"· ⋅ ∙ \cdotp \bullet",
            r"\times": "×",
            r"\infty": "∞",
            r"\partial": "∂",
            r"\sum": "∑",
            r"\prod": "∏",
            r"\int": "∫",
            r"\in": "∈",
            r"\pm": "±",
            r"\to": r"→ \rightarrow \longrightarrow",
            r"\top": r"⊤ \intercal",
            r"\frac": r"\dfrac \tfrac \cfrac \nicefrac \sfrac",
            r"\dots": r"… ⋯ ... \ldots \cdots \vdots \ddots \dotsb \dotsc \dotsm",
            r"\land": r"∧ \wedge",
            r"\lor": r"∨ \vee",
            r"\neg": r"¬ \lnot",
            r"\implies": r"⇒ \Rightarrow \Longrightarrow",
            r"\iff": r"⇔ \Leftrightarrow \Longleftrightarrow",
            r"\quad": r"\qquad",
            r"\approx": r"≈ \simeq \sim \cong \doteq \fallingdotseq",
            "\\\\": r"\cr",
            r"\hat": r"\widehat",
            r"\bar": r"\overline",
            r"\tilde": r"\widetilde",
            r"\mu": "µ",
            r"\varepsilon": "ε",
            r"\epsilon": "ϵ",
            r"\varphi": "φ",
            r"\phi": "ϕ",
            r"\vartheta": "ϑ",
        }
    ),
}

SPACES = frozenset(r"\, \; \: \! \> ~ \enspace \thinspace \medspace \thickspace".split())  # noqa: SIM905
IGNORED = _table(
    {"": r"\displaystyle \textstyle \scriptstyle \limits \nolimits \nonumber \notag \hline \strut"}
)

OPENERS = frozenset(("(", "[", r"\{", r"\lvert", r"\lfloor", r"\lceil", r"\langle"))
CLOSERS = frozenset((")", "]", r"\}", r"\rvert", r"\rfloor", r"\rceil", r"\rangle"))
RELATIONS = ("=", "!=", "<", "<=", ">", ">=")

ACCENT_COMMANDS = {"\\" + word: word for word in ACCENTS.values()}

# Letters that run together in an upright or italic font are one word; in the others, a product.
FONTS = _table(
    {
        "upright": r"\mathrm \text \textrm \textup \textnormal \mbox \mathsf \textsf \textsc",
        "italic": r"\mathit \textit \emph",
        "operator": r"\operatorname \mathop",
        "bold": r"\mathbf \boldsymbol \bm \textbf \pmb \mathbfit",
        "script": r"\mathcal \mathscr \mathfrak \mathbb",
    }
)
FONT_SWITCHES = {r"\rm": "upright", r"\sf": "upright", r"\it": "italic", r"\bf": "bold"}
FONT_SWITCHES[r"\cal"] = "script"

OPERATOR_NAMES = _table(
    {"": r"\exp \log \ln \det \max \min \sin \cos \tan \sinh \cosh \tanh \Re \Im \tr \sgn \diag"}
)
FUNCTION_SYNONYMS = _table(
    {"log": "ln", "trace": "tr Tr", "sign": "sgn", "diagonal": "diag", "re": "Re", "im": "Im"}
)

MENDS = {
    r"\dots": "Write out every term or entry, or use \\sum or \\prod.",
    r"\approx": "To check a rounded number, give it as `printed`.",
    r"\pm": "Make one claim for each sign.",
    r"\mp": "Make one claim for each sign.",
    r"\|": "Say which norm is meant, as in sum(abs(v)) outside the $ signs.",
    r"\forall": "Declare the variable under `for`.",
    r"\binom": "Write it with \\prod.",
    "!": "Write n! as \\prod_{k=1}^{n} k.",
    "%": "Remove the comment, or write \\% for a percentage.",
    ",": "Join statements with \\land or \\text{ and }; write decimals with a point.",
    "|": "Close the bar. For a value at a point, write diff(x -> f, point) outside the $ signs.",
    **dict.fromkeys(("&", "\\\\"), "Use it inside an environment such as pmatrix or cases."),
}
