from playwright.sync_api import expect

from tests.browser.grid_page import EIRP, RATIO, rows_with_powers, stored

# The cells of row 1 of which some text shows, with whether all of it does.
SEEN = """() => Object.fromEntries(
  [...document.querySelectorAll('[data-row="1"] [data-column]')].flatMap((cell) => {
    const range = new Range();
    range.selectNodeContents(cell);
    const { left, right, top, height, width } = range.getBoundingClientRect();
    const shows = (x) => document.elementFromPoint(x, top + height / 2) === cell;
    const ends = [left + 1, right - 1].map(shows);
    return width && ends.includes(true) ? [[cell.dataset.column, !ends.includes(false)]] : [];
  }))"""
SCROLL = """async (x) => {
  document.getElementById("grid").scrollLeft = x;
  for (const _ of "12") await new Promise(requestAnimationFrame);
}"""


def row(mode, channel, power, **more):
    return {"radio": "WLAN 5 GHz", "mode": mode, "channel": channel, "power": power} | more


def test_a_narrow_grid_keeps_its_labels_in_view_and_cuts_no_value(page, open_grid, make_evaluation):
    cells = row(
        "802.11ax HE80 BF", "149", "20.25", gain="12.345 dBd", antenna_set="外付けアンテナ WWW"
    )
    page.set_viewport_size({"width": 820, "height": 900})
    grid = open_grid(make_evaluation([cells, cells]))
    grid.click(2, "radio")
    reached = set()
    for x in range(0, 900, 30):
        page.evaluate(SCROLL, x)
        seen = page.evaluate(SEEN)
        assert all(seen.values()), (x, seen)
        assert {"mode", "channel", RATIO} <= seen.keys(), x
        reached |= seen.keys()
    assert reached >= {*cells, "frequency", "result-0", "result-1"}
    assert page.evaluate("document.documentElement.scrollWidth") <= 820
    grid.enter(1, "channel", "157")  # where it is pinned, over other columns
    expect(grid.cell(1, "frequency")).to_have_text("5785")


def test_sorting_and_filtering_change_only_what_is_shown(page, open_grid, make_evaluation):
    rows = [
        row("802.11a", "149", "30", gain="10"),  # 10 W at 20 cm is twice the limit
        row("802.11n HT20", "36", "50 mW", gain="0"),  # 16.99 dBm
        row("802.11n HT40", "149", "9", gain="0"),
        row("802.11a", "100", "20", gain="0"),
    ]
    evaluation = make_evaluation(rows)
    grid = open_grid(evaluation)
    numbers = page.locator('[data-row]:not([data-row=""]) .is-number')
    for order in ("3241", "1423", "1234"):
        page.locator('[data-column="power"] .grid-sorter').click()
        expect(numbers).to_have_text(list(order))
    page.get_by_label("Rows to show").select_option("Not passing")
    expect(numbers).to_have_text(["1"])
    page.get_by_label("Rows to show").select_option("All rows")
    page.get_by_label("Filter the rows").fill("channel:149")
    expect(page.locator("#grid-arranged")).to_have_text("2 of 4 rows")

    grid.click(1, "gain")
    grid.paste("1\n2\n3\n")  # over the two rows shown, and into a new one
    grid.click(3, "gain")
    grid.button("Insert rows")
    grid.type("4\n")
    grid.wait_until_saved()
    assert stored(evaluation, "gain") == ["1", "0", "4", "2", "0", "3"]
    expect(numbers).to_have_text(list("1346"))
    page.evaluate("location.hash = 'row-2'")
    expect(numbers).to_have_text(list("123456"))


def test_a_failing_sum_above_passing_rows_is_named_and_linked(page, open_grid, make_evaluation):
    # Each is 10^3.25 mW / (4π × 20² cm²) = 3.538 W/m². Canada allows 0.02619 f^0.6834, which is
    # 5.366 at 2412 MHz and 9.047 at 5180: 0.6593 + 0.3910 = 1.050. Under the FCC's 10 it is 0.71.
    rows = [row("802.11a", "36", "32.5"), row("802.11b", "1", "32.5", radio="WLAN 2.4 GHz")]
    together = [[own["radio"] for own in rows]]
    rows = [own | {"gain": "0"} for own in rows]
    grid = open_grid(make_evaluation(rows, rules=["fcc", "ised"], together=together))
    with page.expect_download() as download:
        page.get_by_role("link", name="Export to CSV").click()
    assert "802.11b" in download.value.path().read_text()
    grid.overall.get_by_text("Canada: the sum of WLAN 5 GHz + WLAN 2.4 GHz is 1.050").click()
    expect(page.locator("tr:target")).to_contain_text("= 1.050 > 1")
    expect(page.locator(".banner")).to_contain_text("Highest ratio (Canada)1.050 Margin-0.21 dB")
    expect(page.locator(".banner")).to_contain_text("0.3 dB less power")


def test_an_antenna_table_is_pasted_from_a_document(page, sign_in, technician, device):
    html = (
        "<table><tr><td rowspan=2>Ant.<td colspan=2>Gain (dBi)<tr><td>2.4 GHz<td>5150-5850"
        "<tr><td>1<td>3.1<td>4.2<tr><td>2<td colspan=2>2.5</table>"
    )
    copy = """(html) => navigator.clipboard.write([new ClipboardItem({
      "text/html": new Blob([html], { type: "text/html" }),
      "text/plain": new Blob(["Ant.\\tGain (dBi)\\n2.4 GHz"], { type: "text/plain" }),
    })])"""
    sign_in(page, technician)
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.goto(device.get_absolute_url())
    page.get_by_role("link", name="Edit or paste antennas").click()
    page.get_by_label("Name, line 1").click()
    page.evaluate(copy, html)
    with page.expect_navigation():
        page.keyboard.press("Control+v")
    page.get_by_label("Gain at 5150-5850 MHz, line 1").click()
    page.keyboard.press("Enter")
    page.keyboard.type("6")
    with page.expect_navigation():
        page.get_by_role("button", name="Save").click()
    assert [(own.name, *map(str, own.gains.all())) for own in device.antennas.all()] == [
        ("Ant 1", "3.1 dBi at 2400-2483.5 MHz", "4.2 dBi at 5150-5850 MHz"),
        ("Ant 2", "2.5 dBi at 2400-2483.5 MHz", "6 dBi at 5150-5850 MHz"),
    ]


def test_a_long_table_opens_on_its_first_rows_and_takes_an_edit_before_the_rest(
    page, open_grid, make_evaluation
):
    evaluation = make_evaluation(rows_with_powers(*[20] * 600, 40))
    held = []
    page.route("**/rows/read/", lambda route: held.append(route))  # noqa: PLW0108
    grid = open_grid(evaluation)
    expect(grid.cell(1, EIRP)).to_have_text("20.00")
    expect(grid.overall).to_have_text("Assessing…")
    grid.enter(1, "power", "21")
    expect(grid.cell(1, EIRP)).to_have_text("21.00")
    held[0].continue_()
    expect(grid.overall).to_contain_text("row 601 (WLAN) has a ratio of 1.989")
    expect(grid.cell(1, "power")).to_have_text("21")
