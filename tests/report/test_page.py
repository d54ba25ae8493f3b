"""The report, as headless Chromium shows it."""

import os
import shutil
from contextlib import contextmanager
from dataclasses import replace

import pytest
from playwright.sync_api import sync_playwright

import stochship
from stochship.tramp.plan import Plan
from tests.round_numbers import CASE, DISCHARGE, LOAD, edited, plan

BROWSERS = ("chromium", "chromium-browser", "google-chrome")
A4_WIDTH = 703

# Each label that leaves its picture or covers another, and each cell that its text overflows.
LAYOUT_FAULTS = """() => {
  const faults = [], root = document.documentElement;
  for (const svg of document.querySelectorAll("svg")) {
    const frame = svg.getBoundingClientRect(), seen = [];
    for (const label of svg.querySelectorAll("text")) {
      const a = label.getBoundingClientRect(), text = label.textContent;
      const margins = [a.left - frame.left, frame.right - a.right,
                       a.top - frame.top, frame.bottom - a.bottom];
      if (Math.min(...margins) < -1) faults.push(`${text} is cut off`);
      for (const [b, other] of seen)
        if (Math.min(a.right - b.left, b.right - a.left, a.bottom - b.top, b.bottom - a.top) > 1)
          faults.push(`${text} covers ${other}`);
      seen.push([a, text]);
    }
  }
  for (const box of [root, ...document.querySelectorAll("td, th, dd, .scrolls")])
    if (box.scrollWidth > box.clientWidth + 1) faults.push(`${box.innerText.slice(0, 40)} spills`);
  return faults;
}"""


@pytest.fixture(scope="module")
def browser():
    program = next(filter(None, map(shutil.which, BROWSERS)), None)
    if program is None and not os.environ.get("CI"):
        pytest.skip("Install Chromium to test the report in a browser.")
    assert program, "CI must have a browser."
    with sync_playwright() as playwright:
        offline = "--host-resolver-rules=MAP * ~NOTFOUND"
        yield playwright.chromium.launch(executable_path=program, args=[offline])


@pytest.fixture
def opened(browser, tmp_path):
    @contextmanager
    def open_report(result):
        path, heard, requests = tmp_path / "plan.html", [], []
        result.write_report(path)
        with browser.new_page(offline=True) as page:
            for event in ("console", "pageerror", "dialog"):
                page.on(event, lambda message: heard.append(message))
            page.on("request", lambda request: requests.append(request.url))
            page.goto(path.as_uri())
            yield page
            assert page.evaluate(LAYOUT_FAULTS) == []
            page.emulate_media(media="print")
            page.set_viewport_size({"width": A4_WIDTH, "height": 1000})
            assert page.evaluate(LAYOUT_FAULTS) == []
        assert (heard, requests) == ([], [path.as_uri()])

    return open_report


def sections(page):
    return " ".join(section.get_attribute("id") for section in page.locator("section").all())


def test_three_vessels_after_value(opened):
    result = stochship.value("C9V3B4")
    stops = [stop for route in result.replay.routes for stop in route.stops]
    loads = sum(stop.call.action == "load" for stop in stops)
    with opened(result) as page:
        assert sections(page) == (
            "profit value schedule map left fuel repositioning voyages calls search"
        )
        assert f"{result.expected_profit:,.0f}" in page.inner_text("#profit dd")
        assert page.locator(".gantt .laycan").count() == loads
        assert page.locator("figure .purchase").count() == len(stops) - 2 * loads
        assert page.locator("figure .route").count() >= sum(stop.leg.nm > 0 for stop in stops)
        named = set(page.locator("#map text").all_text_contents())
        assert named >= {stop.call.port for stop in stops}
        assert page.locator("#left tbody tr").count() == 9 - loads


def test_ten_vessels_and_many_scenarios(opened):
    case = replace(stochship.read_case("C30V10B10"), scenarios=())
    with opened(stochship.solve(case, scenarios=40, gap=0.01)) as page:
        assert page.locator(".gantt tbody tr").count() == 10
        assert page.locator("#repositioning tbody tr").count() == 10


def test_names_stay_text(opened, hostile):
    name, result = hostile
    with opened(result) as page:
        assert page.locator("script, img").count() == 0
        assert page.title() == f"{name}: fleet plan"
        assert page.inner_text(".gantt td") == name
        assert name in page.locator("#map text").all_text_contents()


def test_a_broken_plan_shows_its_breaches(opened):
    with opened(stochship.check(CASE, plan(LOAD, DISCHARGE))) as page:
        assert "fuel is -14 t on arrival at D" in page.inner_text("#broken")


def test_an_idle_fleet_with_no_coordinates_or_regions(opened):
    case = edited(A={"lat": None, "lon": None}, regions=(), scenarios=())
    with opened(stochship.check(case, Plan(()))) as page:
        assert sections(page) == "profit schedule map left"
        assert "no coordinates" in page.inner_text("#map")
