"""The checker as a referee reads it: its sections, its docstrings, its fields, its lines, and its shortcuts."""

import ast
import copy
import json
import re
from fractions import Fraction as F
from pathlib import Path

import pytest
from flint import fmpq_poly
from honest import HONEST, forge, honest, part, paths
from hypothesis import given, settings
from hypothesis import strategies as st

import wsbdf_verify as wv
from wsbdf_verify import checker
from wsbdf_verify.exact.circle import root_condition
from wsbdf_verify.exact.polynomials import poly
from wsbdf_verify.exact.roots import squarefree
from wsbdf_verify.methods import critical

SOURCE = Path(checker.__file__).read_text(encoding="utf-8")
HEADINGS = [
    (k, found[1]) for k, line in enumerate(SOURCE.splitlines()) if (found := re.fullmatch("# == (.*) ==", line))
]
DEFINITIONS = {
    name: node
    for node in ast.parse(SOURCE).body
    if node.lineno > HEADINGS[0][0]
    for name in (
        [node.name] if hasattr(node, "name") else [t.id for t in getattr(node, "targets", ()) if hasattr(t, "id")]
    )
}
FUNCTIONS = {name: node for name, node in DEFINITIONS.items() if isinstance(node, ast.FunctionDef)}


def sections_needed(name):
    reached, pending = set(), [name]
    while pending:
        reached.add(name := pending.pop())
        nodes = list(ast.walk(DEFINITIONS[name]))
        local = {n.arg for n in nodes if isinstance(n, ast.arg)}
        local |= {n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)}
        pending += ({n.id for n in nodes if isinstance(n, ast.Name)} - local - reached) & DEFINITIONS.keys()
    return {max(h for h in HEADINGS if h[0] < DEFINITIONS[name].lineno)[1] for name in reached}


@pytest.mark.parametrize("kind", checker.CLAIMS)
def test_the_opening_names_the_sections_that_a_claim_needs(kind):
    listed = re.search(rf"^    {kind} +(.*)$", checker.__doc__, re.M)[1].split(", ")
    assert sections_needed(checker.CLAIMS[kind].__name__) - {"Reading", "Polynomials"} == set(listed)
    assert ("Parameters" in listed) == (kind == "parametric")


def test_each_function_says_what_it_establishes():
    assert len(FUNCTIONS) > 100 and [name for name, node in FUNCTIONS.items() if not ast.get_docstring(node)] == []


def records(name):
    for path in ["", *paths(honest(name)["claim"])]:
        if isinstance(node := part(name, path), dict):
            yield f"{path}." if path else "", node


def statement(name, changes):
    try:
        return checker.check_bytes(forge(name, changes))
    except checker.Rejected:
        return None


def spoiled(value, shape):
    """Other values of the same shape."""
    if isinstance(value, dict):
        for key, inner in checker.SCHEMA[value["kind"]].items():
            yield from (value | {key: other} for other in spoiled(value.get(key), inner))
    elif isinstance(value, list):
        inner = "Q" if shape.endswith("poly") else re.sub(r"^(null\|)?.|.$", "", shape)
        for k, item in list(enumerate(value))[-2:]:
            yield from ([*value[:k], other, *value[k + 1 :]] for other in spoiled(item, inner))
    elif isinstance(value, bool):
        yield not value
    elif isinstance(value, int):
        yield from (value + 1, max(value - 1, 0))
    elif isinstance(value, str):
        words = ["b"] if shape in ("L", "S") else re.findall(r"'([^|]+)", shape)
        yield from [*words[:4], "other"] if words else (str(F(value) + shift) for shift in (10**12, -(10**12), 1))


def test_every_field_of_the_schema_is_verified():
    """Some change of it is rejected, or changes the statement."""
    unverified = {(kind, key) for kind, parts in checker.SCHEMA.items() for key in parts}
    for name in sorted(HONEST, key=lambda name: len(str(honest(name)))):
        true = statement(name, {})
        for path, node in records(name):
            for key, shape in checker.SCHEMA[node["kind"]].items():
                others = spoiled(node.get(key), shape) if (node["kind"], key) in unverified else ()
                if any(statement(name, {path + key: other}) != true for other in others):
                    unverified.remove((node["kind"], key))
    assert unverified == set()


def test_nothing_can_be_smuggled_into_an_empty_field_or_a_list():
    donors = {node["kind"]: node for name in HONEST for _, node in records(name)}
    donors["positivity"] = part("value", "") | {"verdict": "proved"}
    del donors["split"]  # one more cut of a box is checked, and proves the same
    tried = set()
    for name in sorted(HONEST, key=lambda name: len(str(honest(name)))):
        true = statement(name, {})
        for path, node in records(name):
            empty = tuple(key for key, value in node.items() if value in (None, []))
            for key, shape in checker.SCHEMA[node["kind"]].items():
                listed, value = "[" in shape, node.get(key)
                for kind in set(re.findall(r"(?<![\w'-])\w+", shape)) & donors.keys() if listed or not value else ():
                    if (case := (node["kind"], key, kind, empty)) not in tried:
                        tried.add(case)
                        added = copy.deepcopy(donors[kind])
                        assert statement(name, {path + key: [*(value or []), added] if listed else added}) != true, case
    assert len(tried) > 50


