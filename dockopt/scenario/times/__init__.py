"""Dates and times as people write them, and the day on which each falls."""
