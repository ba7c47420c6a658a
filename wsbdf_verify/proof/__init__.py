"""Proofs as data, and their JSON form. docs/certificates.md is the specification.

A field declared with `compare=False` is an aside, unless the checker's SCHEMA names it: it is shown to the reader, but
it is no part of the certificate. Every other field is written to the certificate, and the checker verifies it.
"""

from typing import TYPE_CHECKING

from ..loading import on_demand

MODULES = (
    "claim", "signs", "multipliers", "decoding", "encoding", "inequalities", "stability", "search", "chain", "design",
    "energy", "imex", "dissipation", "parametric", "variable",
)  # fmt: skip

if TYPE_CHECKING:
    from ..errors import InputError, UndecidedError
    from .chain import Chain, Link
    from .claim import VIEWS, Claim, Enclosure, Matrix, Method, Span, Vector, Verdict, verdict_of
    from .decoding import decode
    from .design import Design
    from .dissipation import Balance, Decay, Dissipation, Share
    from .encoding import encode, rational_text
    from .energy import Energy, Estimates, Identity, Inverse, Sharp, Square, Storage
    from .imex import Absorption, Imex, Peak, Pole, Tolerance
    from .inequalities import Expression, Inequality, Number, Operation, Power, Relation, Symbol
    from .multipliers import Multiplier
    from .origin import Problem, Repair, Solving
    from .parametric import Family, Parametric, Part, Place, Sweep
    from .search import Bound, Bounds, Combination, Extreme, Obstruction, Optimum, Range, Ranges, Search, Term
    from .signs import Factored, Least, Minimum, Pieces, Positivity, Sturm, Value, Zero
    from .stability import Point, Sector, Segment, Stability, Tangent, Wedge
    from .variable import Box, Contraction, Cycle, GridWeights, Parabolic, Split, Variable
else:
    __getattr__, __dir__ = on_demand(__name__, *MODULES)

__all__ = [
    "VIEWS",
    "Absorption",
    "Balance",
    "Bound",
    "Bounds",
    "Box",
    "Chain",
    "Claim",
    "Combination",
    "Contraction",
    "Cycle",
    "Decay",
    "Design",
    "Dissipation",
    "Enclosure",
    "Energy",
    "Estimates",
    "Expression",
    "Extreme",
    "Factored",
    "Family",
    "GridWeights",
    "Identity",
    "Imex",
    "Inequality",
    "InputError",
    "Inverse",
    "Least",
    "Link",
    "Matrix",
    "Method",
    "Minimum",
    "Multiplier",
    "Number",
    "Obstruction",
    "Operation",
    "Optimum",
    "Parabolic",
    "Parametric",
    "Part",
    "Peak",
    "Pieces",
    "Place",
    "Point",
    "Pole",
    "Positivity",
    "Power",
    "Problem",
    "Range",
    "Ranges",
    "Relation",
    "Repair",
    "Search",
    "Sector",
    "Segment",
    "Share",
    "Sharp",
    "Solving",
    "Span",
    "Split",
    "Square",
    "Stability",
    "Storage",
    "Sturm",
    "Sweep",
    "Symbol",
    "Tangent",
    "Term",
    "Tolerance",
    "UndecidedError",
    "Value",
    "Variable",
    "Vector",
    "Verdict",
    "Wedge",
    "Zero",
    "decode",
    "encode",
    "rational_text",
    "verdict_of",
]
