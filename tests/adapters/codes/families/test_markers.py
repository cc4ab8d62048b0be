import pytest

from gametoolkit_adapters import load_code

from harness import error_of, json_of, text_of

cv2 = pytest.importorskip("cv2")


@pytest.mark.parametrize(
    ("spec", "markers", "distance"),
    [
        ("aruco:4x4_50", 50, 4),
        ("apriltag:16h5", 30, 5),
        ("aruco:5x5_100", 100, 7),
        ("apriltag:25h9", 35, 9),
    ],
)
def test_dictionaries(spec, markers, distance):
    assert (load_code(spec).size, load_code(spec).distance) == (4 * markers, distance)


def test_codewords_are_the_printed_marker_and_its_rotations():
    dictionary = cv2.aruco.getPredefinedDictionary(cv2.aruco.DICT_4X4_50)
    image = cv2.aruco.generateImageMarker(dictionary, 7, 6)[1:-1, 1:-1] // 255
    codewords = load_code("aruco:4x4_50").codewords
    assert codewords[28].tolist() == image.ravel().tolist()
    assert codewords[30].tolist() == image.ravel().tolist()[::-1]


def test_the_output_says_how_many_bits_to_accept():
    setting = "apriltag:16h5 --noise 0.02 --weights 100,100,200,10"
    found = json_of("roadsign solve", setting)
    assert (found["model"], found["best_threshold"]) == ("exact", 1)
    assert "accept up to 1 corrected bits" in text_of("roadsign solve", setting)
    assert json_of("roadsign gap", setting)["exact"] == pytest.approx(found["value"])
    assert json_of("roadsign simulate", setting, "--seed 1")["agrees"]


@pytest.mark.parametrize(
    ("spec", "cause"), [("apriltag:36h11 --model exact", "25 bits"), ("aruco:9x9", "choose from")]
)
def test_refusals(spec, cause):
    assert cause in error_of("roadsign solve --noise 0.1", spec)


def test_the_libraries_own_names():
    for names in (
        ["tag16h5", "apriltag:tag16h5", "DICT_APRILTAG_16h5"],
        ["DICT_4X4_50", "aruco:4X4_50"],
    ):
        assert len({load_code(name).name for name in names}) == 1


def test_a_marker_that_equals_its_half_turn_counts_once():
    code = load_code("aruco:original")
    assert (code.size, code.priors[-1] / code.priors[0]) == (4094, 2)


@pytest.mark.parametrize("ending", ["yml", "json", "xml"])
def test_a_dictionary_that_opencv_saved(ending, tmp_path):
    storage = cv2.FileStorage(str(path := tmp_path / f"markers.{ending}"), cv2.FILE_STORAGE_WRITE)
    cv2.aruco.getPredefinedDictionary(cv2.aruco.DICT_4X4_50).writeDictionary(storage)
    storage.release()
    assert (load_code(path).codewords == load_code("aruco:4x4_50").codewords).all()
