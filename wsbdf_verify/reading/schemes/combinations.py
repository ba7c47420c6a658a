"""Linear combinations of the values of one sequence, such as 2u^n − u^{n−1}."""

from dataclasses import dataclass
from itertools import count

from flint import fmpq, fmpq_mpoly

from ..algebra import Algebra
from ..syntax import Tree
from .names import Names, Sample


@dataclass(frozen=True)
class Argument:
    """Σ weights[level] · sequence^level / denominator, as the `tree` writes it."""

    tree: Tree
    sequence: Sample
    weights: dict[fmpq, fmpq_mpoly]
    denominator: fmpq_mpoly

    @property
    def total(self) -> fmpq_mpoly:
        return sum(self.weights.values(), 0 * self.denominator)

    @property
    def first_moment(self) -> fmpq_mpoly:
        """Σ level · weights[level]. Over the denominator, it is the mean level of a combination."""
        return sum((weight * level for level, weight in self.weights.items()), 0 * self.denominator)

    def has_the_weights_of(self, other: "Argument") -> bool:
        """Whether the two agree at every level, each over its denominator."""
        if self.weights.keys() != other.weights.keys():
            return False
        return all(w * other.denominator == other.weights[k] * self.denominator for k, w in self.weights.items())

    @property
    def order_kept(self) -> int:
        """f(Σ w_j u_j) and Σ w_j f(u_j) differ by O(τ^k), for the least k ≥ 2 with Σ w_j (j − mean)^k ≠ 0."""
        gaps = [(w, self.denominator * level - self.first_moment) for level, w in self.weights.items()]
        return next(k for k in count(2) if sum(w * gap**k for w, gap in gaps) != 0)


def linear_in_one_sequence(tree: Tree, names: Names, algebra: Algebra) -> Argument | None:
    """The tree as an Argument, whatever its weights add up to. None unless it is linear in one sequence."""
    samples = {key: names.samples[key] for key in tree.letters() if key in names.samples}
    if tree.has_call() or len({(sample.name, sample.primes) for sample in samples.values()}) != 1:
        return None
    value, weights = algebra.evaluate(tree), dict[fmpq, fmpq_mpoly]()
    rest = value.top
    for key, sample in samples.items():
        weight = value.top.derivative(list(algebra.letters).index(key))
        rest -= weight * algebra.letters[key]
        weights[sample.offset] = weights.get(sample.offset, 0) + weight
    weights = {level: weight for level, weight in weights.items() if weight != 0}
    is_linear = rest == 0 and samples.keys().isdisjoint(algebra.letters_of(value.bottom, *weights.values()))
    return Argument(tree, next(iter(samples.values())), weights, value.bottom) if is_linear else None


def combination(tree: Tree, step: str, names: Names, algebra: Algebra) -> Argument | None:
    """None unless the tree is one value, or has weights that add up to 1 and hold no step and no derivative."""
    found = linear_in_one_sequence(tree, names, algebra)
    if found is None or found.total != found.denominator:
        return None
    letters = algebra.letters_of(found.denominator, *found.weights.values())
    return None if step in letters or any(map(names.order_of, letters)) else found
