"""The airport pack."""

from dockopt.plugin import Domain, hookimpl


@hookimpl
def dockopt_domains() -> dict[str, Domain]:
    return {}
