"""Childs and Goldstone's search by a continuous-time quantum walk.

Operator. The walker stands on vertices, and starts in their uniform superposition. It evolves by
e^(−iHt), where A is the adjacency matrix, γ is the jumping rate, and w runs over the marks:

    H = −γ·A − Σ |w⟩⟨w|

With the Laplacian, γ·(D − A) takes the place of −γ·A, where D holds the degrees.

Schedule. A schedule is a γ and a time, or several such stages in turn. On the paper's problem
γ = 1 + 1/M and t = π·√M/2. On other graphs `schedules/jumping_rates.py` finds the best single
stage, and `schedules/stages.py` finds several.

Source. Childs and Goldstone, "Spatial search by quantum walk", Physical Review A 70, 022314 (2004).
The schedule on the simplex is from Wong and Ambainis, arXiv:1502.04792, section III.

The exact model is in `exact/continuous/`, and the gates are in
`circuits/walks/continuous_search.py`.
"""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from qstride.algorithms.base import TIME, Reference, Request, Spectra, Walk
from qstride.algorithms.schedules.jumping_rates import best_stage, critical_gamma
from qstride.algorithms.schedules.landscape import COLUMNS, ROWS, Landscape
from qstride.algorithms.schedules.stages import find_stages
from qstride.algorithms.schedules.tuning import tuning_notes
from qstride.arrays import Floats
from qstride.errors import InputError
from qstride.exact.algebra import entries
from qstride.exact.continuous.hamiltonian import ContinuousWalk, stage_times
from qstride.exact.continuous.reading_times import NYQUIST_POINTS
from qstride.exact.paper import formulas
from qstride.graphs import Marked
from qstride.graphs.base import NOTHING
from qstride.graphs.symmetry.quotient import Quotient
from qstride.messages import Message, Option
from qstride.plans.plan import Plan
from qstride.plans.problem import Problem
from qstride.plans.schedule import Moments, Schedule, Stage
from qstride.progress import Progress, silent

POINTS_PER_READING = 4
"""A circuit is read at every fourth point of the exact curve."""

_WORTH_SEVERAL_STAGES = 1.05
"""Several stages are taken only where they multiply the success of one by this much."""

_GOOD_SUCCESS = 0.5
"""A single stage with a higher success gets no advice to try two."""

_ADVISED_CLASSES = 64
"""With more vertex classes, trying two stages unasked would take longer than the run."""


