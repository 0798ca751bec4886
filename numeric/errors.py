"""The ways in which a computation ends without a value."""


class NumericError(Exception):
    """A quantity could not be given; the message says why in the user's terms."""


class InvalidInput(NumericError, ValueError):
    """An argument is not of the kind that the function takes."""


class LimitExceeded(InvalidInput):
    """An argument is past a stated limit, which the message names."""


class Undefined(NumericError):
    """The quantity provably does not exist for this input."""


class Unresolved(NumericError):
    """Precision or a step budget ran out, or no method applies. Nothing follows from this."""


class Indistinguishable(Unresolved):
    """Two numbers agree ever more closely as precision rises, but are not known to be equal."""


class NeedsPrecision(Unresolved):
    """Raised inside an enclosure routine: try again at a higher working precision."""
