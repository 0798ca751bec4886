import hashlib
import pickle
from fractions import Fraction

import pytest
from lotkacheck.symbolic.tree import Numeral, walk
from lotkacheck.theorems.claim import Cause, NotCheckable, ProcedureName
from lotkacheck.theorems.outcome import Verdict
from lotkacheck.theorems.reading import limits, read_claims

CLAIM = '[[claim]]\nid = "a"\n'
TRUE = CLAIM + 'holds = "1 < 2"\n'


def numerals(node):
    return [part.text for part in walk(node) if isinstance(part, Numeral)]


def test_every_key_reaches_the_record(claims, save):
    data = save("0,2\n0.5,0\n", "data/A.csv").read_bytes()
    source = claims("""
        format = 1
        title = "Seals"
        citation = "Orr 1999"
        note = "Draft"
        [let]
        A = { matrix = 'data\\A.csv' }
        unused = 3

        [[claim]]
        id = "growth"
        where = "Table 2"
        says = "It grows."
        note = "It does not."
        ours = "The matrix."
        cause = "misprint"
        expect = ["refuted", "rounding"]
        value = "spectral_radius(A)"
        printed = 1.10

        [[claim]]
        id = "figure"
        not_checkable = "no data"
    """)
    growth, figure = source.claims
    assert (source.key, source.title, source.citation) == ("claims.toml", "Seals", "Orr 1999")
    assert (growth.where, growth.says, growth.ours) == ("Table 2", "It grows.", "The matrix.")
    assert (growth.expect, growth.cause) == ((Verdict.REFUTED, Verdict.ROUNDING), Cause.MISPRINT)
    assert (growth.line, growth.note, source.note) == (9, "It does not.", "Draft")
    assert [definition.name for definition in growth.body.definitions] == ["A"]
    assert figure.body == NotCheckable("no data")
    assert [file.name for file in source.files] == ["claims.toml", "data/A.csv"]
    assert source.files[1].sha256 == hashlib.sha256(data).hexdigest()
    assert pickle.loads(pickle.dumps(source)) == source


def test_unquoted_numbers_keep_their_digits(body):
    read = body("""
        let = { y = 0.50, A = [[0, 2.00], ["y", -1e-2]] }
        value = "A"
        printed = [[0, 2.0], [0.640, "-1%"]]
    """)
    assert [numerals(d.expression) for d in read.definitions] == [["0.50"], ["0", "2.00", "1e-2"]]
    assert read.printed[1] == (
        Numeral(Fraction(16, 25), "0.640"),
        Numeral(Fraction(-1, 100), "-1%"),
    )


def test_rounded_reaches_through_chains_both_ways(body):
    top = '[let]\ns = 0.5\nf = 2.0\nA = "[[0, f], [s, 0]]"\nstep = 2.5'
    claim = 'value = "spectral_radius(A)/step"\nprinted = 1\nrounded = '
    assert body(claim + '"s"', top).rounded == ("s",)
    assert body(claim + '["A"]', top).rounded == ("A", "s", "f")


def test_formulas_with_latex_are_kept_as_typed(claims):
    (claim,) = claims(
        f"""
        [let]
        '\\theta' = '$\\frac12$'
        other = '$2$'
        {CLAIM}
        assume = "theta > 0"
        holds = '$2\\theta$ == 1'
    """.replace("\n        ", "\n")
    ).claims
    assert [text for text, _ in claim.formulas] == ["$\\frac12$", "$2\\theta$ == 1"]
    assert claim.formulas[1][1] == claim.body.statement.conclusion


def test_only_the_catalogue_may_name_a_procedure(claims, refusal):
    text = CLAIM + 'procedure = "ramps.minimum"'
    source = claims(text, catalogue_package="lotkacheck.theorems.papers.stable_theory")
    assert (source.key, source.claims[0].id) == ("stable-theory", "stable-theory/a")
    module = "lotkacheck.theorems.papers.stable_theory.ramps"
    assert source.claims[0].body == ProcedureName(module, "minimum")
    assert "runs none" in str(refusal(claims, text))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_windows_encodings_and_line_ends(claims, save, encoding):
    text = f'title = "Größe λ"\n{CLAIM}holds = """\n1 <\n2"""\n'
    saved = read_claims(save(text.replace("\n", "\r\n").encode(encoding), "saved.toml"))
    assert (saved.title, saved.claims) == ("Größe λ", claims(text).claims)


