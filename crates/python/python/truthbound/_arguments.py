"""From what callers pass to the plain values that the compiled part takes. Each error names its argument."""

import contextlib
import errno
import inspect
import numbers
import operator
import os
import struct
from collections.abc import Iterable, Mapping
from datetime import timedelta
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any, TypeAlias

from . import _core

Number: TypeAlias = int | float | Fraction | Decimal | str
PathName: TypeAlias = str | os.PathLike[str]
Source: TypeAlias = PathName | bytes

_LONGEST_SEARCH = timedelta(days=1_000_000)
# Python refuses to print longer integers, and no reader takes them.
_MOST_BITS = 10_000
_MOST_PLACES = 1000
_NO_LISTS = (str, bytes, bytearray, memoryview, Mapping, set, frozenset)


def wrong_type(name: str, expected: str, value: object) -> TypeError:
    kind = type(value)
    package = kind.__module__.partition(".")[0]
    return TypeError(f"{name} must be {expected}, not {'' if package == 'builtins' else package + '.'}{kind.__name__}")


def exact(name: str, value: object) -> str:
    """A number as it would stand in a file. It is made from the value, since print settings change how that looks."""
    if isinstance(value, str):
        return text(name, value)
    if isinstance(value, float):
        return float.__repr__(value)
    if isinstance(value, Decimal):
        return Decimal.__str__(value)
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise wrong_type(name, "a number", value)
    dtype = getattr(value, "dtype", None)
    if getattr(dtype, "kind", None) == "m":
        raise ValueError(f"{name} is a duration; give it as a number, such as its seconds")
    if isinstance(value, numbers.Rational):
        return _fraction(name, int(value.numerator), int(value.denominator))
    near = float(value)
    if near == value or near != near:
        return shortest(near, getattr(dtype, "itemsize", 8))
    if not hasattr(value, "as_integer_ratio"):
        raise wrong_type(name, "a number that gives its exact value", value)
    return _fraction(name, *map(int, value.as_integer_ratio()))


def _fraction(name: str, numerator: int, denominator: int) -> str:
    if max(abs(numerator), denominator) >> _MOST_BITS:
        raise ValueError(f"{name} has too many digits")
    return f"{numerator}" if denominator == 1 else f"{numerator}/{denominator}"


def shortest(value: float, size: int) -> str:
    """The shortest decimal that stands for this value in a float of so many bytes."""
    if layout := {2: "e", 4: "f"}.get(size):
        for places in range(9):
            with contextlib.suppress(OverflowError):
                if struct.pack("<" + layout, near := float(f"{value:.{places}e}")) == struct.pack("<" + layout, value):
                    return repr(near)
    return repr(value)


def whole(name: str, value: object, least: int) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise wrong_type(name, "a whole number", value)
    if not least <= operator.index(value) < 2**64:
        raise ValueError(f"{name} must be at least {least}, and below 2**64")
    return operator.index(value)


def text(name: str, value: object) -> str:
    if not isinstance(value, str):
        raise wrong_type(name, "a str", value)
    # A lone surrogate is no text. The reader that gets this will name it.
    return value.encode(errors="backslashreplace").decode()


def is_switch(value: object) -> bool:
    is_numpy_bool = getattr(getattr(value, "dtype", None), "kind", None) == "b" and getattr(value, "ndim", None) == 0
    return isinstance(value, bool) or is_numpy_bool


def switch(name: str, value: object) -> bool:
    if not is_switch(value):
        raise wrong_type(name, "True or False", value)
    return bool(value)


def places(value: object) -> int:
    if (count := whole("places", value, 0)) > _MOST_PLACES:
        raise ValueError(f"places must be at most {_MOST_PLACES}")
    return count


def optional_text(name: str, value: object) -> str | None:
    return None if value is None else text(name, value)


def work(max_work: object) -> int | None:
    return None if max_work is None else whole("max_work", max_work, 0)


def seconds(time_limit: object) -> timedelta | None:
    if time_limit is None:
        return None
    if isinstance(time_limit, bool) or not isinstance(time_limit, numbers.Real):
        raise wrong_type("time_limit", "a number of seconds", time_limit)
    if time_limit < 0 or time_limit != time_limit:
        raise ValueError("time_limit must be a number of seconds, from 0 up")
    return timedelta(seconds=float(time_limit)) if time_limit < _LONGEST_SEARCH.total_seconds() else _LONGEST_SEARCH


def path(name: str, value: object) -> str:
    if not isinstance(value, str | os.PathLike):
        raise wrong_type(name, "a path", value)
    found = os.fsdecode(value)
    if not found or "\0" in found or "\n" in found:
        raise ValueError(f"{name} is no path; a file's contents are given as bytes")
    # The libraries would take it for standard input.
    return "./-" if found == "-" else os.path.expanduser(found)  # noqa: PTH111 (Path would refuse "~draft.json")


def optional_path(name: str, value: object) -> str | None:
    return None if value is None else path(name, value)


def existing(name: str, value: object) -> str:
    """A path, or the `OSError` that Python has for it."""
    found = path(name, value)
    Path(found).stat()
    return found


def contents(name: str, source: object) -> tuple[bytes, str | None]:
    """The bytes that are given or named, and their path. Of a file past the limit, enough to show that."""
    if isinstance(source, bytes | bytearray | memoryview):
        return bytes(source), None
    if not isinstance(source, str | os.PathLike):
        raise wrong_type(name, "a path or bytes", source)
    found = path(name, source)
    if Path(found).is_dir():
        raise IsADirectoryError(errno.EISDIR, f"{name} is a folder; `table` checks all the certificates in one", found)
    with Path(found).open("rb") as file:
        return file.read(_core.MOST_FILE_BYTES + 1), found


def has_columns(value: object) -> bool:
    """Whether it is a table of some kind. Going through one may give its rows, its columns or only their headings."""
    marks = ("columns", "column_names", "colnames", "fieldnames", "__dataframe__")
    is_table = any(inspect.getattr_static(value, mark, None) is not None for mark in marks)
    return is_table or bool(getattr(getattr(value, "dtype", None), "names", None))


def in_order(name: str, expected: str, value: Any) -> list[object]:
    """The items of something that has an order of its own, and is neither text nor a table with columns."""
    if type(value) in (tuple, list):
        return list(value)
    is_scalar = not isinstance(value, Iterable) or getattr(value, "ndim", None) == 0
    if is_scalar or has_columns(value) or isinstance(value, _NO_LISTS):
        raise wrong_type(name, expected, value)
    # The rows of a numpy.matrix would be matrices again.
    return list(value.getA() if hasattr(value, "getA") else value)
