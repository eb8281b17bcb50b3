"""Spans are the makers' published ones."""

import pytest

from dockopt import InputError
from dockopt_airport.sizes import wingspan
from tests.airport.building import airport

SPANS = {
    11.5: ["BE58"],
    15.9: ["Code 15.9", "15,9 m"],
    17.7: ["B350"],
    20.0: ["ERJ-145", "Embraer ERJ 145", "ERD"],
    22.8: ["SF34", "Saab 340B"],
    24.9: ["CRJ-900", "Bombardier CRJ 900LR"],
    25.1: ["F22", "F28"],
    27.1: ["ATR 72-600", "AT75"],
    28.1: ["100", "Fokker 100", "F 70"],
    28.4: ["Dash 8-400", "DHC-8-402", "Q400"],
    28.7: ["Embraer 190", "E190LR", "E 175"],
    33.7: ["E190-E2"],
    35.1: ["A220-300", "Embraer 195-E2"],
    35.8: ["B738 (OO-JAX)", "A321neo", "Airbus A320-214", "737-800", "B738/E190", "b 737-800W"],
    35.9: ["737 MAX 8", "B737-8", "Boeing 737-10"],
    35.99: ["c", "Code C", "ICAO C", "A-C", "A, B, C", "C 36m", "C (A320)", "ADG III", "up to C"],
    51.97: ["MD-11F", "M1F"],
    60.1: ["787-10", "B787-9"],
    60.3: ["A 330-200", "A330-343", "33X"],
    60.9: ["777-200ER", "B777-300"],
    64.0: ["A330-900neo"],
    64.4: ["B 747-400F", "74Y"],
    64.8: ["B 777-300ER", "777-200LR", "B777F", "A 350-900", "A350-1000", "77X"],
    68.4: ["747-8F", "B747 8i", "74N"],
    71.8: ["777-9", "B777X"],
    79.8: ["A 380", "Airbus 380-800"],
    88.4: ["A225", "An-225"],
}


@pytest.mark.parametrize(("written", "span"), [(w, s) for s, some in SPANS.items() for w in some])
def test_a_size_as_people_write_it(written, span):
    assert wingspan(written) == span


def test_feet():
    assert wingspan("118 ft") == pytest.approx(35.97, abs=0.01)


@pytest.mark.parametrize(
    "written", ["A 999", "B 52", "C 929", "B738/XYZ", "wide", "A 3", "/", "ATR 42/72"]
)
def test_what_is_unknown_is_no_code_letter(written):
    with pytest.raises(InputError, match="lookups"):
        wingspan(written)


FLIGHT = "flight,arrival,departure,size / X,09:00,10:00,E"


def test_sizes_without_limits_are_pointed_out(caplog):
    airport(flights=FLIGHT, gates="gate,Code / A,C")
    assert "no gate has a limit, so all fit; if code holds the limit" in caplog.text


def test_a_rule_on_sizes_is_a_limit(caplog):
    rules = [{"flight": "size", "gate": "takes"}]
    airport(flights=FLIGHT, gates="gate,takes / A,C / B,E", rules=rules)
    assert not caplog.text


def test_limits_in_feet_are_pointed_out(caplog):
    airport(flights=FLIGHT, gates="gate,max_wingspan / A,118 / B,214")
    assert "look like feet" in caplog.text
