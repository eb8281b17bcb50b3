"""Schedule files. Each expected time is worked out by hand from the record's fields."""

from datetime import date

import pytest

import dockopt
from tests.airport.building import local_times

GATES = [{"gate": f"G{number}", "max_size": "E"} for number in range(3)]


def leg(number, route, period="07JUN2707JUN27", days="1234567", **more):
    """`route` is like "NTH 0800 +0100 HUB 1100 +0200". Other fields go by their first column."""
    origin, leaves, there, destination, lands, here = route.split()
    text = f"3 XA {number:4}0101J{period}{days} {origin}{leaves * 2}{there}  "
    text = f"{text}{destination}{lands * 2}{here}  320".ljust(200)
    for key, value in more.items():
        at = int(key.removeprefix("c")) - 1
        text = text[:at] + value + text[at + len(value) :]
    return text


IN, OUT = "NTH 0800 +0100 HUB 1100 +0200", "HUB 1200 +0200 NTH 1300 +0100"
TURN = leg(1, IN, c138="XA    2"), leg(2, OUT)


@pytest.fixture
def load(tmp_path):
    def read(*records, mode="L", source=None, join="\n", **settings):
        lines = ["1AIRLINE STANDARD SCHEDULE DATA SET", f"2{mode}XA", *records, "5 XA"]
        file = tmp_path / "summer.ssim"
        file.write_bytes(join.join(line.ljust(200) for line in lines).encode())
        tables = {"gates": GATES, "ssim": {"file": str(file), **(source or {})}}
        given = {"airport": "HUB", "timezone": "Europe/Brussels", **settings}
        given = {key: value for key, value in given.items() if value}
        return dockopt.load_problem({"domain": "airport", "tables": tables, **given})

    return read


@pytest.mark.parametrize("join", ["\n", "\r\n", ""])
@pytest.mark.parametrize("timezone", ["Europe/Brussels", None])
def test_an_arrival_is_joined_to_its_onward_flight(load, caplog, join, timezone):
    problem = load(*TURN, join=join, timezone=timezone, only_day=date(2027, 6, 7))
    assert ([visit.id for visit in problem.visits], caplog.text) == (["XA1/XA2"], "")
    assert local_times(problem) == ["06-07 11:00 06-07 12:00"]


@pytest.mark.parametrize("timezone", ["Europe/Brussels", None])
def test_in_utc_a_late_monday_is_an_early_tuesday(load, timezone):
    monday = {"period": "07JUN2720JUN27", "days": "1      "}
    arrival = leg(1, "NTH 2000 +0100 HUB 2230 +0200", c138="XA    2", **monday)
    departure = leg(2, "HUB 2340 +0200 NTH 0130 +0100", **monday)
    found = local_times(load(arrival, departure, mode="U", timezone=timezone))
    assert found == ["06-08 00:30 06-08 01:40", "06-15 00:30 06-15 01:40"]


@pytest.mark.parametrize(("mode", "hours"), [("L", ["12", "12"]), ("U", ["13", "14"])])
def test_across_a_change_of_the_clocks_a_time_stays_in_its_mode(load, mode, hours):
    record = leg(2, "HUB 1200 +0100 NTH 1300 +0000", "27MAR2728MAR27")
    assert [span[-5:-3] for span in local_times(load(record, mode=mode))] == hours


@pytest.mark.parametrize(
    ("route", "variation", "lands"),
    [
        ("WST 1900 -0400 HUB 0830 +0200", "01", "06-08 08:30"),
        ("WST 1900 -0400 HUB 0830 +0200", "  ", "06-08 08:30"),
        ("WST 2330 -1000 HUB 0500 +0200", "02", "06-09 05:00"),
        ("EST 0030 +1200 HUB 2330 +0200", "0A", "06-06 23:30"),
        ("EST 0030 +1200 HUB 2330 +0200", "  ", "06-06 23:30"),
        ("NTH 2100 +0100 HUB 2400 +0200", "00", "06-08 00:00"),
    ],
)
def test_date_variations(load, route, variation, lands):
    assert local_times(load(leg(1, route, c193=variation)))[0][:11] == lands


