"""Times as callers have them: pairs, an array or a data frame. Neither numpy nor pandas is imported."""

import contextlib
import math
from collections.abc import Iterable
from typing import Any, Protocol, TypeAlias

from . import _arguments as arguments
from . import _core
from ._arguments import Number
from ._errors import Malformed

# The headings and so many rows show which columns hold the times.
_SAMPLE_ROWS = 100


class Frame(Protocol):
    @property
    def columns(self) -> Any: ...
    @property
    def iloc(self) -> Any: ...


Times: TypeAlias = Iterable[Iterable[Number]] | Frame


def exact_times(times: Times) -> list[tuple[str, str]]:
    """Each task's two times, as they would stand in a file."""
    return _of_frame(times) if hasattr(times, "columns") and hasattr(times, "iloc") else _of_rows(times)


def _of_rows(rows: object) -> list[tuple[str, str]]:
    """Tasks count from 1, as on the command line."""
    found = []
    for number, row in enumerate(arguments.in_order("times", "pairs, an array or a DataFrame", rows), 1):
        pair = arguments.in_order(f"task {number}", "a pair of times", row)
        if len(pair) != 2:
            raise ValueError(f"task {number} must have 2 times, not {len(pair)}; each task is a row")
        first, second = (arguments.exact(f"task {number}, machine {k}", time) for k, time in enumerate(pair, 1))
        found.append((first, second))
    return found


def _of_frame(frame: Any) -> list[tuple[str, str]]:
    """Takes the columns that the command line would. Columns that are only numbered from 0 are as an array's."""
    if list(frame.columns) == list(range(frame.shape[1])) and frame.index.dtype.kind in "iu":
        return _in_columns(frame, range(frame.shape[1]))
    try:
        return _in_columns(frame, _machines_of(frame))
    except Malformed as refusal:
        cause = str(refusal).splitlines()[0].split("; ")[0]
    # A bad time hides which columns hold the times. The other rows show it, and so whose time it is.
    with contextlib.suppress(Malformed):
        numbers = frame.select_dtypes("number").dropna(axis="columns", how="all").astype(float)
        sound_rows = frame[((numbers > 0) & (numbers < math.inf)).all(axis="columns").to_numpy()]
        _core.require_times(_in_columns(frame, _machines_of(sound_rows)))
    if frame.shape[1] == 2:
        _core.require_times(_in_columns(frame, range(2)))
    raise ValueError(f"times, as a CSV file: {cause}. To take two columns as they are, give frame[[a, b]].to_numpy()")


def _machines_of(frame: Any) -> list[int]:
    headings = [str(name).strip() for name in frame.columns]
    # An index of labels may name the machines, and one of numbers would only pass for times.
    has_labels = frame.index.nlevels == 1 and frame.index.dtype.kind not in "iuf"
    sample = frame.head(_SAMPLE_ROWS).to_csv(index=has_labels, header=headings)
    chosen = _core.headings_of_times(arguments.text("times", sample))
    if not chosen or any(headings.count(name) != 1 for name in chosen):
        raise Malformed("each machine must have one column, and each task a row")
    return [headings.index(name) for name in chosen]


def _in_columns(frame: Any, places: Iterable[int]) -> list[tuple[str, str]]:
    # One column at a time, so that each keeps its type: a row would turn large integers into floats.
    return _of_rows(zip(*(frame.iloc[:, place].array for place in places), strict=True))
