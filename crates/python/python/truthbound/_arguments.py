"""From what callers pass to the plain values that the compiled part takes. Each error names its argument."""

import numbers
import operator
import os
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


def wrong_type(name: str, expected: str, value: object) -> TypeError:
    return TypeError(f"{name} must be {expected}, not {type(value).__name__}")


def exact(name: str, value: object) -> str:
    """A number as it would stand in a file. A float is its shortest decimal."""
    if isinstance(value, str):
        return text(name, value)
    if isinstance(value, float):
        return float.__repr__(value)
    if isinstance(value, bool) or not isinstance(value, numbers.Real | Decimal):
        raise wrong_type(name, "a number", value)
    if isinstance(value, int | Fraction) and max(abs(value.numerator), value.denominator) >> _MOST_BITS:
        raise ValueError(f"{name} has too many digits")
    return str(value)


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


def switch(name: str, value: object) -> bool:
    if not isinstance(value, bool):
        raise wrong_type(name, "True or False", value)
    return value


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
    return "./-" if found == "-" else found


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
    with Path(found).open("rb") as file:
        return file.read(_core.MOST_FILE_BYTES + 1), found


def in_order(name: str, expected: str, value: Any) -> list[object]:
    """The items of something that has an order of its own, and is no text."""
    is_scalar = not isinstance(value, Iterable) or getattr(value, "ndim", None) == 0
    if is_scalar or isinstance(value, str | bytes | bytearray | memoryview | Mapping | set | frozenset):
        raise wrong_type(name, expected, value)
    return list(value)
