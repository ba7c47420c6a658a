"""Rule 1: names are kept. Two spellings are two letters, and one word is one name."""

import re
import unicodedata
from collections import defaultdict

from ..conventions import INDICES, STEPS, WORDS
from ..spelling import normalize

_FONTS = {"bold": "mathbf|boldsymbol|bm|bf", "vec": "vec", "cal": "mathcal|mathscr|mathfrak|mathbb|cal"}
_FONT = "|".join(_FONTS.values())
_ONE = r"\\[A-Za-z]+|[^\W\d_A-Za-z]|(?<![A-Za-z])[A-Za-z](?![A-Za-z])|[A-Za-z](?=[A-Za-z]{,2}[_^])"
_IN_A_SCRIPT_OR_TEXT = r"(?:[_^]|\\text\w*)\s*(?:\{[^{}]*\}|\\?\w)"
_SPELLED = rf"{_IN_A_SCRIPT_OR_TEXT}|\\(?P<font>{_FONT})(?![a-z])\s*(?P<open>\{{\s*)?(?P<letter>{_ONE})(?(open)\s*\}})"
_SPELLED += rf"|(?P<plain>{_ONE})"
_VARIANTS = r"\\var\w+|\\ell|[εφϑϱϰςℓ]"


def _spelling(match: re.Match[str]) -> tuple[str, str]:
    """A letter, and the label that tells this spelling from the plain one: ("ε", "var") for \\varepsilon."""
    written = match["letter"] or match["plain"] or ""
    font = next((label for label, names in _FONTS.items() if match["font"] in names.split("|")), "")
    if len(written) == 1 and "BOLD" in unicodedata.name(written, ""):
        font = "bold"
    return normalize(written), font + ("var" if re.fullmatch(_VARIANTS, written) else "")


def with_spellings_apart(text: str) -> str:
    r"""If a letter has two spellings, the one that is not plain gets a label. Otherwise fonts and variants are dropped.

    >>> with_spellings_apart(r"\epsilon + \varepsilon \mathbf{u}")
    '\\epsilon +  ε_{var} \\mathbf{u}'
    """
    labels = defaultdict(set)
    for letter, label in map(_spelling, re.finditer(_SPELLED, text)):
        labels[letter].add(label)

    def labelled(match: re.Match[str]) -> str:
        letter, label = _spelling(match)
        return f" {letter}_{{{label}}}" if label and len(labels[letter]) > 1 else match[0]

    return re.sub(_SPELLED, labelled, text)


def declared_words(text: str) -> set[str]:
    r"""The words that the author has set upright, as in \mathrm{Nu}."""
    return set(re.findall(r"\\(?:math(?:rm|it|sf)|operatorname|text\w*)\s*\{\s*([A-Za-z]+)\s*\}", text)) - {"dt"}


def counters(text: str) -> set[str]:
    """The names that count the steps in code, as ii does in y(ii+1) = y(ii) + …: one array has two offsets of each."""
    offsets = defaultdict(set)
    for array, name, offset in re.findall(r"(\w)[(\[](?:\w+,)?\s*([A-Za-z]+)\s*([-+]\s*\d+)?\s*[,)\]]", text):
        offsets[array, name].add(offset.replace(" ", ""))
    return {name for (_, name), found in offsets.items() if len(found) > 1 and (len(name) > 1 or name in INDICES)}


def with_products_apart(text: str, words: set[str], is_code: bool) -> str:
    """A run of Latin letters is one name. It is a product only if two letters at most are left of it, once a step is
    taken off its start, and a sequence that stands alone elsewhere off its end. In code, small letters are one name.

    >>> with_products_apart("u^1 - hABu^1 - hAdv(u^0)", set(), is_code=False)
    'u^1 - h A B u^1 - h Adv(u^0)'
    """
    has_a_plain_tau = "τ" in re.sub(r"Δ\s*τ", "", text)
    text = re.sub(r"Δ\s*τ", "Δ τ" if has_a_plain_tau else "Δτ", text)  # one step, unless τ stands alone too
    alone = set(re.findall(r"[Δδ]t|Δτ|[A-Za-z]+|τ", text))
    steps = [step for step in STEPS if step in alone][:1] or [step for step in STEPS if step.isascii()]
    sequences = set(re.findall(r"(?<![A-Za-z])([A-Za-z])(?=[_^\[])", text))

    def apart(match: re.Match[str]) -> str:
        run, has_a_script = match["run"], text[match.end() : match.end() + 1] in ("_", "^", "[")
        if not run or run in (*words, *WORDS, *STEPS):
            return match[0]
        step = next((step for step in steps if run.startswith(step)), "")
        if is_code and run.islower() and not step:
            return run
        last_step = "dt" if run.endswith("dt") else ""
        last = last_step or (run[-1] if has_a_script and run[-1] in sequences else "")
        middle = run.removeprefix(step).removesuffix(last)
        if len(middle) <= 2 and middle not in WORDS:
            return " ".join(filter(None, [step, *middle, last]))
        opens_a_name = middle[:1].isupper() or step == "dt"  # as in hAdv, but not in heat
        return " ".join(filter(None, [step, middle, last])) if (step and opens_a_name) or last_step else run

    return re.sub(r"\\[A-Za-z]+|[Δδ]t|Δx|(?P<run>[A-Za-z]{2,})", apart, text)
