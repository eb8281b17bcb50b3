"""Readers of the public sets, and seeded generators of the rest."""
