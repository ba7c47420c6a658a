"""The constants of Theorem 1.2, Corollary 1.1, Proposition 7.1 and the integrated estimate.

The letters are those of docs/energy.md. The inverse of a polynomial σ has the gain g_σ and the memory k_σ.

These bound a sequence by its combinations σ·v = Σ σ_j v_j, as in inverses.py. μ is the multiplier, and G the matrix of
its identity with α, whose eigenvalues are at most the *ceiling*. The *floor* is that of gmatrix.py.
"""

from dataclasses import replace

from flint import fmpq, fmpq_mat, fmpq_poly

from ...exact.circle import roots_inside
from ...exact.polynomials import ONE, X, fraction, poly, rational, root_above, short_above, sum_of_moduli
from ...exact.squares import congruent, dual_square, from_rows, identity, largest_eigenvalue, outer, shifts_of, window
from ...methods.method import polynomials
from ...multipliers.conditions import mu_polynomial
from ...proof import Energy, Estimates, Identity, Inverse
from .inverses import invert

_SPARE = 100  # the budget exceeds its infimum by one part in so many, and the penalty pays for that


def _gain(facts: Identity, p: fmpq_poly) -> fmpq:
    """The least a with (p·v)² ≤ a·((ρ·v)(σ·v) + |old values|²_G), rounded up, for the identity's ρ, σ and G."""
    n = len(facts.matrix)
    supply = outer(poly(facts.rho), poly(facts.sigma), n + 1)
    old_norm = congruent(from_rows(facts.matrix), window(n, n + 1, 0))
    return short_above(dual_square(supply + old_norm, p), 3)


def _budget_and_penalty(claim: Energy, mu: fmpq_poly) -> tuple[fmpq, fmpq]:
    """K and P with |β·z|²_G ≤ K Σ (μ·z)² + P Σ (α·z)², for all z_0, …, z_(2q−1). Each combination has q shifts.

    As α and μ are coprime, β·z = M(μ·z) + A(α·z) for two matrices M and A. By Young's inequality,
    K = (1 + 1/_SPARE)·λ_max(MᵀGM) and P = (1 + _SPARE)·λ_max(AᵀGA) will do.
    """
    alpha, beta = polynomials(claim.method)
    q, g = claim.method.steps, from_rows(claim.main.matrix)
    sylvester = fmpq_mat(shifts_of(mu, 2 * q).tolist() + shifts_of(alpha, 2 * q).tolist())
    both = shifts_of(beta, 2 * q) * sylvester.inv()  # M beside A
    m = both * window(q, 2 * q, 0).transpose()
    a = both * window(q, 2 * q, q).transpose()
    budget = largest_eigenvalue(congruent(g, m)) * fmpq(_SPARE + 1, _SPARE)
    penalty = largest_eigenvalue(congruent(g, a)) * (_SPARE + 1)
    return budget, penalty


def start_matrix(claim: Energy, found: Estimates) -> fmpq_mat:
    """The matrix of K Σ (μ·z)² + P Σ (α·z)² − |β·z|²_G, with the budget K and the penalty P."""
    alpha, beta = polynomials(claim.method)
    q = claim.method.steps
    of_mu = congruent(identity(q), shifts_of(mu_polynomial(claim.multiplier.mu, q), 2 * q))
    of_alpha = congruent(identity(q), shifts_of(alpha, 2 * q))
    first_norm = congruent(from_rows(claim.main.matrix), shifts_of(beta, 2 * q))
    return of_mu * rational(found.budget) + of_alpha * rational(found.penalty) - first_norm


def _inverse_of_rest(alpha: fmpq_poly) -> Inverse | None:
    """Of α/(ζ − 1), if that is a polynomial with its roots inside the circle."""
    rest, at_one = divmod(alpha, X - 1)
    return invert(rest) if at_one == 0 and roots_inside(rest, alpha.degree() - 1) else None


def _second_constant(of_beta: Inverse, value_gain: fmpq, slope_gain: fmpq, budget: fmpq) -> fmpq:
    """C₂ = k_β + (g_β·a + b)K, with the value gain a, the slope gain b and the budget K."""
    return short_above(rational(of_beta.memory) + (rational(of_beta.gain) * value_gain + slope_gain) * budget)


def _third_constant(of_rest: Inverse, second: fmpq) -> fmpq:
    """C₃ = max(k_σ, (1 + g_σ)C₂), for σ = α/(ζ − 1)."""
    return short_above(max(rational(of_rest.memory), (1 + rational(of_rest.gain)) * second))


def _error_constant(claim: Energy) -> fmpq:
    """C₄ = √max(1, 2qL/m, 1/(2c⋆m)), with the ceiling L and the floor m."""
    c_star, floor, ceiling = map(rational, (claim.c_star, claim.floor, claim.ceiling))
    square = max(ONE, 2 * claim.method.steps * ceiling / floor, 1 / (2 * c_star * floor))
    return root_above(square)


def _integrated_constant(claim: Energy, of_mu: Inverse, beta_sum: fmpq) -> fmpq:
    """C₅ = k_μ + 2g_μ·max(L, B²/(2c⋆))/c⋆, with the ceiling L and B = Σ|β_j|."""
    c_star = rational(claim.c_star)
    of_data = max(rational(claim.ceiling), beta_sum**2 / (2 * c_star))
    return short_above(rational(of_mu.memory) + 2 * rational(of_mu.gain) * of_data / c_star)


def with_estimates(claim: Energy) -> Energy:
    """The claim with C₂ to C₅ and the facts behind them. The budget is also at least (Σ|β_j|)²/(4ĉ⋆)."""
    alpha, beta = polynomials(claim.method)
    mu, beta_sum = mu_polynomial(claim.multiplier.mu, claim.method.steps), sum_of_moduli(beta)
    value_gain, slope_gain = _gain(claim.main, mu), _gain(claim.hat, poly(claim.multiplier.kappa))
    budget, penalty = _budget_and_penalty(claim, mu)
    budget = short_above(max(budget, beta_sum**2 / (4 * rational(claim.c_hat))), 3)
    of_beta, of_mu, of_rest = invert(beta), invert(mu), _inverse_of_rest(alpha)
    second = _second_constant(of_beta, value_gain, slope_gain, budget)
    estimates = Estimates(
        value_gain=fraction(value_gain),
        slope_gain=fraction(slope_gain),
        budget=fraction(budget),
        penalty=fraction(short_above(penalty, 1)),
        of_beta=of_beta,
        of_mu=of_mu,
        of_rest=of_rest,
        second=fraction(second),
        third=None if of_rest is None else fraction(_third_constant(of_rest, second)),
        error=fraction(_error_constant(claim)),
        integrated=fraction(_integrated_constant(claim, of_mu, beta_sum)),
    )
    return replace(claim, estimates=estimates)
