"""The shape that several cost models share."""

from dockopt.plugin import Curve


def above(limit: float, most: float, rate: float) -> Curve:
    """Each unit above `limit` costs `rate`, for values that cannot exceed `most`."""
    reach = max(most - limit, 1)
    return Curve([(limit, 0), (limit + reach, rate * reach)])
