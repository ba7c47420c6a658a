"""From one cleaned equation to a tree whose letters carry their scripts. No letter has a role yet.

A *script* is a subscript or a superscript. `tokens` holds those that are still unread, with the next one last.
"""

import re
from dataclasses import replace
from itertools import groupby, islice, takewhile
from typing import NoReturn

from flint import fmpq

from ...errors import quoted
from ..algebra import Algebra
from ..conventions import ELEMENTARY, FUNCTIONS, INDICES, STEPS
from ..spelling import ALPHABET
from ..syntax import CLOSING, Parser, Script, Tree, difference, product_of
from .code import is_code
from .glyphs import BEHIND, is_direction
from .refusal import AS_IN_THE_EXAMPLE, refuse
from .rewrites import CROSS
from .words import counters, declared_words, with_products_apart

LETTERS = ALPHABET | {"∂", "∇·", "·∇", "∇×", CROSS}
MAX_SYMBOLS = 600
PAIRING = ""  # the name of the bracket in (u, v)
_USUAL_PAIRINGS = r"|H|Ω|0|L[\^_]2(\(Ω\))?|V('|\^\*)[,*]V"  # subscripts of the one inner product, or of its duality


def parse_equation(text: str, piece: str, pieces: list[str]) -> Tree:
    """The left side of the piece less the right. All the `pieces` of the text show which runs of letters are names."""
    names = counters(" ".join(pieces))
    spaced = with_products_apart("\n".join(pieces), names | declared_words(text), is_code(text)).split("\n")
    parser = SchemeParser(text, spaced[pieces.index(piece)], names)
    if unbraced := re.search(r"\w_[a-z][-+]\d+(?=\s*=)", text):
        parser.fail(f"in {quoted(unbraced[0])}, an index such as n+1 needs braces")
    left = parser.sum()
    parser.expect("=")
    tree = difference(left, parser.sum())
    parser.finish()
    return tree


