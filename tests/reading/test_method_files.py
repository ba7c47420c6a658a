"""Method files in TOML and JSON, also as editors leave them."""

from fractions import Fraction as F

import pytest

import wsbdf_verify as wv
from wsbdf_verify.methods.families import bdf
from wsbdf_verify.reading.methods import read_source

TOML = 'alpha = ["1/2", -2, 1.5]\nbeta = "z^2"\nmu = [0.100000000000000000001]\n'
JSON = '{"Alpha": [0.5, -2, "3/2"],\n "BETA": [0, 0, 1], "mu": [0.100000000000000000001], "name": "mine"}'


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le"])
@pytest.mark.parametrize(("name", "text"), [("m.toml", TOML), ("m.json", JSON), ("m.txt", JSON)])
def test_method_files(tmp_path, name, text, encoding):
    (tmp_path / name).write_bytes(text.replace("\n", "\r\n").encode(encoding))
    found = wv.check(str(tmp_path / name))
    assert (found.method, found.mu) == (bdf(2), (F(10**20 + 1, 10**21),))


def test_a_legacy_code_page_in_a_comment_and_a_no_break_space(tmp_path):
    (tmp_path / "m.toml").write_bytes(f"# méthode\n{TOML}".encode("cp1252").replace(b"beta =", "beta\xa0=".encode()))
    assert wv.check(tmp_path / "m.toml").method == bdf(2)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("alpha = [1/2, -2]", "in quotes"),
        ("alpha = [-1, 1]", "lacks the key beta"),
        ("alpha = [-1, 1]\nbeta = [0, 1]\nnu = 1", "unknown key 'nu'"),
        ("alpha = [-1, 1]\nAlpha = 1\nbeta = [0, 1]", "twice"),
        ("alpha = [-1, true]\nbeta = [0, 1]", "not a rational"),
        ("alpha = [-1, inf]\nbeta = [0, 1]", "cannot read"),
        ("alpha = " + "[" * 5000, "nested"),
        ("alpha = [1, -1, 0]\nbeta = [0, 1, 0]\nmu = 0".replace("[0, 1, 0]", "[0, 1.5, -0.5]"), "reversed"),
    ],
    ids=lambda value: value[:20],
)
def test_bad_method_files(tmp_path, text, cause):
    (tmp_path / "m.toml").write_text(text)
    with pytest.raises(wv.InputError, match=cause):
        wv.method(tmp_path / "m.toml")


def test_another_key_gets_a_note_and_a_misspelling_an_error(cli, tmp_path):
    (file := tmp_path / "m.md").write_text(f'See:\n```toml\n{TOML}source = "a book"\n"$\\\\x\\u001b" = 1\n```\n')
    run = cli("check", file, "--json")
    assert run.status == 0 and [hint.split()[1:3] for hint in run.json["hints"][:2]] == [
        ["text", "outside"],
        ["key", "'source'"],
    ]
    with pytest.warns(wv.Hint):
        found = wv.check(file)
    assert "\x1b" not in str(found) and "$" not in found._repr_markdown_().rpartition("Hint")[2]
    assert all(line.startswith("%") for line in wv.export(found, "latex").splitlines() if "The key" in line)
    file.write_text(TOML.replace("alpha", "alhpa"))
    assert "'alhpa', perhaps for alpha" in cli("check", file).err


@pytest.mark.parametrize(
    "content",
    [
        b'{"alpha": [-1, 1,], "beta": [0, 1],}',
        b'// Euler\n{"alpha": [-1, 1], /* oldest\nfirst */\n // "beta": [1, 0]\n "beta": [0, 1], "name": "a // b, ]"}',
        '{"name": "後退", "alpha": [-1, 1], "beta": [0, 1]}'.encode("shift-jis"),
    ],
)
def test_json_as_editors_leave_it(tmp_path, content):
    (tmp_path / "m.json").write_bytes(content)
    assert read_source(tmp_path / "m.json").method.beta == (F(0), F(1))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('{"name": "表示", "alpha": [-1, 1], "beta": [0, 1]}'.encode("shift-jis"), "save the file as UTF-8"),
        ("u^{n+1} = u^n + τ f^n".encode("shift-jis"), "save the file as UTF-8"),
        (b'{"alpha": [-1, 1] "beta": [0, 1]}', "delimiter"),
        (b'{"alpha": [-1, 1], "beta": [0, 1,,]}', "Expecting value"),
        (b'{"alpha": [-1, 1], "beta": [1//2, 1/2]}', "fractions"),
    ],
)
def test_json_is_refused_for_its_real_cause(tmp_path, content, cause):
    (tmp_path / "m.json").write_bytes(content)
    with pytest.raises(wv.InputError, match=cause) as caught:
        read_source(tmp_path / "m.json")
    assert ("fractions" in str(caught.value)) == (cause == "fractions")
