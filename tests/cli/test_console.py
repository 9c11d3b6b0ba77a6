"""The console of `fly --simulate`, in Chromium."""

import socket

import pytest
from playwright.sync_api import expect
from program import saved
from shapely import box

AREA = box(0, 0, 700, 500)
NAME = "<img src=x onerror=alert(1)> a/b"
TIMEOUT_MS = 60_000


@pytest.fixture
def console(ground, airfield):
    fleet = [{"name": name, "flight_time_s": 3000} for name in (NAME, "two", "three")]
    fleet = saved(ground.folder / "fleet.json", {"drones": fleet})
    ground.plan(AREA, launch=(-30, 250), swath=30, altitude=25, fleet=fleet, flight_time=None)
    airfield.start("--simulate", "--speed-up", "12", "--out", ground.folder / "record")
    return airfield


def tap(page, x, y):
    frame = page.locator("#map").bounding_box()
    page.mouse.click(frame["x"] + x * frame["width"], frame["y"] + y * frame["height"])


def test_an_operator_recalls_draws_a_zone_and_reports_a_sighting_on_a_tablet(console, page):
    requests, dialogs = [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("dialog", lambda dialog: (dialogs.append(dialog.type), dialog.accept()))
    page.set_viewport_size({"width": 768, "height": 1024})
    page.set_default_timeout(TIMEOUT_MS)
    expect.set_options(timeout=TIMEOUT_MS)
    page.goto(console.console)
    cards = page.locator(".card")
    expect(cards.locator(".status")).to_have_text(["flying"] * 3)
    expect(cards.first.locator(".name")).to_have_text("1. " + NAME)
    expect(cards.first.locator(".battery")).to_contain_text("home takes")
    expect(page.locator(".drone")).to_have_count(3)
    assert page.locator("#seen .seen").count() > 0
    assert page.evaluate("document.documentElement.scrollWidth") <= 768
    assert cards.first.locator(".recall").bounding_box()["height"] >= 44

    cards.first.locator(".recall").click()
    expect(page.locator("#why")).to_contain_text(f"'{NAME}' is recalled")
    expect(page.locator(".proposed").first).to_be_attached()
    assert console.status["drones"][0]["status"] == "flying"
    page.click("#accept")
    expect(cards.first.locator(".status")).to_contain_text("landed")

    page.click("#zone")
    page.locator("#map").scroll_into_view_if_needed()
    for corner in [(0.5, 0.45), (0.6, 0.45), (0.55, 0.55)]:
        tap(page, *corner)
    drawn = page.locator(".draft").bounding_box()
    frame = page.locator("#map").bounding_box()
    page.click("#finish")
    expect(page.locator("path.zone")).to_have_count(1)
    shown, now = page.locator("path.zone").bounding_box(), page.locator("#map").bounding_box()
    assert shown["x"] - now["x"] == pytest.approx(drawn["x"] - frame["x"], abs=8)
    assert shown["y"] - now["y"] == pytest.approx(drawn["y"] - frame["y"], abs=8)

    page.click("#sighting")
    page.locator("#map").scroll_into_view_if_needed()
    tap(page, 0.8, 0.3)
    page.click("#finish")
    expect(page.locator("#why")).to_contain_text("there is a sighting")
    cards.nth(1).locator(".lose").click()
    expect(cards.nth(1).locator(".status")).to_contain_text("lost")

    assert dialogs == ["confirm"]
    assert page.locator("img").count() == 0
    assert all(url.startswith(console.console) for url in requests)
    console.kill()
    expect(page.locator("#alarms")).to_contain_text("out of date")


def test_other_sites_hosts_and_bad_requests_change_nothing(console):
    port = int(console.console.rsplit(":", 1)[1])
    for headers in [
        {"Origin": "http://example.org"},
        {"Origin": "null"},
        {"Origin": f"http://127.0.0.1:{port + 1}"},
        {"Host": f"example.org:{port}"},
        {"Sec-Fetch-Site": "cross-site"},
    ]:
        assert console.request("/drones/two/lose", b"", headers=headers)[0] == 403
        assert console.request("/status", headers=headers)[0] == 403
    with pytest.raises(ConnectionRefusedError):  # Another of this machine's own addresses.
        socket.create_connection(("127.0.0.2", port))
    swapped = {"circles": [{"centre": [8, 47], "radius_m": 50}]}
    for path, body, code, words in [
        ("/drones/four/lose", b"", 404, "no drone 'four'"),
        ("/zones", b"{", 400, ""),
        ("/zones", {"polygon": []}, 400, "not a known key"),
        ("/zones", swapped, 400, "swapped"),
        ("/zones", {"polygons": []}, 400, ""),
        ("/sightings", {"position": [8, 47]}, 400, "swapped"),
        ("/wind", {"speed_mps": -1, "from_degrees": 0}, 400, "speed_mps"),
    ]:
        answered, answer = console.request(path, body)
        assert (answered, words in answer["error"]) == (code, True), answer
    assert console.request("/drones/two/lose")[0] == 404
    status = console.status
    assert (status["map"], status["proposal"]) == (0, None)
    assert "lost" not in [drone["status"] for drone in status["drones"]]

    with socket.create_connection(("127.0.0.1", port), timeout=3) as bare:  # As curl -X POST.
        bare.sendall(f"POST /drones/two/lose HTTP/1.1\r\nHost: localhost:{port}\r\n\r\n".encode())
        assert bare.recv(100).startswith(b"HTTP/1.1 200")
    assert console.status["drones"][1]["status"] == "lost"
