"""The routing and the wavelengths, read back from each part of a report, are the verified ones."""

import re
import tempfile
from pathlib import Path
from xml.etree import ElementTree

from hypothesis import given, settings

from mcrpc_ref import certify, check
from tests import brute
from tests.report.samples import planned, routed
from tests.report.test_wavelengths import cells

CAPTION = re.compile(r"Demand (\d+): (\d+) → \d+, (\w+)\. Channels: [^.]*\.( Wavelengths: .*?\.|)")


def written(result, name):
    with tempfile.TemporaryDirectory() as folder:
        result.write_report(path := Path(folder, name))
        return path.read_text(encoding="utf-8")


def body_of(page):
    """The page's body as XML, without the three kinds of element that are not well-formed."""
    body = page[page.index("<body") : page.index("</html>")]
    return ElementTree.fromstring(
        re.sub(r"<(style|script)>.*?</\1>|<input.*?>", "", body, flags=re.DOTALL)
    )


def numbers(text):
    """The wavelengths in a text such as "1, 3 and 5 to 6"."""
    ranges = re.findall(r"(\d+)(?: to (\d+))?", text)
    return {k for first, last in ranges for k in range(int(first), int(last or first) + 1)}


def links_walked(instance, demand, direction):
    """The links from the demand's source to its target. Link i leaves node i clockwise."""
    size, asked = instance.ring.size, instance.demands[demand]
    start, end = (asked.source, asked.target)[:: 1 if direction == "clockwise" else -1]
    return {(start - 1 + step) % size + 1 for step in range((end - start) % size)}


@settings(max_examples=40)
@given(routed())
def test_the_table_the_charts_and_the_tooltips_show_the_verified_plan(case):
    instance, signs = case
    # Mirror first fit, so that a report which worked out its own plan would show another one.
    first_fit = planned(instance, signs).plan
    top = first_fit.wavelengths + 1
    mirrored = [[(top - b, top - a) for a, b in reversed(held)] for held in first_fit.assignment]
    result = certify(instance, signs, assignment=mirrored, time_limit=0)
    paths = brute.routes(instance, check(result).routing)
    expected = [
        (set(path), {k for first, last in ranges for k in range(first, last + 1)})
        for path, ranges in zip(paths, result.assignment, strict=True)
    ]
    page = body_of(written(result, "plan.html"))
    picture = ElementTree.fromstring(written(result, "plan.svg"))

    rows = [[cell.text or "" for cell in row] for row in page.iterfind(".//tbody/tr")]
    assert expected == [
        (links_walked(instance, int(row[0]) - 1, row[1].split(", ")[1]), numbers(row[3]))
        for row in rows
    ]
    size = instance.ring.size
    for drawing in (page, picture):
        routes = drawing.findall(".//*[@class='mcrpc-routes']/*")
        assert len(routes) == len(expected)
        for route in routes:
            demand, first, length = (
                int(route.get(f"data-{k}")) for k in ("demand", "first", "length")
            )
            assert {(first + step) % size + 1 for step in range(length)} == expected[demand][0]
            label, _, direction, held = CAPTION.match(route[0].text).groups()
            assert int(label) == demand + 1
            assert (links_walked(instance, demand, direction), numbers(held)) == expected[demand]
        if result.wavelengths:
            assert sorted(cells(drawing, size, result.wavelengths)) == sorted(
                (demand, link, k)
                for demand, (links, held) in enumerate(expected)
                for link in links
                for k in held
            )
