"""The heat test of Example 8.1."""

import pytest

import wsbdf_verify as wv

PRINTED = {
    1: (1.7973e-7, 2.2409e-9, 1.3982e-10),
    3: (5.0600e-7, 4.0273e-9, 3.1624e-11),
    10: (1.2445e-6, 1.3104e-8, 1.0811e-10),
}


def test_the_printed_table(cli):
    rows = cli("heat", "--boundary", "dirichlet", "--norm", "chebyshev", "--json").json["rows"]
    errors = {(int(row["theta"]), row["steps"]): row["error"] for row in rows}
    for theta, column in PRINTED.items():
        for steps, printed, tolerance in zip((20, 40, 80), column, (5e-5, 5e-5, 1e-2)):
            assert errors[theta, steps] == pytest.approx(printed, rel=tolerance, abs=0)
    assert {row["theta"] for row in rows if not row["verified"]} == {"1"}


def test_the_periodic_run_has_order_seven():
    rows = wv.heat([3, 10]).rows
    assert [rows[0].error, rows[4].error] == pytest.approx([6.07108e-7, 1.58613e-6], rel=1e-5, abs=0)
    assert [row.rate for row in rows if row.steps >= 80] == pytest.approx([7] * 4, abs=0.2)


def test_more_digits_remove_round_off():
    (row,) = wv.heat([3], [160], boundary="dirichlet", norm="chebyshev", digits=30).rows
    assert row.error == pytest.approx(2.474715e-13, rel=1e-6, abs=0)


def test_any_weight_is_verified_or_marked(cli):
    lines = cli("heat", "--theta", "2,4.5", "--steps", "20").out.splitlines()
    assert [line.split()[-1] for line in lines if "1/20" in line] == ["UNVERIFIED", "verified"]


def test_a_blow_up_is_still_json(cli):
    assert cli("heat", "--theta", "1/100", "--steps", "400,800", "--json").json["rows"][1]["error"] is None


@pytest.mark.parametrize("theta", ["1e300", "1e-400"])
def test_the_heat_test_refuses_before_it_searches(cli, monkeypatch, theta):
    monkeypatch.setattr("wsbdf_verify.paper.section8.find_multiplier", None)
    run = cli("heat", "--theta", theta)
    assert run.status == 2 and "nearer to 1" in run.err
