"""Two ways to read a table besides `Scenario.table`."""

from collections.abc import Sequence

from dockopt.tables import Column, Row, Scenario, Table


def previewed(scenario: Scenario, name: str, columns: Sequence[Column]) -> list[Row]:
    """Its rows, faulty ones too, with no error noted and no clock set."""
    trial = Scenario({**scenario.settings, "day_starts": "00:00"}, scenario.folder)
    table = trial.table(name, columns)
    return [*table, *table.faulty]


def made_table(scenario: Scenario, name: str, setting: object, columns: Sequence[Column]) -> Table:
    """Rows that the pack has made, read as the scenario's own tables are, and on their clock."""
    sibling = Scenario({"tables": {name: setting}}, scenario.folder, scenario._state)
    return sibling.table(name, columns)
