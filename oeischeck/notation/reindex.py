"""Putting another index for n, so that a relation reads as a person would write it."""

from functools import lru_cache
from math import lcm

from .linear import Form, linear_form
from .tree import Node, joined, name, number, rewritten


def reindexed(node: Node, step: int = 1, shift: int = 0, spread: int = 1) -> Node:
    """`node` at (step*n + shift)/spread.

    >>> from oeischeck.maths.names import read
    >>> from oeischeck.notation.write import write
    >>> write(reindexed(read("f(2n - 1)", ["n"], {"f": 1}), shift=3))
    'f(2n+5)'
    """

    def change(part: Node) -> Node | None:
        form = linear_form(part) or {}
        if form.keys() != {"", "n"}:
            return None
        slope = form["n"] / spread
        return linear_node({"n": slope * step, "": slope * shift + form[""]})

    return rewritten(node, "n", change)


def linear_node(form: Form) -> Node:
    """The tree that a person would write, such as (n - k + 1)/2."""
    divisor = lcm(*(value.denominator for value in form.values()))
    parts = []
    for key in sorted(form, key=lambda key: (not key, form[key] < 0)):
        if factor := int(form[key] * divisor):
            size = number(abs(factor))
            part = size if not key else name(key)
            part = Node("*", (size, part)) if key and abs(factor) > 1 else part
            parts.append(Node("neg", (part,)) if factor < 0 else part)
    total = joined("+", parts) if parts else number(0)
    return total if divisor == 1 else Node("/", (total, number(divisor)))


@lru_cache(maxsize=256)
def plus(node: Node, amount: int) -> Node:
    """node + amount, tidied if it is linear."""
    form = linear_form(node)
    if form is None:
        return Node("+", (node, number(amount))) if amount else node
    return linear_node(form | {"": form[""] + amount})
