"""The objects that --json prints."""

from dataclasses import asdict
from typing import Any

from ..exact.inequalities import excess
from ..exact.polynomials import vector
from ..methods.parameter import without_mu
from ..proof import (
    Chain,
    Claim,
    Design,
    Dissipation,
    Energy,
    Family,
    Imex,
    Inequality,
    Method,
    Multiplier,
    Parametric,
    Place,
    Positivity,
    Ranges,
    Search,
    Stability,
    Variable,
    Vector,
    encode,
)
from ..proof.origin import plain_name
from .views import subject


def _method(method: Method) -> dict[str, Any]:
    return {"alpha": method.alpha, "beta": method.beta, "hints": method.hints}


def _mu(mu: Vector) -> dict[str, Any]:
    # μ = 0 keeps one entry, so that the list can be handed back to --mu.
    return {"mu": mu or ["0"], "length": len(mu)}


def _positivity(claim: Positivity) -> dict[str, Any]:
    return {
        "polynomial": claim.polynomial,
        "interval": claim.interval,
        "roots": None if claim.roots is None else len(claim.roots),
        "root_enclosures": claim.roots,
        "minimum": claim.minimum and claim.minimum.value,
        "minimizers": claim.minimum and claim.minimum.places,
        "witness": claim.witness,
    }


def _inequality(claim: Inequality) -> dict[str, Any]:
    keys = _positivity(claim.signs[0]) | {
        "interval": claim.interval,
        "relation": claim.relation,
        "witness": claim.witness,
    }
    if claim.interval:
        return keys
    # The places of a trigonometric polynomial are known by their cosines.
    return keys | {
        "sine_polynomial": vector(excess(claim.left, claim.relation, claim.right)[1]),
        "minimizers": None,
        "minimizer_cosines": keys["minimizers"],
        "witness_cosine": next((sign.witness for sign in claim.signs if not sign), None),
    }


def _multiplier(claim: Multiplier) -> dict[str, Any]:
    keys = _method(claim.method) | _mu(claim.mu) | {"delta": claim.delta, "kappa": claim.kappa}
    for name, part in (("P", claim.first), ("g", claim.second)):
        keys |= {name: part.polynomial, f"min_{name}": part.minimum and part.minimum.value}
    return keys | {"failed": claim.failed, "witness": claim.witness}


def _stability(claim: Stability) -> dict[str, Any]:
    names = ("consistent", "order", "error_constant", "zero_stable", "a0_stable", "a_stable", "damped", "angle")
    points = [{"z": (z.real, z.imaginary), "stable": z.stable} for z in claim.points]
    return (
        _method(claim.method)
        | {name: getattr(claim, name) for name in names}
        | {"repair": claim.repair and asdict(claim.repair)}
        | {"points": points, "real_interval": claim.real_interval if claim.real_interval_known else "undecided"}
        | {"imaginary_interval": claim.imaginary_interval if claim.imaginary_segment else "undecided"}
    )


def _search(claim: Search) -> dict[str, Any]:
    found = _multiplier(claim.multiplier) if claim.multiplier else {"mu": None, "length": None}
    return _method(claim.method) | found | {
        "none_up_to": claim.obstruction and claim.obstruction.length,
        "reason": claim.obstruction and claim.obstruction.reason,
        "optimum": claim.optimum and claim.optimum.value,
    }  # fmt: skip


def _ranges(claim: Ranges) -> dict[str, Any]:
    ranges = [{"inf": pair.inf.enclosure, "sup": pair.sup.enclosure} for pair in claim.ranges]
    return _method(claim.method) | {"ranges": ranges, "reason": claim.obstruction and claim.obstruction.reason}


def _chain(claim: Chain) -> dict[str, Any]:
    first = claim.links[0]
    failures = [theta for theta, end in zip(first.interval, first.ends) if not end]
    return {
        "theta": claim.interval,
        "links": [{"theta": link.interval, **_mu(link.ends[0].mu)} for link in claim.links],
        "witness": next(iter(failures + [part.witness for part in first.resultants if not part]), None),
    }


def _energy(claim: Energy) -> dict[str, Any]:
    matrices = {"G": claim.main.matrix, "G_tilde": claim.tilde.matrix, "G_hat": claim.hat.matrix}
    names = (
        "c_star", "c_hat", "c_star_best", "c_hat_best", "floor", "ceiling", "forcing", "constant", "observed",
        "constants", "observed_ratios", "consistency_constant",
    )  # fmt: skip
    keys = _method(claim.method) | _mu(claim.multiplier.mu) | matrices | {name: getattr(claim, name) for name in names}
    return keys | {"constant": claim.constants["first"]}


