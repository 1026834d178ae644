"""Which calculation this is. A snapshot records it, so that a correction is not taken for damage.

Raise `CALCULATION` with any change that could alter a figure, a verdict or an error of a report
that has been issued, and say here what was corrected.
"""

CALCULATION = 2
CORRECTIONS: dict[int, tuple[str, ...]] = {
    2: (
        (
            "A row never understates the antenna that it names: not by a slip in the name, a typed "
            "directional gain or cable loss, or fewer antennas than its MIMO cell has chains."
        ),
        "A declared antenna that would give more than was assessed is an error.",
        "A radio with no rows of an antenna set counts in that set’s sum with its worst antenna.",
        "Radios with no statement on transmitting together are an error if they add to over 1.",
        (
            "Chains of unequal power are assessed by their weighted gain, where that is more than "
            "0.5 dB above KDB 662911’s."
        ),
        (
            "A maximum gain is each antenna’s, and holds for its whole band and the sums that it "
            "is in. A mode’s minimum distance holds for those sums too."
        ),
        "The EU and ICNIRP limits clear no transmitter under 20 cm at or below 6 GHz.",
        "A radiated power that names no antenna is taken as measured with the weakest.",
        "Any rule set that passes clears its market, unless a limit is exceeded.",
    ),
}
