"""A limit's printed text, worked out by other means than the calculation's, to check that.

The calculation reduces the text to a·f^b. This leaves the parsing to Python's own grammar and does
the arithmetic in decimals. The tree is only walked: nothing typed is executed.
"""

import ast
import operator
import re
from collections.abc import Callable
from decimal import Decimal

_NUMBER = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[-+]?[0-9]+)?")
_IMPLIED_TIMES = re.compile(r"(?<=[0-9f)]) *(?=[f√(])")
_SIGNS = str.maketrans({"^": "**", "×": "*", "√": "~"})  # Python's ~ binds as a root does.
_BINARY: dict[type, Callable[[Decimal, Decimal], Decimal]] = {
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
}
_UNARY: dict[type, Callable[[Decimal], Decimal]] = {
    ast.Invert: Decimal.sqrt,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
}


def value_as_printed(text: str, frequency_mhz: float) -> float:
    """`text` is a stored term's."""
    plain = _NUMBER.sub(lambda found: repr(float(found[0])), text)
    tree = ast.parse(_IMPLIED_TIMES.sub("*", plain).translate(_SIGNS), mode="eval")
    return float(_value(tree.body, Decimal(frequency_mhz)))


def _value(node: ast.expr, f: Decimal) -> Decimal:
    match node:
        case ast.BinOp(left, sign, right):
            return _BINARY[type(sign)](_value(left, f), _value(right, f))
        case ast.UnaryOp(sign, operand):
            return _UNARY[type(sign)](_value(operand, f))
        case ast.Constant(number):
            return Decimal(repr(number))
    return f
