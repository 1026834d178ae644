"""The two authorities whose filings need more than a result: identifiers, labels or French."""

from typing import NamedTuple

from reports.exposure.rules import RuleSet


class Authority(NamedTuple):
    key: str
    market: str
    shipped_keys: tuple[str, ...]
    identifiers: tuple[str, ...]  # the device's fields that only its filings bear

    def owns(self, rule_set: RuleSet) -> bool:
        """A lab may rename a shipped table's market, or add a table of its own for that market."""
        is_named = self.market.casefold() in rule_set.market.casefold()
        return is_named or rule_set.key in self.shipped_keys


FCC = Authority("fcc", "United States", ("fcc", "fcc-exemption", "fcc-sar-exclusion"), ("fcc_id",))
ISED = Authority(
    "ised",
    "Canada",
    ("ised", "ised-exemption", "ised-4", "ised-sar-exemption"),
    ("ised_number", "hvin", "pmn", "fvin"),
)
