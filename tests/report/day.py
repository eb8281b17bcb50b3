"""A small day that has one of everything a report draws, and names that try to be markup."""

from datetime import datetime

from dockopt import Assignment, Clock, Cost, Door, Plan, Problem, Visit

MARKUP = "</script><b>"
IMAGE = "<img src=x onerror=document.title=1>"

PROBLEM = Problem(
    [
        Door("A", position=(0, 0), closures=[(520, 560), (540, 580)]),
        Door(IMAGE, position=(30, 0)),
        Door("apron", unlimited=True),
    ],
    [
        Visit(MARKUP, 360, 420, 60, attributes={"airline": IMAGE}),
        Visit("waits", 400, 520, 60, delay_cost=2),
        Visit("pinned", 380, 440, 60, pinned_door=IMAGE),
        Visit("left out", 400, 460, 60, unassigned_cost=500),
        Visit("remote 1", 500, 600, 100),
        Visit("remote 2", 520, 600, 80),
    ],
    [
        Cost(
            "flow",
            name=f"{MARKUP} flow",
            flows=[[MARKUP, "pinned", 10], ["pinned", "waits", 5]],
            distances=[[0, 3, 9], [3, 0, 9], [9, 9, 0]],
        )
    ],
    name=MARKUP,
    clock=Clock(datetime(2026, 3, 14)),
)
_ROWS = [
    Assignment(MARKUP, "A", 360),
    Assignment("waits", "A", 420),
    Assignment("pinned", IMAGE, 380),
    Assignment("left out"),
    Assignment("remote 1", "apron", 500),
    Assignment("remote 2", "apron", 520),
]
PLAN = Plan(_ROWS)  # It costs 2 x 20 + 500 + 3 x 15 = 585.
EARLIER = Plan([Assignment(MARKUP, "apron", 360), *_ROWS[1:]])  # 10 x (9 - 3) more.
