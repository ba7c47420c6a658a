"""Proofs as data, and their JSON form. docs/certificates.md is the specification.

A field declared with `compare=False` is an aside: it is shown to the reader, but it is no part of the certificate.
Every other field is written to the certificate, and the checker verifies it.
"""

from .chain import Chain, Link
from .claim import VIEWS, Claim, Enclosure, Matrix, Method, Vector, Verdict, verdict_of
from .decoding import Certified, decode
from .encoding import encode, rational_text
from .energy import Energy, Identity, Square
from .multipliers import Multiplier
from .search import Bound, Bounds, Combination, Extreme, Obstruction, Optimum, Range, Ranges, Search, Term
from .signs import Factored, Minimum, Pieces, Positivity, Sturm, Value, Zero
from .stability import Point, Sector, Stability, Tangent, Wedge

__all__ = [
    "VIEWS",
    "Bound",
    "Bounds",
    "Certified",
    "Chain",
    "Claim",
    "Combination",
    "Enclosure",
    "Energy",
    "Extreme",
    "Factored",
    "Identity",
    "Link",
    "Matrix",
    "Method",
    "Minimum",
    "Multiplier",
    "Obstruction",
    "Optimum",
    "Pieces",
    "Point",
    "Positivity",
    "Range",
    "Ranges",
    "Search",
    "Sector",
    "Square",
    "Stability",
    "Sturm",
    "Tangent",
    "Term",
    "Value",
    "Vector",
    "Verdict",
    "Wedge",
    "Zero",
    "decode",
    "encode",
    "rational_text",
    "verdict_of",
]
