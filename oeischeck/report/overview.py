"""What every report format says of the run as a whole."""

from collections import Counter
from collections.abc import Iterable

from ..check.results import Report, Result, outcome
from .layout import plural


def _tally(results: Iterable[Result]) -> str:
    every = list(results)
    counts = Counter(result.status for result in every)
    known = sum(result.known for result in every)
    mismatches = f"{counts['mismatch']} mismatch{f' ({known} known)' if known else ''}"
    return f"{counts['match']} match, {mismatches}, {counts['unchecked']} unchecked"


def _sources(report: Report) -> str:
    dates: dict[str, set[str]] = {}
    for origin in (*(claim.origin for claim in report.claims), *report.inputs):
        if origin:
            name = {
                "snapshot": f"snapshot (from {origin.place}), taken",
                "cache": f"{'stale ' * origin.stale}cache of {origin.place}, fetched",
                "network": f"{origin.place}, fetched",
                "mirror": "mirror, read",
            }[origin.source]
            dates.setdefault(name, set()).add(origin.date)
    spans = {name: dict.fromkeys((min(days), max(days))) for name, days in dates.items()}
    return "; ".join(f"{name} {' to '.join(span)}" for name, span in spans.items())


def summary(report: Report) -> list[tuple[str, str]]:
    rows = []
    if report.claims:
        rows.append(("Claims", _tally(report.claims)))
    if matches := [claim for claim in report.claims if claim.status == "match"]:
        terms = plural(sum(claim.compared for claim in matches), "term")
        shifted = sum(claim.shift != 0 for claim in matches)
        limited = sum(claim.limited_by is not None for claim in matches)
        early = f", {limited} stopped early" if limited else ""
        rows.append(("Matches", f"{terms} compared, {shifted} with a shift{early}"))
    if report.statements:
        rows.append(("Statements", f"{_tally(report.statements)}; finite checks, not proofs"))
    if sources := _sources(report):
        rows.append(("OEIS data", sources))
    if report.outage:
        entries = plural(len(report.outage), "entry", "entries")
        rows.append(("Outage", f"the server did not supply {entries}"))
    rows += [("Drift", f"{number}: {change}") for number, change in report.drift.items()]
    return rows


def headline(report: Report) -> str:
    if report.error:
        return "ERROR: nothing was checked"
    failed, unchecked, known = (len(report.having(o)) for o in ("failed", "unchecked", "known"))
    if report.exit_code == 1:
        parts = [plural(failed, "discrepancy", "discrepancies")] if failed else []
        if report.uncatalogued:
            parts.append(f"{plural(len(report.uncatalogued), 'citation')} not in the catalog")
        return f"FAILED: {', '.join(parts)}"
    if unchecked:
        return f"INCOMPLETE: no new mismatch, but {unchecked} unchecked"
    aside = f", apart from {plural(known, 'known erratum', 'known errata')}" if known else ""
    return f"OK: everything matches{aside}"


def discrepancies(report: Report) -> list[Result]:
    """Everything but plain matches, the gravest first."""
    order = ["failed", "known", "unchecked", "passed"]
    ranked = sorted(report.results, key=lambda r: order.index(outcome(r, report.strict)))
    return [result for result in ranked if outcome(result, report.strict) != "passed"]


def by_example(results: Iterable[Result]) -> dict[str | None, list[Result]]:
    """None holds the identities that belong to no example."""
    groups: dict[str | None, list[Result]] = {}
    for result in results:
        groups.setdefault(result.example, []).append(result)
    return groups
