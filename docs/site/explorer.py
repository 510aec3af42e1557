"""The numbers behind the sliders of docs/explore.md, computed by qstride during the build."""

from widgets import add_widget

import qstride

SIZES = (3, 7, 15, 31, 63, 100, 200, 300, 1023)
"""The paper's three sizes, among ones that fill a register. Each k of each adds 50 ms."""

_STRIDE_REACH = 2.2
"""Of the paper's k. At twice that k the walk has turned full circle, and the search fails again."""

_QUERY_REACH = 4
"""Of the paper's t, which shows two peaks."""


def gate_counts(graph, steps, encoding):
    """A circuit is its preparation and t equal rounds, so one round gives every t."""
    costs = qstride.cost(graph, walk="multistep", steps=steps, queries=1, encoding=encoding)
    (row,) = costs.rows
    return {
        "qubits": row.qubits,
        "preparation": row.parts["preparation"]["cx"],
        "round": row.cx_per_stride + row.cx_per_query,
    }


def stride_data(graph, steps, most_queries):
    curve = qstride.run(graph, steps=steps, queries=most_queries, backend="exact").curve
    return {
        "curve": [round(float(success), 6) for success in curve],
        "full": gate_counts(graph, steps, "full"),
        "compact": gate_counts(graph, steps, "compact"),
    }


def size_data(m):
    graph = f"simplex:{m}"
    paper = qstride.plan(graph).schedule
    most_steps = round(_STRIDE_REACH * paper.steps)
    most_queries = _QUERY_REACH * paper.queries
    yardsticks = qstride.cost(graph, walk="multistep").yardsticks
    grover = next(row for row in yardsticks if row.walk == "grover")
    return {
        "m": m,
        "paper": {"k": paper.steps, "t": paper.queries},
        "grover": {
            "qubits": grover.qubits,
            "queries": grover.queries,
            "cx": grover.cx_total,
            "success": grover.success_probability,
        },
        "strides": [stride_data(graph, k, most_queries) for k in range(1, most_steps + 1)],
    }


def setup(app):
    add_widget(app, "explorer", "SIZES", lambda: [size_data(m) for m in SIZES])
