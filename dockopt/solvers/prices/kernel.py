"""The doors' picks at given prices, and the volume algorithm that adjusts the prices.

That algorithm is by Barahona and Anbil (2000). It steps along a running mean of how far the picks
miss each visit and each row, and the same mean of the picks themselves is a fractional plan.
"""

from dockopt.engine.native.jit import entry, inlined, kernel
from dockopt.engine.native.struct import Flags, Floats, Indices, Ints, Struct
from dockopt.solvers.prices.choices import Choices
from dockopt.solvers.prices.tolls import Tolls

OPEN, SPARED = -1, -2
_PATIENCE = 20  # Steps without a gain, after which the pace falls.


class Prices(Struct):
    visit: Floats
    row: Floats


class Shortlist(Struct):
    """The open choices that could pay at prices up to `ceiling`. No door would pick another."""

    ceiling: Floats  # By visit.
    first: Ints
    choice: Indices
    visit: Indices
    cost: Floats  # With its tolls.
    before: Indices
    tolled: Indices
    tolled_count: int = 0
    place: Indices  # By choice: how many before it are on the list.
    best: Floats  # Scratch.


class Market(Struct):
    choices: Choices
    spare: Floats  # As in `choices`, but a dive may leave a required visit out for less.
    shortlist: Shortlist
    prices: Prices  # The best so far,
    bound: float = 0.0  # and what they give.
    tried: Prices
    missed: Prices  # The running mean of how far the picks miss.
    now_missed: Prices
    share: Floats  # By choice: the running mean of the picks, times `weight`.
    weight: float = 0.0
    picked: Indices
    picked_count: int = 0
    row_sums: Floats  # Scratch.
    # A dive fixes choices, which rule out others.
    fixed: Ints  # By visit: its choice, OPEN or SPARED.
    ruled_out: Flags  # By choice, at its own door.
    room: Floats  # By row: what they leave.
    paid: float = 0.0
    target: float = 0.0  # A cost that the bound will not pass.
    pace: float = 0.0
    memory: float = 0.0
    margin: float = 0.0  # Of the ceilings above the prices.
    steps: int = 0
    failures: int = 0
    work: int = 0


@entry
def trade(market: Market, steps: int, order: Ints) -> None:
    """Fix those of the choices in `order` that are still open, or else take so many steps."""
    for index in range(len(order)):
        _fix(market, order[index])
    for _ in range(steps):
        _step(market)


@kernel
def _step(market: Market) -> None:
    prices, tried, missed, now = market.prices, market.tried, market.missed, market.now_missed
    is_first = market.steps == 0
    length = 0.0 if is_first else _step_length(market)
    stale = is_first
    for visit in range(len(prices.visit)):
        tried.visit[visit] = prices.visit[visit] + length * missed.visit[visit]
        stale |= tried.visit[visit] > market.shortlist.ceiling[visit]
    for row in range(len(prices.row)):
        tried.row[row] = max(prices.row[row] + length * missed.row[row], 0.0)
    if stale or market.steps % 256 == 0:
        _draw_up_shortlist(market)
    found = _pick(market)
    market.steps += 1
    onward = _blend(missed.visit, now.visit, market) + _blend(missed.row, now.row, market) > 0
    _count_picks(market)
    if is_first or found > market.bound:
        for visit in range(len(prices.visit)):
            prices.visit[visit] = tried.visit[visit]
        for row in range(len(prices.row)):
            prices.row[row] = tried.row[row]
        market.bound, market.failures = found, 0
        market.pace = min(market.pace * 1.1, 2.0) if onward else market.pace
    else:
        market.failures += 1
        if market.failures == _PATIENCE:
            market.pace, market.failures = max(market.pace * 0.66, 1e-7), 0


@inlined
def _step_length(market: Market) -> float:
    missed, size = market.missed, 1e-9
    for visit in range(len(missed.visit)):
        size += missed.visit[visit] ** 2
    for row in range(len(missed.row)):
        if market.prices.row[row] > 0 or missed.row[row] > 0:
            size += missed.row[row] ** 2
    return (
        market.pace
        * max(market.target - market.bound, 1e-3 * abs(market.target - market.paid))
        / size
    )


@inlined
def _newest_share(market: Market) -> float:
    return max(market.memory, 1 / market.steps)


@inlined
def _blend(mean: Floats, latest: Floats, market: Market) -> float:
    """Returns how far the two pointed the same way."""
    agreement, share = 0.0, _newest_share(market)
    for index in range(len(mean)):
        agreement += mean[index] * latest[index]
        mean[index] += share * (latest[index] - mean[index])
    return agreement


@inlined
def _count_picks(market: Market) -> None:
    """New picks weigh ever more, which saves shrinking all the old ones."""
    if market.steps == 1 or market.weight > 1e200:
        shrink = 0.0 if market.steps == 1 else 1 / market.weight
        for choice in range(len(market.share)):
            market.share[choice] *= shrink
        market.weight = 1.0
    if market.steps > 1:
        market.weight /= 1 - _newest_share(market)
    for index in range(market.picked_count):
        market.share[market.picked[index]] += market.weight * _newest_share(market)


