"""Terms that are priced item by item, so that each can also be `Largest` or `Hard`.

A problem compiles only the pricers that it needs. Each is called to note the items that a trial
changes in its ledger, and again if that trial is committed.
"""
