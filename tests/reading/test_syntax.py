"""Sums and binomials in a formula."""

from fractions import Fraction as F

import pytest

import wsbdf_verify as wv
from wsbdf_verify.reading.schemes.parse import SchemeParser


@pytest.mark.parametrize(("term", "limit"), [("a_{i,j}", "600 different"), (r"\binom{1000}{999}", "100,000 symbols")])
def test_a_long_sum_is_refused_before_it_is_written_out(monkeypatch, term, limit):
    words, word = [], SchemeParser.word
    monkeypatch.setattr(SchemeParser, "word", lambda parser, name: words.append(name) or word(parser, name))
    with pytest.raises(wv.InputError, match=limit):
        wv.method(rf"y_{{n+1}} = y_n + h\sum_{{i=0}}^{{199}}\sum_{{j=0}}^{{{49 if 'a' in term else 99}}} {term} f_n")
    assert len(words) < 1500


@pytest.mark.parametrize(("top", "bottom", "value"), [(1000, 999, 1000), (3, 5, 0), (3, -1, 0), (-2, 3, -4)])
def test_binomials(top, bottom, value):
    assert wv.positive(rf"x + \binom{{{top}}}{{{bottom}}}").polynomial == (value, 1)


@pytest.mark.parametrize("cosine", [r"\cos(kx)", "cos\u2061(k\u2062x)", r"\cos kx"])
def test_a_sum_of_cosines(cosine):
    found = wv.positive(rf"\sum_{{k=1}}^{{5}} \frac{{{cosine}}}{{k}} \gt -1")
    assert found.proved and found.minimum.value[0] <= 1 - F(47, 60) <= found.minimum.value[1]


def test_a_sum_of_powers():
    assert wv.positive(r"\sum_{k=0}^{4} x^k").polynomial == (1,) * 5
