"""Input past a limit is refused before the work, and input within the limits does not hang."""

import pytest

import wsbdf_verify as wv
from wsbdf_verify.reading import spelling


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("method bdf64 --point 1e2000+i", "at most 1,561 digits"),
        ("method hs5 --for s 1 1e9999", "limit of 100,000"),
        ("positive x^400+1 --on 0 1e300", "at most 249 digits"),
        ("positive x^400>0 --on 1e300 inf", "at most 249 digits"),
        ("positive 3+cos(251x)+sin(x)", "with sines the limit is 250"),
        ("method --alpha -1,1 --beta a,b --for a 0 1 --for b 0 1", "one parameter is the limit"),
    ],
)
def test_a_limit_comes_before_the_work(cli, monkeypatch, command, words):
    for prover in ("methods.stability.no_sector", "methods.parameter._cuts", "exact.positivity.prove_positive"):
        monkeypatch.setattr(f"wsbdf_verify.{prover}", None)
    run = cli(*command.split())
    assert run.status == 2 and words in run.err


def test_the_advice_on_a_long_point_works():
    assert wv.method("bdf64", points=["1e1560+i"]).points[0].stable


@pytest.mark.parametrize("blank", [" ", "\t ", "~", "\\,", "\xa0", "\n "])
def test_a_long_gap_is_shortened_before_any_pattern_sees_it(blank):
    """Some patterns take the square of its length: minutes, for this one."""
    assert wv.method(f"y_{{n+1}} = y_n +{blank * 200_000} h f_n").order == 1
    assert len(spelling.normalize(f"a{blank * 1000}b")) < 10


def test_a_long_list_in_a_file_is_refused_unparsed(tmp_path, monkeypatch):
    monkeypatch.setattr("tomllib.loads", None)
    for count in (300_000, 13_000_000):
        (tmp_path / "long.toml").write_text(f"alpha = [{'1, ' * count}1]\nbeta = [1]\n")
        with pytest.raises(wv.InputError, match="6,000,000 bytes in a method file, or of 500,000 besides digits"):
            wv.method(tmp_path / "long.toml")


def test_a_text_with_too_many_signs():
    with pytest.raises(wv.InputError, match="besides digits and blanks; the limit is 30,000"):
        wv.positive("x" + "+0" * 30_000)
