"""One entry in a problem's objective."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from attrs import cmp_using, field, frozen

from dockopt.model import values
from dockopt.model.errors import InputError, shown, within


def same_data(one: Any, other: Any) -> bool:
    """Equality that does not tell a list from a tuple or an array, as JSON does not."""
    sequences = (list, tuple, np.ndarray)
    if isinstance(one, Mapping) and isinstance(other, Mapping):
        return one.keys() == other.keys() and all(same_data(one[key], other[key]) for key in one)
    if isinstance(one, sequences) and isinstance(other, sequences):
        return len(one) == len(other) and all(map(same_data, one, other))
    return not isinstance(one, sequences) and not isinstance(other, sequences) and one == other


@frozen(init=False)
class Cost:
    """Names a cost model and gives its options: `Cost("flow", flows=..., distances=...)`.

    The model's terms are multiplied by `weight`, and appear in a plan's breakdown under `name`.
    Entries with the same name add up there.
    """

    model: str
    name: str
    weight: float
    options: Mapping[str, Any] = field(eq=cmp_using(same_data), hash=False, repr=shown)

    def __init__(
        self,
        model: str,
        *,
        name: str | None = None,
        weight: float = 1,
        options: Mapping[str, Any] | None = None,
        **more_options: Any,
    ) -> None:
        name = model if name is None else name
        with within(f"cost {shown(name)}"):
            given = values.mapping({} if options is None else options, "options")
            self.__attrs_init__(
                values.label(model, "model"),
                values.label(name, "name"),
                values.number(weight, "weight"),
                values.FrozenDict(given | more_options),
            )


def cost_from(entry: Any) -> Cost:
    """As files write it: the options stand beside the model, the name and the weight."""
    options = dict(values.mapping(entry, "a cost"))
    if "model" not in options:
        raise InputError("the key 'model' is missing; `dockopt plugins` lists the cost models")
    own = {key: options.pop(key) for key in ("model", "name", "weight") if key in options}
    return Cost(**own, options=options)
