"""The exceptions and the warning that kahipy raises."""


class KahipyError(Exception):
    """Base of every error that kahipy raises on purpose."""


class InputError(KahipyError, ValueError):
    """A graph, separator or partition is malformed, in a file or in memory."""


class ArgumentError(KahipyError, ValueError):
    """An option makes no sense, such as k < 1."""


class InfeasibleError(KahipyError, ValueError):
    """The constraints contradict each other, or the search has found no separator that keeps them."""


class KahipyWarning(UserWarning):
    """The result is valid, but something about the input or the result deserves a look."""
