"""The task that tests give to a construction of the continuous walk."""

import qstride
from qstride.algorithms.planning import make_request
from qstride.circuits.compiler import Compiler
from qstride.circuits.hamiltonian.construction import BuildContext, EvolutionTask
from qstride.circuits.options import CircuitOptions, Purpose
from qstride.options import Options


def task_for(
    graph, angles, tolerance=1e-3, start=0, *, encoding="full", synthesis="shallow", **purpose
):
    plan = qstride.plan(graph, walk="continuous", start=start, time=1)
    options = CircuitOptions(encoding, synthesis)
    builder = Compiler(make_request(plan, Options()), options).builder
    context = BuildContext(builder, options, Purpose(**purpose))
    return EvolutionTask(context, angles, tolerance, plan.start)
