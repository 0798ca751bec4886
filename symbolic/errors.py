"""The refusal of a formula."""


class FormulaError(ValueError):
    """A formula cannot be read whole. `at` is the offset of the place in its text."""

    def __init__(self, cause: str, at: int = 0, mend: str = "") -> None:
        super().__init__(cause, at, mend)
        self.cause, self.at, self.mend = cause, at, mend

    def __str__(self) -> str:
        return f"{self.cause}. {self.mend}" if self.mend else self.cause
