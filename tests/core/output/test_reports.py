import json
from dataclasses import dataclass, field
from fractions import Fraction

import numpy as np
import pytest

from gametoolkit import solve
from gametoolkit.output.reports import Result, Summary, Table, as_json


@dataclass(frozen=True)
class Audit(Result):
    shares: object
    raw: object = field(repr=False)

    def report(self):
        return ["An <audit>.", Table(["share"], [[each] for each in self.shares])]


def test_one_description_serves_text_html_and_json():
    audit = Audit(np.array([0.5, np.inf]), raw="left out")
    assert str(audit) == "An <audit>.\n\n  share\n    0.5\n    inf"
    assert "<p>An &lt;audit&gt;.</p>" in audit._repr_html_()
    assert json.loads(as_json(audit)) == {"shares": [0.5, None]}


def test_results_nest():
    inner = Table(["value"], [[Fraction(1, 3)]])
    outer = Summary(["Above.", Summary([inner], {})], {"inner": inner})
    assert str(outer) == "Above.\n\n  value\n    1/3"
    assert json.loads(as_json(outer)) == {"inner": {"rows": [{"value": "1/3"}]}}


def test_ipython_shows_the_report_and_not_the_dataclass():
    pretty = pytest.importorskip("IPython.lib.pretty").pretty
    for result in (Audit([1], None), solve([[1, 2]])):
        assert pretty(result) == str(result)
