"""Short reprs. Python refuses to print an integer of over 4,300 digits, and an exact load can have more."""

from collections.abc import Mapping
from decimal import Context, Decimal
from fractions import Fraction

_MOST_BITS = 400
_MOST_ITEMS = 6


def record(kind: object, fields: Mapping[str, object]) -> str:
    return f"{type(kind).__name__}({', '.join(f'{name}={_short(value)}' for name, value in fields.items())})"


def _short(value: object) -> str:
    if isinstance(value, Fraction) and max(abs(value.numerator), value.denominator) >> _MOST_BITS:
        return f"<about {Context(prec=12).divide(Decimal(value.numerator), Decimal(value.denominator))}>"
    if type(value) is not tuple:
        return repr(value)
    more = f", and {len(value) - 2} more" if len(value) > _MOST_ITEMS else "," * (len(value) == 1)
    return f"({', '.join(map(_short, value[:2] if len(value) > _MOST_ITEMS else value))}{more})"
