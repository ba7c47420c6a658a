"""Definition 3.1 for one μ, and its two circle conditions as affine functions of μ."""

from collections.abc import Sequence
from math import prod

from flint import fmpq_poly

from ..exact.circle import real_part, reflections
from ..exact.polynomials import Rational, X, fraction, multiplicity, poly, primitive, vector
from ..exact.positivity import decide
from ..methods.method import polynomials
from ..proof import Method, Multiplier, verdict_of


def mu_polynomial(mu: Sequence[Rational], steps: int) -> fmpq_poly:
    """μ(ζ) = ζ^q − μ_1 ζ^(q−1) − … − μ_q"""
    return X**steps - poly(mu[::-1]) * X ** (steps - len(mu))


def without_zero_roots(p: fmpq_poly) -> fmpq_poly:
    return p.right_shift(multiplicity(X, p))


def end_factor(alpha: fmpq_poly) -> fmpq_poly:
    """What divides Re α(ζ)μ(1/ζ) for every μ: 1 − x if α(1) = 0, and 1 + x if α(−1) = 0."""
    return prod((1 - X * root for root in (1, -1) if alpha(root) == 0), start=fmpq_poly([1]))


def check_multiplier(method: Method, mu: Sequence[Rational]) -> Multiplier:
    """Judge every condition of Definition 3.1, in the form of Remark 3.1 and Lemma 3.2."""
    alpha, beta = polynomials(method)
    m = mu_polynomial(mu, method.steps)
    shared = min(multiplicity(X, beta), multiplicity(X, m))
    delta, kappa = beta.right_shift(shared), m.right_shift(shared)
    schur_cohn = reflections(without_zero_roots(m))
    divisors = alpha.gcd(m), delta.gcd(kappa)
    real = real_part(alpha, m)
    p = primitive(real // end_factor(alpha))
    first, second = decide(p, strict=False), decide(real_part(beta, m), strict=True)
    holds = all(abs(k) < 1 for k in schur_cohn) and all(d == 1 for d in divisors) and first.proved and second.proved
    return Multiplier(
        verdict_of(holds),
        method,
        vector(poly(mu)),
        tuple(map(fraction, schur_cohn)),
        vector(divisors[0]),
        vector(delta),
        vector(kappa),
        vector(divisors[1]),
        vector(real // p if p else end_factor(alpha)),
        first,
        second,
    )


def pair_conditions(weak: fmpq_poly, strict: fmpq_poly, length: int, degree: int) -> dict[str, list[fmpq_poly]]:
    """P and g for two polynomials against a monic μ of this degree.

    Each is its constant part, then the coefficient of each μ_j.
    P is scaled so that the coefficients of all its parts together are coprime integers.
    """
    monomials = [X ** (degree - j) * (-1 if j else 1) for j in range(length + 1)]
    first = [real_part(weak, m) // end_factor(weak) for m in monomials]
    together = poly(c for part in first for c in part.coeffs())
    scale = primitive(together) // together if together else 1
    return {"P": [part * scale for part in first], "g": [real_part(strict, m) for m in monomials]}


def affine_conditions(method: Method, length: int) -> dict[str, list[fmpq_poly]]:
    """P and g as in (5.1) and (5.2)."""
    return pair_conditions(*polynomials(method), length, method.steps)
