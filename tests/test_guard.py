"""The guard is tried with bare audit events, so no socket is involved."""

import subprocess
import sys

import pytest
from loopback_only import ForbiddenConnection


def test_only_loopback_is_allowed():
    sys.audit("socket.connect", None, ("127.0.0.1", 80))
    with pytest.raises(ForbiddenConnection):
        sys.audit("socket.getaddrinfo", "elsewhere.invalid", 443)
    with pytest.raises(ForbiddenConnection):
        sys.audit("socket.connect", None, ("elsewhere.invalid", 443))


def test_subprocesses_are_guarded_too():
    code = "import sys; sys.audit('socket.getaddrinfo', 'elsewhere.invalid', 443)"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert "ForbiddenConnection" in done.stderr
