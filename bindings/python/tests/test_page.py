"""The plan's page, as a reader uses it in Chromium."""

import base64
import shutil
from dataclasses import replace
from pathlib import Path

import libdc
import numpy as np
import pytest
from browser import Browser

IBERIA = Path(__file__).parents[3] / "examples" / "data" / "iberia.csv"
PICTURE = "byId('map').toDataURL()"


@pytest.fixture(scope="module")
def chromium(tmp_path_factory):
    program = shutil.which("chromium")
    if program is None:
        pytest.skip("the page is tested in Chromium, and there is no chromium on the PATH")
    browser = Browser(program, tmp_path_factory.mktemp("profile"))
    yield browser
    browser.close()


@pytest.fixture
def show(chromium, tmp_path):
    def opened(made, **size):
        made.write_report(tmp_path / "plan.html")
        chromium.open(tmp_path / "plan.html", **size)
        assert [url for url in chromium.requests if not url.startswith(("file:", "data:"))] == []
        for word in "NaN", "undefined", "null", "Infinity":
            assert word not in chromium.text("main")
        return chromium

    chromium.problems.clear()
    yield opened
    assert chromium.problems == []


def pixel_of(page, client):
    return page.run(
        f"{{ const [x, y] = toPixels(map.view, places.clients[{client}]);"
        "const box = byId('map').getBoundingClientRect(); [box.x + x, box.y + y] }"
    )


def column(page, section, index):
    rows = f"[...document.querySelectorAll('#{section} tbody tr')]"
    return page.run(f"{rows}.map((row) => [...row.cells].at({index}).textContent)")


def test_the_page_has_the_plan_and_its_details(show):
    made = libdc.plan(IBERIA, 5)
    page = show(made)
    assert page.text("h1") == "Open 5 sites to serve 44 clients"
    assert page.text("#proof").startswith("Proved best.")
    assert "1.597 billion" in page.text("#figures")
    assert sorted(column(page, "sites", 0)) == sorted(made.result.labels)
    page.mouse("Moved", *pixel_of(page, 0))
    assert page.text("#details").startswith("Madrid") and "40.42°N, 3.7°W" in page.text("#details")
    page.run("byId('search').focus()")
    page.send("Input.insertText", text="valencia")
    assert "Valencia" in column(page, "clients", 0) and "Madrid" not in column(page, "clients", 0)
    pdf = base64.b64decode(page.send("Page.printToPDF")["data"])
    assert 1 <= pdf.count(b"/Type /Page\n") <= 3


def test_the_mouse_and_the_keys_move_the_map(show):
    page = show(libdc.plan(IBERIA, 5))
    (x, y), whole, scale = pixel_of(page, 0), page.run(PICTURE), page.run("map.view.scale")
    page.mouse("Wheel", x, y, deltaX=0, deltaY=-200)
    assert page.run("map.view.scale") > scale and page.run(PICTURE) != whole
    assert pixel_of(page, 0) == pytest.approx([x, y], abs=2)
    page.mouse("Pressed", x, y, button="left", clickCount=1)
    page.mouse("Moved", x + 50, y + 30, button="left")
    page.mouse("Released", x + 50, y + 30, button="left", clickCount=1)
    page.press("ArrowLeft")
    assert pixel_of(page, 0) == pytest.approx([x + 110, y + 30], abs=2)
    page.press("n")
    assert page.text("#details strong") == column(page, "sites", 0)[0]
    page.press("0")
    assert page.run(PICTURE) == whole


def test_a_phone_needs_no_sideways_scrolling_and_pinches(show):
    page = show(libdc.plan(IBERIA, 5), width=375, height=1200)
    assert page.run("document.documentElement.scrollWidth") == 375
    (x, y), scale = pixel_of(page, 0), page.run("map.view.scale")
    for kind, spread in ("Start", 20), ("Move", 50), ("Move", 80), ("End", 0):
        fingers = [{"x": x + side * spread, "y": y, "id": side + 1} for side in (-1, 1) if spread]
        page.send("Input.dispatchTouchEvent", type=f"touch{kind}", touchPoints=fingers)
        page.settle()
    assert page.run("map.view.scale") == pytest.approx(4 * scale, rel=0.1)


