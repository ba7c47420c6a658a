"""Section 4: the multiplier, and Propositions 4.1 and 4.2 with every intermediate result."""

from flint import fmpq, fmpq_poly

from ..exact.circle import imaginary_part, modulus_squared, real_part, roots_inside
from ..exact.enclosures import minimum
from ..exact.polynomials import ONE, X, enclosure, fraction, poly, vector
from ..exact.positivity import decide
from ..exact.roots import real_roots, squarefree
from ..multipliers.annotate import with_asides
from ..multipliers.conditions import mu_polynomial
from ..proof.notation import numbers
from ..reading.values import read_list
from .sheet import Item, Sheet, enclosed, point
from .trigonometry import real_product


def _polynomials(s: Sheet) -> tuple[fmpq_poly, fmpq_poly, fmpq_poly, fmpq_poly]:
    """α, μ, δ and κ"""
    found = s.paper.multiplier
    return poly(found.method.alpha), mu_polynomial(found.mu, s.paper.q), poly(found.delta), poly(found.kappa)


def _multiplier(s: Sheet) -> None:
    for key, p in zip(("α(ζ)", "μ(ζ)", "δ(ζ)", "κ(ζ)"), _polynomials(s)):
        s.polynomial(key, p)
    s.certify("multiplier", "$μ$ meets every condition of Definition 3.1", s.paper.multiplier)


def _expansion(s: Sheet, key: str, name: str, p: fmpq_poly, r: fmpq_poly) -> None:
    """Compare four printed forms of p(ζ) r(1/ζ): its cosine and sine series, and both as polynomials in x."""
    cosines, sines = [fmpq(0)] * (p.length() + r.length()), [fmpq(0)] * (p.length() + r.length())
    for i, a in enumerate(p.coeffs()):
        for j, b in enumerate(r.coeffs()):
            cosines[abs(i - j)] += a * b
            sines[abs(i - j)] += a * b * ((i > j) - (i < j))
    for wave, series in (("cos", vector(poly(cosines))), ("sin", vector(poly(sines)))):
        printed = read_list(s.printed[f"{key}_{wave}"])
        label = f"${name}$: its coefficients of ${wave} kφ$, $k = 0, 1, …$"
        s.compare(label, f"${numbers(printed)}$", f"${numbers(series)}$", printed == series)
    s.polynomial(f"{key}_real", real_part(p, r), "Its real part")
    s.polynomial(f"{key}_imaginary", imaginary_part(p, r), "Its imaginary part over $sin φ$")


def _roots_of_mu(s: Sheet, kappa: fmpq_poly) -> fmpq_poly:
    cubic, remainder = divmod(kappa, X - s.given("kappa_root"))
    s.needs(f"$ζ - {s.printed['kappa_root']}$ divides $κ$", not remainder)
    s.polynomial("κ̃(ζ)", cubic)
    s.value("κ̃(1/2)", cubic(fmpq(1, 2)))
    s.value("κ̃(1)", cubic(1))
    s.polynomial("κ̃′(x)", cubic.derivative())
    s.polynomial("kappa_slope_squares", cubic.derivative(), "The same as a sum of squares")
    s.value("ζ_1 ζ_2 ζ_3", -cubic[0])
    s.holds("All roots of $μ$ are inside the unit disk", roots_inside(kappa, kappa.degree()))
    return cubic