@kernel
def _draw_up_shortlist(market: Market) -> None:
    choices, listed, tolls = market.choices, market.shortlist, market.choices.tolls
    for visit in range(len(listed.ceiling)):
        listed.ceiling[visit] = (
            max(market.prices.visit[visit], market.tried.visit[visit]) + market.margin
        )
    count = listed.tolled_count = 0
    for door in range(len(choices.first) - 1):
        listed.first[door] = count
        for choice in range(choices.first[door], choices.first[door + 1]):
            listed.place[choice], visit = count, choices.visit[choice]
            if (
                market.fixed[visit] != OPEN
                or choices.cost[choice] >= listed.ceiling[visit]
                or market.ruled_out[choice]
            ):
                continue
            if tolls.first[choice] < tolls.first[choice + 1]:
                if not _has_room(market, choice):
                    continue
                listed.tolled[listed.tolled_count] = count
                listed.tolled_count += 1
            listed.choice[count], listed.visit[count], listed.cost[count] = (
                choice,
                visit,
                choices.cost[choice],
            )
            listed.before[count] = listed.place[choices.before[choice]]
            count += 1
    listed.first[len(choices.first) - 1] = count
    market.work += len(choices.cost)


@inlined
def _has_room(market: Market, choice: int) -> bool:
    tolls, fits = market.choices.tolls, True
    for run in range(tolls.first[choice], tolls.first[choice + 1]):
        row = tolls.low[run]
        while fits and row < tolls.high[run]:
            fits, row = tolls.amount[run] <= market.room[row], row + 1
    return bool(fits)


@inlined
def _sum_tolls(market: Market) -> float:
    """Fill in `row_sums`. Returns what all the room is worth."""
    sums, price, worth = market.row_sums, market.tried.row, 0.0
    sums[0] = 0.0
    for row in range(len(price)):
        sums[row + 1] = sums[row] + price[row]
        worth += price[row] * market.room[row]
    return worth


@inlined
def _toll(market: Market, choice: int) -> float:
    tolls, sums, total = market.choices.tolls, market.row_sums, 0.0
    for run in range(tolls.first[choice], tolls.first[choice + 1]):
        total += tolls.amount[run] * (sums[tolls.high[run]] - sums[tolls.low[run]])
    return total


@inlined
def _take_rows(tolls: Tolls, choice: int, sign: float, rows: Floats) -> None:
    for run in range(tolls.first[choice], tolls.first[choice + 1]):
        for row in range(tolls.low[run], tolls.high[run]):
            rows[row] += sign * tolls.amount[run]


@inlined
def _pick(market: Market) -> float:
    """Let each door pick at the tried prices. Returns the bound that they give."""
    choices, listed, price, now = (
        market.choices,
        market.shortlist,
        market.tried.visit,
        market.now_missed,
    )
    found = market.paid - _sum_tolls(market)
    for index in range(listed.tolled_count):
        place = listed.tolled[index]
        listed.cost[place] = choices.cost[listed.choice[place]] + _toll(
            market, listed.choice[place]
        )
    for visit in range(len(price)):
        is_open = market.fixed[visit] == OPEN
        found += is_open * min(price[visit], market.spare[visit])
        now.visit[visit] = is_open and price[visit] <= market.spare[visit]
    market.picked_count = 0
    for door in range(len(listed.first) - 1):
        found += _pick_at(market, listed.first[door], listed.first[door + 1])
    _miss_rows(market)
    market.work += listed.first[len(listed.first) - 1] + 4 * (len(price) + len(now.row))
    return float(found)


@inlined
def _pick_at(market: Market, first: int, last: int) -> float:
    """The best set of one door's choices that do not overlap, by dynamic programming."""
    listed, price, best = market.shortlist, market.tried.visit, market.shortlist.best
    least = best[first] = 0.0
    for place in range(first, last):
        taken = best[listed.before[place]] + (listed.cost[place] - price[listed.visit[place]])
        least = best[place + 1] = taken if taken < least else least
    place = last
    while place > first:
        place -= 1
        if best[place + 1] < best[place]:
            market.picked[market.picked_count] = listed.choice[place]
            market.picked_count += 1
            market.now_missed.visit[listed.visit[place]] -= 1
            place = listed.before[place]
    return least


@inlined
def _miss_rows(market: Market) -> None:
    tolls, missed = market.choices.tolls, market.now_missed.row
    for row in range(len(missed)):
        missed[row] = -market.room[row]
    for index in range(market.picked_count if len(missed) else 0):
        _take_rows(tolls, market.picked[index], 1.0, missed)


@kernel
def _fix(market: Market, choice: int) -> None:
    choices, tolls = market.choices, market.choices.tolls
    if market.ruled_out[choice] or market.fixed[choices.visit[choice]] != OPEN:
        return
    if not _has_room(market, choice):
        return
    _take_rows(tolls, choice, -1.0, market.room)
    market.fixed[choices.visit[choice]] = choice
    market.paid += choices.cost[choice]
    door = 0
    while choices.first[door + 1] <= choice:
        door += 1
    for other in range(choices.before[choice], choices.first[door + 1]):
        market.ruled_out[other] |= choices.begin[other] < choices.end[choice]