def test_choosing_a_k_redraws_the_map_and_the_tables(show):
    oracle = libdc.read(IBERIA, problem="median")
    results = {k: libdc.solve(oracle, k) for k in (3, 2, 4, 45)}
    made = libdc.Plan(oracle, results[4])
    for k, result in results.items():
        made.add_answer("k", k, result)
    page = show(made)
    assert column(page, "sizes", -1) == ["proved"] * 3 + ["proved impossible"]
    pictures = {page.run(PICTURE)}
    for k in 2, 3:
        if k == 2:
            page.click("#frontier .target")
        else:
            page.run("byId('frontier-choice').focus()")
            page.press("ArrowRight", 39)
        assert page.text("h1") == f"Open {k} sites to serve 44 clients"
        assert sorted(column(page, "sites", 0)) == sorted(results[k].labels)
        assert page.run("[...shown.siteOf]") == list(libdc.nearest(oracle, results[k].selected)[0])
        pictures.add(page.run(PICTURE))
    assert len(pictures) == 3


def test_what_if_and_the_alternatives_are_measured_against_the_plan(show):
    line = {"name": ["a", "b", "c"], "x": [0, 5, 10], "y": [0, 0, 0], "weight": [1, 2, 9]}
    page = show(libdc.plan(line, 1, what_if=True, alternatives=2))
    assert column(page, "what-if", 0) == ["c", "b", "a"]
    assert column(page, "what-if", 1) == ["closed", "opened", "opened"]
    assert column(page, "what-if", 3) == ["+30 (+150%)", "+30 (+150%)", "+80 (+400%)"]
    page.click("#alternatives tbody tr:last-child button")
    assert page.text("#proof").startswith("Proved number 2.") and column(page, "sites", 0) == ["b"]
    page.click("#back")
    assert page.text("#proof").startswith("Proved best.") and column(page, "sites", 0) == ["c"]


def test_existing_sites_and_the_terms_of_service_are_told(show):
    equator = {"name": ["a", "b"], "lat": [0, 0], "lon": [0, 1], "weight": [1, 2]}
    terms = {"units": "mi", "rate": 3, "max_distance": 70}
    page = show(libdc.plan(equator, existing=["a"], add=range(2), **terms))
    assert page.text("h1") == "Add 1 site to the existing 1 to serve 2 clients"
    assert "further than 70\xa0mi" in page.text("#goal") and "costs 3 for" in page.text("#goal")
    assert "from 414.6" in page.text("#figures")  # A degree of the equator has 69.093 miles.
    assert page.run("places.lengthAt(0)") == pytest.approx(69.093, abs=1e-3)


def test_a_column_marks_the_existing_sites(show):
    line = {"name": list("abc"), "x": [0, 5, 10], "y": [0, 0, 0], "weight": [1, 2, 9]}
    built = {**line, "built": [True, False, False]}
    made = libdc.plan(built, existing_column="built", add=1, what_if=True)
    assert made.result.labels == ["a", "c"]
    page = show(made)
    assert page.text("h1") == "Add 1 site to the existing 1 to serve 3 clients"
    assert column(page, "sites", 0) == ["c", "aexisting"] and "from 100" in page.text("#figures")
    assert column(page, "what-if", 0) == ["c", "b"]


def test_each_fixed_cost_has_the_range_in_which_the_plan_stays_best(show):
    # With A and D, the total is 16.0001; B and D 34.5001; A and C 17.0001; A, B and D 19.5001.
    line = {"name": list("ABCD"), "x": [0, 4, 10, 11], "y": [0] * 4, "weight": [5, 1, 2, 3]}
    line["fixed_cost"] = [5, 7.5, 5.0001, 5.0001]
    made = libdc.plan(line, problem="location", what_if=True)
    page = show(made)
    assert dict(zip(column(page, "what-if", 0), column(page, "what-if", -2), strict=True)) == {
        "A": "23.5 or less",
        "B": "4 or more",
        "C": "4.001 or more",
        "D": "6 or less",
    }
    page = show(libdc.plan(line, problem="location", what_if=True, force=["A"]))
    assert column(page, "what-if", -2)[0] == "any cost"

    oracle = libdc.location([[1, 2]], fixed_costs=[3, 4])
    unproved = libdc.Plan(oracle, replace(libdc.solve(oracle), status="limit", bound=0))
    unproved.add_answer("what_if", 0, libdc.solve(oracle, forbid=[0]))
    assert "stays best" not in show(unproved).text("#what-if")


