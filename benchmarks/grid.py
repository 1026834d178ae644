"""How soon the grid opens, and how soon a changed cell shows its result, by the browser's clock."""

from statistics import median
from typing import NamedTuple
from urllib.parse import urljoin

from playwright.sync_api import Page, expect

OPENINGS = 5
CHANGES = 15
# From steady typing to pauses long enough that a change meets the whole table's assessment.
PAUSES_MS = (200, 550, 1000)

# Resolves with the time of the first frame that has a result, other than `old`, in the row.
_PAINTED = """async ([row, old]) => {
  const frame = () => new Promise(requestAnimationFrame);
  const eirp = () => document.querySelector(`[data-row="${row}"] [data-column="result-0"]`);
  const deadline = performance.now() + 30000;
  while ([undefined, "", old].includes(eirp()?.textContent)) {
    if (performance.now() > deadline) throw new Error(`Row ${row} shows no new result.`);
    await frame();
  }
  await new Promise(setTimeout);
  return performance.now();
}"""
_VERDICT_SHOWN = """async () => {
  while (!document.querySelector("#grid-verdict .verdict")) {
    if (performance.now() > 30000) throw new Error("No overall verdict is shown.");
    await new Promise(requestAnimationFrame);
  }
  return performance.now();
}"""
_TIME_NEXT_KEY = f"""(rowAndOld) => {{
  const start = ({{ timeStamp }}) => {{
    window.resultMs = ({_PAINTED})(rowAndOld).then((now) => now - timeStamp);
  }};
  addEventListener("keydown", start, {{ once: true, capture: true }});
}}"""


class GridTimes(NamedTuple):
    """Medians."""

    open_s: float
    verdict_s: float
    result_s: float


def measure(page: Page, url: str) -> GridTimes:
    """`page` is a technician's, and `url` a draft's rows page. The rows end as they began."""
    openings, verdicts = zip(*(_open_s(page, url) for _ in range(OPENINGS)), strict=True)
    changes = [_change_s(page, row) for row in range(1, CHANGES + 1)]
    for _ in changes:
        page.keyboard.press("Control+z")
    expect(page.locator("#grid-saving")).to_have_text("All changes saved")
    return GridTimes(median(openings), median(verdicts), median(changes))


def _open_s(page: Page, url: str) -> tuple[float, float]:
    page.goto(urljoin(url, "/devices/"))  # as a user comes to it, from another page of the site
    page.goto(url, wait_until="commit")
    first_ms = float(page.evaluate(_PAINTED, [1, ""]))
    return first_ms / 1000, float(page.evaluate(_VERDICT_SHOWN)) / 1000


def _change_s(page: Page, row: int) -> float:
    """Changes the cable loss, which moves the EIRP whether or not the row has a tune-up."""
    cells = page.locator(f'[data-row="{row}"]')
    old_eirp = cells.locator('[data-column="result-0"]').text_content()
    cells.locator('[data-column="cable_loss"]').click(force=True)
    page.keyboard.type("1.37")
    page.evaluate(_TIME_NEXT_KEY, [row, old_eirp])
    page.keyboard.press("Enter")
    result_ms = float(page.evaluate("window.resultMs"))
    page.wait_for_timeout(PAUSES_MS[row % len(PAUSES_MS)])
    return result_ms / 1000
