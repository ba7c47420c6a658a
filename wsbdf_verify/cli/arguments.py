"""The command line's grammar."""

import argparse
import re
from collections.abc import Sequence
from functools import cache, partial
from typing import Any, NoReturn

from ..errors import InputError, quoted, suggestion
from ..reading.names import NAMES
from ..report.text import WIDTH
from . import console
from .topics import TOPICS, overview

_SHIELD = "\u2063"  # before "-1,1" or "-x^2", which argparse would take for an option
_EXIT = "Exit status: 0 proved or done, 1 refuted or rejected, 2 bad input,\n3 undecided, 4 internal error."


class _Once(argparse.Action):
    """Store a value, and say so if that drops an earlier one."""

    def __call__(
        self, parser: argparse.ArgumentParser, options: argparse.Namespace, value: Any, flag: str | None = None
    ) -> None:
        given = vars(options).setdefault("given", set())
        if self.dest in given and self.dest == "parameter":
            parser.error("--for is given twice, but one parameter is the limit; write a number for the other letter")
        if self.dest in given:
            console.tell(f"hint: {flag} is given more than once, and only the last is used")
        given.add(self.dest)
        setattr(options, self.dest, value)


class _CommandParser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        super().__init__(formatter_class=partial(argparse.RawDescriptionHelpFormatter, width=WIDTH), **settings)
        self.register("action", None, _Once)

    def print_help(self, file: object = None) -> None:
        console.show(self.format_help())  # argparse would hide a failure to write it

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message[:300].replace(_SHIELD, '')}; see `{self.prog} --help`")


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        from importlib.metadata import version  # too slow to load for every command

        console.show(f"{parser.prog} {version('wsbdf-verify')}\n")
        parser.exit()


def _add_method(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "method", nargs="?", metavar="METHOD", help=f"an equation, a TOML or JSON file, or a name: {NAMES}"
    )
    command.add_argument(
        "--theta", "--shift", metavar="T", help="the weight of wsbdfQ (3 for wsbdf7), or the shift of hsQ"
    )
    command.add_argument("--power", metavar="M", help="the power in wsbdfQ's beta = z^(Q-M) (Tz + 1 - T)^M; default 1")
    command.add_argument("--alpha", metavar="A0,A1,...", help="coefficients, oldest value first, or a polynomial in z")
    command.add_argument("--beta", metavar="B0,B1,...", help="likewise")
    command.add_argument("--order", metavar="P|max", help="solve the order conditions for the letters in METHOD")


