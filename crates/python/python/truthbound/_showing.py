"""Short reprs and tables. Python refuses to print an integer of over 4,300 digits, and an exact load can have more."""

import html
from collections.abc import Mapping, Sequence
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


def html_table(rows: Sequence[Mapping[str, object]], caption: str) -> str:
    head = "".join(f"<th>{key}</th>" for key in (rows[0] if rows else ()))
    body = "".join(f"<tr>{''.join(f'<td>{_cell(value)}</td>' for value in row.values())}</tr>" for row in rows)
    return f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table><p>{caption}</p>"


def _cell(value: object) -> str:
    """A notebook would take what stands between two dollar signs for a formula."""
    text = f"{value:.6g}" if isinstance(value, float) else html.escape(str(value))
    return "".join(f"<span>{c}</span>" if c in "$\\" else c for c in text)
