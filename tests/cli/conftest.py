import pytest
from airfield import Airfield
from ground import Ground
from playwright.sync_api import sync_playwright
from program import tool


@pytest.fixture
def ground(tmp_path):
    return Ground(tmp_path)


@pytest.fixture
def page():
    """A page of headless Chromium. Any script error fails the test."""
    chromium = tool("chromium")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium)
        opened = browser.new_page()
        errors = []
        opened.on("pageerror", lambda error: errors.append(error))
        yield opened
        browser.close()
    assert not errors


@pytest.fixture
def airfield(ground):
    field = Airfield(ground)
    yield field
    field.close()
