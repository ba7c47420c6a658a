"""Section 6: the energy identities, as exact polynomial identities in the values u^n, f^n, τ and A = λ."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly

from ..exact.circle import modulus_squared, roots_inside
from ..exact.enclosures import largest_root, positive_minimum
from ..exact.polynomials import Rational, X, decade, enclosure, fraction, poly, rational, round_up, vector
from ..exact.positivity import decide
from ..proof import Energy, Identity
from ..proof.notation import number
from ..reading.values import read_list
from .sheet import Item, Sheet, enclosed

_COUNT = 40  # values of u and of f that the identities may use
_TAU, _LAMBDA, *_VALUES = fmpq_mpoly_ctx.get((("v", 2 + 2 * _COUNT),)).gens()
_U, _F = _VALUES[:_COUNT], _VALUES[_COUNT:]


def _dot(coefficients: Iterable[Rational], values: Sequence[fmpq_mpoly]) -> fmpq_mpoly:
    return sum((value * rational(c) for c, value in zip(coefficients, values)), _TAU * 0)


def _filter(coefficients: Sequence[Rational], values: Sequence[fmpq_mpoly]) -> list[fmpq_mpoly]:
    """The combination of each run of consecutive values."""
    return [_dot(coefficients, values[n:]) for n in range(len(values) - len(coefficients) + 1)]


def _growth(identity: Identity, values: Sequence[fmpq_mpoly]) -> fmpq_mpoly:
    """|new|²_G − |old|²_G + the remainder's squares, on the last of the values."""
    last = values[len(values) - len(identity.sigma) :]
    new, old = (sum(v * _dot(row, part) for v, row in zip(part, identity.matrix)) for part in (last[1:], last[:-1]))
    return (
        sum((_dot(square.form, last) ** 2 * rational(square.weight) for square in identity.remainder), _TAU * 0)
        + new
        - old
    )


def _energy(s: Sheet) -> Energy:
    s.needs("$μ$ is a multiplier", s.paper.multiplier)
    return s.paper.energy


def _matrices(s: Sheet) -> None:
    energy = _energy(s)
    for label, identity in (
        ("(6.2) with $G$", energy.main),
        ("(6.3) with $G̃$", energy.tilde),
        ("(6.12) with $Ĝ$", energy.hat),
    ):
        values = _U[: len(identity.sigma)]
        exact = _dot(identity.rho, values) * _dot(identity.sigma, values) == _growth(identity, values)
        s.holds(f"{label} is an identity, up to a sum of squares", exact)
    for name, best, used in (("c_⋆", energy.c_star_best, energy.c_star), ("ĉ_⋆", energy.c_hat_best, energy.c_hat)):
        s.holds(f"${name} = {number(used)}$ is admissible", best and used < best[0], best and f"best {enclosed(best)}")
    s.certify(
        "energy", f"The matrices are positive definite, and Theorem 1.1 has $C = {number(energy.constant)}$", energy
    )


def _young(s: Sheet, key: str) -> None:
    first, second = read_list(s.printed[key])
    label = f"$ab ≤ ({number(first)}) a^{{2}}/c + ({number(second)}) c b^{{2}}$: the difference is a square"
    s.holds(label, 4 * first * second == 1 and 0 < second <= 1)


def _first_theorem(s: Sheet) -> None:
    energy, method = _energy(s), s.paper.method
    u, f = _U[: s.paper.q + 1], _F[: s.paper.q + 1]
    w, forcing = _dot(energy.main.sigma, u), _dot(method.beta, f)
    scheme = _dot(method.alpha, u) + _TAU * (_LAMBDA * _dot(method.beta, u) - forcing)
    stiff = _growth(energy.tilde, u) + w**2 * rational(energy.c_star)
    exact = scheme * w == _growth(energy.main, u) + _TAU * (_LAMBDA * stiff - forcing * w)
    s.holds("The scheme tested by $μ$ is (4.2), and is (6.4) up to sums of squares", exact)
    _young(s, "young_first")


