"""Searches, walks and their blocks as Qiskit objects."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, cast

from qiskit import QuantumCircuit
from qiskit.circuit import Gate
from qiskit.utils.optionals import HAS_PYLATEX

from qstride.algorithms.base import Request
from qstride.algorithms.planning import make_request
from qstride.circuits.builder import BlockBuilder, with_oracle_opened
from qstride.circuits.compiler import Compiler
from qstride.circuits.gates.block import ORACLE, Block, Op, calls_of, width_of
from qstride.circuits.gates.counts import count_gates
from qstride.circuits.lists.walk import program_to_write
from qstride.circuits.measurement import metadata_for
from qstride.circuits.options import NARROW, CircuitOptions, OracleLike, Purpose
from qstride.circuits.program import blank_circuit, register_sizes
from qstride.errors import InputError, LimitError
from qstride.graphs.loading import GraphLike
from qstride.graphs.marked_sets import MarkedLike
from qstride.messages import Option, warn
from qstride.options import DEFAULT_GRAPH, DEFAULT_TOLERANCE, Options, documented
from qstride.plans.coins import CoinLike
from qstride.plans.lists.plan import ListPlan
from qstride.plans.lists.problems import ListProblem, names_a_list
from qstride.plans.plan import Plan
from qstride.plans.quantities import Gammas, Times
from qstride.plans.sequences.parsing import SequenceLike, on_graph
from qstride.plans.sequences.tree import angles_in
from qstride.plans.start import CoinStateLike, StartLike
from qstride.reports.notebook import notebook_html
from qstride.reports.tables import Table

MAX_CALLS = 1_000_000
"""The most calls of blocks in one circuit. Qiskit builds this many in seconds."""

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_DRAWN = 24
"""A drawing with more qubits or gates would be too small to read."""


@documented
def circuit(
    graph: GraphLike | Plan | ListProblem = DEFAULT_GRAPH,
    *,
    marked: MarkedLike = None,
    walk: str | None = None,
    sequence: SequenceLike | None = None,
    schedule: str | None = None,
    steps: int | None = None,
    queries: int | None = None,
    gamma: Gammas | None = None,
    time: Times | None = None,
    stages: int | None = None,
    success: float | None = None,
    any_count: bool = False,
    subset_size: int | None = None,
    rounds: int | None = None,
    stationary: str | None = None,
    phase_bits: int | None = None,
    coin: CoinLike | None = None,
    shift: str | None = None,
    hamiltonian: str | None = None,
    start: StartLike | None = None,
    start_coin: CoinStateLike | None = None,
    absorb: MarkedLike = None,
    times: Times | None = None,
    self_loops: float | str | None = None,
    unweighted: bool = False,
    undirected: bool = False,
    graph_format: str | None = None,
    columns: str | Sequence[str | int] | None = None,
    weight: str | None = None,
    merge: str | None = None,
    encoding: str = "full",
    synthesis: str | None = None,
    construction: str | None = None,
    oracle: OracleLike | None = None,
    oracle_marks: str | None = None,
    tolerance: float = DEFAULT_TOLERANCE,
    measure: bool = False,
) -> QuantumCircuit:
    """Build the whole search, with one instruction for each query and each walk step.

    With `start` it is the walk without an oracle that `evolve` runs. Qubit 0 of each register is
    its least significant bit.

    Unless it is measured, the circuit may lack the readout gates, which turn its registers into
    the vertex's index; `metadata["note"]` then says so. Finish such a circuit with
    `qstride.measure`, and do not measure its qubits yourself.

    >>> dict(circuit("simplex:15").count_ops())
    {'walk_step': 27, 'oracle': 3, 'prepare': 1}

    Args:
        graph: A family such as "simplex:15", a file, a NetworkX graph, a matrix or a `Plan`;
            or a problem on a list, such as `Distinctness`.
    """
    options = Options.of("circuit", locals())
    plan: Plan | ListPlan
    if isinstance(graph, ListProblem) or names_a_list(graph):
        plan, program = program_to_write(graph, options)
    else:
        request = make_request(graph, options)
        program = Compiler(
            request, options.part(CircuitOptions, default_synthesis=NARROW)
        ).program()
        _warn_of(request, program.builder)
        plan = request.plan
    calls = sum(count for (gate, _), count in program.calls() if isinstance(gate, Block))
    if calls > MAX_CALLS:
        raise LimitError(
            f"this circuit has {calls:,} blocks, such as queries and steps, past the limit of "
            f"{MAX_CALLS:,}; use export, which nests the repeats"
        )
    ops = list(calls_of(program.ops(flat_rounds=MAX_CALLS, measure=measure)))
    built = program.circuit(ops, measure=measure)
    built.metadata = metadata_for(plan, program, is_measured=measure)
    return built


@dataclass(frozen=True, repr=False)
class Gates:
    """The blocks of a walk or search. Each acts on all qubits of `blank()`, in order.

    Attributes:
        preparation: Takes all qubits from zero to the starting state.
        coin: The coin at each vertex; None for a continuous walk.
        shift: The shift; None for a continuous walk.
        step: U0 = shift · coin; for a continuous walk, one slice of its time.
        oracle: R_w, which is −1 on the marked vertices; None for a walk without an oracle.
        registers: Each quantum register's size, in the order of the qubits.
        readout: The gates that turn the registers into the vertex's index, which must come last
            before a measurement; None if the registers hold the index anyway.
        phases: The gate of each `phase(…)` in a plan's sequence, in the order in which they are
            first written.
    """

    preparation: Gate
    coin: Gate | None
    shift: Gate | None
    step: Gate
    oracle: Gate | None
    registers: dict[str, int]
    readout: Gate | None = None
    phases: tuple[Gate, ...] = ()

    def blank(self) -> QuantumCircuit:
        """Return an empty circuit with these registers."""
        return blank_circuit(self.registers)

    def __repr__(self) -> str:
        return f"<Gates on {self.registers}>"

    def _repr_html_(self) -> str:
        """Show each block's count of CX, and a drawing of one query and one step."""
        blocks = {name: gate for name, gate in vars(self).items() if isinstance(gate, Block)}
        rows = [[name, count_gates([(gate, ())]).cx] for name, gate in blocks.items()]
        registers = ", ".join(f"{name}[{size}]" for name, size in self.registers.items())
        return notebook_html(f"Gates on {registers}", Table(["gate", "CX"], rows), self._draw)

    def _draw(self) -> "Figure":
        """Draw the oracle and the step, each opened into its parts if those are few."""
        drawn = self.blank()
        if drawn.num_qubits > _MOST_DRAWN or not HAS_PYLATEX:
            raise LimitError("a drawing needs few qubits, and the `notebook` extra")
        for gate in filter(None, (self.oracle, self.step)):
            drawn.append(gate, drawn.qubits)
        parts = drawn.decompose()
        return cast("Figure", (parts if len(parts) <= _MOST_DRAWN else drawn).draw("mpl"))


