"""Lists the best bounds beside the published ones."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal

from . import _arguments as arguments
from . import _core
from ._arguments import PathName, Source
from ._certificates import check
from ._core import Certificate
from ._document import Document
from ._records import Record, approximate


@dataclass(frozen=True)
class Row:
    """The best bounds on `subject`. A certificate's own subject may be another, from which its bound carries."""

    subject: str
    tasks: int | Literal["any"]
    lower: Certificate | None
    upper: Certificate | None
    gap: Fraction | None
    published_lower: Fraction | None
    published_upper: Fraction | None


class Table(Document):
    """`rows` has those of R, and then those of U. `all_rows` has those of E and of I after them.

    It renders as "markdown", "latex", "latex-macros" or "csv".
    """

    def __init__(self, fields: dict[str, Any]) -> None:
        super().__init__(fields)
        self.rows = tuple(Row(**row) for row in fields["rows"])
        self.all_rows = tuple(Row(**row) for row in fields["all_rows"])
        self._svg: str = fields["svg"]

    def records(self) -> list[Record]:
        """One for each of `all_rows`, in floats. Any number of tasks is infinity, and a missing bound is NaN."""
        return [
            {
                "subject": row.subject,
                "class": row.subject[0],
                "tasks": math.inf if row.tasks == "any" else float(row.tasks),
                "lower": approximate(None if row.lower is None else row.lower.bound),
                "upper": approximate(None if row.upper is None else row.upper.bound),
                "gap": approximate(row.gap),
                "published_lower": approximate(row.published_lower),
                "published_upper": approximate(row.published_upper),
            }
            for row in self.all_rows
        ]

    def svg(self) -> str:
        """The picture of the bounds against the number of tasks."""
        return self._svg

    def __repr__(self) -> str:
        return self.render("markdown").rstrip()

    def _repr_markdown_(self) -> str:
        return self.render("markdown")


def table(*sources: Certificate | Source, published: PathName | None = None, max_work: int | None = None) -> Table:
    """Merges certificates, files and folders, all of which must pass the checker."""
    if not sources:
        raise TypeError("table needs sources: certificates, files or folders")
    in_hand = Certificate | bytes
    named = [(f"sources[{index}]", one) for index, one in enumerate(sources) if not isinstance(one, in_hand)]
    paths = [arguments.existing(name, one) for name, one in named]
    certificates = [check(one, max_work=max_work) for one in sources if isinstance(one, bytes)]
    certificates += [one for one in sources if isinstance(one, Certificate)]
    claims_file = None if published is None else arguments.existing("published", published)
    return Table(_core.table(paths, certificates, claims_file, arguments.work(max_work)))
