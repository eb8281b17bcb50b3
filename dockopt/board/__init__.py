"""The board behind `dockopt serve`: a plan to edit in the browser. docs/board.md describes it."""
