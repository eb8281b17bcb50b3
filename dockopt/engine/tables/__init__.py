"""The problem and its terms as flat arrays. They are built once and shared by all workers."""

from dockopt.engine.native.struct import Struct
from dockopt.engine.tables.doors import Doors, build_doors
from dockopt.engine.tables.flows import Flows, build_flows
from dockopt.engine.tables.ties import Ties, build_ties
from dockopt.engine.tables.timed import Timed, build_timed
from dockopt.engine.tables.visits import Visits, build_visits
from dockopt.model.objective import Objective


class Tables(Struct, read_only=True):
    visits: Visits
    doors: Doors
    flows: Flows
    ties: Ties
    timed: Timed


def build_tables(objective: Objective) -> Tables:
    visits, flows = build_visits(objective), build_flows(objective)
    return Tables(
        visits=visits,
        doors=build_doors(objective, visits, flows),
        flows=flows,
        ties=build_ties(objective.problem),
        timed=build_timed(objective, visits),
    )
