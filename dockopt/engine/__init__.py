"""The compiled engine: it times, prices and commits the edits that moves propose.

docs/engine.md explains how the parts fit. Nothing here is public.
"""
