"""Users' own tables: a source becomes a grid of cells, and a grid becomes typed rows."""
