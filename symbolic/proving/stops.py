"""The ways in which work on a proof stops short."""


class Unsupported(Exception):
    """No sound rule covers this expression. The message says which, for the reader."""


class TooLarge(Exception):
    """A budget, counted in terms, cases or solver steps, is spent."""


class Impossible(Exception):
    """No point lies in the present case: it is contradictory, or a value is undefined in it."""
