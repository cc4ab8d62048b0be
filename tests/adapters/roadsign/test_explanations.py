import pytest

from harness import text_of


@pytest.mark.parametrize(
    ("setting", "said"),
    [
        ("rs:7,3,8", "That still costs 100.05"),
        ("qr:1-M", "γ3 = q^k prices one false alarm at 3.4e+38"),
        (
            "rs:7,3,8 --weights 100,0,50,10",
            "always alarms, even on a clean read, because a false",
        ),
        ("rs:7,3,8 --weights 100,100,1e5,10", "never alarms: at every count"),
        ("rs:7,3,8 --max-false-alarm 0", "the budget allows no false alarm"),
    ],
)
def test_the_report_says_why(setting, said):
    assert said in text_of("roadsign solve --noise 0.05", setting)
    assert said not in text_of("roadsign solve qr:1-M --noise 0.01 --weights 100,100,200,2")