@pytest.mark.parametrize("period", ["07JUN2707JUN27", "08JUN2708JUN27"])
def test_a_flight_with_two_legs_keeps_its_aircraft_over_midnight(load, period):
    first = leg(1, "NTH 2000 +0100 HUB 2300 +0200", c193="00")
    second = leg(1, "HUB 0030 +0200 EST 0600 +0400", period, c12="02", c193="11")
    assert local_times(load(first, second)) == ["06-07 23:00 06-08 00:30"]
    assert len(load(first, second[:72] + "789" + second[75:]).visits) == 2


@pytest.mark.parametrize(("mode", "leaves"), [("L", "0200"), ("U", "0600")])
def test_an_airport_west_of_greenwich(load, caplog, mode, leaves):
    record = leg(2, f"HUB {leaves} -0400 WST 0900 -0500")
    problem = load(record, mode=mode, timezone="America/New_York")
    assert (local_times(problem), caplog.text) == (["06-07 01:00 06-07 02:00"], "")


def test_a_layover_counts_whole_days(load):
    records = leg(1, IN, c138="XA    21"), leg(2, OUT, "07JUN2708JUN27")
    assert local_times(load(*records)) == ["06-07 11:00 06-07 12:00", "06-07 11:00 06-08 12:00"]


def test_a_fortnightly_flight_and_an_open_period(load):
    record = leg(2, OUT, "07JUN2700XXX00", "  3    ", c36="2")
    days = [span[:5] for span in local_times(load(record, last_day=date(2027, 7, 10)))]
    assert days == ["06-09", "06-23", "07-07"]
    with pytest.raises(dockopt.InputError, match=r"row 3: .*set last_day"):
        load(record)


def test_buses_and_code_shares_need_no_gate(load):
    others = leg(7, OUT, c73="BUS"), leg(8, OUT, c149="L"), leg(9, OUT), "4".ljust(30) + "050"
    alone = leg(6, "HUB 1500 +0200 NTH 1600 +0100", c149="L")
    problem = load(*TURN, *others, alone, only_day=date(2027, 6, 7))
    assert [visit.id for visit in problem.visits] == ["XA1/XA2", "XA6"]


def test_the_settings_of_a_table_apply(load):
    records = leg(2, OUT, c173="C20Y150VV738"), leg(4, OUT, c14="F")
    source = {"columns": {"passengers": "seats"}, "where": {"service_type": "J"}}
    (visit,) = load(*records, source=source).visits
    assert (visit.attributes["departing_passengers"], visit.attributes["airline"]) == (170, "XA")


@pytest.mark.parametrize(
    ("record", "words"),
    [
        (leg(3, IN, "31JUN2707JUL27"), "there is no date 31JUN27"),
        (leg(3, IN, "07JUN2701JUN27"), "no beginning before its end"),
        (leg(3, IN, days="       "), "columns 29 to 35"),
        (leg(3, IN, c58="2560"), "columns 58 to 61 hold '2560'"),
        (leg(3, IN)[:50], "columns 48 to 52"),
        (leg(3, IN)[:8] + leg(3, IN)[9:], "columns 15 to 21"),
        (" " + leg(3, IN), "the start of a record"),
        ("flight,arrival", "the type of an SSIM record"),
    ],
)
def test_a_damaged_record_names_its_line(load, caplog, record, words):
    with pytest.raises(dockopt.InputError, match=f"^summer.ssim, line 5: .*{words}"):
        load(*TURN, record)
    assert len(load(*TURN, record, bad_rows="skip").visits) == 1
    assert "left out: summer.ssim, line 5" in caplog.text


def test_the_airport_must_be_among_the_stations(load):
    for airport in (None, "BRU"):
        with pytest.raises(dockopt.InputError, match='set airport = "HUB"'):
            load(*TURN, leg(3, "EST 0800 +0400 HUB 1000 +0200"), airport=airport)


def test_another_timezone_than_the_file_s_is_told_of(load, caplog):
    assert local_times(load(*TURN, timezone="Asia/Tokyo")) == ["06-07 11:00 06-07 12:00"]
    assert "not that of Asia/Tokyo in line 3, 4" in caplog.text
