"""Units and currencies, beside a number or in a header."""

import re
from typing import Any, NamedTuple

from dockopt.scenario.sheets import cells


class Unit(NamedTuple):
    """`size` is in metres, minutes or kilograms. A "form" says only how cells are written."""

    name: str
    measures: str
    size: float = 1


_SPELLINGS = {
    Unit("m", "length"): "metre metres meter meters mtr",
    Unit("cm", "length", 0.01): "",
    Unit("mm", "length", 0.001): "",
    Unit("km", "length", 1000): "",
    Unit("ft", "length", 0.3048): "feet foot ' \u2032",
    Unit("yd", "length", 0.9144): "yds yards",
    Unit("min", "time"): "mins minute minutes minuten mn",
    Unit("h", "time", 60): "hr hrs hour hours std",
    Unit("s", "time", 1 / 60): "sec secs second seconds",
    Unit("days", "time", 1440): "",
    Unit("kg", "weight"): "kgs",
    Unit("t", "weight", 1000): "tonne tonnes tons",
    Unit("lb", "weight", 0.4536): "lbs",
    Unit("pieces", "count"): "pcs pc units count number qty no # pax people plt plts pal",
    Unit("EUR", "money"): "€ euro euros",
    Unit("USD", "money"): "$ us$",
    Unit("GBP", "money"): "£",
    Unit("¥", "money"): "jpy cny rmb 元",
    Unit("INR", "money"): "₹ rs",
    Unit("kr", "money"): "sek nok dkk",
    Unit("PLN", "money"): "zł",
    Unit("BRL", "money"): "r$",
    **{Unit(code, "money"): "" for code in ("CHF", "CAD", "AUD", "CZK", "AED", "SGD")},
    Unit("UTC", "zone"): "gmt z zulu",
    Unit("local", "zone"): "lt localtime",
    Unit("form", "form"): "yes/no y/n true/false 0/1 1/0 text id code icao iata a-f optional list",
}
_UNITS = {
    spelling: unit
    for unit, others in _SPELLINGS.items()
    for spelling in (unit.name.casefold(), *others.split())
}
_PATTERN = re.compile(r"(?:(?:yy(?:yy)?|mmm?|dd|hh?|ss)[-/.: t]?){2,}")
_IN_BRACKETS = re.compile(r"(.+?) ?[(\[]([^()\[\]]+)[)\]]")
_LAST_WORD = re.compile(r"(.+?),?[ _](?:in[ _])?([^ _]+)")
_FEET_AND_INCHES = re.compile(r"(\d{1,4}) ?(?:ft|['\u2032]) ?(\d\d?) ?(?:in|\"|['\u2032]{2})")
_QUANTITY = re.compile(r"([+-]?)([^\d.,+-]*)([+-]?[\d.,](?:[\d.,' \u2019]*\d)?)(?:[.,]-)?(\D*)")


def unit_named(cell: Any) -> Unit | None:
    name = cells.plain(cell).casefold().strip("()[] ").removeprefix("in ").rstrip(".")
    found = _UNITS.get(name.replace(" ", ""))
    return found or (_UNITS["form"] if _PATTERN.fullmatch(name) else None)


def split_title(title: str) -> tuple[str, Unit | None]:
    """From "Span (ft)" or "delay_min". A last word counts only if it can be nothing else."""
    if (found := _IN_BRACKETS.fullmatch(title)) and (unit := unit_named(found[2])):
        return found[1], unit
    if (found := _LAST_WORD.fullmatch(title)) and (unit := unit_named(found[2])):
        sure = unit.measures in ("length", "time", "money", "zone")
        if sure and (len(found[2]) > 1 or found[2] in "mh€$£") and not title.count("per"):
            return found[1], unit
    return title, None


def split_quantity(cell: Any, own_words: str = "") -> tuple[Any, Unit | None]:
    """From "€ 12" or "35 m". With `own_words` "boxes", "12 boxes" is a count."""
    if not isinstance(cell, str) or cell.isdigit():
        return cell, None
    if found := _FEET_AND_INCHES.fullmatch(cells.plain(cell)):
        return int(found[1]) + int(found[2]) / 12, _UNITS["ft"]
    if not (found := _QUANTITY.fullmatch(cells.plain(cell))):
        return cell, None
    sign, before, number, after = (part.strip() for part in found.groups())
    unit = unit_named(before or after)
    if unit is None and len(after) > 2 and after.casefold() in own_words:
        unit = _UNITS["pieces"]
    if unit is None or unit.measures in ("zone", "form") or (before and after):
        return (sign + number, None) if not before and not after else (cell, None)
    return (cell, None) if before and unit.measures != "money" else (sign + number, unit)
