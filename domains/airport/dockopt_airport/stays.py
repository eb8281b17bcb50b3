"""From a turn to its visits: one, or three if the aircraft may be towed away in between."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from attrs import frozen
from numpy.typing import NDArray

from dockopt import InputError, Visit
from dockopt.tables import permitted
from dockopt_airport.settings import Settings
from dockopt_airport.suitability import Mask, Suitability
from dockopt_airport.turns import SIDES, Side, Turn

_KEPT = ("size", "wingspan", "aircraft", "tail", "arrival_flight", "departure_flight")
_PARKING = "parking"
_REASONS = {
    "size": "too small for it",
    "allowed_gates": "not among its allowed_gates",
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


def stays_of(turn: Turn, settings: Settings, suitability: Suitability) -> list[FlightVisit]:
    with turn.rows[0].checking():
        towed = _may_be_towed(turn, settings)
        visits = _parts(turn, settings, suitability) if towed else [_whole(turn, suitability)]
        return [
            FlightVisit(
                turn, visit, sides, suitability.wingspans[turn], suitability.penalties(turn, sides)
            )
            for visit, sides in visits
        ]
    return []


def _may_be_towed(turn: Turn, settings: Settings) -> bool:
    if settings.towing is None:
        if turn["tow"]:
            raise InputError("it may be towed, but no tow has a cost; add [towing] with a cost")
        return False
    length = turn.end - turn.start
    wanted = length > settings.towing.longer_than if turn["tow"] is None else turn["tow"]
    on_schedule = turn.duration == length and turn["pinned_start"] in (None, turn.start)
    has_room = length > settings.deboarding + settings.boarding
    is_whole = turn.arrival is not None and turn.departure is not None
    return wanted and on_schedule and has_room and is_whole and turn["unassigned_cost"] is None


def _whole(turn: Turn, suitability: Suitability) -> tuple[Visit, Sequence[Side]]:
    latest_end, pinned = turn.end + (turn["max_delay"] or 0), turn["pinned_start"]
    if pinned is not None and not turn.start <= pinned <= latest_end - turn.duration:
        raise InputError("its pinned_start is outside its window; correct it, or raise max_delay")
    visit = Visit(
        turn.id,
        turn.start,
        latest_end,
        turn.duration,
        delay_cost=turn["delay_cost"] or 0,
        unassigned_cost=turn["unassigned_cost"],
        **_doors(_limits(turn, SIDES, suitability), suitability),
        pinned_door=_pin(turn, SIDES, suitability),
        pinned_start=pinned,
        attributes=_attributes(turn, SIDES, suitability),
    )
    return visit, SIDES


def _parts(
    turn: Turn, settings: Settings, suitability: Suitability
) -> Iterator[tuple[Visit, Sequence[Side]]]:
    """Their times are fixed, so that the aircraft is always somewhere."""
    first, last = (_limits(turn, [side], suitability) for side in SIDES)
    remote = np.array([gate.remote for gate in suitability.gates], np.bool_)
    served = _all(first) | _all(last)
    parking = {**suitability.parking(turn), _PARKING: remote}
    parking = {name: mask | served for name, mask in parking.items()}
    empty, full = turn.start + settings.deboarding, turn.end - settings.boarding
    parts: list[tuple[str, int, int, dict[str, Mask], Sequence[Side]]] = [
        ("arrival", turn.start, empty, first, ["arrival"]),
        ("parking", empty, full, parking, []),
        ("departure", full, turn.end, last, ["departure"]),
    ]
    previous = None
    for part, start, end, limits, sides in parts:
        visit = Visit(
            f"{turn.id} {part}",
            start,
            end,
            end - start,
            **_doors(limits, suitability),
            pinned_door=_pin(turn, sides, suitability),
            continues=previous,
            part_of=turn.id,
            attributes=_attributes(turn, sides, suitability) | {"flight": turn.id, "part": part},
        )
        previous = visit.id
        yield visit, sides


def _limits(turn: Turn, sides: Sequence[Side], suitability: Suitability) -> dict[str, Mask]:
    masks = suitability.hard(turn, sides)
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


def _pin(turn: Turn, sides: Sequence[Side], suitability: Suitability) -> str | None:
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
    if broken := [name for name, mask in suitability.hard(turn, sides).items() if not mask[index]]:
        raise InputError(f"its pinned_gate {pin!r} does not suit its {broken[0]}; correct one")
    return str(pin)


def _attributes(turn: Turn, sides: Sequence[Side], suitability: Suitability) -> dict[str, Any]:
    """What cost plugins can read. A parked aircraft has no wishes, and only a departure is due."""
    rows = [movement.row for movement in turn.movements(sides)]
    found: dict[str, Any] = {}
    for row in (*rows, *turn.rows):
        _fill(found, row.attributes)
        _fill(found, {name: row[name] for name in _KEPT if row.values.get(name) is not None})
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


def _fill(found: dict[str, Any], more: Mapping[str, Any]) -> None:
    found.update({name: value for name, value in more.items() if found.get(name) is None})
