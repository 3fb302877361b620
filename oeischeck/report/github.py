"""GitHub Actions workflow commands: an annotation on each line that needs a look."""

from pathlib import Path

from ..check.results import Report, outcome
from . import overview, wording
from .layout import for_log

_LEVELS = {"failed": "error", "unchecked": "warning", "known": "notice", "passed": "notice"}


def _data(text: str) -> str:
    return for_log(text).replace("%", "%25")


def _property(text: str) -> str:
    return _data(text).replace(":", "%3A").replace(",", "%2C")


def render_github(report: Report, workspace: Path | None = None) -> str:
    """GitHub attaches an annotation only if its path is relative to `workspace`."""

    def annotation(level: str, file: Path, line: int | None, title: str, *message: str) -> str:
        if workspace is not None and file.resolve().is_relative_to(workspace.resolve()):
            file = file.resolve().relative_to(workspace.resolve())
        place = f"file={_property(file.as_posix())},line={line or 1}"
        return f"::{level} {place},title={_property(title)}::{'%0A'.join(map(_data, message))}"

    lines = []
    if error := report.error:
        lines.append(
            annotation("error", error.file or report.path, error.line, "oeischeck", error.cause)
        )
    for citation in report.uncatalogued:
        message = wording.uncatalogued(citation)
        lines.append(annotation("error", citation.file, citation.line, citation.oeis, message))
    qualified = [r for r in report.having("passed") if r.limited_by or getattr(r, "stale", False)]
    for result in (*overview.discrepancies(report), *qualified):
        level, title = _LEVELS[outcome(result, report.strict)], wording.title(result)
        verdict = f"{wording.subject(result)}: {wording.verdict(result)}"
        notes = (*wording.explanation(result), *wording.remarks(result))
        lines.append(annotation(level, report.path, result.line, title, verdict, *notes))
    for number, change in report.drift.items():
        line = next((claim.line for claim in report.claims if claim.oeis == number), None)
        message = f"{number} differs from the snapshot: {change}"
        lines.append(annotation("warning", report.path, line, "OEIS drift", message))
    lines += [f"{label}: {_data(text)}" for label, text in overview.summary(report)]
    return "\n".join([*lines, overview.headline(report), ""])
