"""A catalog as frozen records, each of which knows its line."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product
from pathlib import Path
from types import MappingProxyType
from typing import Literal, NamedTuple

from .. import limits
from ..maths.exact import BinomialRule
from ..maths.rules import Function
from ..notation.scope import ENTRY
from ..notation.tree import Node, free_names, references

Cell = Mapping[str, int]
Grid = Mapping[str, tuple[int, ...]]
StatementKind = Literal["formula", "words", "bound", "identity", "printed"]


class Expression(NamedTuple):
    text: str
    node: Node
    line: int
    column: str = ""  # its variable beside n, if it makes a table


class Values(NamedTuple):
    """Integers written as inclusive ranges, whose bounds may hold parameters."""

    text: str
    spans: tuple[tuple[Node, Node], ...]
    line: int


class SeriesRule(NamedTuple):
    """A named series: its equation, and values such as A(0) = 1 by order of derivative."""

    left: Node
    right: Node
    variable: str
    conditions: tuple[tuple[int, Node], ...]
    line: int

    def nodes(self) -> Iterator[Node]:
        yield from (self.left, self.right, *(value for _, value in self.conditions))


class Names(NamedTuple):
    """The functions and series that a catalog defines, as far as they are used."""

    functions: Mapping[str, Function] = MappingProxyType({})
    series: Mapping[str, SeriesRule] = MappingProxyType({})

    def nodes_of(self, name: str) -> list[Node]:
        if name in self.functions:
            return [node for rule in self.functions[name].rules for node in rule.nodes()]
        return list(self.series[name].nodes()) if name in self.series else []

    def reached(self, nodes: Iterable[Node]) -> set[str]:
        """Every name and entry that these trees call, directly or not."""
        found: set[str] = set()
        pending = list(nodes)
        while pending:
            new = references(pending.pop()) - found
            found |= new
            pending += [node for name in new for node in self.nodes_of(name)]
        return found

    def entries(self, nodes: Iterable[Node]) -> list[str]:
        own = (self.functions.keys(), self.series.keys())
        return sorted(n for n in self.reached(nodes).difference(*own) if ENTRY.fullmatch(n))

    def parameters(self, nodes: Sequence[Node], grid: Grid) -> tuple[str, ...]:
        every = [*nodes, *(node for name in self.reached(nodes) for node in self.nodes_of(name))]
        used = {name for node in every for name in free_names(node)}
        return tuple(name for name in grid if name in used)


NO_NAMES = Names()
Form = Literal[
    "expression",
    "rules",
    "gf",
    "egf",
    "oeis",
    "list",
    "where",
    "digits",
    "riordan",
    "exponential_riordan",
]
Shape = Literal["triangle", "array"]
TABLE = "T"  # what `Example.letters` calls the table, beside f and f0


class Definition(NamedTuple):
    """An `f0`, a `sequence` or a table. For `oeis`, the one expression is the entry's index."""

    form: Form
    expressions: tuple[Expression, ...]
    variable: str
    parameters: tuple[str, ...]  # those it uses, so that cells can share its terms
    text: str
    line: int
    oeis: str | None = None
    letter: str | None = None  # what its author calls the sequence
    first: int | None = None  # the first index, if the definition itself gives one
    column: str = ""  # a table's second variable
    lengths: tuple[int, ...] = ()  # of a table's listed rows
    series: str | None = None  # the unknown, if the expressions are the sides of an equation
    has_polynomials: bool = False  # a table's rule takes its rows from them, and must take all

    @property
    def nodes(self) -> list[Node]:
        return [each.node for each in self.expressions if each.node.op != "number"]


class Erratum(NamedTuple):
    note: str
    correct: str | None


@dataclass(frozen=True, kw_only=True)
class Claim:
    oeis: str
    line: int
    at: Cell
    shift: int | None = None
    compare_from: int | None = None
    min_terms: int = limits.DEFAULT_MIN_TERMS
    erratum: Erratum | None = None
    of: Expression | None = None


# `either` is `X = Y mod m`, which may speak of a remainder or of a congruence.
Reading = Literal["equation", "congruence", "either"]


class Equation(NamedTuple):
    """A formula runs over n. An identity runs over the ranges in `over`."""

    left: Node
    right: Node
    over: Mapping[str, Values]
    letter: str | None = None  # the variable, if the sides are series
    column: str = ""  # a formula's variable beside n, if it runs over a table
    reading: Reading = "equation"


class Printed(NamedTuple):
    """The first terms as a paper prints them: a list, or the start of a series."""

    terms: tuple[Node, ...] = ()
    start: int | None = None
    series: Node | None = None
    letter: str = "x"
    end: int | None = None  # the power in its O(x^end)
    is_decimal: bool = False  # digits, of which the last may be rounded
    places: int = 0  # after the point of a decimal
    lengths: tuple[int, ...] = ()  # of the rows, if these are a table's


class LengthRule(NamedTuple):
    kind: str  # the key that names the letters: of, between or after
    letters: Values
    where: Expression


