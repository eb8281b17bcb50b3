"""Where doors stand, from their x and y or from their latitude and longitude."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from dockopt.model import values
from dockopt.model.errors import InputError, listed
from dockopt.output.notices import warn
from dockopt.scenario.sheets.table import Row, Table

Point = tuple[float, float]

_LATITUDE = re.compile(r"(?<![a-z])(lat|latitude)(?![a-z])", re.IGNORECASE)
_LONGITUDE = re.compile(r"(?<![a-z])(lon|lng|long|longitude)(?![a-z])", re.IGNORECASE)
_ANGLE = re.compile(r"[NSEW-]?\s*(?:\d+(?:[.,]\d+)?[^\w.,]*){1,3}[NSEW]?")
_NUMBER = re.compile(r"\d+(?:[.,]\d+)?")

# WGS 84: the equator's radius in metres, and the square of the eccentricity.
_RADIUS, _FLATNESS = 6_378_137, 0.006_694_38
_WIDEST_SITE = 0.2  # Degrees; about 20 km.


def door_positions(doors: Table, *places: Point | None) -> list[Point | None]:
    """A point or None for each row of a table with the columns x and y, and then for each place.

    Degrees become metres to the east and north. The `places` are given as the doors are.
    """
    points = [None if None in (row["x"], row["y"]) else (row["x"], row["y"]) for row in doors]
    if not any(points):
        points = _in_own_columns(doors)
        if not any(points):
            return [*points, *places]
    elif _LATITUDE.search(doors.rows[0].title("x")) and _on_a_site(points, flipped=True):
        points = [point and (point[1], point[0]) for point in points]
    elif not _are_degrees(doors, points):
        return [*points, *places]
    centre = np.mean([point for point in points if point], axis=0)
    every = [*points, *(place and _near(place, centre) for place in places)]
    return [point and _in_metres(point, centre) for point in every]


def _are_degrees(doors: Table, points: Sequence[Point | None]) -> bool:
    title = doors.rows[0].title("x")
    on_a_site, named = _on_a_site(points), _LONGITUDE.search(title) or _LATITUDE.search(title)
    if named and not on_a_site:
        warn(f"{doors.place}: {title} is read as metres; as degrees it spans more than a site")
    if named or not on_a_site:
        return on_a_site
    known = np.array([point for point in points if point])
    # No building is a few centimetres across, and that far from its origin.
    if likely := bool(np.ptp(known, axis=0).any() and np.abs(known).max() > 10 * _WIDEST_SITE):
        warn(f"{doors.place}: x and y look like degrees, and are read as longitude and latitude")
    return likely


def _on_a_site(points: Sequence[Point | None], flipped: bool = False) -> bool:
    known = np.array([point for point in points if point])
    on_earth = (np.abs(known) <= ((90, 180) if flipped else (180, 90))).all()
    return bool(on_earth and np.ptp(known, axis=0).max() < _WIDEST_SITE)


def _in_own_columns(doors: Table) -> list[Point | None]:
    east, north = (next(filter(p.search, doors.columns), None) for p in (_LONGITUDE, _LATITUDE))
    if east is None or north is None:
        return [None] * len(doors)
    points = [_place(row, east, north) for row in doors]
    lacking = [row.place.rpartition(", ")[2] for row, p in zip(doors, points, strict=True) if not p]
    if any(points) and not _on_a_site(points):
        warn(f"{doors.place}: {north} and {east} do not lie on one site, so they are not used")
        return [None] * len(doors)
    if lacking:
        warn(f"{doors.place}: {north} and {east} give no position in {listed(lacking, 5)}")
    return points


def _place(row: Row, east: str, north: str) -> Point | None:
    longitude, latitude = _degrees(row[east]), _degrees(row[north])
    return None if longitude is None or latitude is None else (longitude, latitude)


def _degrees(cell: Any) -> float | None:
    """From a number, or from degrees, minutes and seconds with a point of the compass."""
    if values.is_number(cell):
        return float(cell)
    if not _ANGLE.fullmatch(written := str(cell).upper()):
        return None
    parts = [float(part.replace(",", ".")) for part in _NUMBER.findall(written)]
    size = sum(part / 60**place for place, part in enumerate(parts))
    return -size if re.search("^-|[SW]", written) else size


def _near(place: Point, centre: Any) -> Point:
    """Maps give the latitude first, and charts the longitude."""
    for point in (place, (place[1], place[0])):
        if np.abs(point - centre).max() < _WIDEST_SITE:
            return point
    raise InputError(
        f"the doors stand at degrees, but {list(place)} is nowhere near them; "
        "give it as [longitude, latitude]"
    )


def _in_metres(point: Point, centre: Any) -> Point:
    """On the plane that touches the earth at the centre."""
    latitude = np.radians(centre[1])
    squeeze = 1 - _FLATNESS * np.sin(latitude) ** 2
    radii = _RADIUS / squeeze**0.5 * np.array([np.cos(latitude), (1 - _FLATNESS) / squeeze])
    east, north = (np.radians(point - centre) * radii).round(2).tolist()
    return east, north
