"""Each row of the plugin reference's table "I want to price…" has the price that it states."""

import re
from pathlib import Path
from types import SimpleNamespace

import pytest

from dockopt.testing import check_cost, price

PAGE = (Path(__file__).parents[2] / "docs" / "plugins.md").read_text(encoding="utf-8")
SECTION = PAGE.partition("### I want to price")[2].partition("\n#")[0]
ROWS = re.findall(r"^\| (.+?) \| `(.+)` \| (\d+) \|$", SECTION, re.MULTILINE)


def test_every_row_is_read():
    assert len(ROWS) == SECTION.count("\n|") - 2 > 0


@pytest.mark.parametrize(("wish", "term", "expected"), ROWS, ids=[row[0] for row in ROWS])
def test_the_term_has_its_price_in_the_evaluator_and_in_the_search(wish, term, expected):
    names = {}
    exec(SECTION.partition("```python")[2].partition("```")[0], names)
    model = SimpleNamespace(terms=lambda problem: eval(term, names))
    assert price(model, names["problem"], names["plan"]) == pytest.approx(int(expected))
    check_cost(model, names["problem"], steps=20)
