"""What a theorem needs of a pasted scheme, in the user's own letters."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from ...proof import Method, Vector
from ...proof.fit import Fit, is_data, multiple_of
from ...proof.notation import linear
from ...proof.term_forms import is_mixed, may_be_negative, sign_as_a_form
from ...proof.term_text import applied, operator_text, stepped_text, sum_text, times
from ...proof.terms import SchemeTerm


def listed(names: Sequence[str]) -> str:
    return names[0] if len(names) == 1 else f"{', '.join(names[:-1])} and {names[-1]}"


def only_a_name(equation: str) -> list[str]:
    return [
        f"The equation has no operator, and only names the weights. The theorem is about ${equation}$ stepped with "
        "them, and takes nothing else from the equation."
    ]


def _letters(method: Method, fit: Fit) -> list[str]:
    """The solution and the step, if the theorem calls them otherwise, and the constants."""
    sentences = []
    if problem := method.problem:
        pairs = [("solution $u$", "u", problem.solution), ("step $τ$", "τ", problem.step)]
        if renamed := [f"the {what} is ${theirs}$" for what, ours, theirs in pairs if ours != theirs]:
            sentences.append(f"In the theorem, {listed(renamed)}.")
    names = list(dict.fromkeys(f"${name}$" for term in fit.mass + fit.operator for name, _ in term.factor.letters))
    if names:
        sentences.append(f"{listed(names)} {'is a positive number' if len(names) == 1 else 'are positive numbers'}.")
    differentiated = [term for term in fit.others if any(operator.order for operator in term.operators)]
    fixed = dict.fromkeys(f"${name}$" for term in differentiated for name, _ in term.factor.letters)
    if moved := [name for name in fixed if name not in names]:
        sentences.append(f"{listed(moved)} {'is' if len(moved) == 1 else 'are'} constant in space.")
    return sentences


def _in_brackets(operator: str) -> str:
    return operator if len(operator) == 1 else f"({operator})"


def _is_a_lopsided_product(term: SchemeTerm) -> bool:
    """As a(x)Δ and M⁻¹K are. Derivatives alone commute, and BᵀKB reads the same from both ends."""
    names = [operator.adjoint_of or operator.name for operator in term.operators]
    return names != names[::-1] and not all(operator.order for operator in term.operators)


def _what_symmetry_needs(terms: list[SchemeTerm]) -> list[str]:
    product = next(filter(_is_a_lopsided_product, terms), None)
    if product is None:
        return []
    doubt = f"The product ${operator_text([_unscaled(product)])}$ need not be self-adjoint, even if its factors are."
    left = product.operators[0]
    if left.order or any(term.operators[:1] != (left,) for term in terms):
        return [doubt]
    weight = applied(replace(left, power=-left.power), "v")
    return [doubt, f"That may need the inner product $({weight}, w)$, and then every norm below is taken in it."]


def _unscaled(term: SchemeTerm) -> SchemeTerm:
    return replace(term, factor=replace(term.factor, number=Fraction(1), letters=()))


def _has_the_wrong_sign(term: SchemeTerm) -> bool:
    return sign_as_a_form(term) < 0 and not may_be_negative(term) and not is_mixed(term)


def _what_the_sign_needs(terms: list[SchemeTerm], sign: str) -> list[str]:
    """For a sum that is "positive" or "nonnegative" only on some domains, or for some values of its letters."""
    is_strict = sign == "positive"
    wrong = [times(term, -1) for term in terms if _has_the_wrong_sign(term)]
    if not wrong:
        if is_strict and all(term.operators and term.operators[-1].order for term in terms):
            return [
                "To be positive it needs a space without the constants, as zero boundary values give; periodic or "
                "Neumann conditions alone do not."
            ]
        return []
    gain, loss = operator_text(term for term in terms if not _has_the_wrong_sign(term)), operator_text(wrong)
    if not any(term.operators for term in wrong):
        least = f"the least eigenvalue of ${gain}$" if any(term.operators for term in terms) else f"${gain}$"
        return [f"To be {sign} it needs that {least} is {'above' if is_strict else 'at least'} ${loss}$."]
    larger = f"({_in_brackets(gain)} v, v) {'>' if is_strict else '≥'} ({_in_brackets(loss)} v, v)"
    return [f"To be {sign} it needs ${larger}$ for every $v ≠ 0$."]


def _with_needs(assumption: str, terms: list[SchemeTerm], sign: str) -> str:
    """An assumption on a sum of operators, and what it takes where the author's own problem may well fail it."""
    return " ".join([assumption, *_what_the_sign_needs(terms, sign), *_what_symmetry_needs(terms)])


