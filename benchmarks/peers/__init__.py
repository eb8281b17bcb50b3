"""Other solvers. Each has `solve(objective, seconds, seed, workers)`, and loads only when run."""
