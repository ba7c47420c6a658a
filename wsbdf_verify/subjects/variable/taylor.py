"""Taylor polynomials with a bound on the rest, on the cube |x_k| ≤ 1, in FLINT's integers."""

from dataclasses import dataclass
from functools import cache, cached_property

from flint import fmpq, fmpz, fmpz_mat, fmpz_mpoly, fmpz_mpoly_ctx

UNIT = fmpz(2) ** 64


class TooWide(ArithmeticError):
    """A divisor may vanish on the cube."""


@dataclass(frozen=True)
class Taylor:
    """UNIT times the function is within `rest` of the sum of the parts. Part k is homogeneous of degree k."""

    parts: tuple[fmpz_mpoly, ...]
    rest: fmpz

    @cached_property
    def sizes(self) -> list[fmpz]:
        """For each part, the sum of the moduli of its coefficients, which bounds it on the cube."""
        return [sum(map(abs, part.coeffs()), fmpz(0)) for part in self.parts]

    @property
    def centre(self) -> fmpz:
        """The constant term."""
        return sum(self.parts[0].coeffs(), fmpz(0))  # a zero part has no coefficient

    def constant(self, value: fmpq | int) -> "Taylor":
        """A number, with the variables and the degree of this polynomial. Rounding it down costs a rest of 1."""
        zero = self.parts[0] * 0
        return Taylor((zero + (UNIT * fmpq(value)).floor(), *[zero] * (len(self.parts) - 1)), fmpz(1))

    def __add__(self, other: "Taylor") -> "Taylor":
        return Taylor(tuple(a + b for a, b in zip(self.parts, other.parts)), self.rest + other.rest)

    def __neg__(self) -> "Taylor":
        return Taylor(tuple(-part for part in self.parts), self.rest)

    def __sub__(self, other: "Taylor") -> "Taylor":
        return self + -other

    def __mul__(self, other: "Taylor | fmpq") -> "Taylor":
        """(A ± a)(B ± b) = AB ± (a|B| + ab + b|A|), where |A| is the sum of the sizes. All is then divided by UNIT.

        Part k of AB is Σ_i A_i B_(k−i). The rest takes |A_i||B_j| for each i + j past the degree, and 1 for each
        number that the division rounds down. A number B is taken exactly.
        """
        if not isinstance(other, Taylor):
            scaled = tuple(part * other.p // other.q for part in self.parts)
            return Taylor(scaled, (self.rest * abs(other)).ceil() + sum(map(len, self.parts)))
        count, zero = len(self.parts), self.parts[0] * 0
        parts = [sum((self.parts[i] * other.parts[k - i] for i in range(k + 1)), zero) for k in range(count)]
        past_the_degree = sum(self.sizes[i] * other.sizes[j] for i in range(count) for j in range(count - i, count))
        from_rests = self.rest * (sum(other.sizes) + other.rest) + other.rest * sum(self.sizes)
        roundings = 1 + sum(len(part) for part in parts)
        return Taylor(tuple(part // UNIT for part in parts), (past_the_degree + from_rests) // UNIT + roundings)

    def __truediv__(self, other: "Taylor") -> "Taylor":
        """(A ± a)/(B ± b) = Q + (A − QB ± a ± b|Q|)/(B ± b), where long division makes A − QB small up to the degree.

        On a wide cube its rest is far below that of `inverse`. It raises TooWide unless the divisor is surely positive.
        """
        least, count = other.centre - sum(other.sizes[1:]) - other.rest, len(self.parts)
        if least <= 0:
            raise TooWide
        parts: list[fmpz_mpoly] = []
        roundings = 0
        for k, part in enumerate(self.parts):
            left = sum((-parts[i] * other.parts[k - i] for i in range(k)), part * UNIT)
            parts.append(left // other.centre)
            roundings += len(left)  # each leaves less than the centre
        sizes = Taylor(tuple(parts), fmpz(0)).sizes
        past_the_degree = sum(sizes[i] * other.sizes[j] for i in range(count) for j in range(count - i, count))
        left_over = past_the_degree + roundings * other.centre + UNIT * self.rest + sum(sizes) * other.rest
        return Taylor(tuple(parts), left_over // least + 1)

    def inverse(self) -> "Taylor":
        """1/f. Write f = c (1 − y), with the constant term c, and |y| ≤ s < 1 on the cube. At the degree d,

        1/f = (1 + y + … + y^d ± s^(d+1)/(1 − s))/c.

        It raises TooWide if c is 0, or the bound s is not below 1.
        """
        if not self.centre:
            raise TooWide
        one, over_c = self.constant(1), fmpq(UNIT, self.centre)
        y = one - self * over_c
        s = fmpq(sum(y.sizes) + y.rest, UNIT)
        if s >= 1:
            raise TooWide
        degree, series = len(self.parts) - 1, one
        for _ in range(degree):
            series = one + y * series
        tail = (UNIT * s ** (degree + 1) / (1 - s)).ceil()
        return Taylor(series.parts, series.rest + tail) * over_c

    def quadratic(self) -> tuple[list[int], int]:
        """The coefficients of a polynomial of degree 2 in each variable, and how far the function is from that.

        Since |x³ − 3x/4| ≤ 1/4, a term c x^p with p > 2 is within |c|/4 of (3c/4) x^(p−2). The place of a coefficient
        has the powers as its digits in base 3, with that of the first variable leading.
        """
        count = self.parts[0].context().nvars()
        coefficients, rest = [0] * 3**count, int(self.rest)
        for part in self.parts:
            for powers, c in zip(part.monoms(), map(int, part.coeffs())):
                place, lowerings = _lowered(powers)
                for _ in range(lowerings):
                    rest += abs(c) // 4 + 2  # 1 for each of the two divisions that round down
                    c = 3 * c // 4
                coefficients[place] += c
        return coefficients, rest


@cache
def _lowered(powers: tuple[int, ...]) -> tuple[int, int]:
    """A term's place once each power is at most 2, and how often 2 is taken from a power to get there."""
    place = lowerings = 0
    for power in map(int, powers):
        times = max(power - 1, 0) // 2
        place, lowerings = 3 * place + power - 2 * times, lowerings + times
    return place, lowerings


def variables(box: list[tuple[fmpq, fmpq]], degree: int) -> list[Taylor]:
    """For the interval k, the function (high + low)/2 + x_k (high − low)/2. Its two roundings cost a rest of 2."""
    found = []
    for x, (low, high) in zip(fmpz_mpoly_ctx.get((("x", len(box)),)).gens(), box):
        centre = (UNIT * (high + low) / 2).floor()
        radius = (UNIT * (high - low) / 2).floor()
        zero = x * 0
        found.append(Taylor((zero + centre, x * radius, *[zero] * (degree - 1)), fmpz(2)))
    return found


@cache
def to_bernstein(count: int) -> fmpz_mat:
    """From the coefficients of `Taylor.quadratic`, as a row, to the Bernstein coefficients on the cube.

    In one variable, the basis is (1 − x)²/4, (1 − x²)/2, (1 + x)²/4. In several, the matrix is a Kronecker power.
    """
    in_one_variable = (1, 1, 1), (-1, 0, 1), (1, -1, 1)  # 1, x and x² in that basis
    rows = [[1]]
    for _ in range(count):
        rows = [[a * b for a in row for b in factor] for row in rows for factor in in_one_variable]
    return fmpz_mat(rows)
