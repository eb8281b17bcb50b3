"""All that interprets what a user typed: sheets, names, times, rules, costs and variants."""
