"""How LaTeX, with amsmath and amssymb alone, writes the characters of mathematical prose."""


def _table(pairs: str) -> dict[str, str]:
    return {pair[0]: pair[1:] for pair in pairs.split()}


# Set in math mode.
MATH = _table(r"""
    α\alpha β\beta γ\gamma δ\delta ε\varepsilon ϵ\epsilon ζ\zeta η\eta θ\theta ϑ\vartheta ι\iota
    κ\kappa ϰ\varkappa λ\lambda μ\mu µ\mu ν\nu ξ\xi οo π\pi ϖ\varpi ρ\rho ϱ\varrho σ\sigma
    ς\varsigma τ\tau υ\upsilon φ\varphi ϕ\phi χ\chi ψ\psi ω\omega ɸ\phi
    Α\mathrm{A} Β\mathrm{B} Γ\Gamma Δ\Delta Ε\mathrm{E} Ζ\mathrm{Z} Η\mathrm{H} Θ\Theta
    Ι\mathrm{I} Κ\mathrm{K} Λ\Lambda Μ\mathrm{M} Ν\mathrm{N} Ξ\Xi Ο\mathrm{O} Π\Pi Ρ\mathrm{P}
    Σ\Sigma Τ\mathrm{T} Υ\Upsilon Φ\Phi Χ\mathrm{X} Ψ\Psi Ω\Omega ∆\Delta
    −- ±\pm ∓\mp ×\times ÷\div ·\cdot ⋅\cdot ∙\cdot ∘\circ ∗\ast ⋆\star ⊕\oplus ⊗\otimes ⊙\odot
    ∩\cap ∪\cup ∖\setminus ∧\wedge ∨\vee ¬\neg ∕/ ⁄/
    ≤\le ≥\ge ≦\leqq ≧\geqq ⩽\leqslant ⩾\geqslant ≠\ne ≈\approx ≃\simeq ≅\cong ∼\sim ≡\equiv
    ≢\not\equiv ≒\fallingdotseq ≐\doteq ≔:= ≪\ll ≫\gg ≲\lesssim ≳\gtrsim ≶\lessgtr ≷\gtrless
    ⋚\lesseqgtr ⋛\gtreqless ≺\prec ≻\succ ⪯\preceq ⪰\succeq ∝\propto ≍\asymp ≰\nleq ≱\ngeq
    ∈\in ∉\notin ∋\ni ⊂\subset ⊃\supset ⊆\subseteq ⊇\supseteq ⊊\subsetneq ⊥\perp ⊤\top ∣\mid
    →\to ←\leftarrow ↔\leftrightarrow ⇒\Rightarrow ⇐\Leftarrow ⇔\Leftrightarrow ↦\mapsto
    ⟶\longrightarrow ⟹\Longrightarrow ⟸\Longleftarrow ⟺\Longleftrightarrow ⟼\longmapsto
    ↑\uparrow ↓\downarrow ↗\nearrow ↘\searrow ⇄\rightleftarrows ⇌\rightleftharpoons
    ∞\infty ∂\partial ∇\nabla ∫\int ∬\iint ∮\oint ∑\sum ∏\prod √\surd ∅\emptyset ∀\forall
    ∃\exists ∴\therefore ∵\because ‖\| ∥\| ⟨\langle ⟩\rangle ⌊\lfloor ⌋\rfloor ⌈\lceil ⌉\rceil
    ⋯\cdots ⋮\vdots ⋱\ddots ′{}' ″{}'' ‴{}''' ℓ\ell ℏ\hbar ℜ\Re ℑ\Im ℵ\aleph
    ✓\checkmark □\square ∎\blacksquare △\triangle ◇\diamond
    ⁎{}_* ⌀\varnothing ⊄\not\subset ⇏\nRightarrow ↛\nrightarrow
""")

# Set in text mode, in the T1 and in the Unicode encoding of Latin Modern.
TEXT = _table(r"""
    #\# $\$ %\% &\& _\_ {\{ }\} \\textbackslash{} ^\textasciicircum{} ~\textasciitilde{}
    "\textquotedbl{} `\textasciigrave{} <\textless{} >\textgreater{} |\textbar{}
    –\textendash{} —\textemdash{} ‐- ‑- ‒\textendash{} ‘\textquoteleft{} ’\textquoteright{}
    “\textquotedblleft{} ”\textquotedblright{} „\quotedblbase{} ‚\quotesinglbase{}
    «\guillemotleft{} »\guillemotright{} ‹\guilsinglleft{} ›\guilsinglright{} …\dots{}
    •\textbullet{} †\dag{} ‡\ddag{} §\S{} ¶\P{} ©\textcopyright{} ®\textregistered{}
    °\textdegree{} ‰\textperthousand{} £\pounds{} €\texteuro{} ¥\textyen{} ¢\textcent{}
    ¡\textexclamdown{} ¿\textquestiondown{} ß\ss{} æ\ae{} Æ\AE{} œ\oe{} Œ\OE{} ø\o{} Ø\O{}
    ł\l{} Ł\L{} đ\dj{} Đ\DJ{} ð\dh{} Ð\DH{} þ\th{} Þ\TH{} ŋ\ng{} Ŋ\NG{} ı\i{}
""") | {"\xa0": "~", "\u2009": r"\,", "\u202f": r"\,"}

# Combining marks: the accent in text, and in mathematics.
ACCENTS = {
    "\u0300": (r"\`", r"\grave"),
    "\u0301": (r"\'", r"\acute"),
    "\u0302": (r"\^", r"\hat"),
    "\u0303": (r"\~", r"\tilde"),
    "\u0304": (r"\=", r"\bar"),
    "\u0305": (r"\=", r"\bar"),
    "\u0306": (r"\u", r"\breve"),
    "\u0307": (r"\.", r"\dot"),
    "\u0308": (r"\"", r"\ddot"),
    "\u030a": (r"\r", r"\mathring"),
    "\u030b": (r"\H", ""),
    "\u030c": (r"\v", r"\check"),
    "\u0323": (r"\d", ""),
    "\u0326": (r"\textcommabelow", ""),
    "\u0327": (r"\c", ""),
    "\u0328": (r"\k", ""),
    "\u0331": ("", r"\underline"),
    "\u0332": ("", r"\underline"),
    "\u0338": ("", r"\not"),
    "\u20d7": ("", r"\vec"),
}

# Latin Modern has a cedilla or an ogonek only on these letters.
ONLY_UNDER = {"\u0327": "CcSsTtGKkLlNnRr", "\u0328": "AaEeIiUu"}

# Words in the Unicode name of a styled letter, and the alphabet for it; the first match counts.
ALPHABETS = {
    "DOUBLE-STRUCK CAPITAL": r"\mathbb",
    "SCRIPT CAPITAL": r"\mathcal",
    "FRAKTUR": r"\mathfrak",
    "BLACK-LETTER": r"\mathfrak",
    "BOLD": r"\boldsymbol",
    "ITALIC": "",
}
