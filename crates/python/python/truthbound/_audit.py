"""Says whether claimed bounds hold."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, overload

from . import _arguments as arguments
from . import _core
from ._arguments import PathName
from ._core import Certificate
from ._document import Document
from ._records import Record, approximate


@dataclass(frozen=True)
class Finding:
    """A claim as it was read, the best proved bounds on its subject, and the certificates that decide it.

    It is true only if the claim holds.
    """

    claim: str
    source: str | None
    verdict: Literal["holds", "refuted", "open"]
    lower: Fraction | None
    upper: Fraction | None
    by: tuple[Certificate, ...]
    stopped: Literal["stalled", "time-limit", "past-limit"] | None

    def __bool__(self) -> bool:
        return self.verdict == "holds"


class Audit(Document, Sequence[Finding]):
    """A `Finding` for each claim. `verdict` answers them all, and it is true only if they all hold.

    It renders as "text", "markdown", "latex" or "html".
    """

    def __init__(self, fields: dict[str, Any]) -> None:
        super().__init__(fields)
        self.verdict: Literal["holds", "refuted", "open"] = fields["verdict"]
        self._findings = tuple(Finding(**{**found, "by": tuple(found["by"])}) for found in fields["findings"])

    @overload
    def __getitem__(self, index: int) -> Finding: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Finding]: ...
    def __getitem__(self, index: int | slice) -> Finding | Sequence[Finding]:
        return self._findings[index]

    def __len__(self) -> int:
        return len(self._findings)

    def __bool__(self) -> bool:
        return self.verdict == "holds"

    def records(self) -> list[Record]:
        """One for each claim, with its bounds as floats. A missing bound is NaN, and a missing source is empty."""
        return [
            {
                "source": finding.source or "",
                "claim": finding.claim,
                "verdict": finding.verdict,
                "lower": approximate(finding.lower),
                "upper": approximate(finding.upper),
            }
            for finding in self
        ]

    def __repr__(self) -> str:
        return self.render("text").rstrip()

    def _repr_html_(self) -> str:
        return self.render("html")


def audit(
    claims: PathName | Iterable[str] | None = None,
    *,
    certificates: PathName | None = None,
    out: PathName | None = None,
    time_limit: float | None = None,
    max_work: int | None = None,
    quiet: bool = False,
) -> Audit:
    """Decides a claim, a list of claims, or a claims file. Without any, it audits Kuryatnikova and Vera's figures.

    A `str` names a file if it ends in ".toml". The keywords are the flags of `truthbound audit`.
    """
    file, listed = None, None
    if isinstance(claims, os.PathLike) or (isinstance(claims, str) and claims.lower().endswith(".toml")):
        file = arguments.existing("claims", claims)
    elif claims is not None:
        items = [claims] if isinstance(claims, str) else arguments.in_order("claims", "a str, a list or a path", claims)
        listed = [arguments.text(f"claims[{index}]", item) for index, item in enumerate(items)]
    choices: dict[str, object] = {
        "file": file,
        "claims": listed,
        "certificates": None if certificates is None else arguments.existing("certificates", certificates),
        "out": arguments.optional_path("out", out),
        "time_limit": arguments.seconds(time_limit),
        "max_work": arguments.work(max_work),
    }
    return Audit(_core.audit(choices, arguments.switch("quiet", quiet)))
