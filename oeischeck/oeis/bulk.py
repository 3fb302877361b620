"""Building the index from the bulk files stripped.gz and names.gz."""

import datetime
import gzip
import re
import sqlite3
import tempfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import closing
from functools import partial
from pathlib import Path

from .. import limits
from ..errors import OeischeckError, Unavailable
from ..files import describe, replacing
from ..observer import Observer
from .index import SCHEMA, About, index_path
from .settings import Settings

_FILES = ("stripped.gz", "names.gz")
_TERMS = re.compile(r"A([0-9]{6}) +,([-0-9,]*)")
_NAME = re.compile(r"A([0-9]{6}) +(.*)")
_MODIFIED = re.compile(r"# *Last Modified: *([\w :,+-]{1,50})", re.IGNORECASE)
_BATCH = 5_000


def build_index(settings: Settings, observer: Observer) -> About:
    if settings.mirror:
        return _build(settings.mirror, "a mirror", settings.folder, observer)
    if settings.is_offline:
        raise Unavailable("the index needs a download, and this run is offline: use --mirror DIR")
    try:
        with tempfile.TemporaryDirectory(prefix="oeischeck-") as scratch:
            _download(settings, Path(scratch), observer)
            return _build(Path(scratch), settings.host, settings.folder, observer)
    except OSError as error:
        raise OeischeckError(f"the download cannot be stored: {describe(error)}") from None


def _download(settings: Settings, folder: Path, observer: Observer) -> None:
    from .transport import Failed, Transport

    transport = Transport(settings, observer)
    for name in _FILES:
        url, tick = (
            f"{settings.url.rstrip('/')}/{name}",
            partial(observer.progress, f"Fetching {name}"),
        )
        try:
            with (folder / name).open("wb") as sink:
                if transport.download(url, sink, limits.BULK_PACKED_BYTES, tick=tick).status != 200:
                    raise Failed("the server does not have it")
        except Failed as error:
            raise Unavailable(f"{name} could not be had: {error}") from None
        finally:
            tick(1, 1)


def _chunks(path: Path) -> Iterator[bytes]:
    try:
        with path.open("rb") as raw:
            # A server or a browser may have unpacked the file already.
            is_packed = raw.peek(2)[:2] == b"\x1f\x8b"
            if is_packed and path.stat().st_size > limits.BULK_PACKED_BYTES:
                raise Unavailable(f"{path.name} is {limits.too_large(limits.BULK_PACKED_BYTES)}")
            file = gzip.GzipFile(fileobj=raw) if is_packed else raw
            while chunk := file.read(limits.BULK_LINE_BYTES):
                yield chunk
    except (OSError, EOFError, zlib.error) as error:
        raise Unavailable(f"cannot be read: {describe(error)}", path) from None


def _count_lines(path: Path) -> int:
    """A quick first pass, so that a cut or oversized file is refused before any work."""
    size = lines = 0
    for chunk in _chunks(path):
        size, breaks = size + len(chunk), chunk.count(b"\n")
        lines += breaks
        if size > limits.BULK_UNPACKED_BYTES:
            limit = limits.too_large(limits.BULK_UNPACKED_BYTES)
            raise Unavailable(f"unpacked, {path.name} is {limit}")
        if lines > limits.BULK_LINES:
            raise Unavailable(f"{path.name} passes the limit of {limits.BULK_LINES:,} lines")
        if not breaks and len(chunk) == limits.BULK_LINE_BYTES:
            raise Unavailable(f"a line of {path.name} passes the limit of {len(chunk):,} bytes")
    return lines


def _lines(path: Path) -> Iterator[str]:
    rest = b""
    for chunk in _chunks(path):
        whole, _, rest = (rest + chunk).rpartition(b"\n")
        yield from whole.decode(errors="replace").split("\n")
    yield rest.decode(errors="replace")


def _rows(
    path: Path, pattern: re.Pattern[str], comments: list[str], observer: Observer
) -> Iterator[tuple[int, str]]:
    good = bad = 0
    for raw in _lines(path):
        line = raw.strip(" \r\t\ufeff")
        if found := pattern.fullmatch(line):
            good += 1
            yield int(found[1]), found[2]
        elif line.startswith("#"):
            comments += [line] if len(comments) < 20 else []
        elif line:
            bad += 1
    if bad >= good:
        raise Unavailable(f"{path.name} is not in the layout of the OEIS's bulk files")
    if bad:
        observer.warn(f"{path.name}: {bad:,} unreadable lines were left out")


def _build(source: Path, name: str, folder: Path, observer: Observer) -> About:
    lines = [_count_lines(source / file) for file in _FILES]
    total = max(lines[0], 1)
    try:
        with replacing(index_path(folder)) as scratch, closing(sqlite3.connect(scratch)) as db:
            # No journal: a build that fails is thrown away whole.
            db.executescript(f"PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; {SCHEMA}")
            db.execute("INSERT INTO phrases (phrases, rank) VALUES ('hashsize', 64000000)")

            def tick(done: int) -> None:
                observer.progress("Indexing", min(done * 9 // 10, total - 1), total)

            about = _fill(db, source, name, tick, observer)
            db.commit()
    except sqlite3.Error as error:
        raise OeischeckError(f"cannot be written: {error}", index_path(folder)) from None
    observer.progress("Indexing", total, total)
    return about


def _fill(
    db: sqlite3.Connection, source: Path, name: str, tick: Callable[[int], None], observer: Observer
) -> About:
    comments: list[str] = []
    count = 0
    tick(0)
    for number, terms in _rows(source / _FILES[0], _TERMS, comments, observer):
        row = (number, terms.strip(","))
        if row[1] and db.execute("INSERT OR IGNORE INTO entries VALUES (?, ?)", row).rowcount:
            db.execute("INSERT INTO phrases (rowid, terms) VALUES (?, ?)", row)
            count += 1
            if count % _BATCH == 0:
                tick(count)
    names = _rows(source / _FILES[1], _NAME, [], observer)
    db.executemany("INSERT OR IGNORE INTO names VALUES (?, ?)", names)
    db.execute("INSERT INTO phrases (phrases) VALUES ('optimize')")
    modified = next((found[1].strip() for line in comments if (found := _MODIFIED.match(line))), "")
    about = About(count, name, datetime.date.today().isoformat(), modified)
    db.execute("INSERT INTO about VALUES (?, ?, ?, ?)", about)
    return about