def _second_theorem(s: Sheet) -> None:
    energy, method, q = _energy(s), s.paper.method, s.paper.q
    delta, kappa = energy.hat.sigma, energy.tilde.sigma
    u, f = _U[: q + len(kappa)], _F[: q + len(kappa)]
    # τ times the dotted u, so that no division occurs; the identities are scaled to match.
    dotted, weights = _filter(method.alpha, u), method.beta[-2:]
    v, g = _filter(weights, u), _filter(weights, f)
    test, forcing = _dot(delta, dotted), _dot(kappa, g[-len(kappa) :])
    s.holds("The test function of (6.10) is $Σ α_i v^{n-7+i}$", test == _dot(method.alpha, v[-q - 1 :]))
    schemes = [d + _TAU * (_LAMBDA * a - b) for d, a, b in zip(dotted, v[q - 1 :], g[q - 1 :])]
    right = _growth(energy.hat, dotted) + test**2 * rational(energy.c_hat)
    right += _TAU * (_LAMBDA * _growth(energy.main, v) - forcing * test)
    s.holds("(6.9), so tested, is (6.10), and is (6.13) up to sums of squares", _dot(kappa, schemes) * test == right)
    _young(s, "young_second")
    ratio, share = read_list(s.printed["recursion"])
    label = (
        f"$u^{{l}} = ({number(ratio)}) u^{{l-1}} + ({number(share)}) v^{{l}}$, "
        f"and the geometric series of (6.15) sums to 1"
    )
    s.holds(label, u[1] == _dot((ratio, share), (u[0], v[0])) and 0 <= ratio < 1 and share == 1 - ratio)
    left = dotted[0] ** 2 + _TAU * _LAMBDA * u[q] ** 2 * rational(weights[1] * method.alpha[q])
    cross = u[q] * _dot(method.alpha[:q], u) * rational(weights[1]) + u[q - 1] * dotted[0] * rational(weights[0])
    exact = schemes[0] * dotted[0] == left + _TAU * (_LAMBDA * cross - g[q - 1] * dotted[0])
    s.holds("The first step, tested by its own difference quotient, is the identity below (6.17)", exact)


def _rest(s: Sheet) -> fmpq_poly:
    return poly(s.paper.method.alpha) // (X - 1)


def _roots(s: Sheet) -> None:
    rest = _rest(s)
    s.holds("$α = (ζ - 1) α̃$", poly(s.paper.method.alpha) == rest * (X - 1))
    modulus = f"largest modulus {enclosed(enclosure(*largest_root(rest)))}"
    s.holds("The roots of $α̃$ lie in the open unit disk", roots_inside(rest, s.paper.q - 1), modulus)


def _decay(s: Sheet) -> None:
    rest, m = _rest(s), s.paper.q - 1
    rate = round_up((2 * largest_root(rest)[1] + 1) / 3, fmpq(1, 100))
    scaled = rest(X * rate) / rate**m
    s.needs(
        f"The roots of $α̃$ lie in the disk of radius $γ = {number(fraction(rate))}$",
        rate < 1 and roots_inside(scaled, m),
    )
    least = rational(positive_minimum(modulus_squared(scaled)).value[0])
    constant = fmpq((10**4 / least).ceil().isqrt() + 1, 100)
    constant = round_up(constant, decade(constant) / 100)
    label = f"$|γ^{{-{m}}} α̃(γζ)| ≥ 1/c$ on the circle, with $c = {number(fraction(constant))}$"
    s.certify("modulus", label, decide(modulus_squared(scaled) * constant**2 - 1, strict=True))
    s.note(
        f"By Cauchy's estimate, $|γ_n| ≤ {number(fraction(constant))} · {number(fraction(rate))}^{{n}}$ for every $n$."
    )
    a = vector(rest)
    gamma: list[Fraction] = []
    for n in range(_COUNT):
        gamma.append(((n == 0) - sum(a[m - j] * gamma[n - j] for j in range(1, min(n, m) + 1))) / a[m])
    s.holds(
        f"The first {_COUNT} of the $γ_n$ from (6.19) obey it",
        all(rational(abs(c)) <= constant * rate**n for n, c in enumerate(gamma)),
    )
    differences, dotted = [_TAU * 0, *_filter((-1, 1), _U)], [_TAU * 0] * (m + 1) + _filter(s.paper.method.alpha, _U)
    s.holds("(6.18) is an identity", _filter(a, differences[1:]) == dotted[m + 1 :])

    def solved(n: int) -> fmpq_mpoly:
        pairs = [(i, j) for i in range(1, m + 1) for j in range(m + 1, min(m + i, n) + 1)]
        start = _dot((a[m - i] * gamma[n - j] for i, j in pairs), [differences[j - i] for i, j in pairs])
        return _dot(gamma, dotted[n:m:-1]) - start

    s.holds(
        f"(6.20) is an identity for each $n < {_COUNT}$", all(solved(n) == differences[n] for n in range(m + 1, _COUNT))
    )


ITEMS = (
    Item("sec-6-matrices", "The matrices $G$, $G̃$, $Ĝ$, and a number for $C$", _matrices),
    Item("thm-1.1-algebra", "The algebra in the proof of Theorem 1.1", _first_theorem),
    Item("thm-1.2-algebra", "The algebra in the proof of Theorem 1.2", _second_theorem),
    Item("cor-1.1-roots", "The other roots of $α$ are inside the disk", _roots),
    Item("cor-1.1-decay", "An explicit bound $|γ_n| ≤ c γ^{n}$", _decay),
)
