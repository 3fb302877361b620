"""`oeischeck add`"""

from argparse import Namespace
from collections.abc import Sequence

from ..catalog.model import Catalog, cell_text, grid_text
from ..catalog.read import find_example, parse_catalog, read_source
from ..check.add import fit_nearby, is_claimed, record, verify
from ..check.options import Options
from ..check.results import OK, ClaimResult, Report
from ..files import Decoded
from ..oeis.library import Library, load_snapshot
from ..report.layout import page, wrap
from ..report.text import result_lines
from ..report.wording import relation
from . import shared
from .console import Console


def main(arguments: Namespace, console: Console) -> int:
    source = read_source(arguments.catalog)
    catalog = parse_catalog(source.text, arguments.catalog)
    example = find_example(catalog, arguments.id)
    library = Library(shared.settings(arguments), load_snapshot(catalog.snapshot), console)
    options, numbers = shared.options(arguments), list(dict.fromkeys(arguments.numbers))
    library.expect(numbers)
    results = tuple(verify(catalog, example, number, {}, library, options) for number in numbers)
    report = Report(catalog.path, catalog.title, (example,), results)
    lines = []
    nearby = {
        result.oeis: fit_nearby(catalog, example, result.oeis, library, options)
        for result in results
        if result.status == "mismatch"
    }
    if not all(nearby.values()):
        report = shared.suggested(report, library, options, console)
    for result in report.claims:
        if fit := nearby.get(result.oeis):
            lines += wrap(
                f"{result.oeis} matches at {cell_text(fit.at or {})} with {relation(fit)}, "
                f"just outside the grid ({grid_text(example.grid)}). "
                "Widen the grid and add it again.",
                "  MISMATCH  ",
            )
        else:
            lines += result_lines(result, colour=console.colour, in_catalog=False)
    if report.exit_code == OK:
        new = [result for result in results if not is_claimed(catalog, result)]
        lines += wrap(save(catalog, source, new, library, options, console))
    else:
        lines.append("Nothing was written.")
    console.print(page(lines))
    return report.exit_code


def save(
    catalog: Catalog,
    source: Decoded,
    new: Sequence[ClaimResult],
    library: Library,
    options: Options,
    console: Console,
) -> str:
    """Record the claims, and say what was done."""
    if not new:
        return "Already claimed: nothing changed."
    update = record(catalog, source, new, library, options)
    for number, cause in update.refused.items() if update else ():
        console.warn(f"{number} is not in the snapshot: {cause}")
    pinned = f", and updated {update.path}" if update and (update.added or update.changed) else ""
    return f"Added {', '.join(result.oeis for result in new)} to {catalog.path}{pinned}."