def _operators(fit: Fit, sign: str) -> list[str]:
    """The operator, and the inner product if a mass sets it."""
    operator, mass = operator_text(fit.operator), operator_text(fit.mass)
    holds_an_a = any(found.name == "A" for term in fit.operator for found in term.operators)
    subject = "The theorem's $A$" if holds_an_a else "$A$"
    assumed = f"is assumed to be linear, constant in time, and self-adjoint and {sign} for the inner product in use"
    if mass == "1":
        stands_for = "$A$" if operator == "A" else f"{subject} is ${operator}$, which"
        return [_with_needs(f"{stands_for} {assumed}, the one with $|v|^{{2}} = (v, v)$.", fit.operator, sign)]
    m, a, factor = _in_brackets(mass), _in_brackets(operator), f"The factor ${mass}$ is assumed to be positive."
    if any(term.operators for term in fit.mass):
        factor = f"${mass}$ is assumed to be constant in time, and self-adjoint and positive for $(v, w)$."
    return [
        _with_needs(f"${operator}$ {assumed}, $(v, w)$.", fit.operator, sign),
        _with_needs(factor, fit.mass, "positive"),
        f"${mass}$ sets the theorem's inner product: $|v|^{{2}}$ is $({m} v, v)$. {subject} is ${m}^{{-1}} {a}$, so "
        f"$‖v‖^{{2}}$ is $({a} v, v)$.",
    ]


def _is_operated_on(term: SchemeTerm) -> bool:
    return bool(term.operators or term.subject.has_operator or term.subject.is_differentiated)


def _given(data: list[SchemeTerm], others: list[SchemeTerm]) -> list[str]:
    """A pressure or a second species looks like data, or like a coefficient in a function. Its equation is not seen."""
    names = list(dict.fromkeys(f"${term.subject.text}$" for term in data if is_data(term)))
    subjects = (term.subject for term in others)
    functions = list(dict.fromkeys(f"${s.text}$" for s in subjects if s.kind == "function" and s.varies))
    sentences = []
    if names:
        sentences.append(f"{listed(names)} must be given, and {'are no unknowns' if names[1:] else 'is no unknown'}.")
    if functions:
        sentences.append(f"In {listed(functions)}, all but the solution must be given, and is no unknown.")
    return [" ".join([*sentences, "A system with a further equation is not covered."])] if sentences else []


def _norms_of_the_right_side(fit: Fit, *norms: str) -> list[str]:
    """With a mass M, the theorem's right side is M⁻¹ times the scheme's. `norms` are those that the theorem uses."""
    m, a = (_in_brackets(operator_text(terms)) for terms in (fit.mass, fit.operator))
    meanings = {
        "|f|": f"$|f|^{{2}}$ is $({m}^{{-1}} f, f)$",
        "‖f‖": f"$‖f‖_⋆^{{2}}$ is $({a}^{{-1}} f, f)$",
        "‖g‖": f"$‖g‖_⋆^{{2}}$ is $({a}^{{-1}} g, g)$",
        "‖u‖": f"for a derivative $w$ of $u$, $‖w‖_⋆$ is that norm of ${m} w$",
    }
    return [] if m == "1" else [f"For the right side, {'; '.join(meanings[norm] for norm in norms)}."]


def _with_row(terms: list[SchemeTerm], row: Vector) -> list[SchemeTerm] | None:
    """The terms as one sequence that takes these weights, if all have them."""
    found = []
    for term in terms:
        is_steady = term.subject.kind == "constant" and not term.subject.varies and sum(row, Fraction(0))
        number = 1 / sum(row, Fraction(0)) if is_steady else multiple_of(term, row)
        if number is None:
            return None
        found.append(times(term, number))
    return found


def _shifted_into(terms: list[SchemeTerm], row: Vector) -> str:
    """The value at level l of the sequence whose combination with this row, of one weight, is the sum of the terms."""
    level, weight = next((j, weight) for j, weight in enumerate(row) if weight)
    return stepped_text([times(term, 1 / weight) for term in terms], "l", len(row) - 1 - level)


def _at_combinations(terms: list[SchemeTerm]) -> list[str]:
    return list(dict.fromkeys(f"${term.subject.text}$" for term in terms if term.subject.taken != "at levels"))


