"""Times as callers have them: pairs, an array or a data frame. Neither numpy nor pandas is imported."""

import contextlib
import math
from collections.abc import Iterable
from typing import Any, Protocol, TypeAlias

from . import _arguments as arguments
from . import _core
from ._arguments import Number
from ._errors import Malformed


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
    """Takes the columns that the command line would. Two that nothing labels are as an array's."""
    if list(frame.columns) == [0, 1] and frame.index.dtype.kind in "iu" and frame.index.name is None:
        return _in_columns(frame, range(2))
    try:
        return _in_columns(frame, _machines_of(frame))
    except Malformed as refusal:
        cause = str(refusal).splitlines()[0].split("; ")[0]
    # A bad time hides which columns hold the times. The other rows show it, and so whose time it is.
    with contextlib.suppress(Malformed):
        numbers = frame.select_dtypes("number", exclude="timedelta").dropna(axis="columns", how="all").astype(float)
        sound_rows = frame[((numbers > 0) & (numbers < math.inf)).all(axis="columns").to_numpy()]
        _core.require_times(_in_columns(frame, _machines_of(sound_rows)))
    if frame.shape[1] == 2:
        _core.require_times(_in_columns(frame, range(2)))
    remedy = "If each row is a task, frame[[a, b]].to_numpy() takes two columns as they are"
    raise ValueError(f"times, as a CSV file: {cause}. {remedy}")


def _machines_of(frame: Any) -> list[int]:
    headings = [str(name).strip() for name in frame.columns]
    if frame.index.dtype.kind in "iuf" and frame.index.name is None:
        tables = [frame.to_csv(index=False, header=headings)]
    else:
        # Any level of the index may name the machines, or a total.
        levels = [_as_labels(frame.index.get_level_values(level)) for level in range(frame.index.nlevels)]
        tables = [frame.set_axis(level).to_csv(header=headings) for level in levels]
    chosen = [_core.headings_of_times(arguments.text("times", table)) for table in tables]
    if not chosen[0] or chosen.count(chosen[0]) != len(chosen) or any(headings.count(name) != 1 for name in chosen[0]):
        raise Malformed("each machine must have one column, and each task a row")
    places = [headings.index(name) for name in chosen[0]]
    if _may_be_a_task(frame, places):
        raise Malformed(f"the headings {' and '.join(chosen[0])} may be a task, so read the file with header=None")
    return places


def _as_labels(level: Any) -> Any:
    """Numbers would pass for times, so each follows the level's name, as in `machine 1`."""
    return level.map(lambda number: f"{level.name or 'task'} {number}") if level.dtype.kind in "iuf" else level


def _may_be_a_task(frame: Any, places: list[int]) -> bool:
    """pandas takes a file's first row for its headings, whatever it holds."""
    first, second = (frame.columns[place] for place in places)
    if not isinstance(first, str) or not isinstance(second, str) or ((first, second) == ("1", "2") and places[0] > 0):
        return False
    with contextlib.suppress(ValueError):
        _core.require_times([(first.strip(), second.strip())])
        return True
    return False


def _in_columns(frame: Any, places: Iterable[int]) -> list[tuple[str, str]]:
    # One column at a time, so that each keeps its type: a row would turn large integers into floats.
    return _of_rows(zip(*(frame.iloc[:, place].array for place in places), strict=True))
