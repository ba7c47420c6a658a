"""Section 3: the definition of a multiplier, and its trigonometric form."""

from fractions import Fraction

from flint import fmpq, fmpq_poly

from ..exact.circle import real_part
from ..exact.polynomials import X, poly
from ..methods.families import bdf
from ..methods.method import polynomials
from ..multipliers.conditions import affine_conditions, check_multiplier, mu_polynomial
from .sheet import Item, Sheet, unchecked
from .trigonometry import cosine


def _euler(s: Sheet) -> None:
    mu, beta = polynomials(bdf(1))
    parts = []
    for name, p in (("numerator", beta), ("denominator", mu)):
        # Re p(ζ) conj(μ(ζ)) at ζ = r e^(iφ), for p and μ of degree 1
        plain, with_cosine = X**2 * p[1] * mu[1] + p[0] * mu[0], X * (p[1] * mu[0] + p[0] * mu[1])
        s.polynomial(f"euler_{name}", plain, f"The {name} of $Re β/μ$, without its term in $cos φ$")
        s.polynomial(f"euler_{name}_cos", with_cosine, "The coefficient of $cos φ$ in it")
        parts.append((plain, with_cosine))
    bound = s.given("euler_bound")
    excess = [top - bottom * bound for top, bottom in zip(*parts)]
    label = f"$Re β/μ - {s.printed['euler_bound']}$ has the sign of $r^{{2}} - 1$"
    s.holds(label, excess == [(X**2 - 1) * bound, fmpq_poly()] and bound[0] > 0)


def _expansion(s: Sheet) -> None:
    q = s.paper.q
    pairs = [(j, k) for j in range(q + 1) for k in range(q + 1)]
    agree = all(real_part(X**j, X ** (q - k)) == cosine(j + k - q) for j, k in pairs)
    s.holds(f"$Re ζ^{{j}} ζ^{{-(q-l)}} = cos((j + l - q)φ)$ for $0 ≤ j, l ≤ {q}$, in FLINT and in SymPy", agree)
    s.note("Both sides of (3.5) and (3.6) are bilinear, so this covers all coefficients, for up to that many steps.")


def _root_hypothesis(s: Sheet) -> None:
    method, mu, outside = bdf(1), [Fraction(2)], fmpq(3, 2)
    found = check_multiplier(method, mu)
    ratio = poly(method.alpha)(outside) / mu_polynomial(mu, 1)(outside)
    computed = f"implicit Euler with $μ_1 = 2$ meets (3.5), and $α/μ = {ratio}$ at $ζ = {outside}$"
    s.compare(
        "Does (3.5) imply (3.1) for every $μ$",
        "yes",
        computed,
        not found.first.proved or ratio > 0,
        slip=True,
    )
    s.certify("euler", "That $μ$ has a root outside the disk", found, found.first.proved and "roots" in found.failed)
    s.holds("The paper's own $μ$ has its roots inside", "roots" not in s.paper.multiplier.failed)
    s.note("The lemma needs the roots of $μ$ in the unit disk. Its proof uses this, and sections 4 and 5 provide it.")


def _bdf_form(s: Sheet) -> None:
    for q in range(1, s.paper.q):
        expected = [cosine(0), *(-cosine(j) for j in range(1, q + 1))]
        s.holds(f"For BDF{q}, $g = 1 - Σ μ_j cos jφ$", affine_conditions(bdf(q), q)["g"] == expected)


ITEMS = (
    unchecked(
        "lemma-3.1",
        "Dahlquist's lemma, in general",
        "A cited theorem. No theorem depends on it here: explicit matrices replace its three uses.",
        "sec-6-matrices",
    ),
    Item("sec-3-euler", "The example of implicit Euler", _euler),
    Item("lemma-3.2", "The expansion into the conditions (3.5) and (3.6)", _expansion),
    Item("lemma-3.2-roots", "Lemma 3.2 takes the roots of $μ$ to be in the disk", _root_hypothesis, "remark"),
    unchecked(
        "lemma-3.2-maximum",
        "From the circle to its exterior",
        "This is the maximum principle for harmonic functions, which is not machine-checked. Propositions 4.1 and 4.2 "
        "depend on it for their wording outside the circle. The theorems do not, since they rest on the matrices.",
        *("lemma-3.2", "prop-4.1"),
    ),
    Item("remark-3.2", "The condition (3.9) for BDF methods", _bdf_form),
)
