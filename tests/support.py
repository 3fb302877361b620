"""Made-up OEIS entries, served as a mirror or over loopback, and independent mathematics."""

import gzip
import hashlib
import json
import re
import sys
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import NamedTuple

from oeischeck.maths.exact import Meter

ROOT = Path(__file__).resolve().parent.parent
PAPER = ROOT / "catalog" / "paper.yaml"
COMMAND = [sys.executable, "-m", "oeischeck"]
NUMBER = "A900001"
ENTRY, BFILE = "/A900001?fmt=json", "/A900001/b900001.txt"


def linear(signature, initial, count):
    terms = list(initial)
    while len(terms) < count:
        terms.append(sum(c * terms[-j] for j, c in enumerate(signature, 1)))
    return terms[:count]


def fibonacci(count):
    """0, 1, 1, 2, ..."""
    return linear([1, 1], [0, 1], count)


def compositions(f0, m, count):
    """f(1..count), by the choice of the last block."""
    f = []
    for n in range(1, count + 1):
        f.append(f0(n) + m * sum(f0(j) * f[n - j - 1] for j in range(1, n)))
    return f


class Outcome(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    @property
    def claim(self):
        return self.json["claims"][0]

    @property
    def verdict(self):
        return self.claim["status"], self.claim["reason"]

    @property
    def statement(self):
        return self.json["statements"][0]

    @property
    def prose(self):
        """The output without its line breaks."""
        return " ".join(self.out.split())


class Oeis:
    """A mirror folder, and a server that gives the same entries."""

    def __init__(self, folder):
        self.folder = folder
        self.folder.mkdir()
        self.pages = {}  # path: bytes, or a function of the handler
        self.requests = []
        self.listings = {}
        self.server = None

    def add(
        self, terms, number=NUMBER, offset=0, listed=10, bfile=None, keyword="nonn", name="Made up."
    ):
        """`bfile` is bytes, False for none, or None for all of `terms`."""
        data = ",".join(map(str, terms[:listed]))
        link = f'<a href="/{number}/b{number[1:]}.txt">Table</a>' if bfile is not False else ""
        record = {"number": int(number[1:]), "data": data, "name": name, "keyword": keyword}
        lines = {"S": data, "N": name, "H": link, "K": keyword}
        if offset is not None:
            record["offset"] = lines["O"] = f"{offset},2"
        seq = "".join(f"%{key} {number} {text}\n" for key, text in lines.items())
        self.write(f"seq/{number[:4]}/{number}.seq", seq.encode())
        self.pages[f"/{number}?fmt=json"] = json.dumps(record | {"link": [link]}).encode()
        shown = terms[:listed] if bfile is False else terms
        if not bfile:
            body = "".join(f"{n} {term}\n" for n, term in enumerate(shown, offset or 0)).encode()
        if bfile is False:
            body = f"# {number} (b-file synthesized from sequence entry)\n".encode() + body
        else:
            body = bfile or body
            self.write(f"files/{number[:4]}/b{number[1:]}.txt", body)
        self.pages[f"/{number}/b{number[1:]}.txt"] = body
        self.listings[number] = (data, name)

    def write(self, name, data):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(data)

    def publish_bulk(self):
        rows = sorted(self.listings.items())
        files = {
            "stripped.gz": "".join(f"{number} ,{data},\n" for number, (data, _) in rows),
            "names.gz": "".join(f"{number} {name}\n" for number, (_, name) in rows),
        }
        for name, text in files.items():
            packed = gzip.compress(f"# Last Modified: May 1 00:00 UTC 2026\n{text}".encode())
            self.write(name, packed)
            self.pages[f"/{name}"] = packed

    @property
    def mirror(self):
        return ["--mirror", self.folder]

    @property
    def web(self):
        if self.server is None:
            self.server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
            self.server.oeis = self
            self.server.handle_error = lambda *_: None  # clients hang up on purpose
            threading.Thread(target=self.server.serve_forever, args=(0.01,), daemon=True).start()
        return ["--oeis-url", f"http://127.0.0.1:{self.server.server_port}", "--delay", "0"]

    def stop(self):
        if self.server:
            self.server.shutdown()
            self.server.server_close()


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        oeis = self.server.oeis
        oeis.requests.append((self.path, self.headers))
        page = oeis.pages.get("*", oeis.pages.get(self.path))
        if "oeischeck" not in self.headers.get("User-Agent", ""):
            self.reply(403, b"<html>Forbidden</html>")
        elif page is None:
            self.reply(404, b"<html>Not found</html>")
        elif callable(page):
            page(self)
        else:
            tag = f'"{hashlib.sha256(page).hexdigest()[:12]}"'
            unchanged = self.headers.get("If-None-Match") == tag
            self.reply(304 if unchanged else 200, b"" if unchanged else page, {"ETag": tag})

    def reply(self, status, body=b"", headers=None):
        self.send_response(status)
        usual = {"Content-Length": len(body), "Cache-Control": "private, no-store"}
        for name, value in (usual | (headers or {})).items():
            if value is not None:
                self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


def answer(status, body=b"<html>Sorry</html>", headers=None):
    return lambda handler: handler.reply(status, body, headers)


def altered(terms, position, by=1):
    return [*terms[:position], terms[position] + by, *terms[position + 1 :]]


def advice(message):
    """The lines that a message offers to paste."""
    offer = re.search(r"write (`.*`) in the", message)
    return dict(re.findall(r"`(\w+): ([^`]*)`", offer[1])) if offer else {}


class PlainMeter(Meter):
    shortcuts = False
