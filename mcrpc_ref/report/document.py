"""Write the report of an answer. Nothing is drawn until the checker has verified it."""

from pathlib import Path

from mcrpc_ref.report import html, svg
from mcrpc_ref.report.content import Content
from mcrpc_ref.support.errors import FalseClaim, InputError
from mcrpc_ref.support.files import StrPath, write_atomically
from mcrpc_ref.verification.verify import Source, examine

_RENDERERS = {".html": html.page, ".htm": html.page, ".svg": svg.picture}


def write_report(certificate: Source, path: StrPath, *, name: str | None = None) -> None:
    """Check the certificate and write its report: a page for `.html`, a picture for `.svg`.

    `name` says what the input was called. A certificate that fails its check is an `InputError`.
    """
    require_suffix(path)
    write_content(_checked_content(certificate, name), path)


def write_content(content: Content, path: StrPath) -> None:
    """Write the report of a certificate that is already verified."""
    write_atomically(path, _RENDERERS[require_suffix(path)](content))


def report_text(certificate: Source, suffix: str, *, name: str | None = None) -> str:
    """What `write_report` writes to a file whose name ends in `suffix`."""
    return _RENDERERS[require_suffix(f"report{suffix}")](_checked_content(certificate, name))


def notebook_html(certificate: Source) -> str:
    """The report as a fragment of a page, or else why the certificate is not drawn."""
    try:
        return html.fragment(_checked_content(certificate, None))
    except InputError as error:
        return html.error_fragment(str(error))


def require_suffix(path: StrPath) -> str:
    """The suffix that chooses the format. Call this before a search, to fail early."""
    if (suffix := Path(path).suffix.lower()) not in _RENDERERS:
        raise InputError(f"{path}: a report's name must end in .html or .svg")
    return suffix


def _checked_content(certificate: Source, name: str | None) -> Content:
    verdict, document = examine(certificate)
    if document is None:
        refusal = FalseClaim if verdict.verdict == "rejected" else InputError
        raise refusal(f"the certificate is {verdict.verdict}: {'; '.join(verdict.findings)}")
    return Content.of(verdict, document, name)
