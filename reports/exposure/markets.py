"""From the rule sets' verdicts to each market's."""

from collections.abc import Sequence

from reports.exposure.results import PASSING, Verdict, worst_verdict

DECISIVE: tuple[Verdict, ...] = ("exceeds", *PASSING)


def deciding(verdicts: Sequence[Verdict]) -> list[int]:
    """The positions of those that give a market its verdict, which is the worst of them.

    Any rule set that passes clears the market, unless a limit is exceeded. An evaluation says
    more than an exemption, so “complies” comes first.
    """
    for decisive in DECISIVE:
        if found := [index for index, own in enumerate(verdicts) if own == decisive]:
            return found
    return list(range(len(verdicts)))


def market_verdict(verdicts: Sequence[Verdict]) -> Verdict:
    return worst_verdict(verdicts[index] for index in deciding(verdicts))