class SchemeParser(Parser):
    """Reads the `piece`, and quotes the `text` in its errors. The `counters` are the index names of code."""

    advice = AS_IN_THE_EXAMPLE

    def __init__(self, text: str, piece: str, counters: set[str]) -> None:
        self.piece, self.counters, self.dividing = piece, counters, False
        self.symbols: set[Tree] = set()
        super().__init__(text, LETTERS)
        self.tokens = _with_dots(self.tokens[::-1])[::-1]
        self.all_tokens = self.tokens[::-1]

    def prepare(self, text: str) -> str:
        return self.piece

    def split(self, token: str) -> list[str]:
        """A Greek letter is a name by itself, unless it opens a step such as Δt."""
        return re.findall(r"[Δδ]t|Δ[xτ]|[A-Za-z]+|.", token) if token.isalpha() else [token]

    def is_word(self, token: str) -> bool:
        if token.startswith("\\"):
            return token[1:] in ELEMENTARY
        return token in STEPS or token in LETTERS or (token.isalpha() and token.isascii())

    def place(self) -> str:
        """The text around the next token, quoted."""
        position = 0
        for token in self.all_tokens[: len(self.all_tokens) - len(self.tokens)]:
            position = max(self.piece.find(token.strip("·×"), position), position) + len(token.strip("·×"))
        return quoted(" ".join(self.piece[max(position - 12, 0) : position + 16].split()))

    def unexpected(self) -> NoReturn:
        """Fail at the next token, with advice if it is a comma, an integral, dots or a second equals sign."""
        token, place = self.peek(), self.place()
        if token == ",":
            self.fail(f"a comma is not expected in {place}; write decimals with a point")
        if token == "\\int":
            refuse(self.text, f"it has an integral, in {place}", "write a weak form with brackets, as in (∇u, ∇v)")
        if token in ("\\dots", "\\cdots", "\\ldots", "…") or self.tokens[-2:] == [".", "."]:
            self.fail(f"the dots in {place} leave the terms open; write them all, or use \\sum with numbers as limits")
        if token == "=":
            self.fail(f"it has a second equals sign, in {place}; give one equation")
        if token[:1].isdigit():
            self.fail(
                f"the number {quoted(token)} is not expected in {place}; write * before it, or _ if it is an index"
            )
        stop = f"{quoted(token)} is not expected in {place}" if token else f"it ends too early, at {place}"
        self.fail(f"{stop}, and the cause is not known; {self.advice}")

    def divisor(self) -> Tree:
        self.dividing = self.is_word(self.peek())  # in x/a(1 + b), the bracket is not a's argument
        return super().divisor()

    def atom(self) -> Tree:
        """As in any parser, but ( and [ may open an inner product."""
        is_bracket = self.peek() in CLOSING
        if self.peek() in ("(", "["):
            entries = self._entries()
            tree = self._differentiated(entries[0]) if len(entries) == 1 else self._pairing(entries)
        else:
            tree = super().atom()
        if is_bracket and tree.kind == "call" and self.peek() == "^":
            return Tree("sum", (tree,))  # in (a(b))^2 the power is of all, and in a(b)^2 it may be of b alone
        return tree

    def _pairing(self, entries: tuple[Tree, ...]) -> Tree:
        """An inner product, as a call of PAIRING. A subscript, as in (u, v)_h, is kept unless it is a usual one."""
        subscript = re.sub("[{}]", "", "".join(self._group())) if self.take("_") else ""
        labels = () if re.fullmatch(_USUAL_PAIRINGS, subscript) else (Script("_", subscript, offset=None),)
        return Tree("call", entries, name=PAIRING, scripts=labels)

    def _entries(self) -> tuple[Tree, ...]:
        """What a bracket holds between its commas."""
        closing = CLOSING[self.tokens.pop()]
        entries = [self.nested(self.sum)]
        while self.peek() in (",", ";"):
            if self._is_decimal_comma():
                self.unexpected()
            self.tokens.pop()
            entries.append(self.nested(self.sum))
        self.expect(closing)
        return tuple(entries)

    def _is_decimal_comma(self) -> bool:
        """Whether the next token is a comma between digits, without a space, as in 0,5."""
        place = len(self.all_tokens) - len(self.tokens)
        around = "".join(self.all_tokens[place - 1 : place + 2])
        return bool(re.fullmatch(r"\d+,\d+", around)) and around in self.piece

    def _differentiated(self, tree: Tree) -> Tree:
        """With the derivative in space that follows a bracket, if one does, as in (u²)_x."""
        if self.peek() != "_":
            return tree
        unread = list(self.tokens)
        scripts = self._scripts(self.tokens.pop(), self._group())
        if len(scripts) != 1 or not is_direction(scripts[0]):
            self.tokens = unread
            self.unexpected()
        return product_of(Tree("letter", name="∂", scripts=(*scripts, BEHIND)), tree)

    def word(self, name: str) -> Tree:
        """Read what follows a name: its scripts, and then its exponent or its arguments. e^x is read as exp(x)."""
        name, may_call, self.dividing = name.lstrip("\\"), not self.dividing, False
        if name == "e" and self._exponent_follows():
            self.take("^")
            name = "exp"
        if name in ELEMENTARY and self.peek() not in ("(", "[", "^", "_"):
            return Tree("call", (self.nested(self.signed),), name=name)
        letter, exponent = self._with_scripts(name)
        self.symbols.add(letter)
        if len(self.symbols) > MAX_SYMBOLS:
            self.fail(f"it is past the limit of {MAX_SYMBOLS} different symbols; shorten its sums")
        if exponent is not None:
            return Tree("power", (letter, exponent))
        takes_arguments = name != CROSS and (may_call or name in ELEMENTARY or name in FUNCTIONS)
        if not takes_arguments or self.peek() not in ("(", "["):
            return letter
        entries = self._entries()
        if name in STEPS and len(entries) > 1:
            return product_of(letter, self._pairing(entries))
        is_a_factor = name in STEPS or (letter.scripts and name not in FUNCTIONS)
        if is_a_factor and len(entries) == 1 and self.peek() == "_":  # u^n (u^n)_x
            return product_of(letter, self._differentiated(entries[0]))
        return self._differentiated(replace(letter, kind="call", operands=entries))

    def _exponent_follows(self) -> bool:
        """Whether the e that was just read is Euler's number, as in e^{-τA}, and no sequence, as in e^{n+1}."""
        if self.peek() != "^":
            return False
        unread = list(self.tokens)
        self.tokens.pop()
        exponent, is_last_script = self._group(), self.peek() != "_"
        self.tokens = unread
        return is_last_script and any(self.is_word(token) and token not in INDICES for token in exponent)

    def _with_scripts(self, name: str) -> tuple[Tree, Tree | None]:
        """The name with the primes and scripts that follow it, and its exponent if one of them is that."""
        primes, scripts, exponent = 0, [], None
        while True:
            if self.take("'"):
                primes += 1
            elif self._indices_follow(name):
                scripts += self._scripts("_", self._group())
            elif mark := self.take("_", "^"):
                tokens = self._group()
                found = self._scripts(mark, tokens)
                is_raised_number = mark == "^" and [script.letter for script in found] == [""]
                if is_raised_number and not self._is_label(name, tokens):
                    if exponent is not None:
                        self.fail(f"a power has a second exponent, in {self.place()}; write brackets, as in u^(2^3)")
                    exponent = Tree("number", value=found[0].offset or fmpq(0))
                else:
                    scripts += found
            else:
                return Tree("letter", name=name, primes=primes, scripts=tuple(scripts)), exponent

    def _is_label(self, name: str, tokens: list[str]) -> bool:
        """Whether a number above a letter is no power, as in y^{(0)} and f^1(y)."""
        return tokens[:2] == ["{", "("] or (self.peek() == "(" and name in FUNCTIONS)

    def _indices_follow(self, name: str) -> bool:
        """Whether the bracket ahead holds only indices, as in y[n+1], y(n-1) and u[n, j]."""
        if self.peek() == "[":
            letters, index = LETTERS | self.counters, r"(n([-+]1(/1)?)*|1)"
        elif self.peek() == "(" and name not in ELEMENTARY:
            letters, index = frozenset(self.counters).union(() if name in STEPS else INDICES), r"n([-+]1(/1)?)*"
        else:
            return False
        shape = ""  # with 1 for each number, and n for each letter
        for token in takewhile(lambda token: token not in (")", "]"), islice(reversed(self.tokens), 1, 20)):
            if token.isdigit() or token in self.bound:
                shape += "1"
            else:
                shape += "n" if token in letters else token
        return bool(re.fullmatch(rf"{index}(,{index})*", shape))

    def _group(self) -> list[str]:
        """The tokens of one script: a bracket with all that it holds, or a single one."""
        tokens: list[str] = []
        depth = 0
        while not tokens or depth or tokens == ["-"]:
            if not self.tokens:
                self.unexpected()
            tokens.append(self.tokens.pop())
            depth += (tokens[-1] in CLOSING) - (tokens[-1] in CLOSING.values())
        return tokens

    def _scripts(self, mark: str, tokens: list[str]) -> list[Script]:
        """The scripts in one group, without the brackets around it: one for each entry between commas."""
        while _is_one_bracket(tokens):
            tokens = tokens[1:-1]
        if len(tokens) > 2 and tokens[0] == "{":  # braces with more braces inside, as in {n+\frac{1}{2}}
            tokens = tokens[1:-1]
        entries = [list(run) for is_comma, run in groupby(tokens, lambda token: token == ",") if not is_comma]
        return [self._script(mark, entry) for entry in entries]

    def _script(self, mark: str, tokens: list[str]) -> Script:
        """One entry: at most one letter plus a number, or else a label, such as imp or n+θ."""
        plain = [token for token in tokens if token not in ("{", "}", "(", ")")]
        letters = LETTERS | self.counters
        label = Script(mark, "".join(str(self.bound.get(token, token)) for token in plain)[:20], offset=None)
        is_number = all(token.isdigit() or token in self.bound for token in plain)
        is_one_letter = len(plain) == 1 and plain[0] in letters
        if all(token.isalnum() or token == "*" for token in plain) and not (is_number or is_one_letter):
            if not all(token.isascii() or token in STEPS or token in letters for token in plain):
                self.fail(f"{quoted(''.join(plain))} is not expected in an index; {self.advice}")
            return label
        inner = _IndexParser(self, tokens, letters)
        tree = inner.sum()
        inner.finish()
        found = sorted(set(tree.letters()))
        offset = difference(tree, Tree("letter", name=found[0])) if found else tree
        number = Algebra(found, self.fail).number(offset) if len(found) <= 1 else None
        return label if number is None else Script(mark, "".join(found), number)


