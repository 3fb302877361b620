"""Counting restricted words with an automaton that is built as it is explored."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from .exact import Meter

Word = tuple[int, ...]


class Run(NamedTuple):
    """Every maximal run of one of `letters` has an allowed length."""

    letters: frozenset[int]
    allows: Callable[[int], bool]


class Gap(NamedTuple):
    """The other letters after one of `letters`, up to the next, are an allowed number.

    The end of the word closes a gap only if `to_end`.
    """

    letters: frozenset[int]
    allows: Callable[[int], bool]
    to_end: bool


@dataclass(frozen=True)
class Restriction:
    alphabet: tuple[int, ...]
    starts_with: frozenset[int] | None = None
    factors: tuple[Word, ...] = ()
    pairs: frozenset[tuple[int, int]] = frozenset()
    runs: tuple[Run, ...] = ()
    gaps: tuple[Gap, ...] = ()


class _State(NamedTuple):
    """What the rules need to remember of a word, and no more."""

    suffix: Word  # the longest one that begins a forbidden factor
    letter: int | None  # the last one, if a run rule watches it
    run: int
    gaps: tuple[int | None, ...]


def count_words(rules: Restriction, meter: Meter) -> Iterator[int]:
    """The number of allowed words of length 0, 1, 2, ...

    >>> from itertools import islice
    >>> list(islice(count_words(Restriction((0, 1), factors=((0, 0),)), Meter(10**4)), 6))
    [1, 2, 3, 5, 8, 13]
    """
    meter.spend(sum(len(factor) ** 2 for factor in rules.factors))
    forbidden = {*rules.factors, *rules.pairs}
    prefixes = {factor[:i] for factor in forbidden for i in range(len(factor))} | {()}
    watched = {letter for rule in rules.runs for letter in rule.letters}

    def run_may_end(state: _State) -> bool:
        return all(rule.allows(state.run) for rule in rules.runs if state.letter in rule.letters)

    def step(state: _State, letter: int) -> _State | None:
        word = (*state.suffix, letter)
        suffixes = [word[i:] for i in range(len(word) + 1)]
        if not forbidden.isdisjoint(suffixes):
            return None
        if letter != state.letter and not run_may_end(state):
            return None
        gaps: list[int | None] = []
        for rule, gap in zip(rules.gaps, state.gaps, strict=True):
            if letter not in rule.letters:
                gaps.append(None if gap is None else gap + 1)
            elif gap is None or rule.allows(gap):
                gaps.append(0)
            else:
                return None
        run = state.run + 1 if letter == state.letter else int(letter in watched)
        suffix = next(suffix for suffix in suffixes if suffix in prefixes)
        return _State(suffix, letter if run else None, run, tuple(gaps))

    @cache
    def moves(state: _State, letters: tuple[int, ...] | None) -> list[tuple[_State, int]]:
        letters = rules.alphabet if letters is None else letters
        meter.spend(len(letters) * (30 + 3 * len(state.suffix)))
        targets = Counter(step(state, letter) for letter in letters)
        return [(target, ways) for target, ways in targets.items() if target is not None]

    @cache
    def accepts(state: _State) -> bool:
        open_gaps = zip(rules.gaps, state.gaps, strict=True)
        return run_may_end(state) and all(
            gap is None or not rule.to_end or rule.allows(gap) for rule, gap in open_gaps
        )

    counts = {_State((), None, 0, (None,) * len(rules.gaps)): 1}
    first = None
    if rules.starts_with is not None:
        first = tuple(letter for letter in rules.alphabet if letter in rules.starts_with)
    yield 1 if first is None else 0
    while True:
        following: dict[_State, int] = defaultdict(int)
        for state, count in counts.items():
            targets = moves(state, first)
            meter.spend((4 + (count.bit_length() >> 8)) * (1 + len(targets)))
            for target, ways in targets:
                following[target] += count * ways
        counts, first = following, None
        yield sum(count for state, count in counts.items() if accepts(state))
