"""The one place that touches python-flint's global series length."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

from flint import ctx

_LOCK = threading.RLock()


@contextmanager
def series_length(length: int) -> Iterator[None]:
    """flint's series silently stop at `ctx.cap` terms (10 by default) and read as zero beyond."""
    with _LOCK:
        before, ctx.cap = ctx.cap, length
        try:
            yield
        finally:
            ctx.cap = before
