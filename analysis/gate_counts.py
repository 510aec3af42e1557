"""The tables of docs/costs.md, and the plot of gates against queries."""

import networkx as nx
from tables import FOLDER, fill, table

import qstride

PAGE = FOLDER.parent / "docs" / "costs.md"
SIZES = (7, 15, 31, 100, 127, 200, 300, 1023, 10**6, 10**9)


def step_row(graph, **words):
    return qstride.cost(graph, steps=1, queries=1, **words).rows[0]


def against_queries():
    costs = qstride.cost(*(f"simplex:{m}" for m in SIZES), oracle_cost=0, plot=FOLDER / "gates.png")
    grover = {row.graph: row for row in costs.yardsticks if row.walk == "grover"}
    header = [
        "M",
        "Qubits",
        "Queries",
        "Walk steps",
        "CX a step",
        "÷ n",
        "CX a query",
        "CX in all",
        "Break-even G",
        "Grover's CX",
    ]
    rows = [
        [
            row.size,
            row.qubits,
            row.queries,
            row.walk_steps,
            row.cx_per_step,
            f"{row.cx_per_step / row.size.bit_length():.1f}",
            row.cx_per_query,
            row.cx_total,
            round(row.tradeoff.break_even_oracle_cost),
            grover[row.graph].cx_total,
        ]
        for row in costs.rows
    ]
    return table(header, rows)


def side_by_side():
    rows = [
        [
            row.walk,
            f"{row.queries:,g}",
            *(
                "" if n is None else n
                for n in (row.walk_steps, row.cx_total, row.depth, row.t_gates, row.rotations)
            ),
            f"{row.success_probability:.3f}",
        ]
        for row in qstride.cost("simplex:100").side_by_side
    ]
    return table(
        ["Walk", "Oracle calls", "Walk steps", "CX", "Depth", "T", "Rotations", "Success"], rows
    )


def other_graphs():
    graphs = {
        f"`{name}`": name
        for name in (
            "simplex:100",
            "simplex:127",
            "complete:1000",
            "hypercube:10",
            "hypercube:50",
            "cycle:1000",
            "torus:30x30",
        )
    }
    graphs["Petersen"] = nx.petersen_graph()
    graphs["3-regular, 256 vertices"] = nx.random_regular_graph(3, 256, seed=0)
    rows = []
    for name, graph in graphs.items():
        shallow, narrow = step_row(graph), step_row(graph, synthesis="narrow")
        rows.append([name, shallow.cx_per_step, shallow.qubits, narrow.cx_per_step, narrow.qubits])
    return table(["Graph", "Shallow: CX a step", "Qubits", "Narrow: CX a step", "Qubits"], rows)


if __name__ == "__main__":
    fill(PAGE, "against queries", against_queries())
    fill(PAGE, "side by side", side_by_side())
    fill(PAGE, "other graphs", other_graphs())