@documented
def gates(
    graph: GraphLike | Plan = DEFAULT_GRAPH,
    *,
    marked: MarkedLike = None,
    coin: CoinLike | None = None,
    shift: str | None = None,
    start: StartLike | None = None,
    start_coin: CoinStateLike | None = None,
    self_loops: float | str | None = None,
    unweighted: bool = False,
    undirected: bool = False,
    graph_format: str | None = None,
    columns: str | Sequence[str | int] | None = None,
    weight: str | None = None,
    merge: str | None = None,
    encoding: str = "full",
    synthesis: str | None = None,
    construction: str | None = None,
    oracle: OracleLike | None = None,
    oracle_marks: str | None = None,
) -> Gates:
    """Build the named gates of the coined walk, or of a `Plan`'s own walk, to compose as you like.

    >>> blocks = gates("simplex:7")
    >>> blocks.step.name, blocks.registers
    ('walk_step', {'q_clique': 3, 'q_port': 3, 'q_coin': 3})

    With `start` they are the gates of a walk without an oracle, and hold for any number of steps.

    >>> gates("cycle:16", start=8, coin="hadamard", shift="moving").oracle is None
    True

    Args:
        graph: A family such as "simplex:15", a file, a NetworkX graph, a matrix or a `Plan`.
    """
    options = Options.of("gates", locals())
    request = make_request(graph, options)
    if request.problem.dynamics.sink is not None:
        raise InputError(Option("absorb"), " takes measurements, which are no gates; use `circuit`")
    circuit_options = options.part(CircuitOptions, default_synthesis=NARROW)
    compiler = Compiler(request, circuit_options, Purpose(keeps_vertex=True))
    builder = compiler.builder
    _warn_of(request, builder)
    parts = {"preparation": builder.preparation()}
    if request.problem.is_search:
        parts["oracle"] = _query(builder)
    if request.walk.on_arcs:
        if construction not in (None, builder.layout.construction):
            raise InputError(
                Option("construction", construction),
                f" does not apply to a coined step in the {encoding} encoding; drop it",
            )
        parts |= {"coin": builder.coin(), "shift": builder.shift(), "step": builder.step()}
    elif step := compiler.program().body.step:
        parts["step"] = step[0]
    else:
        raise InputError("this plan's sequence takes no walk step; pass its graph instead")
    for readout in builder.readout():
        parts["readout"] = readout
    sequence = request.walk.sequence(request.plan) if request.walk.has_phases else None
    angles = [] if sequence is None else angles_in(on_graph(sequence, request.plan.graph))
    phases = [builder.phase(one.values) for one in dict.fromkeys(angles)]
    width = width_of([*parts.values(), *phases])
    widened = {name: Block(gate.name, width, gate.ops) for name, (gate, _) in parts.items()}
    return Gates(
        preparation=widened["preparation"],
        coin=widened.get("coin"),
        shift=widened.get("shift"),
        step=widened["step"],
        oracle=widened.get("oracle"),
        registers=register_sizes(builder.layout, width),
        readout=widened.get("readout"),
        phases=tuple(Block(gate.name, width, gate.ops) for gate, _ in phases),
    )


def _query(builder: BlockBuilder) -> Op:
    """Return R_w as one gate, with whatever the encoding puts around the oracle's call."""
    query = builder.logic()
    builder.query(query)
    return builder.block(ORACLE, with_oracle_opened(query))


def _warn_of(request: Request, builder: BlockBuilder) -> None:
    """Issue the request's notes as warnings, since no report comes with a circuit."""
    for note in (*request.notes, *builder.oracle_notes):
        warn(note)
