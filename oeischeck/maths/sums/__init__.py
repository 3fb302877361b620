"""Shortcuts for sums and products. Each follows from the summand's form, and gives its value.

A shortcut may evaluate parts that the plain loop would have skipped. If one has no value, the
shortcut is given up, and the plain loop decides whether that is an error.
"""

from collections.abc import Callable
from typing import TypeVar

from ...errors import MathError, OeischeckError
from ..combine import Slots
from ..known import OutOfRange
from ..reals.algebra import Value
from .convolution import convolution
from .dirichlet import dirichlet
from .fold import Fold, Summer, Unfit
from .hypergeometric import hypergeometric
from .pascal import pascal
from .pieces import by_pieces
from .prime_divisors import prime_divisors
from .regroup import regrouped
from .running import running

T = TypeVar("T")
SHORTEST = 12  # terms, below which the plain loop is as quick
_MOST_FAILURES = 8
_FAILURES = (MathError, OutOfRange, OeischeckError, Unfit)


def over_range(fold: Fold) -> Summer:
    whole = _or_else(fold, hypergeometric(fold), fold.plain)
    by_terms = _or_else(fold, by_pieces(fold, _by_ratio), whole)
    shortcut = running(fold, by_terms) or convolution(fold) or pascal(fold, by_terms)
    return _or_else(fold, shortcut or regrouped(fold, over_range), by_terms)


def _by_ratio(fold: Fold) -> Summer:
    return hypergeometric(fold) or fold.plain


def over_divisors(
    fold: Fold, plain: Callable[[Slots, int], Value]
) -> Callable[[Slots, int], Value]:
    return _or_else(fold, dirichlet(fold), _or_else(fold, prime_divisors(fold), plain))


def _or_else(
    fold: Fold, shortcut: Callable[[Slots, T], Value] | None, plain: Callable[[Slots, T], Value]
) -> Callable[[Slots, T], Value]:
    failures, meter = 0, fold.meter

    def attempt(v: Slots, over: T) -> Value:
        nonlocal failures
        if shortcut and failures < _MOST_FAILURES:
            loops = meter.loops
            try:
                return shortcut(v, over)
            except _FAILURES:
                failures, meter.loops = failures + 1, loops
        return plain(v, over)

    return attempt if shortcut else plain
