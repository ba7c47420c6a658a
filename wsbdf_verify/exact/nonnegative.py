"""Why a sum of products of nonnegative letters is nonnegative, though some of its coefficients are not."""

from flint import fmpq

from ..checker import MAX_STEPS
from ..proof.condition import HalfLine, Squared
from ..proof.sums import Sum
from .polynomials import poly
from .positivity import decide


def _square_in(total: Sum) -> Squared | None:
    """A square p − n + n²/(4p) whose three products all stand in the sum, as those of (1 + Δ)² do."""
    products = {letters for letters, _ in total.positive.parts}
    for middle in total.negative.singles:
        for top in total.positive.singles:
            last = middle**2 / (top * 4)
            is_higher = top.degree > middle.degree and len((top + middle).operators) == 1
            letters_of_last, _ = last.parts[0]
            if is_higher and letters_of_last in products:
                return Squared(last, Sum.of(1) - top * 2 / middle)
    return None


def _as_a_polynomial(total: Sum) -> HalfLine | None:
    """The whole sum, if it is a polynomial in one operator and no other letter, and nonnegative on [0, ∞)."""
    if not total.negative or len(total.letters) != 1 or not total.operators:
        return None
    (letter,) = total.letters
    powers = total.by_power(letter)
    if max(powers) - min(powers) > MAX_STEPS:
        return None
    coefficients = [powers.get(k, Sum()).number or 0 for k in range(min(powers), max(powers) + 1)]
    near, far = (decide(poly(p), fmpq(0), fmpq(1), strict=False) for p in (coefficients, coefficients[::-1]))
    return HalfLine(Sum.of(1, (letter, min(powers))), Sum.of(1, (letter, 1)), (near, far)) if near and far else None


def nonnegative_part(total: Sum) -> Squared | HalfLine | None:
    """A part of the sum that is nonnegative and has a negative coefficient: the whole, or else a square."""
    square = _square_in(total)
    return square if square and square.total == total else _as_a_polynomial(total) or square
