"""Python imports this at start-up, which puts the guard in the tests' subprocesses too."""

import loopback_only  # noqa: F401
