"""The errors that a user can mend, and the wording that they share."""

import difflib
import reprlib
import sys
import traceback
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Self

_CALLERS = {"dockopt", "pluggy", "attr", "numba", *sys.stdlib_module_names}


class InputError(ValueError):
    """Input that dockopt cannot use. Each message names a place and says how to mend it."""

    @property
    def messages(self) -> tuple[str, ...]:
        return self.args

    def __str__(self) -> str:
        return "\n".join(self.messages)

    def at(self, place: str) -> Self:
        """The same error, with an outer place in front of each message."""
        return type(self)(*(f"{place}: {message}" for message in self.messages))


class PluginError(InputError):
    """A plugin that this run needs is missing, broken or misbehaving."""


class within:
    """Put `place` in front of any InputError raised inside the block."""

    def __init__(self, place: str) -> None:
        self._place = place

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, _: object) -> None:
        if isinstance(error, InputError):
            raise error.at(self._place).with_traceback(error.__traceback__) from error.__cause__


@contextmanager
def blame(culprit: str) -> Iterator[None]:
    """Run a plugin's code, so that whatever it raises names the plugin."""
    try:
        with within(culprit):
            yield
    except InputError:
        raise
    except (Exception, SystemExit) as error:
        raise PluginError(f"{culprit} failed with {described(error)}") from error


def described(error: BaseException) -> str:
    """An exception in a plugin's code, with the file and line that its author should look at."""
    if isinstance(error, InputError):
        return str(error)
    told = f"{type(error).__name__}: {error}".removesuffix(": ")
    if isinstance(error, SyntaxError) and error.filename:
        return f"{type(error).__name__}: {error.msg} ({error.filename}, line {error.lineno})"
    steps = [
        (package, frame.f_code.co_filename, line)
        for frame, line in traceback.walk_tb(error.__traceback__)
        if (package := frame.f_globals.get("__name__", "").partition(".")[0]) not in _CALLERS
    ]
    # The last step in the plugin itself, and not in an installed library that it calls.
    for package, file, line in reversed(steps):
        if package == steps[0][0] or "-packages" not in file:
            return f"{told} ({file}, line {line})"
    return told


_brief = reprlib.Repr()
_brief.maxstring = _brief.maxother = 80


def shown(value: object) -> str:
    """A value as a message quotes it: short, and with control characters escaped."""
    is_name = type(value) is str and len(value) < 40 and value.isprintable()
    return repr(value) if is_name else _brief.repr(value)


def capped(items: Iterable[object], most: int, what: str = "") -> list[str]:
    """The first few as text, and then "and N more" if there are."""
    every = list(items)
    more = [f"and {len(every) - most:,} more {what}".rstrip()] if len(every) > most else []
    return [*map(str, every[:most]), *more]


def listed(names: Iterable[str], most: int = 12) -> str:
    """Names joined by commas, cut off after the first few."""
    kept = capped(names, most)
    return " ".join([", ".join(kept[:most]), *kept[most:]])


def unknown(kind: str, name: object, known: Iterable[str]) -> InputError:
    """The error for a name that is not among `known`, with the nearest one as its mend."""
    choices = list(known)
    by_folded = {choice.casefold(): choice for choice in choices}
    if nearest := difflib.get_close_matches(str(name)[:200].casefold(), by_folded, n=1):
        mend = f"did you mean {shown(by_folded[nearest[0]])}?"
    elif choices:
        mend = f"use one of {listed(choices)}"
    else:
        mend = "there are none to choose from, so remove it"
    return InputError(f"unknown {kind} {shown(name)}; {mend}")