def test_a_code_page_is_not_guessed(save, refusal):
    (fault,) = refusal(read_claims, save(f'{TRUE}says = "2 × 3"'.encode("cp1252"), "c.toml")).faults
    assert (fault.line, fault.column, "UTF-8" in fault.mend) == (4, 10, True)


@pytest.mark.parametrize(
    ("text", "pointed_at", "words"),
    [
        (TRUE + 'asume = "1 < 2"', "asume", 'Did you mean "assume"'),
        ('titel = "x"\n' + TRUE, "titel", 'Did you mean "title"'),
        (CLAIM + 'hold = "1 < 2"', "hold", 'Did you mean "holds"'),
        (TRUE + 'expect = "proven"', '"proven"', 'Did you mean "proved"'),
        (TRUE + "expect = []", "[]", "empty"),
        (TRUE + 'cause = "typo"', '"typo"', "misprint"),
        (TRUE + TRUE, '"a"', "already used on line 2"),
        (TRUE.replace('id = "a"\n', ""), "[[claim]]", "no id"),
        (TRUE.replace('"a"', '""'), '""', "one line"),
        (TRUE.replace("[[claim]]", "[claim]"), "[claim]", "[[claim]]"),
        ("format = 2\nnovelty = 1", "2", "Upgrade"),
        ('format = "one"\n' + TRUE, '"one"', "format = 1"),
        (CLAIM, "[[claim]]", "nothing to check"),
        (TRUE + 'value = "1"', "holds", "cannot stand in one claim"),
        (TRUE + 'printed = "1"', "printed", "goes with value"),
        (TRUE + 'holds = "2 < 3"', "holds", "twice"),
        (TRUE + "says = true", "true", "must be text"),
        (TRUE + 'says = "\\u001b[2J"', "\\u001b", "control character"),
        (TRUE + 'let = "x"', '"x"', "must be a table"),
        (TRUE + 'let = { "2x" = 1 }', '"2x"', "name"),
        (TRUE + 'let = { R_0 = 1, "R₀" = 2 }', '"R₀"', "the same name"),
        (TRUE + 'let = { A = "A.csv" }', '"A.csv"', '{ matrix = "A.csv" }'),
        (TRUE + 'let = { A = { matrix = "A.csv" } }', '"A.csv"', "no such file"),
        (TRUE + 'let = { A = { sheet = "1" } }', "{ sheet", "one file"),
        (TRUE + "let = { A = [[1, 2], [3]] }", "[3]", "row 2"),
        (TRUE + "let = { A = [] }", "[]", "from 1"),
        (TRUE + "let = { A = [nan] }", "nan", "not a number"),
        (TRUE + "for = { x = [0, 1] }", "[0, 1]", "in quotes"),
        (TRUE + 'for = { x = "positve" }', "positve", "positive"),
        (TRUE + 'for = { n = "0..3", A = "matrix(n)" }', '"matrix', "from 1"),
        (TRUE + 'for = { n = "real", A = "matrix(n)" }', '"matrix', "whole number"),
        (CLAIM + 'holds = "1 + 2"', '"1 + 2"', "true or false"),
        (CLAIM + 'holds = "1 <\\t\\u0032 + y"', 'y"', "y"),
        (CLAIM + "holds = '''\n1 <\n  2 + y'''", "y'''", "y"),
        (CLAIM + 'holds = "9^9^9 > 1"', "^9^9", "too large"),
        (CLAIM + 'holds = "$\\theta$ > 0"', "\\theta", "single quotes"),
        (CLAIM + 'holds = "$\\nu$ > 0"', "\\nu", "single quotes"),
        (CLAIM + 'holds = "$\\lambda$ > 0"', "\\lambda", "single quotes"),
        (TRUE + 'says = "\\frac"', "\\frac", "single quotes"),
        (CLAIM + "holds = “1 < 2”", "“", "curly quote"),
        (CLAIM + "holds =\u00a0'1 < 2'", " '1", "non-breaking"),
        (CLAIM + "holds = '1 < 2\nsays = 'x'", "'1 < 2", "never closed"),
        (CLAIM + "holds = x > 0", "x > 0", "in quotes"),
        (CLAIM + 'value = "1"', "value", "needs printed"),
        (CLAIM + 'value = "1 < 2"\nprinted = 1', '"1 < 2"', "under holds"),
        (CLAIM + 'value = "1"\nprinted = "1,234"', '"1,234"', "thousands"),
        (CLAIM + 'value = "1"\nprinted = [1, 2]', "[1, 2]", "a number"),
        (CLAIM + 'value = "[1, 2]"\nprinted = 1', "1", "one number"),
        (CLAIM + 'value = "identity(2)"\nprinted = [1, 0, 0, 1]', "[1, 0", "2×2"),
        (CLAIM + 'value = "identity(2)"\nprinted = [[1, 0], [1]]', "[1]]", "shorter"),
        (CLAIM + 'value = "1"\nprinted = [[[1]]]', "[1]]]", "too deeply"),
        (CLAIM + 'value = "1"\nprinted = 1\nrounded = ["A"]', '"A"', "not declared"),
        (CLAIM + 'let = { A = 1.5 }\nvalue = "1"\nprinted = 1\nrounded = "A"', '"A"', "not use A"),
        (CLAIM + "not_checkable = true", "true", "needs a reason"),
        (TRUE + "says = " + "[" * 5000, "[", "limit of 20"),
        (TRUE + "a" + ".a" * 5000 + " = 1", ".a", "limit of 20"),
        (TRUE + "says = " + "9" * 5000, "9", "limit of 2000"),
    ],
    ids=lambda text: text[-30:],
)
def test_a_fault_is_reported_once_with_its_place(claims, refusal, text, pointed_at, words):
    (fault,) = refusal(claims, text).faults
    assert words in f"{fault.cause} {fault.mend}"
    assert fault.excerpt[fault.column :].startswith(pointed_at)
    assert fault.excerpt in text.replace("\u00a0", " ").split("\n")[fault.line - 1]


