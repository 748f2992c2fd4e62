"""A mechanism that is given as a dict, written as the file that has the same keys."""

from collections.abc import Iterable, Mapping

from . import _arguments as arguments

# The file's deepest value is an end of a threshold's interval, in a component.
_DEEPEST = 6


def as_toml(mechanism: Mapping[str, object]) -> bytes:
    return "".join(f"{entry}\n" for entry in _entries(mechanism, "", 1)).encode()


def _entries(table: Mapping[str, object], prefix: str, depth: int) -> list[str]:
    keys = {key: arguments.text("a key of the mechanism", key) for key in table}
    return [f"{_quoted(text)} = {_value(table[key], prefix + text, depth)}" for key, text in keys.items()]


def _value(value: object, place: str, depth: int) -> str:
    """Numbers go in quotes, where they are read exactly."""
    if depth > _DEEPEST:
        raise ValueError(f"{place} is nested more deeply than any value of a mechanism")
    if arguments.is_switch(value):
        return "true" if value else "false"
    if isinstance(value, Mapping):
        return f"{{{', '.join(_entries(value, place + '.', depth + 1))}}}"
    if isinstance(value, str) or not isinstance(value, Iterable):
        return _quoted(arguments.exact(place, value))
    items = enumerate(arguments.in_order(place, "a number, a list or an array", value))
    return f"[{', '.join(_value(item, f'{place}[{index}]', depth + 1) for index, item in items)}]"


def _quoted(text: str) -> str:
    return '"' + "".join(c if c.isprintable() and c not in '"\\' else f"\\U{ord(c):08X}" for c in text) + '"'
