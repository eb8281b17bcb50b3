"""`python -m dockopt` is the `dockopt` command."""

from dockopt.cli import main

main()