class Words(NamedTuple):
    alphabet: Values
    claimed: Expression  # the count, in terms of f
    starts_with: Values | None
    avoid: tuple[tuple[tuple[Node, Node], ...], ...]  # factors, as (letter, repeats) pairs
    avoid_pairs: Expression | None
    lengths: tuple[LengthRule, ...]


class Statement(NamedTuple):
    kind: StatementKind
    body: Equation | Words | Printed | Expression  # a bound is its b
    text: str
    line: int
    id: str | None = None
    title: str = ""
    when: Expression | None = None
    up_to: int | None = None
    erratum: str | None = None
    correction: "Statement | None" = None
    binomial: BinomialRule | None = None  # as stated
    names: Names = NO_NAMES

    @property
    def own_nodes(self) -> list[Node]:
        """The trees in it that may call a sequence."""
        body = self.body
        found = [self.when.node] if self.when else []
        found += [body.left, body.right] if isinstance(body, Equation) else []
        found += [body.claimed.node] if isinstance(body, Words) else []
        return found

    @property
    def nodes(self) -> list[Node]:
        """Its own and its correction's."""
        return self.own_nodes + (self.correction.nodes if self.correction else [])

    def entries(self) -> list[str]:
        return self.names.entries(self.nodes)


@dataclass(frozen=True, kw_only=True)
class Example:
    id: str
    title: str
    line: int
    transformed: bool  # whether the definition is an f0
    definition: Definition
    start: int
    grid: Grid
    claims: tuple[Claim, ...]
    statements: tuple[Statement, ...]
    states_start: bool = False
    binomial: BinomialRule | None = None  # as stated

    names: Names = NO_NAMES
    letters: Mapping[str, str] = field(default_factory=dict)  # each name for f or f0, to which
    shape: Shape | None = None  # None for a sequence
    may_be_fractions: bool = False  # nothing is claimed of the terms themselves

    @property
    def is_list(self) -> bool:
        """Whether f is so many given terms, and nothing after them."""
        return self.definition.form == "list" and not self.transformed and not self.shape

    @property
    def column(self) -> str:
        """The letter for a table's columns: k, unless that is a parameter."""
        own = self.definition.column if self.definition.letter else "j"
        return next(letter for letter in ("k", own, "_k") if letter and letter not in self.grid)

    @property
    def is_blank(self) -> bool:
        """Whether its `sequence` is yet to be filled in."""
        return self.definition.form == "list" and not self.definition.expressions

    def is_table(self, claim: Claim) -> bool:
        """Whether the claim is about rows and columns, and not about a sequence made of them."""
        return bool(claim.of.column if claim.of else self.shape)

    def reads_table(self, nodes: Iterable[Node]) -> bool:
        return any(self.letters.get(name) == TABLE for name in self.names.reached(nodes))

    def entries(self, claim: Claim | None = None) -> list[str]:
        """The entries that f is made from, and those in the claim's `of`."""
        nodes = self.definition.nodes + ([claim.of.node] if claim and claim.of else [])
        return [*filter(None, [self.definition.oeis]), *self.names.entries(nodes)]

    def inputs(self) -> list[str]:
        """The entries that any of its expressions reads."""
        found = self.entries()
        found += self.names.entries(claim.of.node for claim in self.claims if claim.of)
        found += [number for statement in self.statements for number in statement.entries()]
        return list(dict.fromkeys(found))

    def numbers(self) -> list[str]:
        """Every entry that checking this example reads, each once."""
        found: list[str | None] = [*self.inputs()]
        for claim in self.claims:
            found += [claim.oeis, claim.erratum.correct if claim.erratum else None]
        return list(dict.fromkeys(filter(None, found)))


@dataclass(frozen=True)
class Catalog:
    path: Path
    title: str
    snapshot: Path | None
    examples: tuple[Example, ...]
    identities: tuple[Statement, ...]
    mentions: tuple[str, ...]

    def numbers(self) -> list[str]:
        """Every entry that checking the catalog reads, each once."""
        found = [number for example in self.examples for number in example.numbers()]
        return list(dict.fromkeys(found + [n for each in self.identities for n in each.entries()]))


def cells(grid: Grid, at: Cell | None = None) -> Iterator[Cell]:
    """The grid's cells in order, or those that agree with `at`."""
    axes = [(at[name],) if at and name in at else values for name, values in grid.items()]
    return (dict(zip(grid, values, strict=True)) for values in product(*axes))


def only_cell(grid: Grid, at: Cell) -> Cell | None:
    """The cell that `at` names, or None if it leaves a choice."""
    allowed = cells(grid, at)
    first = next(allowed)
    return first if next(allowed, None) is None else None


def cell_text(cell: Cell, separator: str = ", ") -> str:
    return separator.join(f"{name}={value}" for name, value in cell.items())


def values_text(values: tuple[int, ...]) -> str:
    if len(values) > 1 and values == tuple(range(values[0], values[0] + len(values))):
        return f"{values[0]}..{values[-1]}"
    return ", ".join(map(str, values))


def grid_text(grid: Grid) -> str:
    return ", ".join(f"{name}={values_text(values)}" for name, values in grid.items())
