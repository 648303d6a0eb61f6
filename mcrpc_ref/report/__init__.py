"""Draw a verified answer as an HTML page or an SVG picture. Floats are used only for layout."""

from mcrpc_ref.report.document import notebook_html, report_text, require_suffix, write_report

__all__ = ["notebook_html", "report_text", "require_suffix", "write_report"]
