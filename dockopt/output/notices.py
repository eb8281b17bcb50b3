"""What a user should know, but that stops nothing. It all goes to the logger "dockopt"."""

import logging

log = logging.getLogger("dockopt")


def warn(message: str) -> None:
    """Tell the user of something that may not be what they meant."""
    log.warning("warning: %s", message)


def inform(message: str) -> None:
    """Tell the user why they are kept waiting."""
    log.warning("%s", message)
