import textwrap

import pytest
from lotkacheck.theorems.faults import InputError
from lotkacheck.theorems.reading import read_claims, read_table


@pytest.fixture
def save(tmp_path):
    def save(content, name="table.csv"):
        path = tmp_path / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return save


@pytest.fixture
def claims(save):
    def claims(text, **arguments):
        return read_claims(save(textwrap.dedent(text).lstrip("\n"), "claims.toml"), **arguments)

    return claims


@pytest.fixture
def body(claims):
    """The body of a file's one claim, from the lines after its id."""

    def body(text, top=""):
        (claim,) = claims(f'{top}\n[[claim]]\nid = "a"\n{textwrap.dedent(text)}').claims
        return claim.body

    return body


@pytest.fixture
def table(save):
    def table(content, kind=None, **options):
        return read_table(save(content), options, kind)[0]

    return table


@pytest.fixture
def digits(table):
    """A matrix as the text of its numerals."""

    def digits(content, **options):
        return [[cell.text for cell in row] for row in table(content, "matrix", **options).rows]

    return digits


@pytest.fixture
def refusal():
    def refusal(read, *arguments, **options):
        with pytest.raises(InputError) as caught:
            read(*arguments, **options)
        return caught.value

    return refusal
