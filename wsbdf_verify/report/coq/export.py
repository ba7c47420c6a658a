"""A certificate as a self-contained Coq file, for Coq 8.16 and its standard library."""

from collections.abc import Sequence
from pathlib import Path

from ...errors import InputError
from ...exact.polynomials import fraction, poly, primitive, vector
from ...proof import (
    Bound,
    Bounds,
    Chain,
    Claim,
    Combination,
    Energy,
    Identity,
    Inequality,
    Multiplier,
    Optimum,
    Positivity,
    Ranges,
    Search,
    Square,
)
from . import circle
from .header import header
from .inequalities import inequality_parts
from .terms import listing, real, reals, sign_theorem

_MORE_OF_THE_LIBRARY: dict[type[Claim], list[str]] = {Inequality: ["inequalities"]}


def _bound(bound: Bound, name: str) -> str:
    sides = (real(bound.value), f"m{bound.index}")
    return circle.consequence(name, " < ".join(sides if bound.side == "above" else sides[::-1]), bound.combination)


def _optimum(optimum: Optimum, length: int) -> str:
    indices = range(1, length + 1)
    if optimum.objective == "sum":
        facts = "".join(f" pose proof (Rle_abs m{j}). pose proof (Rle_abs (- m{j}))." for j in indices)
        total = " + ".join(f"Rabs m{j}" for j in indices) or "0"
        return circle.consequence(
            "least_sum", f"{real(optimum.value[0])} <= {total}", optimum.bound, facts, "rewrite ?Rabs_Ropp in *. lra"
        )
    ms = circle.unknowns(length)
    statement = f"forall t, (forall x, -1 <= x <= 1 -> t <= g_at{ms} x) -> t <= {real(optimum.value[1])}"
    facts = "".join(f" pose proof (Ht {real(t.point)} ltac:(lra))." for t in optimum.bound.terms if t.of == "g")
    return circle.consequence("largest_margin", statement, optimum.bound, f" intros t Ht.{facts}")


def _module(name: str, parts: Sequence[str]) -> str:
    return "\n\n".join([f"Module {name}.", *parts, f"End {name}."])


def _nonexistence(claim: Search | Ranges) -> list[str]:
    obstruction = claim.obstruction
    if obstruction is None or not isinstance(obstruction.evidence, Combination):
        if claim.proved:
            return []
        raise InputError("Coq covers nonexistence by a combination of point values only; export this one as latex")
    general = circle.general_conditions(claim.method, obstruction.length)
    return [_module("TooShort", [general, circle.consequence("none_exists", "False", obstruction.evidence)])]


def _squares(squares: Sequence[Square], values: Sequence[str]) -> str:
    pairs = []
    for square in squares:
        # Integer forms keep the denominators few, and `field` fast.
        form = primitive(poly(square.form))
        weight = square.weight / fraction((form // poly(square.form))[0]) ** 2
        pairs.append(f"({real(weight)}, {' + '.join(f'{real(c)} * {v}' for c, v in zip(vector(form), values) if c)})")
    return "[" + ";\n    ".join(pairs) + "]"


def _identity(name: str, identity: Identity, rho: str, sigma: str) -> str:
    v = [f"v{k}" for k in range(len(identity.sigma))]
    old, new, every = listing(v[:-1]), listing(v[1:]), listing(v)
    left = f"dot {rho} {every} * dot {sigma} {every}"
    unfold = f"cbv [form dot map squares combine fst snd less {name} alpha mu delta kappa c_star c_hat]; field"
    zero = " /\\ ".join(f"{value} = 0" for value in v[:-1]) or "True"
    return "\n\n".join([
        f"Definition {name} : list (list R) :=\n  [" + ";\n   ".join(map(reals, identity.matrix)) + "].",
        f"Theorem {name}_definite {' '.join(v[:-1])} : form {name} {old} <= 0 -> {zero}.\nProof.\n"
        f"  replace (form {name} {old}) with (squares {_squares(identity.definite, v)}) by ({unfold}).\n"
        "  intros H. apply squares_zero in H; [|weights_positive]. cbv [fold_right snd] in H. repeat split; lra.\nQed.",
        f"Theorem {name}_inequality {' '.join(v)} :\n  form {name} {new} - form {name} {old} <= {left}.\nProof.\n"
        f"  apply Rminus_le, Ropp_le_cancel. rewrite Ropp_0, Ropp_minus_distr.\n"
        f"  eapply Rle_trans; [apply (squares_nonneg {_squares(identity.remainder, v)}); weights_positive|].\n"
        f"  right. {unfold}.\nQed.",
    ])  # fmt: skip


def _energy(claim: Energy) -> list[str]:
    return [
        circle.conditions(claim.multiplier),
        f"Definition delta := {reals(claim.multiplier.delta)}.\nDefinition kappa := {reals(claim.multiplier.kappa)}.\n"
        f"Definition c_star := {real(claim.c_star)}.\nDefinition c_hat := {real(claim.c_hat)}.\n"
        "Definition less (p : list R) (c : R) (r : list R) := map (fun pair => fst pair - c * snd pair) (combine p r).",
        "Theorem delta_kappa : exists l, beta = repeat 0 l ++ delta /\\ mu = repeat 0 l ++ kappa.\n"
        f"Proof. exists {claim.method.steps + 1 - len(claim.multiplier.kappa)}%nat. split; reflexivity. Qed.",
        _identity("G", claim.main, "alpha", "mu"),
        _identity("G_tilde", claim.tilde, "(less delta c_star kappa)", "kappa"),
        _identity("G_hat", claim.hat, "(less kappa c_hat delta)", "delta"),
    ]


def _about_a_method(claim: Multiplier | Bounds | Search | Ranges | Energy) -> list[str]:
    if isinstance(claim, Multiplier):
        return [circle.conditions(claim)]
    if isinstance(claim, Energy):
        return _energy(claim)
    general = circle.general_conditions(claim.method, claim.length)
    if isinstance(claim, Bounds):
        return [general, *(_bound(bound, f"bound_{k}") for k, bound in enumerate(claim.bounds, 1))]
    parts = _nonexistence(claim)
    if isinstance(claim, Search):
        parts += [circle.conditions(claim.multiplier)] if claim.multiplier else []
        return parts + ([general, _optimum(claim.optimum, claim.length)] if claim.optimum else [])
    parts += [general] * claim.proved
    for j, pair in enumerate(claim.ranges, 1):
        for name, end in ((f"inf_{j}", pair.inf), (f"sup_{j}", pair.sup)):
            parts += [_bound(end.bound, name), circle.conditions(end.multiplier, f"_near_{name}")]
    return parts


def coq_file(claim: Claim) -> str:
    if isinstance(claim, Positivity):
        parts = [sign_theorem("p", claim)]
    elif isinstance(claim, Inequality):
        parts = inequality_parts(claim)
    elif isinstance(claim, Chain):
        parts = [circle.expansion(claim.start.steps), *circle.chain(claim)]
    elif isinstance(claim, Multiplier | Bounds | Search | Ranges | Energy):
        parts = [circle.expansion(claim.method.steps), circle.method_definitions(claim.method), *_about_a_method(claim)]
    else:
        raise InputError("Coq does not cover stability certificates; export this one as latex")
    files = ["circle", *_MORE_OF_THE_LIBRARY.get(type(claim), ())]
    library = [(Path(__file__).parent / "library" / f"{name}.v").read_text(encoding="ascii").strip() for name in files]
    return "\n\n".join([header(claim), *library, "(* The certificate. *)", *parts]) + "\n"
