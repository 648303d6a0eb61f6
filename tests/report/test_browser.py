"""The page itself, in headless Chromium."""

import math
from itertools import combinations, product

import pytest

from mcrpc_ref import Instance, certify, plan, solve
from tests import brute, cases
from tests.report.samples import LIVE, all_pairs, planned, weighed
from tests.report.test_live_ring import grown_ring

SIGNS = "+++++-"
HOSTILE = [
    "<img src=x onerror='window.broken=1'>",
    "</script><script>window.broken=1</script>",
    "</title></svg><!--",
    '" onmouseover="window.broken=1',
]


def point_on_route(scope, demand):
    """A point of the screen in the middle of the route's painted shape."""
    return scope.locator(f"g[data-demand='{demand}'] path").evaluate(
        """(path) => {
            const d = path.getAttribute("d").match(/A[^ALZ]*/g)
                .map((command) => command.split(" ").slice(-2));
            const middle = (axis) => (Number(d[0][axis]) + Number(d[2][axis])) / 2;
            const point = new DOMPoint(middle(0), middle(1));
            const { x, y } = point.matrixTransform(path.getScreenCTM());
            return [x, y];
        }"""
    )


def in_state(scope, state):
    routes = scope.locator(f"g[data-demand][data-state='{state}']")
    return set(routes.evaluate_all("(all) => all.map((g) => Number(g.dataset.demand))"))


def overlapping(instance, signs, demand):
    paths = brute.routes(instance, signs)
    return {other for other, path in enumerate(paths) if path & paths[demand]} - {demand}


def test_pointing_at_a_route_shows_what_it_overlaps(page, show):
    show(weighed(cases.FIGURE_1, SIGNS))
    for demand in range(6):
        page.mouse.move(*point_on_route(page, demand))
        overlaps = overlapping(cases.FIGURE_1, SIGNS, demand)
        assert (in_state(page, "selected"), in_state(page, "overlaps")) == ({demand}, overlaps)
        assert f"with {len(overlaps)} of the 5" in page.inner_text(".mcrpc-status")
        opacities = page.locator("g[data-demand]").evaluate_all(
            "(all) => all.map((g) => [Number(g.dataset.demand), getComputedStyle(g).opacity])"
        )
        assert {d for d, opacity in opacities if opacity == "1"} == overlaps | {demand}
        used = page.locator(".mcrpc-link[data-state='']").count()
        assert used == len(brute.routes(cases.FIGURE_1, SIGNS)[demand])
    page.mouse.move(0, 0)
    assert in_state(page, "selected") == in_state(page, "disjoint") == set()


def test_a_click_holds_a_route_and_the_keys_and_the_table_reach_them_all(page, show):
    show(weighed(cases.FIGURE_1, SIGNS))
    page.mouse.click(*point_on_route(page, 1))
    page.mouse.move(*point_on_route(page, 4))
    assert in_state(page, "selected") == {1}
    seen = set()
    for _ in range(6):
        page.keyboard.press("ArrowDown")
        seen |= in_state(page, "selected")
    assert seen == set(range(6))
    page.keyboard.press("Escape")
    assert in_state(page, "selected") == set()
    page.hover("tr[data-demand='3']")
    assert in_state(page, "selected") == {3}


