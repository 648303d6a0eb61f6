"""Write the report of an answer. Nothing is drawn until the checker has verified it."""

from pathlib import Path

from mcrpc_ref.report import html, svg
from mcrpc_ref.report.content import Content, Context
from mcrpc_ref.support.errors import FalseClaim, InputError
from mcrpc_ref.support.files import StrPath, write_atomically
from mcrpc_ref.verification.answer import VerifiedAnswer
from mcrpc_ref.verification.check import Source, check_source

_RENDERERS = {".html": html.page, ".htm": html.page, ".svg": svg.picture}


def write_report(
    certificate: Source, path: StrPath, *, name: str | None = None, cost_limit: int | None = 1
) -> None:
    """Check the certificate and write its report: a page for `.html`, a picture for `.svg`.

    `name` says what the input was called. A certificate that fails its check is an `InputError`,
    and so is one that is too costly to check; `cost_limit` is as in `check`.
    """
    require_suffix(path)
    verdict, answer = check_source(certificate, cost_limit=cost_limit)
    if answer is None:
        error = FalseClaim if verdict.verdict == "rejected" else InputError
        raise error(f"the certificate is {verdict.verdict}: {'; '.join(verdict.findings)}")
    write_answer(answer, path, Context(name))


def write_answer(answer: VerifiedAnswer, path: StrPath, context: Context) -> None:
    """Write the report of an answer, which needs no second check."""
    render = _RENDERERS[require_suffix(path)]
    write_atomically(path, render(Content.of(answer, context)))


def notebook_html(answer: VerifiedAnswer, context: Context) -> str:
    """The report as a fragment of a page."""
    return html.fragment(Content.of(answer, context))


def require_suffix(path: StrPath) -> str:
    """The suffix that chooses the format. Call this before a search, to fail early."""
    if (suffix := Path(path).suffix.lower()) not in _RENDERERS:
        raise InputError(f"{path}: a report's name must end in .html or .svg")
    return suffix
