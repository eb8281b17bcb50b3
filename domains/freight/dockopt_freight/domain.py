"""What dockopt sees of the pack: it loads a scenario, and sums up a plan."""

from collections.abc import Mapping
from importlib.resources import files

from dockopt import Problem
from dockopt.tables import COMMON_TABLES, Scenario
from dockopt_freight.cdap import load_cdap
from dockopt_freight.day import load_day
from dockopt_freight.figures import figures
from dockopt_freight.settings import CdapSettings, DaySettings, Settings
from dockopt_freight.standing import load_standing
from dockopt_freight.traffic import GENERAL


class Freight:
    example = files("dockopt_freight") / "example"
    figures = staticmethod(figures)

    def load(self, scenario: Scenario) -> Problem:
        """Each kind of scenario declares only what it uses, so nothing is ignored in silence."""
        if scenario.has("cdap"):
            return load_cdap(scenario, scenario.declare(CdapSettings, ["cdap"]))
        tables = ["doors", "shipments", "distances", "aisles", *_class_tables(scenario)]
        if scenario.settings.get("standing") is True:
            tables += ["origins", "destinations"]
            return load_standing(scenario, scenario.declare(Settings, tables))
        if scenario.has("origins") or scenario.has("destinations"):
            scenario.report("origins and destinations are for a standing plan; set standing = true")
            scenario.raise_errors()
        tables += ["trucks", "closures", "durations", "trip_costs", *COMMON_TABLES]
        return load_day(scenario, scenario.declare(DaySettings, tables))


def _class_tables(scenario: Scenario) -> list[str]:
    classes = scenario.settings.get("classes")
    names = classes if isinstance(classes, Mapping) else ()
    return [f"{name}_distances" for name in names if name != GENERAL]
