"""A rule means the same however its two columns are spelt, and says if it does nothing."""

import pytest

import dockopt
from dockopt.tables import fits
from tests.airport.building import airport


def doors_for(folder, want, offers, **rule):
    (folder / "flights.csv").write_text(f'flight,arrival,departure,mark\nX,09:00,10:00,"{want}"')
    lines = [f'{door},"{offer}"' for door, offer in zip("ABC", offers, strict=False)]
    (folder / "gates.csv").write_text("\n".join(["gate,takes", *lines]))
    scenario = {
        "domain": "airport",
        "tables": {name: folder / f"{name}.csv" for name in ("flights", "gates")},
        "apron": {"name": "_"},
        "rules": [{"flight": "mark", "gate": "takes", **rule}],
    }
    return "".join(dockopt.load_problem(scenario).visits[0].doors or "*")


@pytest.mark.parametrize(
    ("want", "offers", "doors"),
    [
        ("1", ["2", "1,2", "1,10"], "BC_"),
        ("10", ["1", "1,2", "1,10"], "C_"),
        ("102", ["101", "101,102"], "B_"),
        ("D", ["I", "D/I"], "B_"),
        ("Non Schengen", ["Schengen", "non-schengen"], "B_"),
        ("Schengen", ["Schengen", "Non Schengen"], "A_"),
        ("true", ["TRUE", "FALSE"], "A_"),
        ("Y", ["no", "yes"], "B_"),
        ("0", ["no", "yes"], "A_"),
        ("X", ["X", "Y"], "A_"),
        ("D", ["I", "All"], "B_"),
    ],
)
def test_spellings(tmp_path, want, offers, doors, caplog):
    assert doors_for(tmp_path, want, offers) == doors
    assert "the rule on" not in caplog.text


@pytest.mark.parametrize("test", ["accepts", "any", "needs"])
@pytest.mark.parametrize("pair", [(True, False), ("Y", "N"), (1, 0), ("true", "false")])
def test_all_flags_are_yes_and_no(test, pair):
    assert (fits(pair, pair, test) == fits(["yes", "no"], ["yes", "no"], test)).all()


@pytest.mark.parametrize(
    ("want", "offers", "rule", "told"),
    [
        ("east", ["", ""], {}, "every flight fits every gate"),
        ("30", ["40", "50"], {"test": "at_most"}, "every flight fits every gate"),
        ("east", ["E", "W"], {}, "no gate takes 'east'; they have 'E', 'W'"),
        ("east", ["E", "W"], {"cost": 5}, "no gate takes 'east'"),
        ("Schengen", ["", "Shengen"], {}, "no flight has 'Shengen'; did you mean 'Schengen'?"),
    ],
)
def test_a_rule_that_cannot_be_meant(tmp_path, want, offers, rule, told, caplog):
    doors_for(tmp_path, want, offers, **rule)
    assert told in caplog.text


def test_doors_that_take_nobody(caplog):
    flights = "".join(f" / F{n},09:00,10:00,{zone}" for n, zone in enumerate("DI" * 5))
    airport(
        flights="flight,arrival,departure,zone" + flights,
        gates="gate,zone / A,D / B,I / C,Swing",
        rules=[{"flight": "zone", "gate": "zone"}],
    )
    assert "no flight fits the gates with 'Swing'" in caplog.text
