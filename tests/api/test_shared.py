"""The arguments that many public calls share."""

import inspect

import pytest

import wsbdf_verify as wv

WITH_PROGRESS = {
    "find": ("bdf6",),
    "find_weights": ("wsbdf2", (1, 2)),
    "ranges": ("bdf3", 1),
    "energy": ("bdf2",),
    "imex": ("bdf1",),
    "dissipation": ("bdf2",),
    "variable": ("bdf2",),
    "design": (2,),
}


def test_every_call_with_progress_is_listed():
    calls = {name: call for name in wv.__all__ if inspect.isfunction(call := getattr(wv, name))}
    assert {name for name, call in calls.items() if "progress" in inspect.signature(call).parameters} == {
        *WITH_PROGRESS
    }


@pytest.mark.parametrize("name", WITH_PROGRESS)
def test_progress_must_be_a_function(name):
    with pytest.raises(wv.InputError, match="pass progress=print"):
        getattr(wv, name)(*WITH_PROGRESS[name], progress=True)


def test_the_advice_on_progress_works(capsys):
    assert wv.find("bdf6", progress=print).proved and capsys.readouterr().out
    assert wv.find("bdf6", progress=False).proved