def _forcing(fit: Fit, method: Method) -> list[str]:
    if not fit.others:
        return ["The scheme has no forcing, so $f = 0$."]
    opening, combined = "The forcing at level $l$, which the estimates call $f^{l}$, is", _at_combinations(fit.others)
    if not combined and (plain := _with_row(fit.others, method.beta)):
        sentences = [f"{opening} ${sum_text(plain)}$ at that level."]
    elif sum(map(bool, method.beta)) == 1:
        sentences = [f"{opening} ${_shifted_into(fit.others, method.beta)}$."]
    else:
        right = stepped_text(fit.others, newest=method.steps)
        sentences = [
            f"The forcing is any sequence whose combination with the weights $β$ is the scheme's ${right}$, if its "
            "oldest level is called $n$."
        ]
    if combined:
        sentences.append(f"Here the values of {listed(combined)} stand for that term as the scheme takes it.")
    if not all(map(is_data, fit.others)):
        sentences.append("That forcing holds the solution, and so does the right side of each estimate.")
    return [" ".join(sentences)]


def _right_side_on_a_grid(fit: Fit) -> list[str]:
    if not fit.others:
        return ["The scheme has no forcing, so $β·f = 0$."]
    names = list(dict.fromkeys(f"${sum_text([times(term, 1 / term.factor.number)])}$" for term in fit.others))
    sentence = f"The right side $β·f$ is all of the scheme's terms in {listed(names)}, for $β(1) = 1$."
    if all(map(is_data, fit.others)):
        return [sentence]
    return [f"{sentence} It holds the solution, and so does the right side of the estimate."]


def _number_in_beta(method: Method) -> list[str]:
    """A number that is missing, or not written as a factor, stays in the weights. A user would look for it in A."""
    needed, total = sum(j * weight for j, weight in enumerate(method.alpha)), sum(method.beta, Fraction(0))
    if sum(method.alpha) or not needed or total == needed:
        return []
    factor = linear([(total / needed, "")])
    return [f"The weights $β$ add up to ${factor}$ times what consistency needs. That number is no part of $A$."]


def parabolic_assumptions(fit: Fit | None, method: Method, on_a_grid: bool = False) -> list[str]:
    if fit is None:
        return only_a_name("u′ + Au = f")
    data = [term for term in fit.others if term.subject.kind == "sequence" or _is_operated_on(term)]
    given = _given(data, fit.others)
    if on_a_grid:
        setting = [*_operators(fit, "nonnegative"), *_norms_of_the_right_side(fit, "|f|")]
        return [*_letters(method, fit), *setting, *given, *_right_side_on_a_grid(fit)]
    setting = [*_operators(fit, "positive"), *_norms_of_the_right_side(fit, "|f|", "‖f‖", "‖u‖")]
    return [*_letters(method, fit), *setting, *given, *_forcing(fit, method), *_number_in_beta(method)]


def _explicit_part(fit: Fit, method: Method, gamma: Vector) -> list[str]:
    bound = "The bound on $g$ must hold for that whole term, with any operator in it."
    if not fit.others:
        return ["The scheme has no explicit part. So $g = 0$, or $g$ is a further term with the weights $γ$ above."]
    opening = "The explicit part at level $l$, which the theorem calls $g^{l}$, is"
    typed = next((term.row for term in fit.others if not term.row[-1]), None)
    if typed and not multiple_of(next(term for term in fit.others if term.row == typed), gamma):
        whole = sum_text(times(term, 1 / sum(gamma, Fraction(0))) for term in fit.others)
        return [f"{opening} ${whole}$, with the weights $γ$ above in place of the equation's. {bound}"]
    plain = _with_row(fit.others, gamma)
    if _at_combinations(fit.others):
        scale = sum(gamma, Fraction(0))
        mean = linear(
            (weight / scale, f"u^{{l+{j}}}" if j else "u^{l}") for j, weight in reversed(list(enumerate(gamma)))
        )
        return [
            f"{opening} ${sum_text(plain or fit.others)}$, as the scheme takes it at ${mean}$. {bound}",
            f"These extrapolated values solve the multistep form at the top. So in the theorem, each $u^{{l}}$ stands "
            f"for ${mean}$.",
        ]
    if plain:
        return [f"{opening} ${sum_text(plain)}$ at that level. {bound}"]
    return [f"{opening} ${_shifted_into(fit.others, gamma)}$. {bound}"]


def pair_assumptions(fit: Fit | None, method: Method, gamma: Vector) -> list[str]:
    if fit is None:
        return only_a_name("u′ + Au = g")
    setting = [*_operators(fit, "positive"), *_norms_of_the_right_side(fit, "‖g‖")]
    # A bare sequence of the explicit part may be short for a function of the solution, which the bound on g covers.
    data = [t for t in fit.others if _is_operated_on(t) or (t.subject.kind == "sequence" and t.row[-1])]
    given = _given(data, fit.others)
    return [*_letters(method, fit), *setting, *given, *_explicit_part(fit, method, gamma)]
