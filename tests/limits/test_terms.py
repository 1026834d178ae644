import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reports.exposure.terms import TermError, parse_term
from tests.depth import tries


@pytest.mark.parametrize(
    ("text", "at_100_mhz"),
    [
        ("614", 614),
        (".2", 0.2),
        ("f", 100),
        ("180/f^2", 0.018),
        ("180 / F²", 0.018),
        ("180/f**2", 0.018),
        ("(900/f²)", 0.09),
        ("180 f^-2", 0.018),
        ("180·f⁻²", 0.018),
        ("180 f^(−2)", 0.018),
        ("f/1500", 1 / 15),
        ("f ÷ 200", 0.5),
        ("0.02619 f^0.6834", 0.02619 * 10**1.3668),
        ("1.375f^0.5", 13.75),
        ("1.375 √f", 13.75),
        ("1.375*sqrt(f)", 13.75),
        ("3 f^(1/2)", 30),
        ("8.944/√f", 0.8944),
        ("6.67e-5 f", 0.00667),
        ("6.67 x 10^-5 f", 0.00667),
        ("4.21×10⁻⁴ f^0.5", 0.00421),
        ("68/(f/1000)^1.05", 68 * 10**1.05),
        ("1/(2 f)", 0.005),
        ("f/2/5", 10),
        ("f/2*5", 250),
    ],
)
def test_reads_limits_as_regulations_print_them(text, at_100_mhz):
    assert parse_term(text).at(100) == pytest.approx(at_100_mhz, rel=1e-12)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "Type a number"),
        ("0", "is zero"),
        ("0 f", "is zero"),
        ("-1", "is negative"),
        ("−0.2", "is negative"),
        ("f/0", "divides by zero"),
        ("f^(1/0)", "divides by zero"),
        ("1e999", "too large"),
        ("1e999/1e999", "too large"),
        ("9^999", "too large"),
        ("f^7", "too large"),
        ("nan", "Type a number"),
        ("inf", "Type a number"),
        ("f/1,500", "comma"),
        ("900/f2", r"Put \^"),
        ("0.02619 f 0.6834", r"Put \^"),
        ("1 500", r"Put \^"),
        ("f^1/2", "fractional power"),
        ("1/2f", "Use brackets"),
        ("(f/2", "not closed"),
        ("f/2)", "not opened"),
        ("f+1", "Type a number"),
        ("1.31 x 10-2", "Type a number"),
        ("2^f", "Type a number"),
        ("print(1)", "Type a number"),
        ("1\x00", "Type a number"),
        ("(" * 500, "at most 60"),
    ],
)
def test_refuses_what_is_no_limit_and_says_why(text, cause):
    with pytest.raises(TermError, match=cause):
        parse_term(text)


def test_typesets_powers_raised():
    assert parse_term("180/f^2").runs() == [("180/f", False), ("2", True)]
    assert parse_term("4.21e-4 f^0.5").runs() == [
        ("4.21×10", False),
        ("−4", True),
        (" f", False),
        ("0.5", True),
    ]


PIECES = ["f", "2", "0", "1.5", "3e2", "e", "^", "/", "*", "(", ")", "-", " ", "√", "²", ".", "999"]
texts = st.lists(st.sampled_from(PIECES), max_size=9).map("".join)


@settings(max_examples=tries(300))
@given(texts | st.text(max_size=70))
def test_any_text_gives_a_positive_limit_or_the_parsers_own_error(text):
    try:
        term = parse_term(text)
    except TermError:
        return
    assert all(0 < term.at(mhz) < math.inf for mhz in (0.003, 300_000))
    assert parse_term(term.text) == term


@settings(max_examples=tries(300))
@given(st.decimals("0.0001", "99999", places=4), st.decimals("0", "3", places=4), st.floats(1, 3e5))
def test_every_spelling_of_a_power_law_gives_its_value(a, b, mhz):
    rising, falling = float(a) * mhz ** float(b), float(a) / mhz ** float(b)
    for text in (f"{a} f^{b}", f"f**{b}*{a}", f"{a}/f^-{b}", f"√({a}^2 × (f^{b})^2)"):
        assert parse_term(text).at(mhz) == pytest.approx(rising, rel=1e-9)
    for text in (f"{a}/f^{b}", f"{a} f^(-{b})", f"1/(f^{b}/{a})"):
        assert parse_term(text).at(mhz) == pytest.approx(falling, rel=1e-9)
