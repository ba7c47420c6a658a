"""A quotient of polynomials in several letters, as short text in the notation of a document."""

from collections.abc import Sequence
from fractions import Fraction
from functools import reduce

from flint import fmpq_mpoly

from ..proof.notation import linear, power
from ..proof.term_text import juxtaposed
from .polynomials import fraction


def _monomial(powers: Sequence[int], names: Sequence[str]) -> str:
    return reduce(juxtaposed, (power(name, int(k)) for name, k in zip(names, powers) if k), "")


def _sum_text(p: fmpq_mpoly, names: Sequence[str]) -> str:
    """The lowest degree first."""
    terms = sorted(p.terms(), key=lambda term: (sum(term[0]), term[0][::-1]))
    return linear((fraction(c), _monomial(powers, names)) for powers, c in terms)


def _factored(p: fmpq_mpoly, names: Sequence[str]) -> tuple[Fraction, list[str]]:
    """A number, and the text of each irreducible factor with its power. Single letters come first."""
    content, factors = p.factor()
    texts = []
    for factor, k in sorted(factors, key=lambda entry: (len(entry[0]), entry[0].total_degree(), str(entry[0]))):
        if _sum_text(factor, names).startswith("-"):
            content, factor = content * (-1) ** k, -factor
        text = _sum_text(factor, names)
        texts.append(power(text if len(factor) == 1 else f"({text})", k))
    return fraction(content), texts


def _product_text(whole: int, factors: list[str]) -> str:
    return linear([(Fraction(whole), reduce(juxtaposed, factors, ""))])


def quotient_text(top: fmpq_mpoly, bottom: fmpq_mpoly, names: Sequence[str]) -> str:
    """In lowest terms, and factored. A name that is a sum must come in brackets.

    >>> from flint import fmpq_mpoly_ctx
    >>> (r,) = fmpq_mpoly_ctx.get(("r",)).gens()
    >>> quotient_text(-(r**3), 2 * r + 4 * r**2, ["ω"]), quotient_text(r + r**2, r, ["ω"])
    ('-ω^{2}/(2(1 + 2ω))', '1 + ω')
    """
    if top == 0:
        return "0"
    shared = top.gcd(bottom)
    (above, upper), (below, lower) = _factored(top / shared, names), _factored(bottom / shared, names)
    size = above / below
    if size == 1 and not lower and len(upper) == 1 and upper[0].endswith(")"):
        return _sum_text(top / bottom, names)
    text = "-" * (size < 0) + _product_text(abs(size.numerator), upper)
    count = len(lower) + (size.denominator != 1)
    divisor = _product_text(size.denominator, lower)
    return text if not count else f"{text}/{divisor}" if count == 1 else f"{text}/({divisor})"
