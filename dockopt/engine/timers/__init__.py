"""Timing beyond one door's earliest starts. A problem compiles only the timer that it needs.

A timer is called to splice and time the trial, which it answers in `trial.fits`, and again after
every commit.
"""
