"""A quicker constructor for the frozen dataclasses of which a long table makes thousands."""

from copy import copy
from dataclasses import fields, make_dataclass
from functools import wraps
from typing import Any, TypeVar

Frozen = TypeVar("Frozen", bound=type[Any])


def quickly_made(frozen: Frozen) -> Frozen:
    """For one with slots. Its own constructor spends a call on each field, to get past the freeze.

    This fills the object as one of an unfrozen class with the same slots, in a third of the time.
    """
    alike = [(own.name, own.type, copy(own)) for own in fields(frozen)]
    unfrozen = make_dataclass(frozen.__name__, alike, slots=True, eq=False, repr=False)
    slowly, fill = frozen.__init__, vars(unfrozen)["__init__"]

    @wraps(slowly)
    def quickly(made: Any, /, *values: Any, **named: Any) -> None:
        if type(made) is not frozen:  # A subclass may have other slots.
            slowly(made, *values, **named)
            return
        object.__setattr__(made, "__class__", unfrozen)
        fill(made, *values, **named)
        made.__class__ = frozen

    frozen.__init__ = quickly
    return frozen
