"""Doors, visits, problems, terms and plans, with the plain evaluator that judges every plan."""
