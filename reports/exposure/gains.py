"""The gain of a row’s chains together."""

import math

from reports.exposure.inputs import (
    Mimo,
    Row,
)
from reports.exposure.units import from_db, to_db

ROUNDING_DB = 0.05  # of a directional gain that is given to one decimal
UNEQUAL_CHAINS_DB = 0.5  # by how much unequal chains may exceed KDB 662911’s gain unassessed


def mimo_applied(row: Row) -> Mimo:
    """Correlated gives the most, so it stands in where the kind is unstated or CDD exceeds 4."""
    if row.mimo == "uncorrelated" or (row.mimo == "cdd" and row.chain_count <= 4):
        return row.mimo
    return "correlated"


def chain_gains_dbi(row: Row) -> tuple[float, ...]:
    return row.gains_dbi * row.chain_count if len(row.gains_dbi) == 1 else row.gains_dbi


def directional_gain_dbi(row: Row) -> float | None:
    """KDB 662911 D01, unless unequal chains radiate well more than its gain says."""
    if row.directional_gain_dbi is not None or not row.gains_dbi:
        return row.directional_gain_dbi
    if row.chain_count == 1:
        return row.gains_dbi[0]
    by_kdb, weighted = kdb_gain_dbi(row), weighted_gain_dbi(row)
    return weighted if weighted is not None and weighted > by_kdb + UNEQUAL_CHAINS_DB else by_kdb


def kdb_gain_dbi(row: Row) -> float:
    return combined_gain_dbi(chain_gains_dbi(row), mimo_applied(row), row.nss)


def combined_gain_dbi(gains: tuple[float, ...], mimo: Mimo, nss: int = 1) -> float:
    """KDB 662911 D01, for chains of equal power."""
    if len(gains) == 1 or mimo == "cdd":
        return max(gains)
    if mimo == "uncorrelated":
        return to_db(math.fsum(map(from_db, gains)) / len(gains))
    correlated = to_db(math.fsum(from_db(gain / 2) for gain in gains) ** 2 / len(gains))
    return min(correlated, max(gains) + to_db(len(gains) / nss)) if nss > 1 else correlated


def weighted_gain_dbi(row: Row) -> float | None:
    """What the chains give with their measured shares of the power, where those are known."""
    if not 1 < len(row.gains_dbi) == len(row.chain_powers_dbm):
        return None
    powers_mw = list(map(from_db, row.chain_powers_dbm))
    each_mw = [mw * from_db(gain) for mw, gain in zip(powers_mw, row.gains_dbi, strict=True)]
    adds_in_phase = mimo_applied(row) == "correlated" and row.nss == 1
    radiated_mw = math.fsum(map(math.sqrt, each_mw)) ** 2 if adds_in_phase else math.fsum(each_mw)
    return to_db(radiated_mw / math.fsum(powers_mw))


def array_gain_db(row: Row) -> float:
    """By how much the directional gain would exceed each antenna's, were they all alike."""
    if row.chain_count == 1 and row.directional_gain_dbi is None:
        return 0.0
    by_formula = combined_gain_dbi((0.0,) * row.chain_count, mimo_applied(row), row.nss)
    if row.directional_gain_dbi is None or not row.gains_dbi:
        return by_formula
    return max(by_formula, row.directional_gain_dbi - max(row.gains_dbi))


def least_gain_dbi(row: Row) -> float:
    """The lowest directional gain that agrees with the row's antennas and its kind of MIMO."""
    if not row.gains_dbi:
        return -math.inf
    mimo = mimo_applied(row) if row.mimo else "uncorrelated"
    return combined_gain_dbi(chain_gains_dbi(row), mimo, row.nss) - ROUNDING_DB
