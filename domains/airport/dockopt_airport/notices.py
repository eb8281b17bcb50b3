"""What a planner should know, but that stops nothing."""

import logging
from collections.abc import Sequence

_MOST_NAMED = 5


def warn(message: str, names: Sequence[str] = ()) -> None:
    more = f" and {len(names) - _MOST_NAMED:,} more" if len(names) > _MOST_NAMED else ""
    examples = f": {', '.join(names[:_MOST_NAMED])}{more}" if names else ""
    logging.getLogger("dockopt").warning("warning: %s%s", message, examples)