def _is_one_bracket(tokens: list[str]) -> bool:
    """Whether the tokens are one bracket that is not empty, and has no bracket of its own kind inside."""
    if len(tokens) <= 2 or CLOSING.get(tokens[0]) != tokens[-1]:
        return False
    return not {*tokens[1:-1]} & {tokens[0], tokens[-1]}


def _may_be_a_vector(tokens: list[str]) -> bool:
    """Whether these tokens, on one side of a product sign, hold a letter, and not the step."""
    return any(token in LETTERS for token in tokens) and not any(token in STEPS for token in tokens)


def _operand_before(tokens: list[str]) -> list[str]:
    """The last letter with its scripts, or the last bracket."""
    depth = 0
    for k in reversed(range(len(tokens))):
        depth += (tokens[k] in CLOSING.values()) - (tokens[k] in CLOSING)
        is_a_script = k > 0 and tokens[k - 1] in ("_", "^")
        if depth <= 0 and not is_a_script and tokens[k] not in ("_", "^"):
            return ["1"] if tokens[k - 1 : k] in (["/"], ["}"]) else tokens[k:]
    return tokens


def _with_dots(tokens: list[str]) -> list[str]:
    """A product sign beside ∇ joins it, as in ∇·F, ∇×F and b·∇u. A × stays only between two possible vectors."""
    joined: list[str] = []
    for token, following in zip(tokens, [*tokens[1:], ""]):
        if token in ("*", CROSS) and joined[-1:] == ["∇"]:
            joined[-1] = "∇·" if token == "*" else "∇×"
        elif token == CROSS:
            is_scalar = following in STEPS or following[:1].isdigit() or not _may_be_a_vector(_operand_before(joined))
            joined.append("*" if is_scalar else token)
        elif token == "∇" and joined[-1:] == ["*"] and following not in ("^", "*", CROSS):
            if _may_be_a_vector(_operand_before(joined[:-1])):
                joined[-1] = "·∇"
            else:
                joined.append(token)
        else:
            joined.append(token)
    return joined


class _IndexParser(Parser):
    """Plain arithmetic on the tokens of one script."""

    def __init__(self, outer: Parser, tokens: list[str], letters: frozenset[str]) -> None:
        super().__init__("", letters)
        self.text, self.depth = outer.text, outer.depth
        self.advice = f"{quoted(''.join(tokens))} is taken for an index; {outer.advice}"
        self.tokens, self.bound = tokens[::-1], dict(outer.bound)
