"""The constants of Theorem 1.2, Corollary 1.1, Proposition 7.1 and the integrated estimate."""

from dataclasses import replace

from flint import fmpq, fmpq_mat, fmpq_poly

from ...exact.circle import roots_inside
from ...exact.polynomials import ONE, X, fraction, poly, rational, short_above, sum_of_moduli
from ...exact.squares import congruent, dual_square, from_rows, identity, largest_eigenvalue, outer, shifts_of, window
from ...methods.method import polynomials
from ...proof import Energy, Estimates, Identity
from ..conditions import mu_polynomial
from .inverses import invert

_SPARE = 100  # the budget exceeds its infimum by one part in so many, and the penalty pays for that


def _gain(identity: Identity, output: fmpq_poly) -> fmpq:
    n = len(identity.matrix)
    last = outer(poly(identity.rho), poly(identity.sigma), n + 1) + congruent(
        from_rows(identity.matrix), window(n, n + 1, 0)
    )
    return short_above(dual_square(last, output), 3)


def _start(claim: Energy, mu: fmpq_poly) -> tuple[fmpq, fmpq]:
    """Factors by which Σ|μz|² and Σ|αz|² together bound the first G-norm of βz."""
    (alpha, beta), q = polynomials(claim.method), claim.method.steps
    # α and μ are coprime, so these 2q combinations are coordinates for z.
    sylvester = fmpq_mat(shifts_of(mu, 2 * q).tolist() + shifts_of(alpha, 2 * q).tolist())
    values = shifts_of(beta, 2 * q) * sylvester.inv()
    of_mu, of_alpha = (
        largest_eigenvalue(congruent(from_rows(claim.main.matrix), values * window(q, 2 * q, first).transpose()))
        for first in (0, q)
    )
    return of_mu * fmpq(_SPARE + 1, _SPARE), of_alpha * (_SPARE + 1)


def start_matrix(claim: Energy, found: Estimates) -> fmpq_mat:
    """The form in z by which those two sums exceed that G-norm."""
    (alpha, beta), q = polynomials(claim.method), claim.method.steps
    of_mu, of_alpha = (
        congruent(identity(q), shifts_of(p, 2 * q)) for p in (mu_polynomial(claim.multiplier.mu, q), alpha)
    )
    first_norm = congruent(from_rows(claim.main.matrix), shifts_of(beta, 2 * q))
    return of_mu * rational(found.budget) + of_alpha * rational(found.penalty) - first_norm


def _root_above(value: fmpq) -> fmpq:
    return fmpq((value * 10**8).ceil().isqrt() + 1, 10**4)


def with_estimates(claim: Energy) -> Energy:
    (alpha, beta), q = polynomials(claim.method), claim.method.steps
    mu, weight = mu_polynomial(claim.multiplier.mu, q), sum_of_moduli(beta)
    c, floor, ceiling = map(rational, (claim.c_star, claim.floor, claim.ceiling))
    value_gain, slope_gain = _gain(claim.main, mu), _gain(claim.hat, poly(claim.multiplier.kappa))
    start, penalty = _start(claim, mu)
    budget = short_above(max(start, weight**2 / (4 * rational(claim.c_hat))), 3)
    of_beta, of_mu = invert(beta), invert(mu)
    second = short_above(rational(of_beta.memory) + (rational(of_beta.gain) * value_gain + slope_gain) * budget)
    rest, at_one = divmod(alpha, X - 1)
    of_rest = invert(rest) if not at_one and roots_inside(rest, q - 1) else None
    third = short_above(max(rational(of_rest.memory), second * (1 + rational(of_rest.gain)))) if of_rest else None
    error = _root_above(max(ONE, 2 * ceiling * q / floor, 1 / (2 * c * floor)))
    integrated = rational(of_mu.memory) + 2 * rational(of_mu.gain) * max(ceiling, weight**2 / (2 * c)) / c
    estimates = Estimates(
        value_gain=fraction(value_gain),
        slope_gain=fraction(slope_gain),
        budget=fraction(budget),
        penalty=fraction(short_above(penalty, 1)),
        of_beta=of_beta,
        of_mu=of_mu,
        of_rest=of_rest,
        second=fraction(second),
        third=None if third is None else fraction(third),
        error=fraction(short_above(error)),
        integrated=fraction(short_above(integrated)),
    )
    return replace(claim, estimates=estimates)