class ChildsGoldstone(Walk):
    """The search under H = −γ·A − Σ|w⟩⟨w|, in which γ may change from one stage to the next."""

    name = "continuous"
    options = frozenset({"gamma", "time", "stages", "hamiltonian"})
    axis = TIME
    on_arcs = False
    in_the_paper = True

    def schedule(self, request: Request) -> Schedule:
        """Keep the rates and times that were given, and take the rest from the paper or `best`."""
        problem = request.problem
        times = request.times
        gammas = [critical_gamma(problem) if isinstance(g, str) else g for g in request.gammas]
        given = max(len(gammas), len(times))
        if given > 1 and len(gammas) != len(times):
            raise InputError(
                "each stage needs one ",
                Option("gamma"),
                " and one ",
                Option("time"),
                f", not {len(gammas)} and {len(times)}; give as many of each, or neither and ",
                Option("stages"),
            )
        if given and request.stages not in (None, given):
            raise InputError(Option("stages"), " chooses γ and the times itself; drop it, or those")
        if gammas and times:
            return Schedule.timed("given", list(map(Stage, gammas, times)))
        gamma = next(iter(gammas), None)
        time = next(iter(times), None)
        if (m := problem.paper_size) is not None and request.name == "paper":
            time = formulas.time(m) if time is None else time
            return Schedule("paper", gamma=gamma or formulas.gamma(m), time=time)
        model = ContinuousWalk.of(problem)
        stages = [best_stage(problem, model, gamma, time, request.progress)]
        if (most := request.stages or 1) == 1:
            return Schedule.timed("best", stages)
        staged = find_stages(model, most)
        if staged and model.success(staged) > _WORTH_SEVERAL_STAGES * model.success(stages):
            return Schedule.timed("best", staged)
        note = "further stages gain nothing here, so there is one"
        return Schedule.timed("best", stages, (note,))

    def caveats(self, search: Plan) -> list[str]:
        return tuning_notes(search)

    def reference(self, search: Plan, *, whole: bool, progress: Progress) -> Reference:
        """The success at evenly spaced times in each stage, enough to show its oscillation."""
        stages = search.schedule.every_stage
        intervals = curve_intervals(search)
        model = ContinuousWalk.of(search.problem, whole=whole)
        curve: list[float] = []
        for block in model.states(stages, intervals):
            curve += model.successes(block).tolist()
        return Reference(
            success=curve[-1],
            curve=curve,
            times=stage_times(stages, intervals).tolist(),
            critical_gamma=None if search.marked == NOTHING else critical_gamma(search.problem),
            ending=None if whole else abs(block[:, -1]) ** 2,
        )

    def success(self, search: Plan) -> float:
        return ContinuousWalk.of(search.problem).success(search.schedule.every_stage)

    def outline(self, search: Plan, points: int) -> tuple[Floats, Floats]:
        stages = search.schedule.every_stage
        model = ContinuousWalk.of(search.problem)
        intervals = [max(points, own) if model.is_dense else own for own in curve_intervals(search)]
        return stage_times(stages, intervals), model.staged_curve(stages, intervals)

    def distributions(self, search: Plan, quotient: Quotient) -> Floats:
        model = ContinuousWalk(quotient, laplacian=search.dynamics.laplacian)
        parts = model.states(search.schedule.every_stage, curve_intervals(search))
        return np.asarray(abs(np.hstack(list(parts)).T) ** 2)

    def walk_steps(self, schedule: Schedule) -> None:
        return None

    def with_marks(self, search: Plan, marked: Marked) -> Plan:
        """Other marks would have other readings by default, so this fixes the present ones."""
        stages = search.schedule.every_stage
        intervals = curve_intervals(search)
        times = stage_times(stages, intervals).tolist()
        moments = Moments(tuple(stages), tuple(intervals), tuple(times))
        return replace(search, marked=marked, schedule=replace(search.schedule, moments=moments))

    def curve_notes(self, search: Plan, points: int) -> list[str]:
        """Say if the curve has two points or fewer in a period of its quickest oscillation."""
        beats = ContinuousWalk.of(search.problem).beats(search.schedule.every_stage)
        # Each stage has the same share of its own intervals among the points.
        intervals = curve_intervals(search)
        share = (points - 1) / sum(intervals)
        stages = zip(beats, intervals, strict=True)
        if all(NYQUIST_POINTS * periods < share * count for periods, count in stages):
            return []
        return [_undersampling_note(sum(beats), points)]

    def landscape_notes(self, search: Plan, grid: Landscape) -> list[str]:
        *earlier, _ = search.schedule.every_stage
        model = ContinuousWalk.of(search.problem)
        rates = (grid.rows[0], grid.rows[-1])
        beats = max(model.beats([*earlier, Stage(rate, grid.columns[-1])])[-1] for rate in rates)
        points = len(grid.columns)
        return [] if NYQUIST_POINTS * beats < points - 1 else [_undersampling_note(beats, points)]

    def warnings(self, search: Plan) -> list[str]:
        """Point to two stages where one does badly and two would do well."""
        schedule = search.schedule
        problem = search.problem
        if schedule.name != "best" or schedule.stages:
            return []
        model = ContinuousWalk.of(problem)
        if not model.is_dense or problem.quotient.class_count > _ADVISED_CLASSES:
            return []
        if (ours := model.success(schedule.every_stage)) > _GOOD_SUCCESS:
            return []
        staged = find_stages(model, 2)
        if not staged or (success := model.success(staged)) < max(_GOOD_SUCCESS, 1.5 * ours):
            return []
        return [
            Message(
                f"one stage reaches only {ours:.3g} here; ",
                Option("stages", 2),
                f" reaches {success:#.3g}",
            )
        ]

    def landscape(self, search: Plan, progress: Progress = silent) -> Landscape:
        """The success for each γ and time of the last stage, around its resonance."""
        model = ContinuousWalk.of(search.problem)
        *earlier, (gamma, time) = search.schedule.every_stage
        centre = gamma if earlier else critical_gamma(search.problem)
        start = model.final_state(earlier)
        # A resonance is about as wide as the inverse of its time; for one stage that is √p.
        width = 1.5 / max(time, 1) if earlier else math.sqrt(model.initial_success)
        reach = max(min(0.9, 8 * width), 1e-13)
        low = min(gamma, centre * (1 - reach))
        high = max(gamma, centre * (1 + reach))
        gammas = np.linspace(low, high, ROWS + 1 if model.is_dense else 17).tolist()
        end = 2 * time or 1.0
        intervals = COLUMNS // (1 if model.is_dense else 4)
        curves = []
        for done, rate in enumerate(gammas):
            progress("scanning γ", done, len(gammas))
            curves.append(model.staged_curve([Stage(rate, end)], [intervals], start))
        return Landscape(gammas, np.linspace(0, end, intervals + 1).tolist(), np.array(curves))

    def operators(
        self, problem: Problem, quotient: Quotient, algebra: entries.Algebra
    ) -> dict[str, list[list[Any]]]:
        return entries.continuous_operators(quotient, algebra, laplacian=problem.dynamics.laplacian)

    def generator(self, problem: Problem, operators: dict[str, Any], gamma: Any) -> tuple[str, Any]:
        edges = operators["A"] - operators["D"] if "D" in operators else operators["A"]
        return "H", -gamma * edges - operators["W"]

    def spectra(self, request: Request) -> Spectra:
        model = ContinuousWalk.of(request.problem)
        found = []
        for gamma, time in request.plan.schedule.every_stage:
            lowest, heights, _ = model.spectrum(gamma)
            found.append({"gamma": gamma, "time": time, "energies": (lowest + heights).tolist()})
        critical = critical_gamma(request.problem)
        if len(found) > 1:
            return Spectra(critical_gamma=critical, stages=found)
        return Spectra(gamma=gamma, critical_gamma=critical, energies=(lowest + heights).tolist())


def curve_intervals(search: Plan) -> list[int]:
    """For each stage, the number of equal intervals into which its exact curve is cut."""
    if search.schedule.moments is not None:
        return list(search.schedule.moments.points)
    return ContinuousWalk.of(search.problem).intervals(search.schedule.every_stage)


def _undersampling_note(beats: float, points: int) -> Message:
    return Message(
        f"the success beats about {beats:,.4g} times, and {points:,} points are too few to show "
        "that: each is exact, but peaks lie between them; shorten ",
        Option("time"),
    )
