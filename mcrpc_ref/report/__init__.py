"""Draw a verified answer as an HTML page or an SVG picture. Floats are used only for layout."""

from mcrpc_ref.report.content import Context
from mcrpc_ref.report.document import notebook_html, require_suffix, write_answer, write_report

__all__ = ["Context", "notebook_html", "require_suffix", "write_answer", "write_report"]
