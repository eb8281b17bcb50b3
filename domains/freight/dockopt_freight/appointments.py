"""Appointments: what it costs to be early, late or kept on site."""

from collections.abc import Iterator, Sequence
from typing import Any

from dockopt import Cost, Visit
from dockopt.plugin import warn
from dockopt.tables import Column, Row
from dockopt_freight.settings import Appointments

_RATES = ("early_rate", "late_rate", "detention_rate")
_ON_SITE = "detention_from"


def appointment_columns(early: int) -> list[Column]:
    """An appointment with no date may lie so many minutes before the arrival."""
    time = Column("appointment", "time", default=None, after="arrival", early=early)
    return [time, *(Column(rate, "number", default=None) for rate in _RATES)]


def appointment_attributes(row: Row, settings: Appointments | None) -> dict[str, Any]:
    """A truck that comes early is not detained until its appointment, and a dropped one never."""
    if settings is None:
        return {}
    booked = row["appointment"]
    found = {rate: getattr(settings, rate) if row[rate] is None else row[rate] for rate in _RATES}
    if row["dropped_for"] and row["detention_rate"] is None:
        found["detention_rate"] = 0
    found[_ON_SITE] = row["arrival"] if booked is None else max(booked, row["arrival"])
    return found if booked is None else found | {"appointment": booked}


def appointment_of(visit: Visit) -> int | None:
    """Without `[appointments]`, a column of that name is the user's own, and may hold anything."""
    return visit.attributes.get("appointment") if _ON_SITE in visit.attributes else None


def appointment_costs(settings: Appointments | None, visits: Sequence[Visit]) -> Iterator[Cost]:
    if settings is None:
        return
    booked = [visit.attributes for visit in visits if "appointment" in visit.attributes]
    if any(own["early_rate"] or own["late_rate"] for own in booked):
        yield Cost(
            "punctuality",
            name="appointments",
            target_attribute="appointment",
            early_rate_attribute="early_rate",
            late_rate_attribute="late_rate",
            free_period=settings.grace,
        )
    elif booked:
        warn("missing an appointment costs nothing; set appointments.early_rate or late_rate")
    elif settings.early_rate or settings.late_rate:
        warn("no truck has an appointment, so none is early or late; add the column appointment")
    if any(visit.attributes["detention_rate"] for visit in visits):
        yield Cost(
            "tardiness",
            name="detention",
            due=_ON_SITE,
            free_period=settings.free_time,
            rate_attribute="detention_rate",
        )
