"""The verdict on one claim."""

from bisect import bisect_left
from dataclasses import replace

from ..catalog.model import Claim, cells
from ..errors import Unavailable
from ..oeis.entry import Entry, Fault
from ..oeis.library import Library
from .compare import SHIFT_RANGE, Overlap
from .diagnose import Diagnosis, diagnose, misplaced
from .generator import Generator
from .nearby import fit_nearby
from .results import ClaimResult, Lineup, Row
from .search import NeedsEveryTerm, Search

_ROWS_BEFORE, _ROWS_AFTER = 30, 15


def check_claim(claim: Claim, generator: Generator, library: Library) -> ClaimResult:
    result = _check(claim, generator, library)
    if claim.erratum is None or claim.erratum.correct is None:
        return result
    corrected = replace(
        claim, oeis=claim.erratum.correct, shift=None, compare_from=None, erratum=None
    )
    return replace(result, correction=_check(corrected, generator, library))


def _check(claim: Claim, generator: Generator, library: Library) -> ClaimResult:
    try:
        return judge(claim, generator, library.get(claim.oeis))
    except NeedsEveryTerm:
        found = library.get_in_full(claim.oeis)
    if isinstance(found, Fault):
        found = found._replace(
            message="the comparison covers only part of one of the snapshot's blocks (run "
            f"`oeischeck snapshot` to cut them anew), and {found.message}"
        )
    return judge(claim, generator, found)


def judge(claim: Claim, generator: Generator, entry: Entry | Fault) -> ClaimResult:
    stated = cells(generator.example.grid, claim.at)
    first, second = next(stated), next(stated, None)
    at = first if second is None else None
    result = ClaimResult(generator.example.id, claim, "unchecked", at=at, shift=claim.shift)
    if isinstance(entry, Fault):
        return replace(result, reason=entry.reason, detail=entry.message, source=entry.source)
    result = replace(
        result,
        name=entry.name,
        origin=entry.origin,
        source=entry.origin.source,
        stale=entry.origin.stale,
        offset=entry.offset,
        available=entry.available,
        gaps=entry.gaps,
    )
    if entry.state != "live":
        reason = "dead" if entry.state == "dead" else "no-such-sequence"
        return replace(result, status="mismatch", reason=reason)
    if not entry.available:
        return replace(result, reason="too-few-terms")
    try:
        result = _verdict(result, Search(generator, entry, claim))
    except Unavailable as error:
        return replace(result, reason="unavailable", detail=error.cause)
    if result.reason in ("same-recurrence", "diverges", "unrelated") and not result.known:
        result = replace(result, nearby=fit_nearby(claim, generator, entry))
    origin = generator.input.origin if generator.input else None
    return replace(result, stale=True) if origin and origin.stale else result


def _verdict(result: ClaimResult, search: Search) -> ClaimResult:
    fit = search.fit(search.cells, search.shifts)
    if fit and search.is_evidence(fit):
        return replace(_under(result, search, fit), status="match")
    too_few = replace(_under(result, search, fit) if fit else result, reason="too-few-terms")
    if fit and not search.is_sliver(fit):
        return too_few
    diagnosis = misplaced(search)
    if diagnosis is None:
        if fit and search.claim.shift is not None and len(search.cells) == 1:
            return too_few  # nothing contradicts the claim as it is stated
        diagnosis = diagnose(search)
        if diagnosis.reason == "unrelated" and _is_cut_short(search):
            return replace(result, reason="too-few-terms", limited_by="budget")
        if diagnosis.shown.difference is None:
            return replace(_under(result, search, diagnosis.shown), reason="too-few-terms")
    if _is_cut_off(search.entry, diagnosis):
        detail = "the b-file seems cut short: it ends in the middle of its last term"
        return replace(result, reason="malformed", detail=detail)
    return replace(
        _under(result, search, diagnosis.found),
        status="mismatch",
        reason=diagnosis.reason,
        detail=diagnosis.detail,
        compared=diagnosis.compared,
        limited_by=None,
        first_difference=diagnosis.shown.difference,
        lineup=_lineup(search, diagnosis.shown),
    )


def _is_cut_short(search: Search) -> bool:
    """Whether the budget left too few terms to try every shift."""
    for cell in search.cells:
        head = search.generator.head(cell)
        if len(head.values) < SHIFT_RANGE + search.claim.min_terms:
            if head.refusal:
                raise head.refusal
            if head.limited_by == "budget" and search.claim.shift is None:
                return True
    return False


def _is_cut_off(entry: Entry, diagnosis: Diagnosis) -> bool:
    difference = diagnosis.found.difference
    if not entry.unterminated or difference is None or difference.n != entry.last:
        return False
    return str(difference.computed).startswith(str(difference.oeis))


def _under(result: ClaimResult, search: Search, overlap: Overlap) -> ClaimResult:
    entry = search.entry
    begin = bisect_left(entry.indices, search.start)
    return replace(
        result,
        at=overlap.cell,
        shift=overlap.shift,
        compared=overlap.size,
        span=overlap.span,
        bell_terms=overlap.f.bell_terms,
        leading=tuple(entry.terms[n] for n in entry.indices[begin : begin + overlap.leading]),
        limited_by=overlap.limited_by,
    )


def _lineup(search: Search, overlap: Overlap) -> Lineup:
    entry, f = search.entry, overlap.f
    begin = bisect_left(entry.indices, search.start)
    centre = bisect_left(entry.indices, overlap.difference.n) if overlap.difference else begin
    rows = []
    for n in entry.indices[max(begin, centre - _ROWS_BEFORE) : centre + _ROWS_AFTER]:
        position = n + overlap.shift - f.first
        computed = str(f.values[position]) if 0 <= position < len(f.values) else None
        rows.append(Row(n, entry.terms[n], computed))
    return Lineup(overlap.cell, overlap.shift, tuple(rows))
