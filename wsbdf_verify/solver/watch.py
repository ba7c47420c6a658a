"""The discrete energy of a run. It illustrates the estimate and proves nothing."""

from collections import deque

import numpy as np

from ..errors import InputError
from ..proof import Energy
from .stepper import Array, System


class EnergyRecorder:
    """The discrete energy |U^n|²_G + τ‖U^n‖²_G̃ of (6.4), from n = q − 1 on; |·| is M's norm and ‖·‖ is A's."""

    def __init__(self, proof: Energy, system: System, tau: float) -> None:
        if proof.ceiling > 1e300:
            raise InputError("the energy is beyond the range of double precision; scale alpha and beta down")
        self._forms = [
            (np.array(proof.main.matrix, dtype=float), system.mass),
            (tau * np.array(proof.tilde.matrix, dtype=float), system.stiffness),
        ]
        self._recent: deque[Array] = deque(maxlen=proof.method.steps)
        self.values: list[float] = []

    def record(self, u: Array) -> None:
        self._recent.append(u)
        if len(self._recent) == self._recent.maxlen:
            recent, total = np.array(self._recent), 0.0
            for matrix, apply in self._forms:
                values = recent[len(recent) - len(matrix) :]
                total += sum(value @ apply(row @ values) for value, row in zip(values, matrix))
            self.values.append(total)
