"""Writing what pip leaves behind, without running pip."""

TOLL = """
import attrs
from dockopt.plugin import Constant, hookimpl

@attrs.frozen
class Toll:
    '''A fee for the day.'''

    fee: float = attrs.field(default=7, metadata={"help": "paid once"})

    def terms(self, problem):
        yield Constant(self.fee)

@hookimpl
def dockopt_cost_models():
    return {"toll": Toll}
"""


def write_distribution(site, name, source):
    """Returns the name of the plugin's module."""
    module, metadata = f"dockopt_{name}", site / f"dockopt_{name}-1.2.dist-info"
    metadata.mkdir(parents=True)
    (metadata / "METADATA").write_text(f"Name: dockopt-{name}\nVersion: 1.2\n")
    (metadata / "entry_points.txt").write_text(f"[dockopt]\n{name} = {module}\n")
    (site / f"{module}.py").write_text(source)
    return module
