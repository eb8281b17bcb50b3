"""A move takes options and reads attributes through its setup, compiled or not."""

import attrs
import numpy as np
import pytest

import dockopt
from dockopt import Cost, Door, InputError, Problem, Search, Visit
from dockopt.moves import Move, compiled, helper
from dockopt.plugin import attribute_numbers, hookimpl
from dockopt.testing import check_move

VISITS = [Visit(f"v{n}", 20 * n, 20 * n + 10, 10, attributes={"home": n % 2}) for n in range(4)]
PROBLEM = Problem(list(map(Door, "abc")), VISITS, [Cost("placement", costs=[[1, 2, 3]] * 4)])


@attrs.frozen
class Homing:
    step: int = attrs.field(default=0, metadata={"help": "doors beyond home"})

    def prepare(self, problem):
        home = attribute_numbers(problem.visits, "visit", "home", 0).astype(int)
        return {"home": home, "step": self.step, "chance": 1.0, "open": np.ones((4, 3), bool)}


@helper
def target(data, visit):
    return data.home[visit] + data.step


@compiled
def go_home(board, proposal, data):
    visit = proposal.focus()
    if proposal.chance(data.chance) and data.open[visit, 0]:
        proposal.send(visit, target(data, visit))


class Plugin:
    def __init__(self, propose=go_home, setup=Homing):
        self.move = Move(propose, setup=setup)

    @hookimpl
    def dockopt_moves(self):
        return {"home": self.move}


def invalid_share(plugin, problem=PROBLEM, **settings):
    settings = {"moves": {"home": 1e4}, "iterations": 400, "workers": 1} | settings
    counts = dockopt.solve(problem, plugins=[plugin], **settings).moves["home"]
    return counts.invalid / counts.proposed


@pytest.mark.parametrize("propose", [go_home, go_home.py_func])
def test_options_and_attributes_reach_the_move(propose):
    """With a step of 3, the visits whose home is door 1 are sent beyond `no_door`."""
    plugin = Plugin(propose)
    assert invalid_share(plugin) == 0
    assert invalid_share(plugin, options={"home.step": 9}) == 1
    assert check_move(plugin.move, PROBLEM, steps=20).proposed == 20
    with pytest.raises(InputError, match="sent 'v1' to door 4"):
        check_move(plugin.move, PROBLEM, options={"step": 3})


def test_stored_options_outlast_a_change_of_solver_and_yield_to_given_ones():
    stored = attrs.evolve(PROBLEM, search=Search(options={"home": {"step": 9}}))
    assert invalid_share(Plugin(), stored, solver="tabu", iterations=3) == 1
    assert invalid_share(Plugin(), stored, options={"home.step": 0}) == 0


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"home.stpe": 1}, "move 'home'.*did you mean 'step'"),
        ({"home.step": "far"}, "step must be a number"),
        ({"hone.step": 1}, "option 'hone.step'.*did you mean 'home'"),
        ({"insert.step": 1}, "move 'insert': it has no options"),
    ],
)
def test_a_bad_option_is_refused(options, message):
    with pytest.raises(InputError, match=message):
        invalid_share(Plugin(), options=options)


def test_an_option_of_a_move_that_is_off_is_not_dropped_in_silence(caplog):
    dockopt.solve(PROBLEM, plugins=[Plugin()], options={"home.step": 1}, iterations=1, workers=1)
    assert "add --move home" in caplog.text


def writes(board, proposal, data):
    data.home[0] = 1


def preparing(result):
    return attrs.make_class("Odd", {}, class_body={"prepare": lambda *_: result})


@pytest.mark.parametrize(
    ("plugin", "message"),
    [
        (Plugin(setup=None), r"must take \(board, proposal\)"),
        (Plugin(writes), "read-only"),
        (Plugin(compiled(writes)), "cannot compile"),
        (Plugin(setup=preparing({"home": ["a"]})), "give a number, a flag or an array"),
        (Plugin(setup=preparing(None)), "`prepare` must be a set of names"),
    ],
)
def test_a_setup_that_does_not_fit_is_named(plugin, message):
    with pytest.raises(InputError, match=f"(?s)move 'home'.*{message}"):
        invalid_share(plugin)


def test_the_command_lists_them(install, cli):
    source = f"from {__name__} import Plugin, hookimpl\n"
    install("homing", source + "dockopt_moves = hookimpl(lambda: {'home': Plugin().move})")
    assert "home.step (whole number, default 0) doors beyond home" in cli("plugins", "home").out
