"""Run one command, and turn whatever ends it into a message and an exit status."""

import os
import sys
import warnings
from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path

from ..checker import Rejected
from ..errors import Hint, InputError, UndecidedError, quoted
from . import certificates, console, proving
from .arguments import parse

_PICTURES = (".png", ".svg", ".pdf")
_EXPERIMENTS = ("paper", "atlas", "heat", "verify")


def _check_outputs(options: Namespace) -> None:
    """Refuse a hopeless output before a long search, and one that would replace the input or another output."""
    plot, exports = getattr(options, "plot", None), getattr(options, "export", [])
    if plot is not None and Path(plot).suffix.lower() not in _PICTURES:
        raise InputError(f"cannot draw to {quoted(plot)}: the name must end in {', '.join(_PICTURES)}")
    for name in exports:
        if Path(name).suffix.lower() not in proving.FORMATS:
            raise InputError(f"cannot export to {quoted(name)}: the name must end in .tex or .v")
    for output in map(Path, [*exports, getattr(options, "output", None) or ""]):
        if output.suffix == ".v" and not output.stem.replace("'", "_").isidentifier():
            raise InputError(
                f"Coq would refuse the name {quoted(output.name)}; use letters, digits and underscores, a letter first"
            )
    inputs = {os.path.realpath(name) for key in ("method", "file") if (name := getattr(options, key, None))}
    taken = set(filter(os.path.exists, inputs))
    keys = ("plot", "output", "appendix", "page", *(() if options.command in ("paper", "atlas") else ("save",)))
    for name in [*exports, *(name for key in keys if (name := getattr(options, key, None)) is not None)]:
        target = os.path.realpath(name)
        if not os.path.isdir(os.path.dirname(target)):
            raise InputError(f"cannot write {quoted(name)}: its folder does not exist; make it first")
        if target in taken:
            raise InputError(f"cannot write {quoted(name)}: this command uses that file already; name another")
        taken.add(target)


def _run(options: Namespace) -> int:
    _check_outputs(options)
    if options.command in _EXPERIMENTS:
        from . import experiments

        commands = experiments.paper, experiments.atlas, experiments.heat, experiments.verify
        return dict(zip(_EXPERIMENTS, commands))[options.command](options)
    return {"recheck": certificates.recheck, "export": certificates.export}.get(options.command, proving.run)(options)


def _stop(options: Namespace, verdict: str, reason: Exception) -> None:
    if options.json:
        console.show_json({"verdict": verdict, "reason": str(reason)})
    else:
        console.tell(f"{verdict.upper()}: {reason}")


def _run_without_warnings(options: Namespace) -> int:
    """A proof shows its own hints. Without one, they go to standard error."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", Hint)
        try:
            status = _run(options)
            caught[:] = [warning for warning in caught if warning.category is not Hint]
            return status
        finally:
            for warning in caught:
                console.tell(f"{'hint' if warning.category is Hint else 'warning'}: {warning.message}")


def _answer(arguments: Sequence[str]) -> int:
    options = parse(arguments)
    try:
        return _run_without_warnings(options)
    except Rejected as error:
        _stop(options, "rejected", error)
        return 1
    except UndecidedError as error:
        _stop(options, "undecided", error)
        return 3


def main(arguments: Sequence[str] | None = None) -> int:
    try:
        return _answer(sys.argv[1:] if arguments is None else arguments)
    except InputError as error:
        console.tell(f"error: {error}")
        return 2
    except console.OutputError as error:
        console.tell(f"error: cannot write to standard output: {error}; send it elsewhere")
        return 2
    except KeyboardInterrupt:
        console.tell("interrupted")
        return 130
    except BrokenPipeError:
        return 141
    except Exception as error:
        # Left to Python, a crash would exit with 1, which means "refuted".
        console.tell(console.crash_report(error))
        return 4
