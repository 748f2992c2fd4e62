"""Times as callers have them: pairs, an array or a data frame. Neither numpy nor pandas is imported."""

import csv
import io
from collections.abc import Iterable
from typing import Any, Protocol, TypeAlias

from . import _arguments as arguments
from . import _core
from ._arguments import Number

# The headings and so many rows show which columns hold the times.
_SAMPLE_ROWS = 100


class Frame(Protocol):
    @property
    def columns(self) -> Any: ...
    @property
    def iloc(self) -> Any: ...


Times: TypeAlias = Iterable[Iterable[Number]] | Frame


def exact_times(times: Times) -> list[tuple[str, str]]:
    """Each task's two times, as they would stand in a file. Tasks count from 1, as on the command line."""
    rows = _rows_of(times) if hasattr(times, "columns") and hasattr(times, "iloc") else times
    found = []
    for number, row in enumerate(arguments.in_order("times", "pairs, an array or a DataFrame", rows), 1):
        pair = arguments.in_order(f"task {number}", "a pair of times", row)
        if len(pair) != 2:
            raise ValueError(f"task {number} must have 2 times, not {len(pair)}; each task is a row")
        first, second = (arguments.exact(f"task {number}, machine {k}", time) for k, time in enumerate(pair, 1))
        found.append((first, second))
    return found


def _rows_of(frame: Any) -> Iterable[tuple[object, object]]:
    """Takes the columns that the command line would. Two columns are the machines, whatever they are called."""
    headings = [str(name).strip() for name in frame.columns]
    sample = io.StringIO()
    writer = csv.writer(sample)
    writer.writerow(headings)
    writer.writerows(frame.dropna().head(_SAMPLE_ROWS).itertuples(index=False))
    chosen = _core.headings_of_times(arguments.text("times", sample.getvalue()))
    if chosen and all(headings.count(name) == 1 for name in chosen):
        places = [headings.index(name) for name in chosen]
    elif len(headings) == 2:
        places = [0, 1]
    else:
        raise ValueError(f"times must have two columns of positive times; select them from {headings}")
    # One column at a time, so that each keeps its type: a row would turn large integers into floats.
    return zip(*(frame.iloc[:, place].array for place in places), strict=True)
