"""What every solver is given and returns, and the solvers that ship with dockopt."""
