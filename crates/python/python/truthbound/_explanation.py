"""What a proof says."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import zip_longest
from typing import Any, NamedTuple

from . import _arguments as arguments
from . import _core
from ._arguments import Source
from ._document import Document
from ._records import Record, approximate


class Instance(NamedTuple):
    """Some tasks, each with its times on machines 1 and 2, and the probability with which the adversary plays them."""

    times: tuple[tuple[Fraction, Fraction], ...]
    weight: Fraction | None


def records(instances: Sequence[Instance]) -> list[Record]:
    keys = "xyz"[: max(len(instance.times) for instance in instances)]

    def record(instance: Instance) -> Record:
        ratios = zip_longest(keys, (first / second for first, second in instance.times))
        return {"weight": approximate(instance.weight), **{key: approximate(ratio) for key, ratio in ratios}}

    return [record(instance) for instance in instances]


class Explanation(Document):
    """What a proof says, or why it is rejected. It is true only if the checker accepts the proof.

    It renders as "text", "markdown" or "html".
    """

    def __init__(self, fields: dict[str, Any]) -> None:
        super().__init__(fields)
        self._is_proved: bool = fields["is_proved"]

    def __bool__(self) -> bool:
        return self._is_proved

    def __repr__(self) -> str:
        return self.render("text").rstrip()

    def _repr_html_(self) -> str:
        return self.render("html")


def explain(source: Source, *, all: bool = False, max_work: int | None = None) -> Explanation:
    """As `Certificate.explain`, but for a file or bytes, which the checker may reject."""
    return _core.explain(*arguments.contents("source", source), arguments.switch("all", all), arguments.work(max_work))
