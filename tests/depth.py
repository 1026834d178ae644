"""How much is tested. With THOROUGH=1, as in CI, everything is.

Without it, sweeps take a seeded sample of their cases, and the longest scenarios are skipped.
"""

import os
import random

import pytest

IS_THOROUGH = os.environ.get("THOROUGH", "") not in ("", "0")
thorough_only = pytest.mark.skipif(not IS_THOROUGH, reason="runs with THOROUGH=1")


def sampled(cases, one_in):
    cases = list(cases)
    if IS_THOROUGH:
        return cases
    kept = random.Random(len(cases)).sample(range(len(cases)), -(-len(cases) // one_in))
    return [cases[index] for index in sorted(kept)]


def tries(count):
    return count if IS_THOROUGH else -(-count // 4)
