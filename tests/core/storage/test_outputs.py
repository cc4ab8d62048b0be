"""No output destroys an input, another output, or a file that is marked read-only."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from harness import EXAMPLES, error_of, json_of, text_of

HAMMING = "1000110\n0100101\n0010011\n0001111\n"


@pytest.mark.parametrize(
    ("content", "command"),
    [
        ("1,2", "solve {0} --export {1}"),
        ("1,2", "solve {0} --plot {1}"),
        (HAMMING, "roadsign solve {0} --noise 0.1 --save {1}"),
        (HAMMING, "roadsign export generator:{0} --noise 0.1 --output {1}"),
        (HAMMING, "roadsign sweep rs:7,3,8 {0} --noise 0.1 --output {1}"),
    ],
)
def test_an_input_is_never_overwritten(content, command, saved):
    path = saved(content)
    (link := path.with_name("link.csv")).hardlink_to(path)
    for output in (path, link):
        assert "would overwrite an input" in error_of(
            command.format(path.as_posix(), output.as_posix())
        )
    assert path.read_text() == content


@pytest.mark.parametrize("photos", ["photos", "photos/clean.png", "photos/*.png", "linked"])
@pytest.mark.parametrize(
    "command", ["scan --output log.csv --plot", "scan --output", "audit --forgery"]
)
def test_a_photo_is_never_overwritten(command, photos, tmp_path, monkeypatch):
    pytest.importorskip("zxingcpp")
    monkeypatch.chdir(tmp_path)
    photo = shutil.copytree(EXAMPLES / "photos", tmp_path / "photos") / "clean.png"
    (tmp_path / "linked").mkdir()
    (tmp_path / "linked" / "other.png").symlink_to(photo)
    error = error_of("roadsign", command, "photos/clean.png", photos)
    assert "clean.png would overwrite an input" in error
    assert photo.read_bytes() == (EXAMPLES / "photos" / "clean.png").read_bytes()
    assert not (tmp_path / "log.csv").exists()


def test_a_new_file_may_stand_among_the_photos(tmp_path):
    pytest.importorskip("zxingcpp")
    photos = shutil.copytree(EXAMPLES / "photos", tmp_path / "photos")
    for _ in range(2):
        assert len(json_of("roadsign scan", photos, "--output", photos / "log.csv")["reads"]) == 3


@pytest.mark.parametrize("kept", ["key.json", "all-sheets.html"])
def test_a_link_in_a_folder_of_outputs_destroys_none_of_them(kept, tmp_path):
    command = "homework make --seed 1", EXAMPLES / "students.txt", "--output", tmp_path
    text_of(*command)
    before = (tmp_path / kept).read_bytes()
    (tmp_path / "key.html").unlink()
    (tmp_path / "key.html").symlink_to(kept)
    assert f"{kept}, which is the same file" in error_of(*command)
    assert (tmp_path / kept).read_bytes() == before


def test_a_read_only_file_is_kept(saved):
    (path := saved("old", "kept.csv")).chmod(0o444)
    assert "read-only" in error_of("classic coverage 1,2 --export", path)
    assert path.read_text() == "old"


def test_two_outputs_need_two_names(tmp_path):
    path = tmp_path / "both.png"
    assert "each other" in error_of(
        "roadsign solve rs:7,3,8 --noise 0.1 --save", path, "--plot", path
    )


def test_a_figure_in_a_folder_overwrites_no_table(tmp_path):
    command = "roadsign tables --figures", tmp_path, "--output", tmp_path / "figure.png"
    assert "could overwrite" in error_of(*command)


def test_an_unknown_ending_gets_a_note_of_the_format(tmp_path):
    command = "roadsign solve rs:7,3,8 --noise 0.1 --save", tmp_path / "rule.yaml"
    assert "as JSON" in text_of(*command)
    assert "as JSON" in json_of(*command)["notes"][0]


needs_full_device = pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")


@needs_full_device
@pytest.mark.parametrize(
    ("flag", "name"), [("--export", "game.csv"), ("--plot", "game.svg"), ("--lab", "game.html")]
)
def test_an_output_on_a_full_disk_is_one_line(flag, name, tmp_path):
    (tmp_path / name).symlink_to("/dev/full")
    error = error_of("solve", EXAMPLES / "patrol.csv", flag, tmp_path / name)
    assert f"{name}: No space left" in error


@needs_full_device
@pytest.mark.parametrize("arguments", [["classic", "coverage", "1,2"], ["--help"], ["--version"]])
def test_standard_output_on_a_full_disk_is_one_line(arguments):
    command = [sys.executable, "-m", "gametoolkit", *arguments]
    with Path("/dev/full").open("w") as full:
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
    assert done.returncode == 2
    assert done.stderr.endswith("No space left on device\n")
    assert done.stderr.count("\n") == 1


@pytest.fixture
def odd_folder(tmp_path):
    """A folder whose name is "café" in Latin-1, with a photo and a game that are named so too."""
    try:
        folder = tmp_path / os.fsdecode(b"caf\xe9")
        folder.mkdir()
    except (OSError, UnicodeError):
        pytest.skip("this system has only names in Unicode")
    shutil.copy(EXAMPLES / "photos" / "worn.png", folder / f"{folder.name}.png")
    (folder / f"{folder.name}.txt").write_text(HAMMING)
    return folder


@pytest.mark.parametrize(
    ("command", "source", "ending"),
    [
        ("roadsign scan --output", ".png", ".csv"),
        ("roadsign scan --output", ".png", ".tex"),
        ("roadsign scan --plot", ".png", ".svg"),
        ("roadsign lab --noise 0.1 --output", ".txt", ".html"),
    ],
)
def test_a_name_that_is_not_utf_8_is_spelled_out(command, source, ending, odd_folder):
    pytest.importorskip("zxingcpp")
    output = odd_folder / f"{odd_folder.name}{ending}"
    report = text_of(command, output, odd_folder / f"{odd_folder.name}{source}")
    assert r"caf\udce9" in report
    assert "udce9" in output.read_text("utf-8")


def test_json_gives_back_a_name_that_is_not_utf_8(odd_folder):
    pytest.importorskip("zxingcpp")
    [read] = json_of("roadsign scan", odd_folder)["reads"]
    assert Path(read["file"]) == odd_folder / f"{odd_folder.name}.png"
