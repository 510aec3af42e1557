"""What a file says of a search in a list, and its oracle alone."""

from qstride.circuits.export.content import Content, gate_content
from qstride.circuits.lists.oracles import list_oracle
from qstride.circuits.program import Program
from qstride.plans.lists.plan import ListPlan


def list_sentences(plan: ListPlan, program: Program, block: str) -> list[str]:
    """Return the opening sentences of the header."""
    what = "search" if block == "search" else f"{block} of the search"
    sentences = [f"The {what} for {plan}.", f"Synthesis {program.synthesis}."]
    if block == "search":
        sentences.append(
            f"{program.count('queries')} queries (calls of `oracle`) and "
            f"{program.count('walk_steps')} walk steps (calls of `find_position`). It ends with "
            f"{plan.schedule.subset_size + 1} entries, of which the last is not sorted in."
        )
    return sentences


def list_oracle_content(plan: ListPlan, program: Program, *, measure: bool) -> Content:
    """Return the list's oracle alone, in the form that `distinctness:N --oracle` takes."""
    gate = list_oracle(plan.given, shallow=program.builder.shallow)
    sizes = {"index": plan.given.position_bits, "value": plan.given.value_bits}
    return gate_content(gate, sizes, measure=measure)