@pytest.mark.parametrize("name", HONEST)
def test_each_line_stands_alone(name):
    for line in checker.check_bytes(forge(name, {})):
        assert line.isascii() and not re.search(r"^(and|where|with coefficients|\s)|\b(those|these)\b|:$", line), line
        assert "K is" not in line or "K = " in line
        assert "energy falls" not in line


def test_a_modified_energy_is_all_that_is_claimed():
    assert "a modified energy of a gradient flow does not increase" in wv.dissipation("bdf2").confirm()[-1]
    assert "Re alpha conj(nu)/(1 - z) > 0" in wv.dissipation("bdf6", terms=2).confirm()[-1]
    assert wv.imex("cnab").confirm()[-1].startswith("K = sup |s gamma/(alpha + s beta)|")


SHORTCUTS = {
    "coprime_modulo": lambda *_: False,
    "leading_bits_decide": lambda *_: None,
    "quick_root_condition": lambda *_: None,
    "crosses_plainly": lambda *_: False,
    "common_factor": lambda rows: ([1], [list(row) for row in rows]),
    "cancel_values": lambda p: p,
    "narrowed": lambda p, low, high: next(
        half
        for half in ([low, (low + high) / 2], [(low + high) / 2, high])
        if checker.scaled_at(p, half[0]) * checker.scaled_at(p, half[1]) <= 0
    ),
}
ROWS = st.lists(st.lists(st.integers(-3, 3), min_size=2, max_size=2), min_size=3, max_size=3)


def test_each_shortcut_has_its_plain_way():
    assert SHORTCUTS.keys() == {n for n, node in FUNCTIONS.items() if "Only for speed" in ast.get_docstring(node)}


@pytest.mark.parametrize("name", SHORTCUTS)
@settings(max_examples=30)
@given(ROWS, ROWS, st.sampled_from([([F(1), F(2)], [F(-2), F(0), F(1)]), ([F(1, 2)] * 2, None)]))
def test_a_shortcut_changes_no_answer(name, alpha, beta, place):
    alpha[0] = [-a - b for a, b in zip(*alpha[1:])]
    family = checker.Node(alpha=alpha, beta=beta, denominator=[F(1)])
    with pytest.MonkeyPatch.context() as patch:
        quick = checker.facts_at(family, None, *place)
        patch.setattr(checker, name, SHORTCUTS[name])
        assert checker.facts_at(family, None, *place) == quick


@given(st.lists(st.tuples(st.integers(-4, 4), st.integers(-4, 4)), min_size=2, max_size=7), st.sampled_from([8, 256]))
def test_rounded_schur_cohn_for_complex_coefficients(pairs, bits):
    real, imaginary = (list(p) for p in zip(*pairs, (9, 2)))
    assert checker.leading_bits_decide(real, imaginary, bits) in (
        None,
        root_condition(poly(real), poly(imaginary), len(pairs)),
    )


@given(ROWS, ROWS, ROWS)
def test_an_interpolated_subresultant_has_the_roots_of_flints_resultant(p, r, shared):
    if any(p[-1]) and any(r[-1]) and any(shared[1]):
        values = [[checker.AtPlace(checker.trim(row), None) for row in part] for part in (p, r, shared[:2])]
        first, second = (checker.convolve(part, values[2]) for part in values[:2])
        joined = [critical._joined([fmpq_poly(value.terms) for value in part]) for part in (first, second)]
        leads = fmpq_poly(first[-1].terms) * fmpq_poly(second[-1].terms)
        ours, flints = (
            squarefree(p * leads) for p in (fmpq_poly(checker.subresultant(first, second)), critical._meeting(*joined))
        )
        assert ours / ours.leading_coefficient() == flints / flints.leading_coefficient()


def test_the_released_name_of_a_polynomial_at_a_place_still_works():
    assert (checker.Value([1, -1], None) * checker.AtPlace([0, 1], None)).terms == [0, 1, -1]


def test_a_crash_of_the_checker_alone_is_no_verdict(monkeypatch, capsys, root):
    monkeypatch.setattr(checker, "check_bytes", lambda _: 1 / 0)
    assert checker.main([str(root / "tests/released/sturm.json")]) == 4
    assert "please report" in capsys.readouterr().err


def test_a_file_has_the_oldest_version_that_holds_it():
    beyond = ("0,-2/9,-7/9,1", "-11/45,44/75,22/45,88/225")
    claims = wv.find("bdf3"), wv.dissipation("bdf3"), wv.dissipation(beyond), wv.method("bdf3"), wv.imex("cnab")
    assert [json.loads(claim.certificate())["version"] for claim in claims] == [1, 2, 3, 3, 3]
    pasted = wv.dissipation("(u^{n+1} - u^n)/τ = Δu^{n+1} - f(u^n)")
    assert (json.loads(pasted.certificate())["version"], honest("balance")["version"]) == (5, 5)