def test_a_client_is_covered_only_as_often_as_was_asked(show):
    line = {"name": list("ABCD"), "x": [0, 4, 10, 11], "y": [0] * 4, "weight": [5, 1, 2, 3]}
    made = libdc.plan(line, problem="cover", radius=1, share=0.4, times=2, force=["A"])
    assert made.covered_share == 5 / 11
    page = show(made)
    assert page.text("h1") == "Open 3 sites to cover 45.4% of the demand 2 times"
    assert "Within 1 of 2 sites" in page.text("#figures")
    assert page.run("[...shown.isCovered]") == [0, 0, 1, 1]


def test_names_stay_text(show, chromium, tmp_path):
    names = ["</script><script>x()</script>", "<!--<script>", "\"q\" 'q' \\ &amp;", "<b>{{data}}"]
    made = libdc.plan({"name": names, "x": [0, 1, 2, 3], "y": [0, 1, 0, 1]}, 4, title=names[0])
    page = show(made)
    assert sorted(column(page, "sites", 0)) == sorted(names)
    assert page.text("#source").endswith(names[0])
    page.click("#sites tbody tr:last-child button")
    assert page.text("#details strong") == names[-1]
    assert page.run("document.querySelectorAll('main b, main script').length") == 0

    (tmp_path / "notebook.html").write_text(f"<meta charset=utf-8>{made._repr_html_()}")
    chromium.open(tmp_path / "notebook.html")
    framed = chromium.run("document.querySelector('iframe').srcdoc")
    assert framed == (tmp_path / "plan.html").read_text()


def test_a_small_gap_does_not_look_like_a_proof(show):
    oracle = libdc.location([[1000.004]])
    oracle.add_note("<i>A guess.</i>")
    stopped = replace(libdc.solve(oracle), status="limit", bound=1000.0031)
    page = show(libdc.Plan(oracle, stopped))
    assert page.text("#proof").startswith("Not proved best.")
    assert "reaches 1,000.004," in page.text("#proof") and "beat 1,000.003," in page.text("#proof")
    assert "at most 0.00009% better" in page.text("#proof")
    assert page.text("#notes li") == "<i>A guess.</i>"
    assert page.run("byId('map-card').hidden") and column(page, "sites", 0) == ["1"]


def test_nearly_all_is_not_all(show):
    far = {"name": ["a", "b"], "x": [0, 9], "y": [0, 0], "weight": [1e12, 1]}
    page = show(libdc.plan(far, 1, problem="max-cover", radius=1))
    assert page.text("h1") == "Open 1 site to cover 99.9% of the demand"


@pytest.mark.parametrize(("latitudes", "longitudes"), [([90], [0]), ([-18, -14], [178, -172])])
def test_a_pole_and_the_antimeridian_are_in_view(show, latitudes, longitudes):
    page = show(libdc.plan({"lat": latitudes, "lon": longitudes}, 1, radius=500))
    assert page.run("places.clients.every((at) => isInView(map.view, toPixels(map.view, at)))")
    assert page.run("map.view.width / map.view.scale") < 20


def test_twenty_thousand_clients_make_a_small_page(show, tmp_path):
    x, y = np.random.default_rng(0).integers(0, 10_000, (2, 20_000))
    sites = {"name": ["a", "b", "c"], "x": [0, 5000, 9000], "y": [0, 5000, 0]}
    page = show(libdc.plan({"x": x, "y": y}, 2, sites=sites))
    assert page.text("h1") == "Open 2 sites to serve 20,000 clients"
    assert page.run("document.querySelectorAll('*').length") < 1000
    assert (tmp_path / "plan.html").stat().st_size < 1e6


def test_the_page_shows_loads_split_clients_and_unserved_demand(show):
    line = {"name": ["a", "b", "c"], "x": [0, 1, 9], "y": [0, 0, 1], "demand": [4, 3, 6]}
    terms = {"capacity": 5, "sourcing": "split", "unserved_cost": 20}
    page = show(libdc.plan(line, range(1, 3), **terms))
    assert page.text("h1") == "Open 2 sites to serve 76.9% of the demand"
    assert "100%" in page.text("#figures")
    assert column(page, "sites", 4) == ["100%", "100%"]
    assert column(page, "sizes", 3) == ["8", "3"]
    assert column(page, "clients", 1)[:2] == ["not served"] * 2
    assert "1 of 6" in column(page, "clients", 2)
    assert "Not fully served" in page.text("#legend")


def test_the_page_says_when_the_existing_sites_are_too_small(show):
    page = show(libdc.plan(IBERIA, existing=["Lleida"], add=range(2, 5), capacity=6e6))
    assert "the existing sites alone cannot serve the demand" in page.text("#figures")
    assert "Each client goes whole to one site." in page.text("#goal")
