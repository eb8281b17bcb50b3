"""The airport pack: flights, gates and transfers in, a gate plan out. See docs/airport.md."""

from dockopt.plugin import Domain, hookimpl
from dockopt_airport.domain import Airport

__all__ = ["dockopt_domains"]


@hookimpl
def dockopt_domains() -> dict[str, Domain]:
    return {"airport": Airport()}