def _imex(claim: Imex) -> dict[str, Any]:
    keys = _method(claim.method) | {name: getattr(claim, name) for name in ("gamma", "order", "K", "tolerated")}
    keys["constant"] = claim.absorption and claim.absorption.constant
    keys |= {"a0_stable": claim.stability.a0_stable, "damped": claim.stability.damped}
    if claim.tolerance:
        keys |= _mu(claim.tolerance.multiplier.mu) | {"c": claim.c, "k": claim.k, "bound": claim.bound}
    return keys


def _dissipation(claim: Dissipation) -> dict[str, Any]:
    from .dissipation_keys import flow_keys

    decay, names = claim.decay, ("gamma", "nu", "step_bound", "none_up_to", "witness")
    return _method(claim.method) | {name: getattr(claim, name) for name in names} | flow_keys(claim) | {
        "margins": decay and [margin.value for margin in decay.margins],
        "G": decay and decay.inner,
        "G_stiff": decay and decay.stiff,
    }  # fmt: skip


def _variable(claim: Variable) -> dict[str, Any]:
    keys = _method(claim.method) | {"nu": claim.nu, "witness": claim.witness}
    keys["constant"] = claim.parabolic and claim.parabolic.constant
    keys["grid_order"] = claim.grid_order
    notions = {"zero_stable": claim.zero_stable, "energy_stable": claim.energy_stable}
    answers = {key: "undecided" if holds is None else holds for key, holds in notions.items()}
    if not claim.asked:
        keys |= {"zero_stable": answers["zero_stable"]} if claim.formula else {}
        return keys | {"zero_stable_ratio": claim.zero_stable_ratio, "energy_ratio": claim.energy_ratio}
    return keys | {"ratios": claim.asked} | answers


def _end(place: Place | None, belongs: bool) -> dict[str, Any] | None:
    return {"value": place.interval, "polynomial": place.polynomial, "belongs": belongs} if place else None


def _parametric(claim: Parametric) -> dict[str, Any]:
    family = claim.family
    keys: dict[str, Any] = {"parameter": family.letter, "interval": claim.interval, "hints": family.hints}
    keys |= {"alpha": family.alpha, "beta": family.beta, "order": claim.order}
    keys["order_changes"] = [{"value": p.interval, "order": p.order} for p in claim.exceptions if p.order is not None]
    keys["undefined_at"] = [place.interval for place in claim.exceptions if place.order is None]
    keys["undefined_at"] = sorted(keys["undefined_at"] + [place.interval for place in without_mu(claim)])
    if claim.sweeps[0].mu:
        links = [{"theta": sweep.interval, "mu_polynomial": sweep.mu} for sweep in claim.sweeps]
        holds = [part.ends for sweep in claim.sweeps for part in sweep.where(lambda place: place.holds[0])]
        return keys | {"theta": claim.interval, "links": links, "multiplier_on": holds, "witness": claim.witness}
    sets = {"zero_stable": claim.zero_stable_on, "a0_stable": claim.a0_stable_on, "a_stable": claim.a_stable_on}
    for name, parts in sets.items():
        keys[f"{name}_on"] = [part.ends for part in parts]
        keys[f"{name}_ends"] = [list(map(_end, (part.low, part.high), part.closed)) for part in parts]
    return keys


def _design(claim: Design) -> dict[str, Any]:
    bounds = {"error_constant": claim.error_bound, "damping": claim.damping, "parasitic": claim.parasitic}
    return _stability(claim.stability) | _mu(claim.multiplier.mu) | {"bounds": bounds}


_KEYS: dict[type[Claim], Any] = {
    Positivity: _positivity,
    Inequality: _inequality,
    Multiplier: _multiplier,
    Stability: _stability,
    Search: _search,
    Ranges: _ranges,
    Chain: _chain,
    Energy: _energy,
    Imex: _imex,
    Design: _design,
    Parametric: _parametric,
    Dissipation: _dissipation,
    Variable: _variable,
}


def _origin(found: Method | Family | None) -> dict[str, Any]:
    keys: dict[str, Any] = {}
    if found and found.problem:
        keys["problem"] = plain_name(found.problem.text)
    if found and found.solving:
        numbers = dict(found.solving.numbers)
        keys["solved"] = {plain_name(name): numbers.get(name, plain_name(text)) for name, text in found.solving.solved}
    return keys


def summary(claim: Claim) -> Any:
    about = subject(claim)
    keys = {"verdict": claim.verdict, **_KEYS[type(claim)](claim), **_origin(about)}
    is_fitted = about and about.problem and about.problem.assumptions  # then the key stays, also without a theorem
    return encode(keys | {"assumptions": claim.assumptions} if is_fitted else keys)
