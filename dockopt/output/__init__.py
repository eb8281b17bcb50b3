"""Numbers, text tables, summaries and notices, as people read them."""
