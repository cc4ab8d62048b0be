"""A saved table stands in for its code, and a false one is refused."""

import json
from pathlib import Path

import pytest

from gametoolkit import InputError, LimitError
from gametoolkit.kit import read_document, write_document
from gametoolkit.storage import documents
from gametoolkit_adapters import load_code, roadsign
from gametoolkit_adapters.codes import Codebook, class_table, save_classes
from gametoolkit_adapters.codes.classes import agreement, identities, search

from harness import EXAMPLES, ROOT, error_of, figures_of, json_of, text_of

SETTING = "--noise 0.1 --weights 100,100,200,10"


@pytest.fixture
def path(tmp_path):
    return tmp_path / "classes.json"


def resealed(path, edit):
    """Edit the classes, and give the file a checksum that matches."""
    document = read_document(path, "gametoolkit-classes", 1)
    edit(document["classes"])
    write_document(path, "gametoolkit-classes", 1, document)


@pytest.mark.parametrize(
    "spec",
    [
        "rs:7,3,8",
        "rs:9,5,16,first=2,step=7,poly=0x19",
        "rs:31,28,32",
        "bch:15,7",
        "golay:11",
        str(EXAMPLES / "hamming.txt"),
    ],
    ids=lambda spec: spec[-12:],
)
def test_the_file_gives_the_same_answers_without_a_search(spec, path, monkeypatch):
    solving = [f"{call} {SETTING}" for call in ("gap", "gap --fractions", "sweep")]
    calls = ["classes", "assumptions", *solving]
    before = [figures_of("roadsign", call, Path(spec)) for call in calls]
    assert "no command will search again" in text_of("roadsign classes", Path(spec), "--save", path)
    monkeypatch.setattr(search, "_search", None)
    for call, expected in zip(calls, before, strict=True):
        assert figures_of("roadsign", call, path) | {"notes": 0} == expected | {"notes": 0}


def test_in_python_and_past_the_limit_of_time(path):
    save_classes(load_code("rs:8,3,8"), path)
    game = roadsign.RoadSignGame(path, 0.1, (100, 100, 200, 10))
    assert list(class_table(game.code)) == list(class_table(load_code("rs:8,3,8")))
    found = json_of("roadsign solve", path, SETTING, "--model exact --max-seconds 0")
    assert found["value"] == roadsign.solve(game, "exact").value


def test_a_codebook_keeps_its_labels_and_exact_priors(path):
    code = Codebook([[0, 0, 0], [1, 1, 2]], 3, priors=["1/3", "2/3"], labels=["stop", "go"])
    save_classes(code, path)
    loaded = load_code(path)
    assert (loaded.labels, *loaded.exact_priors) == (code.labels, *code.exact_priors)
    assert list(search.known_table(loaded)) == list(class_table(code))


def test_version_1_opens():
    code = load_code(ROOT / "tests" / "data" / "classes_version_1.json")
    assert list(search.known_table(code)) == list(class_table(load_code("hamming:7,4")))


def swap(key):
    def edit(classes):
        classes[3][key], classes[4][key] = classes[4][key], classes[3][key]

    return edit


def keep_the_first_moments(classes):
    """Give two cosets of one class a codeword more and a codeword less, at two distances."""
    last = classes[-1]
    last["cosets"] = str(int(last["cosets"]) - 2)
    for sign in (1, -1):
        *near, before, far = map(int, last["distances"].split())
        counts = " ".join(map(str, [*near, before + sign, far - sign]))
        classes.append(last | {"cosets": "1", "distances": counts})


def split_a_class(classes):
    classes[-1]["cosets"] = str(int(classes[-1]["cosets"]) - 1)
    classes.append(classes[-1] | {"cosets": "1"})


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (list.pop, "add up to 4,096"),
        (list.clear, "damaged"),
        (swap("cosets"), "moments"),
        (keep_the_first_moments, "moments"),
        (split_a_class, "listed twice"),
        (swap("representative"), "representative of class 3"),
        (lambda classes: classes[1].update(distances="1 0 0 0 0 0 0 0"), "number of codewords"),
        (lambda classes: classes[1].update(representative="0 0 0 0 0 0 8"), "damaged"),
        (lambda classes: classes[1].update(distances="1 2"), "damaged"),
        (lambda classes: classes[1].pop("cosets"), "damaged"),
    ],
)
def test_an_edit_is_refused_even_under_a_new_checksum(edit, message, path):
    save_classes(load_code("rs:7,3,8"), path)
    resealed(path, edit)
    with pytest.raises(InputError, match=message):
        load_code(path)


def test_a_long_mds_table_is_recounted_in_full(path, monkeypatch):
    monkeypatch.setattr(identities, "_MOST_SYMBOLS", 0)
    monkeypatch.setattr(agreement, "_PAIRS_AT_ONCE", 20_000)
    save_classes(load_code("rs:10,4,9"), path)
    assert "Recounted" not in text_of("roadsign classes", path)
    resealed(path, swap("representative"))
    assert "representative of class 3" in error_of("roadsign classes", path)


def test_another_long_table_says_how_much_was_recounted(path, monkeypatch):
    monkeypatch.setattr(identities, "_MOST_SYMBOLS", 10**6)
    save_classes(load_code("golay:24"), path)
    assert "Recounted 2 of 5 representatives" in text_of("roadsign classes", path)


def test_damage_and_other_files(path):
    save_classes(load_code("rs:7,3,8"), path)
    text = path.read_text()
    path.write_text(json.dumps(json.loads(text), sort_keys=True))
    assert len(class_table(load_code(path))) == 10
    assert "leave out 'codebook:'" in error_of("roadsign classes", f"'codebook:{path}'")
    assert "would overwrite" in error_of("roadsign classes", path, "--save", path)
    for content, message in [
        (text[:500], "not valid JSON"),
        (text.replace('"49"', '"48"'), "checksum"),
        (text.replace('"version": 1', '"version": 2'), "upgrade"),
        (text.replace("-classes", "-rule"), "its format is 'gametoolkit-rule'"),
    ]:
        path.write_text(content)
        assert message in error_of("roadsign solve", path, SETTING)


def test_no_file_is_written_that_cannot_be_read(path, monkeypatch):
    monkeypatch.setattr(documents, "MAX_FILE_BYTES", 100)
    with pytest.raises(LimitError, match="could not be read back"):
        save_classes(load_code("rs:7,3,8"), path)
    assert not path.exists()
