import pytest
from program import EXAMPLES, run
from shapely import box


def drone_positions(page, seconds):
    page.eval_on_selector(
        "#player input", "(slider, value) => { slider.value = value; slider.oninput() }", seconds
    )
    return [
        (dot.get_attribute("cx"), dot.get_attribute("cy"))
        for dot in page.locator("#drones circle:visible").all()
    ]


@pytest.mark.parametrize("width", [360, 1280])
def test_the_report_works_offline_on_any_screen_and_on_paper(ground, page, width):
    ground.plan(box(0, 0, 900, 600), zones=[box(300, 200, 400, 300)], drones=2, flight_time="12min")
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    page.set_viewport_size({"width": width, "height": 800})
    page.goto((ground.out / "report.html").as_uri())
    assert requests == [page.url]
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    for part in (".area", ".zone", ".unseen", ".tour path", "#scale", "#north", "#timetable .bar"):
        assert page.locator(part).first.is_visible(), part
    assert "more flight" in page.inner_text("#warnings")
    assert "Terrain is not considered" in page.inner_text("body")

    assert drone_positions(page, 0) == []
    assert len(drone_positions(page, 200)) == 2
    assert drone_positions(page, 200) != drone_positions(page, 260)
    page.click("#player button")
    page.wait_for_function("document.querySelector('#player input').value > 265")

    page.emulate_media(media="print")
    assert not page.is_visible("#player")
    assert page.is_visible("#map")


def test_the_simulation_report_plays_a_loss(tmp_path, page):
    report = tmp_path / "flown.html"
    run(
        "simulate",
        EXAMPLES / "grid.json",
        "--iterations",
        500,
        "--lose",
        "0@100",
        "--report",
        report,
    )
    page.goto(report.as_uri())
    assert [len(drone_positions(page, seconds)) for seconds in (90, 110)] == [3, 2]
    assert "lost" in page.inner_text("table")


def test_each_flight_has_a_printed_page_for_its_pilot(ground, page):
    found = ground.plan(box(0, 0, 900, 600), drones=2, flight_time="15min", sorties=2)
    page.goto((ground.out / "report.html").as_uri())
    pages = page.locator(".pilot").all_inner_texts()
    assert len(pages) == len(found.missions) > 2
    for words in (found.plan["id"], "RTL_ALT 6500", "set the current item to 1", "6 m "):
        assert words in pages[-1]
    assert "put in a full one first" in pages[1]
    assert "change the battery" in page.inner_text("#timetable")
    assert page.pdf().count(b"/Type /Page\n") - len(pages) in (1, 2)
