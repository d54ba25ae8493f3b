"""The errors that a user can act on. The command line prints them without a traceback."""


class StochshipError(Exception):
    """Something went wrong, and the message says what to do about it."""

    exit_code = 1


class InputError(StochshipError, ValueError):
    """A file, an option or an installation needs fixing."""

    exit_code = 2


class NoPlanError(StochshipError):
    """No feasible plan exists, or none was found in the time allowed."""


def out_of_time() -> NoPlanError:
    return NoPlanError("No plan was found in the time allowed. Raise --time-limit.")
