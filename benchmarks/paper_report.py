"""The experiments as tables, and each of the paper's conclusions against the figures."""

from collections.abc import Iterable, Iterator, Sequence
from math import inf, sqrt
from statistics import fmean, median, stdev
from typing import NamedTuple

from benchmarks.paper_design import HEURISTICS, METHODS, Experiment, Instance, Run, Runs

CLOSE = 1  # Percentage points.


class Finding(NamedTuple):
    claim: str
    holds: bool
    figures: str


def report(small: Experiment, medium: Experiment, large: Experiment, runs: Runs) -> str:
    findings = [*_on_small(small, runs), *_on_medium(medium, runs), *_on_large(large, runs)]
    rows = [(claim, "yes" if holds else "no", figures) for claim, holds, figures in findings]
    sections = [_section(experiment, runs) for experiment in (small, medium, large)]
    conclusions = _table(("The paper concludes", "Holds here", "Figures"), rows, "---")
    return "\n\n".join(["### Conclusions", conclusions, *sections])


def _section(experiment: Experiment, runs: Runs) -> str:
    by_cap: dict[float, list[str]] = {}
    for method, cap in experiment.caps.items():
        by_cap.setdefault(cap, []).append(method)
    caps = "; ".join(f"{cap:g} s for {', '.join(methods)}" for cap, methods in by_cap.items())
    rows = [
        (
            "{}x{}".format(*group[0].size),
            ", ".join(str(instance.seed) for instance in group),
            *(_cell([runs[instance, method] for instance in group]) for method in experiment.caps),
        )
        for group in experiment.groups
    ]
    table = _table(("Size", "Seeds", *experiment.caps), rows, "---:")
    return f"### {experiment.title}\n\nCaps: {caps}.\n\n{table}"


def _cell(group: Sequence[Run]) -> str:
    seconds = f"({fmean(run.seconds for run in group):.1f})"
    if any(run.cost is None for run in group):
        return f"no plan {seconds}"
    star = "\\*" if all(run.proven for run in group) else ""
    return f"{fmean(run.cost for run in group):,.0f}{star} {seconds}"


def _table(header: Sequence[str], rows: Iterable[Sequence[str]], rule: str) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in (header, [rule] * len(header), *rows))


def _cost(runs: Runs, instance: Instance, method: str) -> float:
    run = runs.get((instance, method))
    return inf if run is None or run.cost is None else run.cost


def _gaps(experiment: Experiment, runs: Runs, *methods: str) -> list[float]:
    """By instance, how far these methods are above the best of all, on average and in percent."""
    gaps = []
    for instance in experiment.instances:
        best = min(_cost(runs, instance, method) for method in METHODS)
        gaps.append(fmean(100 * (_cost(runs, instance, m) / best - 1) for m in methods))
    return gaps


def _mean_gaps(experiment: Experiment, runs: Runs) -> tuple[dict[str, float], str]:
    gaps = {method: fmean(_gaps(experiment, runs, method)) for method in (*HEURISTICS, "default")}
    return gaps, "Mean gap: " + ", ".join(f"{method} {gap:.2f}%" for method, gap in gaps.items())


def _lead(ahead: Sequence[float], behind: Sequence[float]) -> tuple[float, float]:
    """The mean of paired differences, and twice its standard error."""
    differences = [other - one for one, other in zip(ahead, behind, strict=True)]
    return fmean(differences), 2 * stdev(differences) / sqrt(len(differences))


def _on_small(small: Experiment, runs: Runs) -> Iterator[Finding]:
    instances = small.instances
    hits = {method: _gaps(small, runs, method).count(0) for method in HEURISTICS}
    proven = sum(runs[i, "IP"].proven or runs[i, "exact"].proven for i in instances)
    yield Finding(
        "Small: every heuristic finds the optimum",
        min(hits.values()) == len(instances),
        f"Of {len(instances)} best costs, {proven} of them proven optimal, they reach: "
        + ", ".join(f"{method} {count}" for method, count in hits.items()),
    )
    slowest = max(
        fmean(runs[i, m].seconds_to(_cost(runs, i, m)) for i in instances) for m in HEURISTICS
    )
    program = [runs[instance, "IP"] for instance in instances]
    seconds = fmean(run.seconds for run in program)
    yield Finding(
        "Small: they need much less time than the integer program",
        2 * slowest < seconds,
        f"The slowest has its best plan after {slowest:.2f} s on average. IP runs for "
        f"{seconds:.1f} s, and proves {sum(run.proven for run in program)} of {len(program)}",
    )


def _on_medium(medium: Experiment, runs: Runs) -> Iterator[Finding]:
    instances = medium.instances
    beaten = sum(
        all(_cost(runs, i, m) < _cost(runs, i, "IP") for m in HEURISTICS) for i in instances
    )
    planned = [gap for gap in _gaps(medium, runs, "IP") if gap < inf]
    yield Finding(
        "Medium: the heuristics beat the integer program, in less time",
        beaten == len(instances),
        f"All five beat it on {beaten} of {len(instances)}. It finds a plan for {len(planned)}"
        + (f", with a mean gap of {fmean(planned):.1f}%" if planned else ""),
    )
    gaps, figures = _mean_gaps(medium, runs)
    best, worst = (pick(HEURISTICS, key=gaps.__getitem__) for pick in (min, max))
    spread = gaps[worst] - gaps[best]
    yield Finding(
        "Medium: the heuristics are close",
        spread < CLOSE,
        f"{spread:.2f} points lie between {best} and {worst}",
    )
    leads = all(gaps["TS"] < gaps[method] for method in HEURISTICS[1:])
    yield Finding("Medium: TS is slightly the best", leads, figures)


def _on_large(large: Experiment, runs: Runs) -> Iterator[Finding]:
    def gaps(*methods: str) -> list[float]:
        return _gaps(large, runs, *methods)

    means, figures = _mean_gaps(large, runs)
    rival = min(HEURISTICS[1:], key=means.__getitem__)
    lead, margin = _lead(gaps("TS"), gaps(rival))
    yield Finding(
        "Large: TS beats the other four significantly",
        lead > margin,
        f"{figures}. TS leads {rival} by {lead:.2f} ± {margin:.2f} points",
    )
    shares = []
    for instance in large.instances:
        best = min((runs[instance, method] for method in HEURISTICS[1:]), key=lambda run: run.cost)
        shares.append(runs[instance, "TS"].seconds_to(best.cost) / best.seconds_to(best.cost))
    yield Finding(
        "Large: TS needs much less time",
        median(shares) < 0.5,
        f"It matches the best of the other four in {median(shares):.0%} of that one's time (median)"
        if median(shares) < inf
        else "On most instances it never matches the best of the other four",
    )
    lead, margin = _lead(gaps("MA1", "MA2"), gaps("GA1", "GA2"))
    yield Finding(
        "Large: MA beats GA in similar time",
        lead > margin,
        f"MA leads by {lead:.2f} ± {margin:.2f} points",
    )
    lead, margin = _lead(gaps("MA2", "GA2"), gaps("MA1", "GA1"))
    yield Finding(
        "Large: the two crossovers do not differ significantly",
        abs(lead) <= margin,
        f"Two-point leads by {lead:.2f} ± {margin:.2f} points",
    )