def _first_condition(s: Sheet) -> None:
    alpha, mu, _, kappa = _polynomials(s)
    scale, cubic = s.given("scale")[0], _roots_of_mu(s, kappa)
    s.value("α(0)", alpha[0])
    rest = alpha * scale // (X - 1)
    s.polynomial("α̃(ζ)", rest)
    s.polynomial("quotient", rest // cubic, "The quotient of $α̃$ by $κ̃$")
    s.polynomial("ν(ζ)", rest % cubic / s.given("nu_factor")[0])
    s.holds("$ν$ and $κ̃$ are coprime, and so are $α$ and $μ$", s.given("ν(ζ)").gcd(cubic) == alpha.gcd(mu) == 1)
    s.value("α_7", alpha.leading_coefficient())
    turn = mu // kappa
    _expansion(s, "alpha", f"{scale} α(e^{{iφ}}) e^{{-{turn.degree()}iφ}}", alpha * scale, turn)
    _expansion(s, "kappa", "κ(e^{-iφ})", X**0, kappa)
    p, remainder = divmod(real_part(alpha, mu) * scale, s.given("P_factor"))
    s.needs("The printed factor divides the real part", not remainder)
    s.polynomial("P(x)", p, "$P$ by Chebyshev polynomials in FLINT")
    second = real_product(s.paper.method.alpha, s.paper.multiplier.mu) * scale // s.given("P_factor")
    s.polynomial("P(x)", second, "$P$ by trigonometric expansion in SymPy")
    s.polynomial("P_product", p, "$P$ as the printed product")
    s.holds("Every term of $P$ is positive for $x < 0$", all(c > 0 for c in p(-X).coeffs()))
    s.holds("$P > 0$ on $[0, 1]$, for which the paper shows a figure", decide(p, fmpq(0), ONE, strict=True))
    s.certify(
        "P",
        "$P > 0$ on $[-1, 1]$",
        with_asides(decide(p, strict=True)),
        computed=f"minimum {enclosed(minimum(p).value)}",
    )


def _alpha_value(s: Sheet) -> None:
    value = poly(s.paper.method.alpha)(s.given("kappa_root")[0])
    s.value("α(3/5)", value, slip=True)
    s.holds("The printed fraction is within $10^{-8}$ of the value", abs(s.given("α(3/5)")[0] - value) < fmpq(1, 10**8))
    s.holds("The value is not zero, which is all that the proof needs", value != 0)


def _second_condition(s: Sheet) -> None:
    _, _, delta, kappa = _polynomials(s)
    root, margin = s.given("delta_root")[0], s.given("c̃_⋆")
    s.holds(f"The roots of $δ$ are $0$ and ${root}$", squarefree(delta) == X * (X - root) * delta.leading_coefficient())
    s.value("κ(0)", kappa[0])
    s.value("κ(2/3)", kappa(root))
    s.holds("$δ$ and $κ$ are coprime", delta.gcd(kappa) == 1)
    s.value("δ(∞)/κ(∞)", delta.leading_coefficient())
    s.value("κ(∞)/δ(∞)", 1 / delta.leading_coefficient())
    _expansion(s, "delta", "δ(e^{iφ}) e^{-2iφ}", delta, X**2)
    _expansion(s, "turned_kappa", "e^{2iφ} κ(e^{-iφ})", X**2, kappa)
    g = real_part(delta, kappa)
    s.polynomial("g(x)", g, "$g$ by Chebyshev polynomials in FLINT")
    s.polynomial("g(x)", real_product(s.paper.method.beta, s.paper.multiplier.mu), "$g$ by expansion in SymPy")
    s.polynomial("g_product", g, "$g$ as the printed product")
    least = minimum(g, tolerance=fmpq(1, 10**15))
    s.decimal("$min g$", s.printed["min g"], least.value)
    s.decimal("Its place", s.printed["arg min g"], least.places[0])
    s.certify("g", f"$g > {s.printed['c̃_⋆']}$ on $[-1, 1]$", with_asides(decide(g - margin, strict=True)))
    _elementary_proof(s, g, margin)
    bound = s.given("delta_bound")
    s.holds(f"$|δ| ≤ {bound}$ on the circle, with equality at $-1$", _attained(modulus_squared(delta), bound**2))


def _attained(p: fmpq_poly, bound: fmpq_poly) -> bool:
    return decide(bound - p, strict=False).proved and p(-1) == bound[0]


def _elementary_proof(s: Sheet, g: fmpq_poly, margin: fmpq_poly) -> None:
    """The paper's own proof of (4.15), piece by piece."""
    slope, curvature = g.derivative(), g.derivative().derivative()
    g1, g2, g3, g4 = g.truncate(3) - margin, g.right_shift(2), s.given("g_3(x)"), s.given("g_4(x)")
    for key, p in (("g_1(x)", g1), ("g_2(x)", g2), ("g′(x)", slope), ("g′′(x)", curvature)):
        s.polynomial(key, p)
    roots = [root for p in (g1, g2, curvature) for root in real_roots(p, fmpq(-9), fmpq(9), fmpq(1, 10**15))]
    s.needs("$g_1$, $g_2$ and $g′′$ have two real roots each", len(roots) == 6)
    for k, root in enumerate(roots, 1):
        s.decimal(f"$x_{k}$", s.printed[f"x_{k}"], enclosure(*root))
    x1, x2, x3 = (s.given(f"x_{k}")[0] for k in (1, 2, 3))
    s.decimal("$g′$ at the printed $x_3$", s.printed["g′(x_3)"], point(slope(x3)))
    s.value("g′(1)", slope(1))
    s.value("g(1)", g(1))
    s.polynomial("g_4(x)", g - X**2 * g3 - margin, "$g - x^{2} g_3 - c̃_⋆$, which is $g_4$")
    s.decimal("$g_3$ at the printed $x_2$", s.printed["g_3(x_2)"], point(g3(x2)))
    s.value("disc g_4", g4[1] ** 2 - 4 * g4[0] * g4[2], "The discriminant of $g_4$")
    s.needs("The printed points increase inside the interval", -1 < x1 < x2 < x3 < 1)
    for name, p, low, high in (
        ("g - c̃_⋆", g - margin, -ONE, x1),
        ("g - c̃_⋆", g - margin, x2, x3),
        ("-g′", -slope, x3, ONE),
        ("-g_3′", -g3.derivative(), -ONE, x2),
        ("g_3", g3, -ONE, x2),
        ("g_4", g4, -ONE, x2),
    ):
        s.holds(f"${name} > 0$ on {enclosed((fraction(low), fraction(high)))}", decide(p, low, high, strict=True))


ITEMS = (
    Item("eq-4.1", "$(1.6, -1.6, 1.1, -0.3)$ is a multiplier; $α, μ, δ, κ$", _multiplier),
    Item("prop-4.1", "$α$ and $μ$ are coprime, and $P > 0$", _first_condition),
    Item("prop-4.1-value", "The value of $α(3/5)$", _alpha_value, "erratum"),
    Item("prop-4.2", "$δ$ and $κ$ are coprime, and $g > 0.01$", _second_condition),
)
