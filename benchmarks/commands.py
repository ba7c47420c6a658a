"""Whole processes, each beside `python -c "import sympy"`. Run it from the root of the checkout."""

import compileall
import subprocess
import sys
from functools import partial
from pathlib import Path

from .timing import best_time, machine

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


def _seconds(*command: str) -> float:
    return best_time(partial(subprocess.run, command, check=True, capture_output=True), budget=3)


def main() -> None:
    compileall.compile_dir("wsbdf_verify", quiet=1)  # pip has done the same for SymPy
    baseline = _seconds(sys.executable, "-c", "import sympy")
    print(machine("python-flint", "sympy"))
    print(f'\n| Command | Seconds | Ratio |\n|---|---|---|\n| `python -c "import sympy"` | {baseline:.3f} | 1 |')
    for command in COMMANDS:
        seconds = _seconds(str(Path(sys.executable).with_name("wsbdf-verify")), *command.split())
        print(f"| `wsbdf-verify {command}` | {seconds:.3f} | {seconds / baseline:.2f} |", flush=True)


if __name__ == "__main__":
    main()
