"""The layers, the imports and the public names, as docs/architecture.md describes them."""

import ast
import importlib
import inspect
import subprocess
import sys
import typing
from collections import Counter
from graphlib import TopologicalSorter
from pathlib import Path

import jedi
import pytest

import wsbdf_verify as wv
from wsbdf_verify import checker
from wsbdf_verify.report import views

PACKAGE = Path(wv.__file__).parent
LAYERS = [
    "__main__", "cli", "__init__", "api", "report", "paper", "atlas", "solver", "subjects", "reading",
    "multipliers", "methods", "proposals", "exact", "proof", "files", "progress", "errors", "loading", "checker",
]  # fmt: skip
TREES = {
    file.relative_to(PACKAGE).with_suffix("").parts: ast.parse(file.read_text("utf-8"))
    for file in PACKAGE.rglob("*.py")
}


def imports(parts):
    """The files of the package that this one imports, inside functions too."""
    for node in ast.walk(TREES[parts]):
        if isinstance(node, ast.ImportFrom) and node.level:
            source = (*parts[: -node.level], *(node.module.split(".") if node.module else ()))
            for alias in node.names:
                options = [(*source, alias.name), (*source, alias.name, "__init__"), source, (*source, "__init__")]
                yield next(option for option in options if option in TREES)


def outside_imports(parts):
    for node in ast.walk(TREES[parts]):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            yield node.module.split(".")[0]


def test_imports_point_down():
    pairs = [(parts, other) for parts in TREES for other in imports(parts)]
    assert pairs and [(a, b) for a, b in pairs if LAYERS.index(b[0]) < LAYERS.index(a[0])] == []
    assert not any("wsbdf_verify" in outside_imports(parts) for parts in TREES)


def test_no_prover_and_no_view_knows_the_reader():
    """The ledger reads the paper's printed values, which are its input."""
    readers = {parts[0] for parts in TREES for other in imports(parts) if other[0] == "reading"}
    assert readers - {"reading"} == {"cli", "api", "paper"}


def test_each_kind_of_claim_has_its_words():
    assert {kind.lower() for kind in views.WORDS} == set(checker.CLAIMS)
    for module, function in views.WORDS.values():
        assert callable(getattr(importlib.import_module(f"wsbdf_verify.report.words.{module}"), function))


def test_imports_form_no_circle():
    assert set(TopologicalSorter({parts: imports(parts) for parts in TREES}).static_order()) == set(TREES)


def test_no_import_by_a_string_leaves_its_package():
    calls = [node for tree in TREES.values() for node in ast.walk(tree) if isinstance(node, ast.Call)]
    names = [ast.unparse(call.args[0]) for call in calls if getattr(call.func, "id", "") == "import_module"]
    assert names and not [name for name in names if ".." in name or "wsbdf_verify" in name]


def test_a_class_has_a_name_of_its_own():
    """The checker apart, which shares no code."""
    classes = [node for parts, tree in TREES.items() if parts != ("checker",) for node in ast.walk(tree)]
    names = Counter(node.name.lstrip("_") for node in classes if isinstance(node, ast.ClassDef))
    assert names and [name for name, count in names.items() if count > 1] == []


def test_the_checker_needs_only_the_standard_library():
    assert not any(imports(("checker",))) and set(outside_imports(("checker",))) <= sys.stdlib_module_names


def names_from_the_checker(parts):
    for node in ast.walk(TREES[parts]):
        if isinstance(node, ast.ImportFrom) and (node.module or "").endswith("checker"):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.Attribute) and getattr(node.value, "id", "") == "checker":
            yield node.attr
        elif isinstance(node, ast.alias) and node.name == "checker" and node.asname:
            yield node.asname


def test_no_prover_uses_the_checkers_mathematics():
    files = {
        "FORMAT",
        "VERSION",
        "SCHEMA",
        "LETTERS",
        "PARAMETER_NAME",
        "Rejected",
        "TooLarge",
        "read",
        "decode",
        "parse",
        "lower_keys",
    }
    certificates = {"check", "check_bytes", "check_paths", "rational", "show"}
    for parts in TREES:
        allowed = {"reading": files, **dict.fromkeys(("proof", "api", "cli", "__init__"), files | certificates)}
        allowed["report"] = {"SYMBOL_NAME"}
        used = {name for name in names_from_the_checker(parts) if not name.startswith("MAX_")}
        assert used <= allowed.get(parts[0], set()), parts
    assert "MAX_PARAMETER_SIZE" in names_from_the_checker(("methods", "parameter"))


def signature_as_written(call):
    return ast.unparse(ast.parse(inspect.getsource(call)).body[0]).partition(":\n")[0]


def test_the_public_calls_have_real_types():
    calls = [call for name in wv.__all__ if inspect.isfunction(call := getattr(wv, name))]
    assert calls and [call for call in calls if "Any" in signature_as_written(call)] == []


def test_every_annotation_can_be_resolved():
    public = [getattr(package, name) for package in (wv, wv.proof) for name in package.__all__]
    hints = [typing.get_type_hints(item) for item in public if inspect.isfunction(item) or inspect.isclass(item)]
    assert typing.get_type_hints(wv.solve) in hints


def test_an_editor_sees_the_names_and_their_signatures():
    def script(line):
        return jedi.Script(f"import wsbdf_verify as wv\n{line}", project=jedi.Project(PACKAGE.parent))

    assert set(wv.__all__) <= {found.name for found in script("wv.").complete()}
    assert [p.name for p in script("wv.check(").get_signatures()[0].params][:2] == ["method", "mu"]


def test_print_shows_the_transcript_and_repr_one_line():
    found = wv.find("bdf6")
    assert str(found) == wv.transcript(found) and repr(found) == "<Search for BDF6: proved>"


def test_only_the_command_line_prints():
    printing = {
        parts[0] for parts, tree in TREES.items() for node in ast.walk(tree) if getattr(node, "id", "") == "print"
    }
    assert printing == {"cli", "checker"}


def test_check_loads_no_heavy_library():
    script = (
        "import sys; from wsbdf_verify.cli.main import main; main(['check', 'bdf2', '--mu', '0']); print(*sys.modules)"
    )
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert "flint" in loaded and not {"numpy", "scipy", "sympy", "matplotlib", "mpmath"} & set(loaded)
    assert not {"wsbdf_verify.proof.stability", "wsbdf_verify.reading.schemes"} & set(loaded)


@pytest.mark.parametrize("package", [wv, wv.api, wv.proof])
def test_a_name_loaded_on_demand_is_the_one_that_is_declared(package):
    nodes = ast.walk(ast.parse(inspect.getsource(package)))
    imports = [node for node in nodes if isinstance(node, ast.ImportFrom) and node.level]
    declared = {alias.name: "." * node.level + node.module for node in imports for alias in node.names}
    for name in package.__all__:
        assert getattr(package, name) is getattr(importlib.import_module(declared[name], package.__name__), name)
    assert set(package.__all__) <= set(dir(package)) and not any(hasattr(package, name) for name in ("no", "a.b", ""))
