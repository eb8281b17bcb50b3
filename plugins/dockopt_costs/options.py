"""Declaring a cost model's options."""

from typing import Any

from attrs import field


def option(explanation: str, **settings: Any) -> Any:
    """An attrs field, with the words that `dockopt plugins` shows for it."""
    return field(metadata={"help": explanation}, **settings)
