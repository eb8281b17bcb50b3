"""Planning by prices: a lower bound, and plans that see trades which annealing cannot.

Each visit offers a price for being served, and each door takes the visits that pay it best, as if
there were no other door. A visit may then be served twice or not at all, and so any prices give a
lower bound. Adjusting them raises it, and the doors' picks then average to a nearly valid plan.
"""
