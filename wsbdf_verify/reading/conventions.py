"""The table of conventions: what a name is taken for where the structure of an equation leaves a choice.

This is the only place that names a letter. docs/input.md shows the same table, and a test compares the two. A row
holds for a whole name without its scripts: it covers L_h, but not Lap.
"""

STEPS = ("Δt", "δt", "Δτ", "dt", "Dt", "DT", "τ", "k", "h", "Δx", "dx")  # of two that fit, the earlier
INDICES = ("n", "k", "m", "l", "i", "j")  # likewise
TIMES = ("t", "time")
COORDINATES = ("x", "y", "z")  # where there is no t, x_n may be the time
RATIOS = ("r", "ω", "ρ", "w")  # of steps, for `variable`

# Before a bracket of values.
FUNCTIONS = ("f", "F", "g", "G", "N", "R")
ELEMENTARY = ("sin", "cos", "tan", "sinh", "cosh", "tanh", "exp", "log", "ln", "sqrt", "abs", "erf", "sgn")
LINEAR = ("A", "L")
CONSTANTS = ("K", "α", "β", "γ", "ε", "κ", "λ", "ν", "r")  # factors, if the bracket has several levels
FORMS = ("a",)  # a(u, v) makes a weak form
FORCINGS = ("f", "F", "g", "b")  # may stand between two levels

# Operators.
DERIVATIVES = {"Δ": 2, "∇": 1, "∇·": 1, "·∇": 1, "∇×": 1}  # with their orders
PARTIALS = ("∂", "δ", "D")  # with a direction below
CENTRAL_DIFFERENCE = "δ"  # squared, in an equation without another derivative
SIGNED = ("L", "D")  # may be negative
ADJOINTS = ("T", "H", "*")  # as a superscript
IDENTITY = "I"
IMAGINARY = ("i", "j", "I", "im", "ι")  # as a factor

WORDS = ("Re", "Pe", "Pr", "Ra", "NL", "nl", "im", "ex", "ln")  # of two letters; any other two are a product

# What no theorem covers.
MARKS = ("tilde", "hat", "bar", "*", "p", "P", "pred")  # of a value that another formula gives
STAGES = ("k", "K")  # with a number below
ERROR_TERM = "O"
NOISE = "dW"


def is_function_name(name: str) -> bool:
    """Whether a name before a bracket is always a function: one of the table's, or a word of three letters or more."""
    return name in FUNCTIONS or name in ELEMENTARY or (len(name) > 2 and name.isalpha())


def is_capital(name: str) -> bool:
    """Whether a constant may be an operator: it opens with a Latin capital, and is no step."""
    return name[0].isascii() and name[0].isupper() and name not in STEPS
