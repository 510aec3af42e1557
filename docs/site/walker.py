"""The walker's amplitudes that docs/explore.md draws, computed by qstride during the build.

The page shows two searches side by side: one takes a single step after each query, and the other
the paper's stride. They share a timeline, so that their queries fall in the same frames.
"""

from widgets import add_widget

import qstride
from qstride.graphs import Simplex
from qstride.plots.distributions import positions

M = 7
"""Small enough to draw every arc, and large enough that the stride finds the mark in two rounds."""


def frames(operators, steps, paper):
    """Return the state at the start, and after each query and each step of the paper's schedule.

    A search with fewer `steps` in a round keeps its state until the next query.
    """
    states = [operators.start]
    for _ in range(paper.queries):
        states.append(operators.query @ states[-1])
        for step in range(paper.steps):
            states.append(operators.step @ states[-1] if step < steps else states[-1])
    # The amplitudes are real. They are given as multiples of the start's, which all arcs share.
    return [(state / operators.start).real.round(5).tolist() for state in states]


def walker_data():
    graph = Simplex(M)
    operators = qstride.operators(graph, marked="clique:0")
    paper = qstride.plan(graph).schedule
    return {
        "m": M,
        "stride": paper.steps,
        "places": positions(graph).round(4).tolist(),
        "arcs": operators.arcs.tolist(),
        "searches": [
            {"steps": steps, "frames": frames(operators, steps, paper)}
            for steps in (1, paper.steps)
        ],
    }


def setup(app):
    add_widget(app, "walker", "WALKER", walker_data)
