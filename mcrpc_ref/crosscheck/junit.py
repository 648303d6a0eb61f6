"""A run as JUnit XML, with one test case for each case."""

from collections.abc import Iterable
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from mcrpc_ref.crosscheck.summary import Summary, request_lines
from mcrpc_ref.support.errors import printable

_TAGS = {"wrong": "failure", "errored": "error", "skipped": "skipped"}


def junit_xml(summary: Summary) -> bytes:
    """The XML. Each failure shows its own instance, then the smallest that fails the same way."""
    results, task = summary.results, summary.options.task
    counts = results.counts
    totals = {
        "name": f"mcrpc crosscheck {task}",
        "tests": str(len(results.records)),
        "failures": str(counts["wrong"]),
        "errors": str(counts["errored"]),
        "skipped": str(counts["skipped"]),
    }
    root = Element("testsuites", totals)
    suite = SubElement(root, "testsuite", totals)
    smallest = {each.fault.kind: list(summary.failure_lines(each)) for each in results.failures}
    for number, record in enumerate(results.records, 1):
        name = f"{number}: {record.family}"
        case = SubElement(suite, "testcase", classname=f"crosscheck.{task}", name=name)
        if record.status in _TAGS:
            detail = SubElement(case, _TAGS[record.status], message=printable(record.reason))
            if record.request is not None:
                lines = [record.reason, *request_lines(record.request, "instance")]
                for kind in record.kinds:
                    lines += ["", "The smallest failure of this kind:", *smallest[kind]]
                detail.set("type", record.kinds[0])
                detail.text = _text(lines)
        if record.stderr:
            SubElement(case, "system-err").text = _text(record.stderr.splitlines())
    SubElement(suite, "system-out").text = _text(summary.lines())
    indent(root)
    document: bytes = tostring(root, encoding="utf-8", xml_declaration=True)
    return document + b"\n"


def _text(lines: Iterable[str]) -> str:
    """XML cannot hold most control characters, so they are escaped."""
    return "\n".join(map(printable, lines))
