import pytest


@pytest.fixture
def saved(tmp_path):
    """Write text, or the rows of a matrix, to a file."""

    def save(content, name="model.csv"):
        if not isinstance(content, str):
            content = "".join(",".join(map(str, row)) + "\n" for row in content)
        (tmp_path / name).write_text(content, encoding="utf-8")
        return tmp_path / name

    return save
