"""The exceptions. A bad argument is a `ValueError` or a `TypeError`, and a file out of reach an `OSError`."""

from fractions import Fraction


class Error(Exception):
    """What all the others are. On its own, it is a solver's failure or a bug."""

    __module__ = "truthbound"


class Rejected(Error):
    """A proof does not prove its claim, which may still be true.

    `condition` is named as in SPEC.md, and `place` says where it fails. `claimed` is what the certificate
    asserts there, and `derived` what the checker found, if that is a number.
    """

    __module__ = "truthbound"

    def __init__(
        self,
        message: str,
        condition: str | None = None,
        place: str | None = None,
        claimed: str | None = None,
        derived: Fraction | None = None,
    ) -> None:
        super().__init__(message)
        self.condition = condition
        self.place = place
        self.claimed = claimed
        self.derived = derived


class Malformed(Error, ValueError):
    """A file is not what it should be, or could be read in more than one way."""

    __module__ = "truthbound"


class PastLimit(Error):
    """A stated limit was passed, so nothing is known of the answer."""

    __module__ = "truthbound"
