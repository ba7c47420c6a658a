"""The ledger of the paper's claims, and that each printed value is judged."""

import copy
import re
from functools import cache

import pytest

import wsbdf_verify as wv
from wsbdf_verify.paper import printed, section5
from wsbdf_verify.paper.ledger import ITEMS, run_ledger
from wsbdf_verify.paper.printed import Paper

ERRATA = {"sec-2-angle-6", "prop-4.1-value", "example-8.1-boundary"}
REMARKS = {"sec-2-quoted-5-7", "sec-2-regions", "lemma-3.2-roots", "lemma-5.1-samples"}
PAPER = Paper.read()
REMEMBERED = [
    (module, name, cache(getattr(module, name)))
    for module, names in (
        (printed, "energy_estimate with_estimates"),
        (section5, "find_ranges find_multiplier prove_bound symbolic_real_product affine_conditions read_list"),
    )
    for name in names.split()
]


@pytest.fixture
def remembering(monkeypatch):
    """Run each slow step once for the same arguments; most changes of a printed value leave them alone."""
    for module, name, remembered in REMEMBERED:
        monkeypatch.setattr(module, name, remembered)


def test_the_ledger(cli):
    run = cli("paper", "--json")
    outcomes = {claim["id"]: claim["outcome"] for claim in run.json["claims"]}
    assert (run.status, run.json["verdict"]) == (0, "proved")
    assert {name for name, outcome in outcomes.items() if outcome == "erratum"} == ERRATA
    assert {name for name, outcome in outcomes.items() if outcome == "remark"} == REMARKS
    assert outcomes["lemma-5.1-point"] == outcomes["lemma-5.1-sum"] == "proved"
    assert [outcomes[name] for name in ("prop-4.1", "prop-4.2", "lemma-5.1", "remark-5.1")] == ["proved"] * 4
    assert [outcomes[name] for name in ("thm-1.1", "thm-1.2", "cor-1.1", "prop-7.1")] == ["proved"] * 4
    assert outcomes["eq-7.6-taylor"] == "proved"
    assert outcomes["example-8.1"] == "reproduced"
    assert all("depend" in claim["notes"][0] for claim in run.json["claims"] if claim["outcome"] == "not-checked")
    assert [line.split()[0] for line in cli("paper", "--list").out.splitlines() if line[0] != " "] == list(outcomes)


def test_the_unrounded_sample_points():
    (entry,) = wv.verify_paper("lemma-5.1-samples").claims
    expected = [1.556029, 2.313429, -2.119168, -1.463615, 0.884944, 1.380785, -0.570761, -0.062551]
    assert [float(bound.value) for bound in entry.proofs["bounds"].bounds] == pytest.approx(expected, abs=1e-6)


def test_what_is_not_checked_says_what_it_rests_on():
    assert all(item.rests_on for _, item in ITEMS.values() if item.success == "not-checked")


@pytest.mark.parametrize(
    ("old", "new"),
    [("124640x^5", "124641x^5"), ("1089z^7", "1088z^7"), ("1.1, -0.3, 0", "1.1, -0.4, 0"), ("1.5561,", "1.5861,")],
)
def test_one_changed_digit_fails_the_command(cli, monkeypatch, remembering, tmp_path, old, new):
    text = printed.PRINTED.read_text(encoding="utf-8")
    assert old in text
    (tmp_path / "printed.toml").write_text(text.replace(old, new), encoding="utf-8")
    monkeypatch.setattr(printed, "PRINTED", tmp_path / "printed.toml")
    run = cli("paper")
    assert run.status == 1 and "FAIL" in run.out


def leaves(value, path=()):
    if isinstance(value, str):
        yield path
    elif not isinstance(value, int):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from leaves(item, (*path, key))


@pytest.mark.parametrize("section", [name for name in PAPER.printed if name != "method"])
def test_every_printed_value_is_judged(section, remembering):
    """Raise the first nonzero digit of each value in turn; some claim of its section has to notice."""
    ids = [name for name, (home, item) in ITEMS.items() if home == section and item.success != "not-checked"]
    unnoticed = []
    for *parents, last in leaves(PAPER.printed[section], (section,)):
        changed = copy.copy(PAPER)
        object.__setattr__(changed, "printed", holder := copy.deepcopy(PAPER.printed))
        for key in parents:
            holder = holder[key]
        if not re.match(r"[^v-z]*[1-9]", holder[last]) or re.fullmatch(r"s\d+", holder[last]):
            continue
        holder[last] = re.sub("[1-9]", lambda digit: str(int(digit[0]) % 9 + 1), holder[last], count=1)
        ids.sort(key=lambda name: "steps" not in name)
        if all(run_ledger([name], changed) for name in ids):
            unnoticed.append((*parents, last))
    # These two only choose the weights at which inequalities are claimed.
    assert set(unnoticed) <= {("section2", "quoted_weights"), ("section2", "plotted_weights")}


def test_the_tally_is_english(cli, remembering):
    assert re.search(r"\d with errata, \d with remarks, \d not checked\.$", cli("paper").out)
    assert "1 with an erratum" in cli("paper", "sec-2-angle-6").out
