"""Reading and writing b-files. Values stay text, so a term costs no more than its bytes."""

import re
from collections.abc import Iterable

from .. import limits
from ..errors import OeischeckError
from ..files import decode, unix_lines
from .entry import BFile

_HEADER = re.compile(r"(?:#.*\n|\n)++")
_LINE = re.compile(
    rf"([-−+]?[0-9]{{1,{limits.INTEGER_DIGITS}}})[ \t\xa0]++([-−+]?[0-9]++)[ \t\xa0]*+(?:#.*)?"
)


class Malformed(Exception):
    """OEIS data that cannot be read."""


def canonical(integer: str) -> str:
    """One spelling for each integer, so that equal text means equal value."""
    digits = integer.lstrip("-−+").lstrip("0")
    return f"-{digits}" if digits and integer[0] in "-−" else digits or "0"


def as_text(data: bytes) -> str:
    try:
        return unix_lines(decode(data).text)
    except OeischeckError as error:
        raise Malformed(f"line {error.line}: {error.cause}") from None


def parse_bfile(data: bytes) -> BFile:
    text = as_text(data)
    if text.count("\n") > limits.BFILE_LINES:
        raise Malformed(f"it passes the limit of {limits.BFILE_LINES:,} lines")
    synthesized = "b-file synthesized from sequence entry" in text[:200].lower()
    last_line = text[text.rfind("\n") + 1 :]
    unterminated = last_line[-1:].isdigit() and "#" not in last_line
    return BFile(_plain_terms(text) or _loose_terms(text), synthesized, unterminated)


def _plain_terms(text: str) -> dict[int, str] | None:
    """The usual file, `index value` lines with no gap, checked and split without a Python loop."""
    header = _HEADER.match(text)
    body = text[header.end() if header else 0 :].rstrip("\n ")
    if not body.isascii():
        return None
    skeleton = body.encode().translate(None, b"0123456789") + b"\n"
    lines = len(skeleton) // 2
    if not lines or skeleton != b" \n" * lines:
        return None
    parts = body.replace("\n", " ").split(" ")
    indices, values = parts[::2], parts[1::2]
    if not 0 < len(indices[0]) < limits.INTEGER_DIGITS:
        return None
    expected = range(int(indices[0]), int(indices[0]) + lines)
    if indices != list(map(str, expected)):
        return None
    if max(map(len, values)) > limits.NUMBER_DIGITS:
        return None
    if any(value != "0" for value in filter("1".__gt__, values)):  # empty, or a leading zero
        return None
    return dict(zip(expected, values, strict=True))


def _loose_terms(text: str) -> dict[int, str]:
    terms: dict[int, str] = {}
    previous, direction = None, 0
    for number, raw in enumerate(text.split("\n"), 1):
        line = raw.strip(" \t\xa0\ufeff\x0c\x1a")
        if not line or line[0] == "#":
            continue
        found = _LINE.fullmatch(line)
        if not found:
            shown = line if len(line) <= 40 else f"{line[:37]}..."
            raise Malformed(f"line {number} is not an index and an integer: `{shown}`")
        if found.end(2) - found.start(2) > limits.NUMBER_DIGITS:
            raise Malformed(f"line {number} passes the limit of {limits.NUMBER_DIGITS:,} digits")
        index = int(found[1].replace("−", "-"))
        if previous is not None:
            direction = direction or (1 if index > previous else -1)
            if (index - previous) * direction <= 0:
                raise Malformed(f"line {number} has index {index} after index {previous}")
        terms[index] = canonical(found[2])
        previous = index
    if not terms:
        raise Malformed("it holds no terms")
    return terms if direction >= 0 else dict(reversed(terms.items()))


def write_bfile(first: int, values: Iterable[str]) -> str:
    """The strict format: ASCII, one space, line feeds, nothing else."""
    return "".join(f"{n} {value}\n" for n, value in enumerate(values, first))
