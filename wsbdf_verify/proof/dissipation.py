"""Records for the dissipation of energy in a gradient flow."""

from dataclasses import dataclass, field
from fractions import Fraction

from .claim import Claim, Enclosure, Matrix, Method, Vector
from .condition import AtMost, Condition
from .dissipation_terms import Flow
from .search import Obstruction
from .signs import Least, Positivity
from .sums import LIPSCHITZ, ONE_SIDED, STEP, Sum


@dataclass(frozen=True)
class Share:
    """In any form B, the linear term with this row pays rate·W/2, and the growth of the matrix in the differences."""

    row: Vector
    rate: Fraction
    matrix: Matrix


@dataclass(frozen=True)
class Balance:
    """The modified energy never increases if Σ r_k B_k ≥ L. The weights are those of Young's inequality in W."""

    weights: tuple[Fraction, Fraction]
    shares: tuple[Share, ...]


@dataclass(frozen=True)
class Decay:
    """The balance of a pair: the time derivative has the matrix `inner` and the rate `step_bound`, and A the rate 0.

    The margins are the minima of Re a·conj(ν) and Re b·conj(ν). The weights are those of Young's inequality.
    """

    margins: tuple[Least, Least]
    weights: tuple[Fraction, Fraction]
    step_bound: Fraction
    inner: Matrix
    stiff: Matrix


@dataclass(frozen=True, repr=False)
class Dissipation(Claim):
    """ν, with ν_0 first, makes the pair dissipate a modified energy. An obstruction's length is the terms less one.

    A scheme that is no such pair has a `balance` in place of the signs and the decay. Its γ may be implicit, and is
    the previous value if no function needs a Lipschitz constant. A pasted scheme has a `condition` in its own letters.
    That is in the certificate, but equality leaves it out, so that a pasted pair equals the named one.
    """

    method: Method
    gamma: Vector
    nu: Vector | None
    signs: tuple[Positivity, ...]
    decay: Decay | None
    obstruction: Obstruction | None
    balance: Balance | None = None
    flow: Flow | None = field(default=None, compare=False)
    condition: Condition | None = field(default=None, compare=False)

    @property
    def payments(self) -> Balance | None:
        """The balance, also for a pair, which is scaled to β(1) = 1."""
        if self.decay is None:
            return self.balance
        scale = sum(self.method.beta)
        alpha, beta = (tuple(c / scale for c in row) for row in (self.method.alpha, self.method.beta))
        shares = Share(alpha, self.decay.step_bound, self.decay.inner), Share(beta, Fraction(0), self.decay.stiff)
        return Balance(self.decay.weights, shares)

    @property
    def rates(self) -> Vector:
        """Those of the linear terms, the time derivative first."""
        return tuple(share.rate for share in self.payments.shares) if self.payments else ()

    @property
    def step_bound(self) -> Fraction | None:
        """The number r, if the condition is τL ≤ r."""
        if self.decay:
            return self.decay.step_bound
        products = [Sum.of(1, (STEP, 1), (bound, 1)) for bound in (LIPSCHITZ, ONE_SIDED)]
        match self.condition and self.condition.cases:
            case ((AtMost(left, right, 1, 0),), *_) if left in products:
                return right.number
        return None

    @property
    def none_up_to(self) -> int | None:
        """No ν with at most so many terms meets the conditions."""
        return self.obstruction.length + 1 if self.obstruction else None

    @property
    def witness(self) -> Fraction | Enclosure | None:
        """A value of x = cos φ at which a condition on the circle fails."""
        return next((sign.witness for sign in self.signs if not sign), None)
