"""What the keywords and the values of a call say about the ring."""

import math
import numbers
import operator
from fractions import Fraction
from typing import Any, TypeAlias

from ._errors import InputError
from ._settings import checked_precision, checked_prime

Number: TypeAlias = int | Fraction

#: From here on, a double is not every integer.
DOUBLE_LIMIT = 2**53


class Ring:
    """The prime, the precision and the name of x, as far as they are known."""

    __slots__ = ("given_precision", "precision", "prime", "variable")

    def __init__(self, prime: object = None, precision: object = None) -> None:
        self.prime = checked_prime(prime)
        self.precision = self.given_precision = checked_precision(precision)
        self.variable: str | None = None

    def learn_prime(self, prime: Any) -> None:
        """Takes note of the characteristic of a value. Values over Q fit any."""
        if not prime or prime == self.prime:
            return
        if self.prime is not None:
            raise InputError(f"the modulus is {prime} here, but the prime is {self.prime}")
        self.prime = checked_prime(int(prime))

    def learn_precision(self, precision: object) -> None:
        """Takes note that a value is known only so far. The lowest precision counts."""
        known = checked_precision(precision)
        if known is None:
            return
        if self.given_precision is not None and known < self.given_precision:
            raise InputError(
                f"the precision is {known} here, so precision= can lower it but not "
                f"raise it to {self.given_precision}"
            )
        self.precision = min(known, self.precision or known)

    def learn_variable(self, name: str) -> None:
        if self.variable not in (None, name):
            raise InputError(f"found `{name}` and `{self.variable}`, but entries have one variable")
        self.variable = name


class WholeRing(Ring):
    """F_p[x], where one series among the entries would cut all the others."""

    __slots__ = ()

    def learn_precision(self, precision: object) -> None:
        if precision is not None:
            raise InputError(
                f"this is known only modulo x^{precision}, and a PolyMatrix holds whole "
                "polynomials; Poly(value).lift() drops a precision"
            )


def whole(value: Any, limit: int = DOUBLE_LIMIT) -> int:
    """The integer that a floating-point number is. It is exact below the limit."""
    if not math.isfinite(value) or value - int(value):
        raise InputError(f"{value} is not a whole number; give a fraction as a Fraction")
    if abs(int(value)) >= limit:
        raise InputError(f"the float {value} may have been rounded; give it as an int")
    return int(value)


def fraction(above: Any, below: Any) -> Number:
    return int(above) if below == 1 else Fraction(int(above), int(below))


def plain_number(value: object) -> Number | None:
    """The value of a number that has no modulus, or None for anything else."""
    if isinstance(value, numbers.Integral):
        return operator.index(value)
    if isinstance(value, numbers.Rational):
        return fraction(value.numerator, value.denominator)
    if isinstance(value, numbers.Real) or type(value).__name__ == "Decimal":
        return whole(value)
    return None