@cache
def build_parser() -> argparse.ArgumentParser:
    parser = _CommandParser(
        prog="wsbdf-verify",
        usage="%(prog)s [--version] COMMAND [--help] ...",
        description=f"Exact stability proofs for linear multistep methods.\n{overview()}",
        epilog=_EXIT,
    )
    parser.add_argument("--version", action=_Version, nargs=0, help="show the version")
    commands = parser.add_subparsers(
        dest="command", metavar="COMMAND", required=True, prog=parser.prog, help=argparse.SUPPRESS
    )

    def add(name: str, *, proof: bool = False, plot: str = "") -> argparse.ArgumentParser:
        about, example = TOPICS[name]
        ending = f"{_EXIT}\n\nExample:\n  {parser.prog} {name} {example}"
        command = commands.add_parser(name, description=f"{about[0].upper()}{about[1:]}.", epilog=ending)
        command.add_argument("--json", action="store_true", help="print one JSON object and nothing else")
        if proof:
            command.add_argument("--save", metavar="FILE", help="write the certificate, of a refutation too")
            formats = "LaTeX (.tex)" if name in ("method", "design") else "LaTeX (.tex) or Coq (.v)"
            about = f"write the proof as {formats}; may repeat"
            command.add_argument("--export", metavar="FILE", action="append", default=[], help=about)
            command.add_argument("--verbose", "-v", action="store_true", help="unfold long chains and numbers")
        if plot:
            command.add_argument("--plot", metavar="FILE", help=f"draw {plot}, as PNG, SVG or PDF")
        return command

    paper = add("paper")
    paper.add_argument("ids", nargs="*", metavar="ID", help="claims to show in full; without any, a line for each")
    paper.add_argument("--list", action="store_true", help="list the ids")
    paper.add_argument("--verbose", "-v", action="store_true", help="show every claim in full")
    paper.add_argument("--save", metavar="FOLDER", help="write the certificates and transcripts")
    paper.add_argument("--appendix", metavar="FILE", help="write the proofs and errata as a LaTeX document")
    paper.add_argument("--figures", metavar="FOLDER", help="redraw the paper's figures")

    positive = add("positive", proof=True)
    positive.add_argument(
        "polynomial",
        metavar="POLY",
        help="such as '3x^2 - 1', 'x^2 >= 2x - 1', '2 + cos 3x', or coefficients, the constant first",
    )
    positive.add_argument("--on", nargs=2, metavar=("A", "B"), help="default -1 1; an end may be inf or -inf")
    positive.add_argument("--allow-zero", action="store_true", help="decide p >= 0")
    positive.add_argument("--digits", metavar="N", default=12, help="enclose the minimum to 10^-N; default 12")

    check = add("check", proof=True, plot="P and g")
    method = add("method", proof=True, plot="the stability region")
    find = add("find", proof=True)
    ranges = add("range", proof=True, plot="the set of multipliers")
    energy = add("energy", proof=True)
    imex = add("imex", proof=True, plot="the ratio that limits it")
    flow = add("dissipation", proof=True, plot="both conditions")
    variable = add("variable", proof=True, plot="the growth against the ratio")
    for command in (check, method, find, ranges, energy, imex, flow, variable):
        _add_method(command)
    variable.add_argument("--ratios", nargs=2, metavar=("LOW", "HIGH"), help="decide these; default: a wide [1/R, R]")
    for command in (check, energy, imex):
        command.add_argument("--mu", metavar="M1,M2,...", help="mu(z) = z^q - M1 z^(q-1) - M2 z^(q-2) - ...")
    for command in (imex, flow):
        command.add_argument(
            "--gamma", metavar="G0,G1,...", help="the explicit half, as --beta; default: extrapolation"
        )
    energy.add_argument("--sharp", action="store_true", help="constants near the truth, by a semidefinite program")
    flow.add_argument("--nu", metavar="N0,N1,...", help="the multiplier, newest value first; default: find one")
    flow.add_argument("--terms", metavar="K", help="at most K terms; default: as few as possible")
    for command in (check, method):
        about = "for every value of a parameter; an end may be inf or -inf"
        command.add_argument("--for", dest="parameter", nargs=3, metavar=("NAME", "LOW", "HIGH"), help=about)
    for command in (check, find):
        command.add_argument(
            "--theta-range", nargs=2, metavar=("A", "B"), help="for every weight in [A, B]; B may be inf"
        )
    method.add_argument("--digits", metavar="N", help="enclose to 10^-N; default 10, or 14 with --for")
    method.add_argument(
        "--point", metavar="Z", action="append", default=[], help="decide whether Z, as -1+2i, is stable"
    )
    find.add_argument("--length", metavar="K", help="at most K entries; default: as few as possible, or any for sum")
    find.add_argument("--objective", metavar="simple|margin|sum", default="simple", help="default simple")
    ranges.add_argument("--length", metavar="K", required=True, help="the number of entries")

    design = add("design", proof=True, plot="its stability region")
    design.add_argument("order", metavar="Q", help="the order, and the number of steps")
    design.add_argument("--error-constant", metavar="C", help="its largest modulus; default 0.41 up to order 7")
    design.add_argument(
        "--damping", metavar="D", help="the largest modulus of beta's roots; default 0.666 up to order 7"
    )
    design.add_argument("--parasitic", metavar="R", help="that of alpha's other roots; default 0.914 up to order 7")
    design.add_argument("--output", "-o", metavar="FILE", help="write the method file, as TOML or JSON")

    heat = add("heat", plot="the errors")
    heat.add_argument("--theta", metavar="T,...", help="default: the paper's 1,3,10; one without multiplier is marked")
    heat.add_argument("--steps", metavar="N,...", help="default 20,40,80,160")
    heat.add_argument("--boundary", metavar="periodic|dirichlet", default="periodic", help="default periodic")
    heat.add_argument("--norm", metavar="l2|chebyshev", default="l2", help="default l2")
    heat.add_argument("--digits", metavar="N", help="compute with N digits in mpmath")

    recheck = add("recheck")
    recheck.add_argument("paths", nargs="+", metavar="FILE_OR_FOLDER")

    export = add("export")
    export.add_argument("file", metavar="FILE")
    export.add_argument("--to", metavar="latex|coq", required=True)
    export.add_argument("--output", "-o", metavar="OUT", help="default: standard output")
    export.add_argument("--fragment", action="store_true", help="LaTeX to \\input, without a preamble")

    atlas = add("atlas", plot="angles and error constants")
    atlas.add_argument("--save", metavar="FOLDER", help="write the certificates and transcripts")
    atlas.add_argument("--page", metavar="FILE", help="write the table, as Markdown, here and not to standard output")

    verify = add("verify")
    verify.add_argument("paths", nargs="+", metavar="FILE_OR_FOLDER")
    return parser


def _shielded(word: str, has_output_option: bool) -> str:
    is_an_option = re.fullmatch(r"-(-.*|[hvo]|)", word, re.S) or (has_output_option and word.startswith("-o"))
    return f"{_SHIELD}{word}" if word.startswith("-") and not is_an_option else word


def _unshielded(value: Any) -> Any:
    if isinstance(value, list):
        return list(map(_unshielded, value))
    return value.removeprefix(_SHIELD) if isinstance(value, str) else value


def _commands() -> dict[str, argparse.ArgumentParser]:
    return next(dict(action.choices) for action in build_parser()._actions if isinstance(action.choices, dict))


def _options_of(command: str) -> list[str]:
    return [flag for action in _commands()[command]._actions for flag in action.option_strings]


def parse(arguments: Sequence[str]) -> argparse.Namespace:
    has_output_option = any(command in arguments[:1] for command in ("design", "export"))
    shielded = [_shielded(word, has_output_option) for word in arguments]
    parser, first = build_parser(), "".join(arguments[:1])
    if first not in _commands() and not first.startswith("-") and (guess := suggestion(first, _commands())):
        raise InputError(f"{quoted(first)} is no command{guess}")
    options, extra = parser.parse_known_args(shielded)
    vars(options).update({key: _unshielded(value) for key, value in vars(options).items()})
    if all(word.isalpha() for word in extra) and (getattr(options, "method", None) or "").isalpha():
        options.method = " ".join([options.method, *extra])  # a name of two words, without quotes
    elif extra:
        words = quoted(" ".join(word.removeprefix(_SHIELD) for word in extra))
        fix = "; put a list or a formula that has spaces in quotes"
        if extra[0].startswith("--"):
            fix = suggestion(extra[0].partition("=")[0], _options_of(options.command))
        if "?" not in fix:
            fix += f"; see `{parser.prog} {options.command} --help`"
        raise InputError(f"unrecognized arguments {words}{fix}")
    return options
