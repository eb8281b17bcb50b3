"""What a kernel may ask of Python, and what may become of a proposal."""

RUN_MOVE, PRICE_CUSTOM, VERIFY, REPORT_INVALID = range(4)

# A proposal ends in exactly one of these. `assess` returns one of the first five.
EMPTY = 0  # The move found nothing to propose.
INVALID = 1  # It repeats a visit, or names a bad index or a forbidden door.
TOO_DEAR = 2  # Its doors alone cost more than the solver would pay, so it was never timed.
INFEASIBLE = 3  # It was timed, and breaks a rule.
PRICED = 4  # It was timed and priced in full.
ACCEPTED = 5
IMPROVING = 6

# Where overruns are allowed, a proposal that adds to them is counted here instead.
RELAXED = 7
OUTCOMES = 8
