"""The sweeps take a seeded sample of their cases. With THOROUGH=1, as in CI, they take them all."""

import os
import random

IS_THOROUGH = os.environ.get("THOROUGH", "") not in ("", "0")


def sampled(cases, one_in):
    cases = list(cases)
    if IS_THOROUGH:
        return cases
    kept = random.Random(len(cases)).sample(range(len(cases)), -(-len(cases) // one_in))
    return [cases[index] for index in sorted(kept)]


def tries(count):
    return count if IS_THOROUGH else -(-count // 4)
