"""From a turn to its visits: one, or three if the aircraft may be towed away in between."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from attrs import evolve, frozen
from numpy.typing import NDArray

from dockopt import InputError, Visit
from dockopt.tables import permitted
from dockopt_airport.settings import Settings
from dockopt_airport.suitability import Mask, Suitability
from dockopt_airport.turns import SIDES, Movement, Side, Turn

_KEPT = ("size", "wingspan", "aircraft", "tail", "arrival_flight", "departure_flight")
_PARKING, _TOW_OFF = "parking", "tow_off_after"
_REASONS = {
    "size": "too small for it",
    "allowed_gates": "not among its allowed_gates",
    "parking_only": "for parking only",
    _TOW_OFF: "it would stay longer than tow_off_after",
    _PARKING: "neither remote nor a gate at which it may arrive or depart",
}


@frozen(eq=False)
class FlightVisit:
    """A visit, with the `sides` of its turn that happen in it: none while it is only parked."""

    turn: Turn
    visit: Visit
    sides: Sequence[Side]
    wingspan: float | None
    penalties: NDArray[np.float64]

    def moves(self, side: Side) -> bool:
        """Whether the aircraft taxis in at its start, or pushes back at its end."""
        return side in self.sides and getattr(self.turn, side) is not None


def stays_of(
    turns: Sequence[Turn], settings: Settings, suitability: Suitability
) -> Iterator[FlightVisit]:
    """A turn that differs from an earlier one only in its day is copied from that."""
    known: dict[object, list[FlightVisit]] = {}
    for turn in turns:
        shifts = [(tuple(one.rows), one.shift - turn.start) for one in turn.movements()]
        if (key := (*shifts, turn.end - turn.start)) in known:
            yield from (_repeated(stay, turn) for stay in known[key])
        else:
            known[key] = _stays(turn, settings, suitability)
            yield from known[key]


def _stays(turn: Turn, settings: Settings, suitability: Suitability) -> list[FlightVisit]:
    with turn.rows[0].checking():
        towed = _may_be_towed(turn, settings, suitability)
        visits = _parts(turn, settings, suitability) if towed else [_whole(turn, suitability)]
        return [
            FlightVisit(
                turn, visit, sides, suitability.wingspans[turn], suitability.penalties(turn, sides)
            )
            for visit, sides in visits
        ]
    return []


def _repeated(stay: FlightVisit, turn: Turn) -> FlightVisit:
    visit, later = stay.visit, turn.start - stay.turn.start

    def renamed(name: str) -> str:
        return turn.id + name.removeprefix(stay.turn.id)

    own = _own_times(turn.movements(stay.sides) + turn.movements())
    attributes = {n: own.get(n, v) if v is not None else v for n, v in visit.attributes.items()}
    visit = evolve(
        visit,
        id=renamed(visit.id),
        earliest_start=visit.earliest_start + later,
        latest_end=visit.latest_end + later,
        pinned_start=None if visit.pinned_start is None else visit.pinned_start + later,
        continues=visit.continues and renamed(visit.continues),
        part_of=visit.part_of and turn.id,
        attributes=attributes | ({"flight": turn.id} if visit.part_of else {}),
    )
    return evolve(stay, turn=turn, visit=visit)


def _may_be_towed(turn: Turn, settings: Settings, suitability: Suitability) -> bool:
    if settings.towing is None:
        if turn["tow"]:
            raise InputError("it may be towed, but no tow has a cost; add [towing] with a cost")
        return False
    length = turn.end - turn.start
    is_long = length > settings.towing.longer_than or not suitability.for_whole_stay(turn).all()
    wanted = is_long if turn["tow"] is None else turn["tow"]
    on_schedule = turn.duration == length and turn.pinned_start in (None, turn.start)
    empty, full = _parked(turn, settings)
    return wanted and on_schedule and empty < full and turn["unassigned_cost"] is None


def _parked(turn: Turn, settings: Settings) -> tuple[int, int]:
    """From when until when. A tow holds the gate that it comes from or goes to."""
    tow = 0 if settings.towing is None else settings.towing.minutes
    return (
        turn.start + (settings.deboarding + tow if turn.arrival else 0),
        turn.end - (settings.boarding + tow if turn.departure else 0),
    )


def _whole(turn: Turn, suitability: Suitability) -> tuple[Visit, Sequence[Side]]:
    latest_end, pinned = turn.end + (turn["max_delay"] or 0), turn.pinned_start
    if pinned is not None and not turn.start <= pinned <= latest_end - turn.duration:
        raise InputError("its pinned_start is outside its window; correct it, or raise max_delay")
    limits = suitability.hard(turn, SIDES) | {_TOW_OFF: suitability.for_whole_stay(turn)}
    visit = Visit(
        turn.id,
        turn.start,
        latest_end,
        turn.duration,
        delay_cost=turn["delay_cost"] or 0,
        unassigned_cost=turn["unassigned_cost"],
        **_doors(_checked(turn, limits, suitability), suitability),
        pinned_door=_pin(turn, SIDES, limits, suitability),
        pinned_start=pinned,
        attributes=_attributes(turn, SIDES, suitability),
    )
    return visit, SIDES


def _parts(
    turn: Turn, settings: Settings, suitability: Suitability
) -> Iterator[tuple[Visit, Sequence[Side]]]:
    """Their times are fixed, so that the aircraft is always somewhere."""
    ends = {one.side: suitability.hard(turn, [one.side]) for one in turn.movements()}
    remote = np.array([gate.remote for gate in suitability.gates], np.bool_)
    served = np.any([_all(_checked(turn, masks, suitability)) for masks in ends.values()], axis=0)
    parking = {**suitability.parking(turn), _PARKING: remote}
    parking = {name: mask | served for name, mask in parking.items()}
    parking = _checked(turn, parking | {_TOW_OFF: suitability.for_whole_stay(turn)}, suitability)
    empty, full = _parked(turn, settings)
    parts: list[tuple[str, int, int, dict[str, Mask], Sequence[Side]]] = [
        (_PARKING, empty, full, parking, [])
    ]
    alone = SIDES if len(ends) == 1 else ()  # A night stop's one side bears the costs of both.
    if turn.arrival:
        parts.insert(0, ("arrival", turn.start, empty, ends["arrival"], alone or ["arrival"]))
    if turn.departure:
        parts.append(("departure", full, turn.end, ends["departure"], alone or ["departure"]))
    previous = None
    for part, start, end, limits, sides in parts:
        visit = Visit(
            f"{turn.id} {part}",
            start,
            end,
            end - start,
            **_doors(limits, suitability),
            pinned_door=_pin(turn, sides, limits, suitability),
            continues=previous,
            part_of=turn.id,
            attributes=_attributes(turn, sides, suitability) | {"flight": turn.id, "part": part},
        )
        previous = visit.id
        yield visit, sides


def _checked(turn: Turn, masks: dict[str, Mask], suitability: Suitability) -> dict[str, Mask]:
    if not _all(masks).any() and suitability.gates.whole and turn["unassigned_cost"] is None:
        limiting = [column for column, mask in masks.items() if not mask.all()]
        culprits = [column for column, mask in masks.items() if not mask.any()] or limiting
        raise InputError(
            f"no gate suits {turn.id!r} by its {' and '.join(culprits)}; correct that, "
            "add an [apron], or give the flight an unassigned_cost"
        )
    return masks


def _all(masks: Mapping[str, Mask]) -> Mask:
    return np.asarray(np.logical_and.reduce(list(masks.values())))


def _doors(limits: Mapping[str, Mask], suitability: Suitability) -> dict[str, Any]:
    reasons = [
        (_REASONS.get(name, f"by the rule on {name}"), mask) for name, mask in limits.items()
    ]
    return permitted([gate.id for gate in suitability.gates], reasons)


def _pin(
    turn: Turn, sides: Sequence[Side], limits: Mapping[str, Mask], suitability: Suitability
) -> str | None:
    rows = [row for movement in turn.movements(sides) for row in movement.rows]
    written = [row["pinned_gate"] for row in rows if row["pinned_gate"] is not None]
    if not written or not suitability.gates.whole:
        return None
    try:
        pin, *others = dict.fromkeys(map(suitability.names.find, written))
    except InputError as error:
        raise error.at("pinned_gate") from None
    if others:
        raise InputError(f"its two legs are pinned to {pin!r} and {others[0]!r}; keep one")
    index = [gate.id for gate in suitability.gates].index(pin)
    if broken := [name for name, mask in limits.items() if not mask[index]]:
        raise InputError(f"its pinned_gate {pin!r} does not suit its {broken[0]}; correct one")
    return str(pin)


def _attributes(turn: Turn, sides: Sequence[Side], suitability: Suitability) -> dict[str, Any]:
    """What cost plugins can read. A parked aircraft has no wishes, and only a departure is due."""
    rows = [movement.row for movement in turn.movements(sides)]
    found: dict[str, Any] = {}
    for row in dict.fromkeys((*rows, *turn.rows)):
        _fill(found, row.attributes)
        _fill(found, {name: row[name] for name in _KEPT if row.values.get(name) is not None})
    found |= _own_times(turn.movements(sides) + turn.movements())
    if turn.dated:
        _fill(found, {"series": _series(turn, sides)})
    for side, name in zip(SIDES, ("arriving_passengers", "departing_passengers"), strict=True):
        movement = getattr(turn, side) if side in sides else None
        found[name] = 0 if movement is None else movement.passengers
    if turn["preferred_gates"] and sides:
        found["preferred_doors"] = suitability.preferred(turn)
    numbers = dict.fromkeys(name for one in turn.movements(sides) for name in one.names)
    if others := [name for name in numbers if name != turn.id]:
        found["known_as"] = others
    if "due" in found and "departure" not in sides:
        found["due"] = None
    return found


def _series(turn: Turn, sides: Sequence[Side]) -> str:
    """A turn goes by its departure, since that is the gate which passengers look for."""
    if len(sides) == len(SIDES):
        return str(turn.movements()[-1].row["flight"])
    flight = (turn.movements(sides) or turn.movements())[-1].row["flight"]
    return flight if "departure" in sides else f"{flight} {sides[0] if sides else _PARKING}"


def _own_times(movements: Sequence[Movement]) -> dict[str, int]:
    """Those in the user's own columns that recur with their row. The first movement's count."""
    return {
        name: time + one.shift
        for one in reversed(movements)
        for name in one.row.undated
        if one.shift and (time := one.row.attributes.get(name)) is not None
    }


def _fill(found: dict[str, Any], more: Mapping[str, Any]) -> None:
    found.update({name: value for name, value in more.items() if found.get(name) is None})
