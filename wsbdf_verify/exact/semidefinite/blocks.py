"""The constraints of a program in some scalars s and one symmetric matrix H."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from flint import arb, arb_mat, fmpq_mat

Path = Iterator[tuple[list[arb], arb_mat, arb]]  # s, H, and a bound on the distance of s[0] from its least value


@dataclass(frozen=True)
class Block:
    """constant + Σ s_k scalars[k] + Σ sign·AᵀHA over (sign, A) in `maps`, to be kept positive definite."""

    constant: fmpq_mat
    scalars: Sequence[fmpq_mat]
    maps: Sequence[tuple[int, fmpq_mat]] = ()

    @cached_property
    def floats(self) -> tuple[list[arb_mat], list[tuple[int, arb_mat]]]:
        return [arb_mat(m) for m in self.scalars], [(sign, arb_mat(a)) for sign, a in self.maps]

    def at(self, s: Sequence[arb], h: arb_mat) -> arb_mat:
        scalars, maps = self.floats
        terms = [m * value for m, value in zip(scalars, s)] + [a.transpose() * h * a * sign for sign, a in maps]
        return sum(terms, arb_mat(self.constant)).mid()

    def along(self, m: arb_mat, pairs: list[tuple[int, int]]) -> list[arb]:
        """The inner products of m with the block's derivative in each unknown."""
        scalars, maps = self.floats
        pulled = [a * m * a.transpose() * (2 * sign) for sign, a in maps]
        return [(m * d).trace() for d in scalars] + [sum((p[pair] for p in pulled), arb(0)) for pair in pairs]
