"""Whole processes, each beside `python -c "import sympy"`. Run it from the root of the checkout."""

import compileall
import shlex
import subprocess
import sys
from functools import partial
from math import inf
from pathlib import Path

from .timing import best_time, machine

BASELINE = 'python -c "import sympy"'
ROUNDS = 4  # the commands take turns, so that a slow spell of the machine favours none
COMMANDS = (
    "check wsbdf7 --mu 1.6,-1.6,1.1,-0.3",
    "find wsbdf7",
    "range wsbdf7 --length 4",
    "energy wsbdf7 --mu 1.6,-1.6,1.1,-0.3",
    "design 7",
    "method wsbdf64 --theta 18 --power 63",
    "find wsbdf24 --theta 7 --power 23 --length 24",
    "find wsbdf32 --theta 9 --power 31 --length 32",
    "range wsbdf12 --theta 4 --power 9 --length 12",
    "energy wsbdf12 --theta 4 --power 9",
    "energy wsbdf20 --theta 6 --power 19",
    "recheck proofs/",
    "verify proofs/",
)


def _seconds(command: str) -> float:
    program, *arguments = shlex.split(command)
    words = [str(Path(sys.executable).with_name(program)), *arguments]
    return best_time(partial(subprocess.run, words, check=True, capture_output=True), budget=1)


def main() -> None:
    compileall.compile_dir("wsbdf_verify", quiet=1)  # pip has done the same for SymPy
    best = dict.fromkeys([BASELINE, *(f"wsbdf-verify {command}" for command in COMMANDS)], inf)
    for command in [*best] * ROUNDS:
        best[command] = min(best[command], _seconds(command))
    print(machine("python-flint", "sympy"))
    print("\n| Command | Seconds | Ratio |\n|---|---|---|")
    for command, seconds in best.items():
        print(f"| `{command}` | {seconds:.2f} | {seconds / best[BASELINE]:.2f} |")


if __name__ == "__main__":
    main()