def test_a_file_without_claims_is_a_fault(claims, refusal):
    assert "no claims" in str(refusal(claims, 'title = "Nothing"'))


def test_all_faults_are_listed_in_order_and_none_breeds_others(claims, save, refusal):
    save("0,NA\n1,0\n", "A.csv")
    error = refusal(
        claims,
        """
        [let]
        A = { matrix = "A.csv" }
        x = "1 +"
        [[claim]]
        id = "uses-faulty-names"
        holds = "spectral_radius(A) > x"
        [[claim]]
        id = "syntax"
        holds = 1 < 2
        [[claim]]
        id = "several"
        assume = ["y > 0", "$\\gamma$ > 0"]
        holds = "z > 0"
        wher = "p. 3"
        """,
    )
    places = [(fault.file.rpartition(".")[2], fault.line) for fault in error.faults]
    assert places == [("csv", 1), *(("toml", line) for line in (3, 9, 12, 12, 13, 14))]


def test_places_are_found_under_sub_tables_and_dotted_keys(claims, refusal):
    second = TRUE.replace('"a"', '"b"')
    text = f"{TRUE}let.x = 'p'\n{second}[claim.let]\n# y = 'r'\n\"y\" = 'q'\n"
    assert [fault.line for fault in refusal(claims, text).faults] == [4, 10]


@pytest.mark.parametrize(
    ("limit", "text", "words"),
    [
        ("CLAIMS", TRUE * 4, "more claims"),
        ("NAMES", TRUE + "let = { a = 1, b = 2, c = 3, d = 4 }", "more names"),
        ("TOML_TOKENS", TRUE, "keys, values and marks"),
        ("FAULTS_A_FILE", TRUE + "a = 1\nb = 2\nc = 3\nd = 4", "reading stopped"),
    ],
)
def test_counts_are_limited(claims, refusal, monkeypatch, limit, text, words):
    monkeypatch.setattr(limits, limit, 3)
    assert words in refusal(claims, text).faults[-1].cause
