"""Entries from a folder laid out as the OEIS's git export."""

import datetime
import os
from dataclasses import replace
from pathlib import Path

from .. import limits
from ..errors import OeischeckError
from ..files import read_bytes
from .bfile import Malformed, parse_bfile
from .entry import Entry, Fault, Origin, with_bfile
from .formats import parse_seq


def read_mirror(folder: Path, number: str) -> Entry | Fault:
    path = folder / "seq" / number[:4] / f"{number}.seq"
    if not os.path.lexists(path):
        # A mirror may be partial or old, so this never means that the number does not exist.
        return Fault("unavailable", f"the mirror has no {path}")
    origin = Origin("mirror", "mirror", datetime.date.today().isoformat())
    try:
        entry = parse_seq(read_bytes(path, limits.ENTRY_BYTES), number, origin)
        path = folder / "files" / number[:4] / f"b{number[1:]}.txt"
        if entry.state != "live" or entry.offset is None or not os.path.lexists(path):
            return entry
        data = read_bytes(path, limits.BFILE_BYTES)
        if b"version https://git-lfs" in data[:30]:
            return replace(entry, bfile="lacking")
        return with_bfile(entry, parse_bfile(data))
    except Malformed as error:
        return Fault("malformed", f"the file {path} cannot be read: {error}", "mirror")
    except OeischeckError as error:
        return Fault("unavailable", f"in the mirror, {error}", "mirror")
