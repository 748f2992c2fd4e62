"""Times as callers have them: pairs, an array or a data frame. None of numpy, pandas and polars is imported."""

import contextlib
from collections.abc import Iterable, Sequence
from datetime import timedelta
from typing import Any, NamedTuple, Protocol, TypeAlias

from . import _arguments as arguments
from . import _core
from ._arguments import Number


class Frame(Protocol):
    @property
    def columns(self) -> Any: ...


Times: TypeAlias = Iterable[Iterable[Number]] | Frame


class _Column(NamedTuple):
    heading: object
    values: Sequence[object]


class Tasks(NamedTuple):
    """Each task's two times, as they would stand in a file, and their names if they have any."""

    times: list[tuple[str, str]]
    names: tuple[str, ...] | None = None


def read_tasks(times: Any) -> Tasks:
    if not arguments.has_columns(times):
        return Tasks(_of_rows(times))
    if hasattr(type(times), "iloc"):
        return _of_pandas(times)
    if type(times).__module__.startswith("polars") and hasattr(times, "get_columns"):
        return _of_columns([_Column(column.name, _polars_values(column)) for column in times.get_columns()])
    if getattr(times, "ndim", None) == 1 and (names := getattr(getattr(times, "dtype", None), "names", None)):
        return _of_columns([_Column(name, list(times[name])) for name in names])
    raise arguments.wrong_type("times", "pairs, an array, or a DataFrame of pandas or polars", times)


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


def _of_pandas(frame: Any) -> Tasks:
    # One column at a time, so that each keeps its type: a row would turn large integers into floats.
    columns = [_Column(heading, list(frame.iloc[:, place].array)) for place, heading in enumerate(frame.columns)]
    if frame.index.dtype.kind not in "iuf" or frame.index.name is not None:
        levels = (frame.index.get_level_values(level) for level in range(frame.index.nlevels))
        tasks = _of_columns(columns, [_Column(level.name or "", list(level)) for level in levels])
        labels = (label if isinstance(label, tuple) else (label,) for label in frame.index)
        return tasks._replace(names=tuple(" ".join(map(str, label)) for label in labels))
    # Two columns that nothing labels are as an array's.
    return Tasks(_in_columns(columns, [0, 1])) if list(frame.columns) == [0, 1] else _of_columns(columns)


def _polars_values(column: Any) -> list[object]:
    """polars widens a short float, which would give 0.1 the digits 0.10000000149."""
    size = {"Float16": 2, "Float32": 4}.get(str(column.dtype))
    return [value if size is None or value is None else arguments.shortest(value, size) for value in column.to_list()]


def _of_columns(columns: Sequence[_Column], index: Sequence[_Column] = ()) -> Tasks:
    """Takes the columns that the command line would."""
    has_text_headings = all(isinstance(column.heading, str) for column in columns)
    found = _core.locate_times([*map(_as_cells, columns)], [*map(_as_cells, index)], has_text_headings)
    if found["cause"] is None:
        return Tasks(_in_columns(columns, found["columns"]), tuple(found["names"]) or None)
    if found["columns"] is not None:
        _core.require_times(_in_columns(columns, found["columns"]))
    place = "" if found["row"] is None else f", at task {found['row'] + 1}"
    remedy = "If each row is a task, frame[[a, b]].to_numpy() takes two columns as they are"
    raise ValueError(f"times, as a CSV file{place}: {found['cause']}. {remedy}")


def _as_cells(column: _Column) -> tuple[str, list[str]]:
    return _as_cell(column.heading), [_as_cell(value) for value in column.values]


def _as_cell(value: object) -> str:
    """A number by its value, and nothing for a missing one. Anything else can only be a label."""
    if isinstance(value, bytes):
        return value.decode(errors="backslashreplace")
    if isinstance(value, timedelta):
        # It stands where a time would, and is refused by its type if its column is chosen.
        return repr(value.total_seconds())
    with contextlib.suppress(TypeError, ValueError):
        cell = arguments.exact("a cell", value)
        return "" if cell.lower() == "nan" else cell
    is_missing = value is None or type(value).__name__ in ("NAType", "NaTType", "MaskedConstant")
    return "" if is_missing else arguments.text("a cell", str(value))


def _in_columns(columns: Sequence[_Column], places: Iterable[int]) -> list[tuple[str, str]]:
    return _of_rows(list(zip(*(columns[place].values for place in places), strict=True)))
