"""Whole processes, each beside `python -c "import sympy"`. Run it from the root of the checkout.

With the path of another version's `wsbdf-verify`, it compares the two on the commands that are worth waiting for.
"""

import compileall
import shlex
import subprocess
import sys
from functools import partial
from math import inf
from pathlib import Path

from .timing import best_time, machine

BASELINE = 'python -c "import sympy"'
ROUNDS = 3  # the commands take turns, so that a slow spell of the machine favours none
HEAVY = (
    "method --alpha 1-a,2a,-3+a,1,-2a,a-2,3-a --beta a,1,-a,2,1+a,3a,5 --for a -2 2",
    "method wsbdf16 --for t 1 inf",
    "design 11 --error-constant 5 --damping 0.9 --parasitic 0.98",
    "method bdf64 --point 1e200+i",
    "energy wide10 --sharp",
    "variable bdf4 --ratios 1/100 1.2",
)
COMMANDS = (
    "check wsbdf7 --mu 1.6,-1.6,1.1,-0.3",
    "find wsbdf7",
    "range wsbdf7 --length 4",
    "energy wsbdf7 --mu 1.6,-1.6,1.1,-0.3",
    "energy wsbdf7 --sharp",
    "imex wsbdf7",
    "variable bdf4",
    "variable wsbdf7",
    "design 7",
    *HEAVY,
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
    words = [str(Path(sys.executable).parent / program), *arguments]
    return best_time(partial(subprocess.run, words, check=True, capture_output=True), budget=1)


def main() -> None:
    best = dict.fromkeys([BASELINE, *(f"wsbdf-verify {command}" for command in COMMANDS)], inf)
    for command in [*best] * ROUNDS:
        best[command] = min(best[command], _seconds(command))
    print(machine("python-flint", "sympy"))
    print("\n| Command | Seconds | Ratio |\n|---|---|---|")
    for command, seconds in best.items():
        print(f"| `{command}` | {seconds:.2f} | {seconds / best[BASELINE]:.2f} |")


def compare(other: Path) -> None:
    print("| Command | Seconds | The other's | Ratio |\n|---|---|---|---|")
    for command in HEAVY:
        ours, theirs = (_seconds(f"{program} {command}") for program in ("wsbdf-verify", shlex.quote(str(other))))
        print(f"| `{command}` | {ours:.2f} | {theirs:.2f} | {theirs / ours:.1f} |", flush=True)


if __name__ == "__main__":
    compileall.compile_dir("wsbdf_verify", quiet=1)  # pip has done the same for SymPy
    if len(sys.argv) > 1:
        compare(Path(sys.argv[1]).absolute())
    else:
        main()
