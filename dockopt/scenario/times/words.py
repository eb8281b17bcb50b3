"""The words in dates and times, put into the one form that their patterns know."""

import re
import unicodedata
from functools import lru_cache

# By their English names: German, Dutch, French, Spanish, Italian and Portuguese.
_MONTHS = {
    "jan": "ene enero gen gennaio",
    "feb": "fev fevr fevrier fevereiro",
    "mar": "mrz maerz mrt maart",
    "apr": "avr avril abr abril",
    "may": "mai mei mag maggio",
    "jun": "juin giu giugno",
    "jul": "juil juillet lug luglio",
    "aug": "aout ago agosto",
    "sep": "set settembre setembro",
    "oct": "okt oktober ott ottobre out outubro",
    "dec": "dez dezember dezembro dic diciembre dicembre",
}
MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split()  # noqa: SIM905

_ENGLISH = {word: month for month, words in _MONTHS.items() for word in words.split()}
_ENGLISH |= {"noon": "12:00", "midday": "12:00", "midnight": "00:00"}
_WORD = re.compile(r"(?:12 (?=noon|mid))?([^\W\d_]{3,})")
_WEEKDAY = re.compile(
    r"^(?:(?:mon|tue|wed|thu|fri|sat|sun|lun|mer|jeu|ven|sam|dim)[a-z]*|[a-z]+(?:tag|dag|woch)"
    r"|mardi|mo|di|mi|do|fr|sa|so|ma|wo|vr|za|zo)\.?,? "
)
_DAYS_LATER = re.compile(r"(?<=\+\d) ?d(?:ays?)?\b")
_TIME_FIRST = re.compile(r"(\d\d?:\d\d(?::\d\d)?(?: ?[ap]m)?),? (?:on )?(\d+[-/. ]\w+[-/. ]+\d+)")


@lru_cache(4096)
def standardised(written: str) -> str:
    """In lower case and English, with no weekday, and with the date before the time."""
    found = written.lower().removeprefix("'")
    if not found.isascii():
        found = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", found))  # Accents.
    found = _WORD.sub(lambda word: _ENGLISH.get(word[1], word[0]), _WEEKDAY.sub("", found))
    found = _DAYS_LATER.sub("", found.replace("next day", "+1").replace(" de ", " "))
    return f"{turned[2]} {turned[1]}" if (turned := _TIME_FIRST.fullmatch(found)) else found
