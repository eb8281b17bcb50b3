"""The text format of the cross-dock door assignment benchmark, as a standing plan."""

import math
import re
from collections.abc import Iterator, Mapping
from itertools import islice
from typing import NamedTuple

import numpy as np

from dockopt import Door, InputError, Problem, Visit
from dockopt.plugin import MAX_DOORS
from dockopt.tables import Scenario
from dockopt_freight import pricing
from dockopt_freight.capacity import Scale
from dockopt_freight.settings import CdapSettings, Settings
from dockopt_freight.traffic import GENERAL, CargoTraffic, Floats, Shipment, Way

_WORD = re.compile(r'[^\s,;"]+')
_NUMBER = re.compile(r"\d{1,12}(\.\d*)?([eE][+-]?0?\d)?", re.ASCII)
_MOST_LANES = 10_000  # On each side.


class _Instance(NamedTuple):
    flows: Floats
    distances: Floats
    supplies: Floats
    strip_capacities: Floats
    demands: Floats
    stack_capacities: Floats


def load_cdap(scenario: Scenario, settings: CdapSettings) -> Problem:
    text, source = scenario.text("cdap"), scenario.settings["tables"]["cdap"]
    try:
        return _problem(scenario, settings, _parse(text))
    except InputError as error:
        raise error.at(str(source["file"] if isinstance(source, Mapping) else source)) from None


def _parse(text: str) -> _Instance:
    """Numbers after the last part, such as a known solution, are passed over."""
    numbers = _NumberStream(text)
    origins, strip, stack, destinations = counts = numbers.take("the four counts", 4)
    if (counts % 1).any() or counts.min() < 1:
        raise InputError(
            "it must begin with the counts of origins, strip doors, stack doors and destinations, "
            "each a whole number from 1; correct them"
        )
    if strip + stack > MAX_DOORS or max(origins, destinations) > _MOST_LANES:
        raise InputError(
            f"its counts exceed the limits of {MAX_DOORS:,} doors, {_MOST_LANES:,} origins and "
            f"{_MOST_LANES:,} destinations; check its first line"
        )
    flows = numbers.take("the flow matrix", origins, destinations)
    distances = numbers.take("the distance matrix", strip, stack)
    supplies = numbers.take("the supplies", origins)
    strip_capacities = numbers.take("the strip capacities", strip)
    demands = numbers.take("the demands", destinations)
    # Lines may break anywhere if the totals prove that no number is missing or spare.
    if not (np.allclose(flows.sum(axis=1), supplies) and np.allclose(flows.sum(axis=0), demands)):
        numbers.check_lines()
    stack_capacities = numbers.take("the stack capacities", stack)
    return _Instance(flows, distances, supplies, strip_capacities, demands, stack_capacities)


class _NumberStream:
    def __init__(self, text: str) -> None:
        self._words = self._split(text)
        self._stray: str | None = None  # On the first row that ends within a line.

    def take(self, part: str, *shape: float) -> Floats:
        sizes = [int(size) for size in shape]
        wanted, found = math.prod(sizes), []
        for line, word, ends_line in islice(self._words, wanted):
            if not _NUMBER.fullmatch(word):
                raise InputError(
                    f"line {line}: {word!r:.40} in {part} is not a number from 0 up; correct it"
                )
            found.append(float(word))
            if ends_line != (len(found) % sizes[-1] == 0) and self._stray is None:
                self._stray = f"line {line}: a row of {part} needs {sizes[-1]} numbers"
        if len(found) < wanted:
            self.check_lines()
            raise InputError(
                f"it ends after {len(found):,} of the {wanted:,} numbers of {part}; add the rest"
            )
        return np.array(found).reshape(sizes)

    def check_lines(self) -> None:
        if self._stray is not None:
            raise InputError(f"{self._stray}; correct the row, or the counts on the first line")

    @staticmethod
    def _split(text: str) -> Iterator[tuple[int, str, bool]]:
        for number, line in enumerate(text.splitlines(), 1):
            words = _WORD.findall(line)
            for place, word in enumerate(words, 1):
                yield number, word, place == len(words)


def _problem(scenario: Scenario, settings: CdapSettings, instance: _Instance) -> Problem:
    flows, distances, supplies, strip_capacities, demands, stack_capacities = instance
    scale = Scale.fitting([*supplies, *demands], [*strip_capacities, *stack_capacities])
    strip = _side(scale, "inbound", ("origin", "strip"), supplies, flows, strip_capacities)
    stack = _side(scale, "outbound", ("destination", "stack"), demands, flows.T, stack_capacities)
    square = np.zeros((sum(distances.shape),) * 2)  # Nothing travels between doors of one kind.
    square[: len(distances), len(distances) :] = distances
    shipments = [
        Shipment(f"origin-{row + 1}", f"destination-{column + 1}", float(flows[row, column]))
        for row, column in np.argwhere(flows)
    ]
    traffic = CargoTraffic(shipments, {GENERAL: Way(square + square.T, settings.transfer_speed)})
    pricing.supply_costs(scenario, Settings(), traffic, has_positions=False)
    scenario.default_costs("pallets")
    doors, visits = strip[0] + stack[0], strip[1] + stack[1]
    return Problem(
        doors, visits, timed=False, visit_noun="lane", attributes=traffic.as_attributes()
    )


def _side(
    scale: Scale,
    direction: str,
    nouns: tuple[str, str],
    volumes: Floats,
    flows: Floats,
    capacities: Floats,
) -> tuple[list[Door], list[Visit]]:
    """`flows` has a row for each lane. One with no volume and no flow needs no door."""
    doors = [
        Door(f"{nouns[1]}-{number}", closures=scale.closures(size), attributes={"mode": direction})
        for number, size in enumerate(capacities, 1)
    ]
    ids, visits = [door.id for door in doors], []
    for number, (volume, row) in enumerate(zip(volumes, flows, strict=True), 1):
        if volume > capacities.max() or (row.any() and not volume):
            raise InputError(
                f"{nouns[0]} {number} has a volume of {volume:g}; make it more than 0, and at most "
                f"the largest {nouns[1]} capacity, {capacities.max():g}"
            )
        if volume:
            lane = f"{nouns[0]}-{number}", 0, scale.end, scale.duration(volume)
            visits.append(Visit(*lane, doors=ids, attributes={"direction": direction}))
    return doors, visits
