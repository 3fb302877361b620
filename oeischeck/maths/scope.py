"""Which names an expression uses, and whether they are defined."""

from collections.abc import Collection, Iterator

from ..errors import did_you_mean
from .exact import MathError
from .functions import FUNCTIONS
from .syntax import Node

# Functions that bind a variable: the positions of the body and the variable, and the spelling.
BINDERS = {
    "sum": (0, 1, "sum(term, k, low, high)"),
    "product": (0, 1, "product(term, k, low, high)"),
    "bell": (2, 3, "bell(n, k, z, j)"),
}
SERIES_FUNCTIONS = ("sqrt", "exp", "log", "sin", "cos", "tan", "sinh", "cosh", "tanh", "atan")


def _scoped(node: Node) -> Iterator[tuple[Node, set[str]]]:
    """Each argument of `node`, with the name that `node` binds in it."""
    if node.op != "call" or node.name not in BINDERS:
        yield from ((arg, set()) for arg in node.args)
        return
    body, variable, spelling = BINDERS[node.name]
    if len(node.args) != 4 or node.args[variable].op != "name":
        raise MathError(f"write {spelling}")
    for position, arg in enumerate(node.args):
        if position != variable:
            yield arg, {node.args[variable].name} if position == body else set()


def free_names(node: Node) -> set[str]:
    if node.op == "name":
        return {node.name}
    return {name for arg, bound in _scoped(node) for name in free_names(arg) - bound}


def walk(node: Node) -> Iterator[Node]:
    yield node
    for arg in node.args:
        yield from walk(arg)


def check_names(node: Node, variables: Collection[str], unary: Collection[str] = ()) -> None:
    """Refuse unknown names and wrong argument counts. `unary` names further functions."""
    for call in walk(node):
        if call.op == "call" and call.name not in BINDERS:
            _check_call(call, variables, unary)
    for name in sorted(free_names(node)):
        if name not in variables:
            if len(name) > 1 and all(letter in variables for letter in name):
                raise MathError(f"unknown name `{name}`: to multiply, write `{'*'.join(name)}`")
            raise MathError(f"unknown name `{name}`; {did_you_mean(name, sorted(variables))}")


def _check_call(call: Node, variables: Collection[str], unary: Collection[str]) -> None:
    name, given = call.name, len(call.args)
    if name in unary:
        arity, variadic = 1, False
    elif name in FUNCTIONS:
        _, arity, variadic = FUNCTIONS[name]
    elif name in variables:
        raise MathError(f"`{name}` is not a function: to multiply, write `{name}*(...)`")
    elif name in ("f", "f0", "a"):
        raise MathError(
            f"`{name}` is not defined here; give a recurrence by its generating function, as in "
            "{gf: x/(1 - x - x^2)}, and state it under `formulas` in terms of f"
        )
    elif name in SERIES_FUNCTIONS:
        raise MathError(f"`{name}` is for generating functions only, as terms are exact")
    else:
        known = sorted([*FUNCTIONS, *BINDERS, *unary])
        raise MathError(f"unknown function `{name}`; {did_you_mean(name, known)}")
    if given < arity or (given > arity and not variadic):
        count = f"{arity} or more" if variadic else str(arity)
        raise MathError(f"{name} takes {count} argument{'s' * (arity > 1)}, not {given}")
