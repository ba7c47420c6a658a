"""The commands that run many things: the ledger, the atlas, the heat test, and all of `make verify`."""

import math
from argparse import Namespace
from dataclasses import asdict
from operator import methodcaller
from typing import Any

from .. import api
from ..files import write_atomically
from ..paper.ledger import ITEMS, Ledger
from ..paper.printed import Paper
from ..paper.sheet import THEOREMS
from ..proof import Energy, encode
from ..report.appendix import appendix
from ..report.text import Page, plain
from ..report.views import transcript
from ..report.words import ledger as words
from ..report.words.heat import heat_text
from ..solver.heat import HeatTest
from . import console
from .certificates import check_all, make_folder, write_folder
from .pictures import draw
from .proving import STATUS


def _claims(ledger: Ledger) -> list[dict[str, Any]]:
    def text(value: str | None) -> str | None:
        return value and plain(value).replace("\0", " ")

    return [
        {
            "id": entry.id,
            "outcome": entry.outcome,
            "title": text(entry.title),
            "lines": [
                asdict(line) | {key: text(getattr(line, key)) for key in ("label", "printed", "computed")}
                for line in entry.lines
            ],
            "notes": list(map(text, entry.notes)),
        }
        for entry in ledger.claims
    ]


def _list_claims(options: Namespace) -> int:
    page = Page(console.ascii_only())
    for name, (_, item) in ITEMS.items():
        page.paragraph(item.title, f"{name:<23}")
    if options.json:
        console.show_json({"verdict": None, "claims": [{"id": name, "outcome": None} for name in ITEMS]})
    else:
        console.show(str(page))
    return 0


def _write_paper(options: Namespace, ledger: Ledger) -> None:
    if options.save is not None:
        files = {f"{entry.id}.txt": words.entry_text(entry, proofs=True) for entry in ledger.claims}
        files |= {f"{e.id}-{name}.json": proof.certificate() for e in ledger.claims for name, proof in e.proofs.items()}
        for proof in (proof for entry in ledger.claims for proof in entry.proofs.values()):
            if isinstance(proof, Energy):
                files[THEOREMS] = api.export(proof, "coq")
        write_folder(options.save, files)
    if options.appendix is not None:
        with console.side_output(options.appendix):
            write_atomically(options.appendix, appendix(ledger.claims))
    if options.figures is not None:
        folder, printed = make_folder(options.figures), Paper.read()
        for name in ("2.1", "4.1", "4.2"):
            draw(str(folder / f"figure-{name}.png"), methodcaller("of_paper", printed, name))


def paper(options: Namespace) -> int:
    if options.list:
        if options.ids or any(name is not None for name in (options.save, options.appendix, options.figures)):
            console.tell("hint: --list only lists the ids; the other arguments are not used")
        return _list_claims(options)
    ledger, ascii_only = api.verify_paper(*options.ids), console.ascii_only()
    _write_paper(options, ledger)
    if options.json:
        console.show_json({"verdict": ledger.verdict, "claims": _claims(ledger)})
        return STATUS[ledger.verdict]
    if options.ids or options.verbose:
        parts = [
            words.entry_text(e, proofs=True, verbose=options.verbose, ascii_only=ascii_only) for e in ledger.claims
        ]
    else:
        parts = [words.overview(ledger.claims, ascii_only), "`paper ID` shows a claim's values and its proof.\n"]
    console.show("\n".join([*parts, words.verdict_text(ledger.verdict, ledger.claims)]))
    return STATUS[ledger.verdict]


def atlas(options: Namespace) -> int:
    from ..atlas import build_atlas
    from ..report.words.atlas import atlas_page

    found = build_atlas(console.progress())
    proofs = dict(found.proofs())
    for name in proofs.keys() - found.searched.keys():  # the others have passed the checker as they were read
        proofs[name].confirm()
    if options.save is not None:
        files = {f"{name}.json": proof.certificate() for name, proof in proofs.items()}
        write_folder(options.save, files | {f"{name}.txt": transcript(proof) for name, proof in proofs.items()})
    if options.page is not None:
        write_atomically(options.page, atlas_page(found))
    draw(options.plot, lambda plots: plots.of_atlas(found))
    verdict = "proved" if all(proofs.values()) else "refuted"
    if options.json:
        console.show_json({"verdict": verdict, "proofs": {name: proof.verdict for name, proof in proofs.items()}})
    elif options.page is None:
        console.show(atlas_page(found))
    return STATUS[verdict]


def _rows(test: HeatTest) -> Any:
    return encode([asdict(row) | {"error": row.error if math.isfinite(row.error) else None} for row in test.rows])


def heat(options: Namespace) -> int:
    test = api.heat(options.theta, options.steps, boundary=options.boundary, norm=options.norm, digits=options.digits)
    draw(options.plot, lambda plots: plots.of_heat(test))
    if options.json:
        console.show_json({"verdict": "done", "boundary": test.boundary, "norm": test.norm, "rows": _rows(test)})
    else:
        console.show(heat_text(test, console.ascii_only()))
    return 0


def verify(options: Namespace) -> int:
    results, ledger = check_all(options.paths), api.verify_paper()
    test = api.heat(boundary="dirichlet", norm="chebyshev")
    rejected = [(str(file), lines[0]) for file, ok, lines in results if not ok]
    verdict = "refuted" if rejected else ledger.verdict
    if options.json:
        console.show_json(
            {"verdict": verdict, "claims": _claims(ledger), "rejected": dict(rejected), "rows": _rows(test)}
        )
        return STATUS[verdict]
    page = Page(console.ascii_only())
    page.paragraph("Summary for Akrivis, Chen and Yu, arXiv:2405.02872")
    page.paragraph(words.tally(ledger.claims), "  claims        ")
    headings = {"erratum": "errata", "remark": "remarks", "not-checked": "not checked"}
    for outcome in (*headings, "refuted", "undecided"):
        names = ", ".join(entry.id for entry in ledger.claims if entry.outcome == outcome)
        page.paragraph(names, f"  {headings.get(outcome, outcome):<14}")
    page.paragraph(
        f"{len(results) - len(rejected)} of {len(results)} accepted by the independent checker", "  certificates  "
    )
    for file, reason in rejected:
        page.verbatim(f"{console.harmless(file)}: {reason}", "  REJECTED      ")
    page.paragraph(
        f"not run here. The theorems are proved in proofs/paper/{THEOREMS}; `make coq` checks it.", "  Coq           "
    )
    outcomes = {entry.id: entry.outcome for entry in ledger.claims}
    page.paragraph(f"Table 8.1 is {outcomes['example-8.1']}, with Dirichlet data", "  heat test     ")
    page.paragraph("FAILED" if STATUS[verdict] else "PASSED: no claim is refuted or undecided beyond the known errata.")
    console.show(
        "\n".join([words.overview(ledger.claims, page.ascii_only), heat_text(test, page.ascii_only), str(page)])
    )
    return STATUS[verdict]
