"""Plain records for a DataFrame. Each key keeps one type, which polars needs."""

import math
from fractions import Fraction
from typing import TypeAlias

Record: TypeAlias = dict[str, str | int | float]


def approximate(value: Fraction | None) -> float:
    """The nearest float, which is for plotting and not for a paper's digits."""
    try:
        return math.nan if value is None else float(value)
    except OverflowError:
        return math.inf
