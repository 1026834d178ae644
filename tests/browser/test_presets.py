def test_a_market_offers_its_own_ranges_and_gsm_comes_with_its_duty(page, open_grid, evaluation):
    grid = open_grid(evaluation)
    grid.button("Add presets")
    page.get_by_label("Technology").select_option("NR uplink, United States")
    page.get_by_label("NR n77 (3700-3980)").check()
    grid.button("Add 3 rows")
    grid.button("Add presets")
    page.get_by_label("Technology").select_option("GSM uplink, Canada")
    page.get_by_label("GSM 850").check()
    grid.button("Add 12 rows")
    grid.wait_until_saved()
    added = [row.cells for row in evaluation.rows.all()[1:]]
    assert [own["channel"] for own in added[:6]] == [
        "647000",
        "656000",
        "665000",
        "128",
        "189",
        "251",
    ]
    assert [(own["band"], own.get("duty")) for own in added[::3]] == [
        ("NR n77", None),
        *(("GSM 850", duty) for duty in ("12.5", "25", "37.5", "50")),
    ]