def test_1500_demands_can_be_pointed_at(page, show):
    result = solve(all_pairs([f"Site {k}" for k in range(56)]), "shortest")
    show(result.certificate)
    assert page.locator("g[data-demand]").count() == 1540
    aim = point_on_route(page, result.clique[len(result.clique) // 2])
    page.mouse.move(*aim)
    (chosen,) = in_state(page, "selected")
    assert chosen in result.clique
    assert in_state(page, "overlaps") == overlapping(result.instance, result.routing, chosen)


def place_of(page, link, wavelength, links, wavelengths):
    """The point of the screen at which the chart should show that link and wavelength."""
    box = page.locator(".mcrpc-plot svg > rect").first.bounding_box()
    across, down = (wavelength - 0.5) / wavelengths, (link - 0.5) / links
    return box["x"] + across * box["width"], box["y"] + down * box["height"]


def status(page):
    return page.text_content(".mcrpc-status")


@pytest.mark.parametrize(("width", "act"), [(1300, "point"), (390, "tap")])
def test_each_cell_of_the_chart_names_the_demand_that_holds_it(page, show, width, act):
    certificate = planned(LIVE, "-++", (((1, 1), (5, 6)), ((1, 4),), ((7, 7),)))
    page.set_viewport_size({"width": width, "height": 1200})
    show(certificate)
    captions = [
        "Demand north: Oslo → Bodø, anticlockwise. Channels: 3 (2 the other way)."
        " Wavelengths: 1 and 5 to 6.",
        "Demand 2: Bodø → Bergen, anticlockwise. Channels: 4. Wavelengths: 1 to 4. Pinned",
        "Demand 3: Alta → Bergen, anticlockwise. Channels: 1. Wavelengths: 7.",
    ]
    holders = {(link, k): 0 for link in (3, 4) for k in (1, 5, 6)}
    holders |= {(2, k): 1 for k in (1, 2, 3, 4)} | {(2, 7): 2, (3, 7): 2}
    for cell in product(range(1, 5), range(1, 8)):
        place = place_of(page, *cell, 4, 7)
        page.mouse.move(*place) if act == "point" else page.touchscreen.tap(*place)
        if cell not in holders:
            assert status(page) == ""
            continue
        assert status(page).startswith(captions[holders[cell]])
        tooltip = page.text_content(f".mcrpc-blocks [data-demand='{holders[cell]}'] title")
        assert status(page).startswith(tooltip)
        bar = page.locator(".mcrpc-status").bounding_box()
        assert bar["y"] + bar["height"] <= 1201


def test_the_keyboard_alone_reaches_every_block(page, show):
    show(planned(LIVE))
    page.keyboard.press("Tab")
    for demand, label in enumerate(["north", "2", "3"]):
        assert status(page).startswith(f"Demand {label}: ")
        blocks = page.get_attribute(f".mcrpc-blocks [data-demand='{demand}']", "d")
        assert page.get_attribute(".mcrpc-frame", "d") == blocks
        page.keyboard.press("ArrowRight")


def test_thousands_of_demands_with_billions_of_channels_can_be_zoomed_and_named(page, show):
    instance = all_pairs([f"Site {k}" for k in range(80)], scale=10**6)
    certificate = planned(instance)
    assignment, wavelengths = certificate.plan.assignment, certificate.plan.wavelengths
    assert (len(assignment), wavelengths > 10**10) == (3160, True)
    show(certificate)
    assert len(page.content()) < 3_000_000
    page.locator(".mcrpc-zoom input").fill("1")
    assert page.locator(".mcrpc-plot").first.bounding_box()["width"] == 8000

    on_ring = page.locator("g[data-demand]").evaluate_all(
        "(all) => all.map((g) => +g.dataset.demand)"
    )
    for demands in (on_ring, set(range(3160)) - set(on_ring)):
        blocks = [(last - first, first, d) for d in demands for first, last in assignment[d]]
        width, first, demand = max(blocks)
        middle = first + width / 2
        page.locator(".mcrpc-window").first.evaluate(
            "(view, share) => view.scrollLeft = 8000 * share - 300", middle / wavelengths
        )
        link = min(brute.routes(instance, certificate.clique.routing)[demand])
        page.mouse.move(*place_of(page, link, middle, 80, wavelengths))
        assert status(page).startswith(f"Demand {demand + 1}: ")


TEXT = """(root) => {
    const found = [];
    const hidden = (e) => e && (getComputedStyle(e).display === "none" || hidden(e.parentElement));
    const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
    while (walker.nextNode()) {
        const element = walker.currentNode.parentElement;
        if (element.closest("details:not([open]) > :not(summary)")) continue;
        const range = document.createRange();
        range.selectNodeContents(walker.currentNode);
        const { left, right, top, bottom, width } = range.getBoundingClientRect();
        if (!width || hidden(element)) continue;
        const matrix = element.getScreenCTM?.() ?? { a: 1, b: 0 };
        const scale = Math.hypot(matrix.a, matrix.b);
        const size = scale * parseFloat(getComputedStyle(element).fontSize);
        const middle = (top + bottom) / 2;
        const level = Boolean(element.ownerSVGElement) && Math.abs(matrix.b) < 1e-6;
        found.push({ words: walker.currentNode.data, size, left, right, middle, level });
    }
    return found;
}"""
LONG = "Frankfurt am Main Westhafen Exchange"
RINGS = {
    "pinned": LIVE,
    "12 nodes": all_pairs([f"Bydgoszcz {k}" for k in range(12)]),
    "50 nodes": Instance.build(
        [f"Braunschweig {k}" for k in range(50)],
        [(f"Braunschweig {k}", f"Braunschweig {(7 * k + 1) % 50}", k) for k in range(50)],
    ),
    "long names": all_pairs([f"{LONG} {k}" for k in range(3)], scale=10**30),
    "200 nodes": Instance.build(400, [(k, k + 101, 10**9) for k in range(1, 200, 2)]),
}


def assert_legible(page, width):
    texts = page.locator(":root").evaluate(TEXT)
    assert len(texts) > 30
    assert [text for text in texts if text["size"] < 10.9] == []
    assert [text for text in texts if text["left"] < 0 or text["right"] > width] == []
    covering = [
        (one["words"], other["words"])
        for one, other in combinations([text for text in texts if text["level"]], 2)
        if abs(one["middle"] - other["middle"]) < 0.45 * (one["size"] + other["size"])
        and min(one["right"], other["right"]) > max(one["left"], other["left"])
    ]
    assert covering == []


@pytest.mark.parametrize("make", [weighed, planned])
@pytest.mark.parametrize("ring", RINGS)
def test_all_text_can_be_read_from_a_phone_to_a_desktop(page, show, ring, make):
    show(make(RINGS[ring]), name=f"{LONG.replace(' ', '_')}_demands.xlsx")
    for width in (390, 740, 1300):
        page.set_viewport_size({"width": width, "height": 844})
        assert_legible(page, width)
        assert page.evaluate("document.documentElement.scrollWidth") == width


@pytest.mark.parametrize("ring", RINGS)
def test_all_text_can_be_read_in_the_static_picture(page, show, ring):
    page.set_viewport_size({"width": 1240, "height": 4000})
    show(planned(RINGS[ring]), "ring.svg")
    assert_legible(page, 1240)


@pytest.mark.parametrize("name", ["live.html", "live.svg"])
def test_all_text_can_be_read_for_a_live_ring_on_a_grid(page, tmp_path, name):
    grown_ring().write_report(tmp_path / name)
    page.goto((tmp_path / name).as_uri())
    for width in (390, 1200) if name == "live.html" else (1240,):
        page.set_viewport_size({"width": width, "height": 4000})
        assert_legible(page, width)


def test_a_route_on_the_ring_can_be_tapped_on_a_phone(page, show):
    page.set_viewport_size({"width": 390, "height": 1200})
    show(weighed(cases.FIGURE_1, SIGNS))
    for demand in range(6):
        page.touchscreen.tap(*point_on_route(page, demand))
        assert in_state(page, "selected") == {demand}


@pytest.mark.parametrize("kind", ["ring.html", "ring.svg", "notebook"])
def test_names_stay_text(page, show, kind):
    certificate = planned(Instance.build(HOSTILE, [(*HOSTILE[:2], 1, HOSTILE[2])]))
    if kind == "notebook":
        page.set_content(plan(certificate.instance)._repr_html_())
    else:
        show(certificate, kind, name=HOSTILE[1])
    assert page.locator(".mcrpc-desktop .mcrpc-node title").all_text_contents() == HOSTILE
    page.hover(".mcrpc-blocks path")
    assert (page.evaluate("window.broken"), page.locator("img").count()) == (None, 0)
    if kind != "ring.svg":
        assert status(page).startswith(f"Demand {HOSTILE[2]}: {HOSTILE[0]} →")


def test_results_in_one_notebook_leave_each_other_and_the_notebook_alone(page):
    cell = certify(cases.FIGURE_1, SIGNS)._repr_html_()
    page.set_viewport_size({"width": 600, "height": 5000})
    page.set_content(f"<table><td id=own>x</td></table>{cell}{cell}")
    first, second = page.locator(".mcrpc-report").all()
    page.mouse.click(*point_on_route(first, 2))
    page.mouse.move(*point_on_route(second, 4))
    assert (in_state(first, "selected"), in_state(second, "selected")) == ({2}, {4})
    assert page.locator(".mcrpc-highlight").count() == 2
    assert page.evaluate("getComputedStyle(own).borderBottomStyle") == "none"


def luminance(colour):
    channels = [int(part) / 255 for part in colour[4:-1].split(",")]
    linear = [c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in channels]
    return math.fsum(c * share for c, share in zip(linear, (0.2126, 0.7152, 0.0722), strict=True))


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_the_picture_reads_in_grey_in_the_light_and_the_dark_theme(page, show, scheme):
    page.emulate_media(color_scheme=scheme)
    show(weighed(cases.FIGURE_3), "ring.svg")
    grey = {
        name: luminance(page.eval_on_selector(f".fill-{name}", "(e) => getComputedStyle(e).fill"))
        for name in ("background", "foreground", "muted", "clique", "route")
    }

    def contrast(*names):
        low, high = sorted(grey[name] + 0.05 for name in names)
        return high / low

    assert (grey["background"] > 0.5) == (scheme == "light")
    assert min(contrast(name, "background") for name in ("foreground", "muted", "clique")) >= 4.5
    assert contrast("clique", "route") >= 3
