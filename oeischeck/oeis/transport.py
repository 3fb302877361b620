"""Polite HTTP: one request at a time, bounded in retries, time and size."""

import time
from collections.abc import Callable, Mapping
from email.utils import parsedate_to_datetime
from io import BytesIO
from typing import BinaryIO, NamedTuple

import requests
import urllib3

from .. import limits
from ..observer import Observer
from ..version import __version__
from .settings import Settings

USER_AGENT = f"oeischeck/{__version__} (checks the OEIS citations of a paper)"
ATTEMPTS = 3
FAILURES_TO_GIVE_UP = 3
_SLOWEST_BYTES_PER_SECOND = 5_000
_REDIRECTS = 3


class Failed(Exception):
    """The server gave no usable reply."""


class _Transient(Failed):
    def __init__(self, message: str, wait: float = 0) -> None:
        super().__init__(message)
        self.wait = wait


class Reply(NamedTuple):
    status: int  # 200, 304 or 404
    headers: Mapping[str, str]
    framed: bool  # whether a cut body would have been noticed


class Transport:
    def __init__(self, settings: Settings, observer: Observer) -> None:
        self.settings = settings
        self.observer = observer
        self.session = requests.Session()
        self.session.headers["User-Agent"] = USER_AGENT
        self.session.max_redirects = _REDIRECTS
        self.ready_at = 0.0
        self.failures = 0
        self.given_up = ""

    def get(self, url: str, headers: Mapping[str, str], limit: int) -> tuple[Reply, bytes]:
        body = BytesIO()
        return self.download(url, body, limit, headers), body.getvalue()

    def download(
        self,
        url: str,
        sink: BinaryIO,
        limit: int,
        headers: Mapping[str, str] | None = None,
        tick: Callable[[int, int], None] | None = None,
    ) -> Reply:
        if self.given_up:
            raise Failed(self.given_up)
        attempt = 1
        while True:
            time.sleep(max(self.ready_at - time.monotonic(), 0))
            wait = self.settings.delay
            try:
                reply = self._once(url, sink, limit, headers or {}, tick)
            except Failed as error:
                asked = error.wait if isinstance(error, _Transient) else 0
                # While the server keeps failing, only its own Retry-After earns a retry.
                may_retry = isinstance(error, _Transient) and (asked or not self.failures)
                wait = max(wait * attempt, asked)
                if asked > limits.RETRY_AFTER_SECONDS:
                    self.failures = FAILURES_TO_GIVE_UP
                elif may_retry and attempt < ATTEMPTS:
                    attempt += 1
                    continue
                self._count_failure(error)
                raise
            finally:
                self.ready_at = time.monotonic() + wait
            self.failures = 0
            return reply

    def _count_failure(self, error: Failed) -> None:
        self.failures += 1
        if self.failures >= FAILURES_TO_GIVE_UP:
            self.given_up = f"gave up on {self.settings.host}: {error}"
            self.observer.warn(self.given_up)

    def _once(
        self,
        url: str,
        sink: BinaryIO,
        limit: int,
        headers: Mapping[str, str],
        tick: Callable[[int, int], None] | None,
    ) -> Reply:
        timeout = self.settings.timeout
        try:
            with self.session.get(url, headers=headers, timeout=timeout, stream=True) as response:
                if response.status_code == 200:
                    self._copy(response, sink, limit, tick)
                elif response.status_code not in (304, 404):
                    raise _refusal(response)
                framing = ("Content-Length", "Transfer-Encoding")
                framed = any(name in response.headers for name in framing)
                return Reply(response.status_code, response.headers, framed)
        except (requests.Timeout, urllib3.exceptions.ReadTimeoutError):
            raise _Transient(f"no answer within {timeout:g} s") from None
        except requests.exceptions.SSLError:
            raise Failed("the secure connection failed") from None
        except requests.TooManyRedirects:
            raise Failed("too many redirects") from None
        except (requests.RequestException, ValueError):
            raise _Transient("the connection failed") from None
        except urllib3.exceptions.HTTPError:
            raise _Transient("the reply was cut short") from None

    def _copy(
        self,
        response: requests.Response,
        sink: BinaryIO,
        limit: int,
        tick: Callable[[int, int], None] | None,
    ) -> None:
        length = response.headers.get("Content-Length", "")
        declared = int(length) if length.isdecimal() else 0
        sink.seek(0)
        sink.truncate()
        # Refuse a web page here, so that a portal in the way counts as a failing server.
        started, size, head = time.monotonic(), 0, b""
        while declared <= limit and (chunk := response.raw.read1(1 << 16, decode_content=True)):
            size += len(chunk)
            head = head or chunk.lstrip(b" \t\r\n\xef\xbb\xbf")[:1]
            if size > limit:
                break
            if head == b"<":
                raise Failed("the server sent a web page instead of data")
            if (
                time.monotonic() - started
                > self.settings.timeout + size / _SLOWEST_BYTES_PER_SECOND
            ):
                raise _Transient("the download is too slow")
            sink.write(chunk)
            if tick and size < declared:
                tick(size, declared)
        if max(size, declared) > limit:
            raise Failed(f"the download is {limits.too_large(limit)}")
        if size < declared and "Content-Encoding" not in response.headers:
            raise _Transient("the reply was cut short")
        if not head:
            raise Failed("the server sent an empty reply")


def _refusal(response: requests.Response) -> Failed:
    status = response.status_code
    message = f"the server answered HTTP {status}"
    if status not in (408, 429) and status < 500:
        return Failed(message)
    wait = retry_after(response.headers.get("Retry-After", ""))
    if wait > limits.RETRY_AFTER_SECONDS:
        message += f" and asks for a wait beyond the limit of {limits.RETRY_AFTER_SECONDS} s"
    return _Transient(message, wait)


def retry_after(header: str) -> float:
    """Seconds to wait, from a number or an HTTP date."""
    try:
        if header.strip().replace(".", "", 1).isdecimal():
            return float(header)
        return max(parsedate_to_datetime(header).timestamp() - time.time(), 0)
    except (ValueError, OverflowError):
        return 0
