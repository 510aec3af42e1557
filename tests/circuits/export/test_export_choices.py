"""What `export` puts into a file and its report, and which options it refuses together."""

import importlib
import re
from pathlib import Path

import networkx as nx
import pytest
from support import compile_search

import qstride
from qstride.circuits.export.content import whole_content
from qstride.circuits.export.export import Export
from qstride.circuits.export.flat import NO_INCLUDE
from qstride.circuits.export.key import OPENING
from qstride.circuits.gates.counts import GateCounts
from qstride.circuits.options import CircuitOptions

LIST = qstride.Distinctness([1, 2, 3, 1])
ONE_ROUND = {"steps": 1, "queries": 1}
ABSORBING = {"start": 0, "steps": 2, "absorb": 2}


@pytest.fixture
def export(tmp_path):
    return lambda graph="cycle:4", suffix="qasm", **options: qstride.export(
        graph, tmp_path / f"a.{suffix}", **options
    )


def text_of(report):
    return Path(report.path).read_text()


def header_of(report):
    return " ".join(" ".join(re.findall(r"^//(.*)", text_of(report), re.M)).split())


@pytest.mark.parametrize(("queries", "calls"), [(256, 256), (257, 0)])
def test_up_to_256_queries_are_written_one_by_one(export, queries, calls):
    text = text_of(export(steps=1, queries=queries))
    assert len(re.findall(r"^oracle ", text, re.M)) == calls


@pytest.mark.parametrize(("queries", "loops"), [(1, 0), (2, 1)])
def test_a_loop_has_at_least_two_passes(export, queries, loops):
    report = export(suffix="qasm3", steps=1, queries=queries, loops=True)
    assert text_of(report).count("for int") == loops


@pytest.mark.parametrize(
    ("gates", "options", "loops"),
    [(100_000, ONE_ROUND, False), (100_001, ONE_ROUND, True), (100_001, ABSORBING, False)],
)
def test_qpy_gets_loops_past_100_000_gates_unless_it_absorbs(
    export, monkeypatch, gates, options, loops
):
    module = importlib.import_module(Export.__module__)
    monkeypatch.setattr(module, "count_gates", lambda _: GateCounts(cx=gates))
    assert export(suffix="qpy", **options).loops == loops


@pytest.mark.parametrize(
    ("graph", "options", "flag"),
    [
        ("cycle:4", ONE_ROUND | {"flat": True, "loops": True}, "loops"),
        ("cycle:4", ABSORBING | {"loops": True}, "loops"),
        (LIST, {"block": "step", "measure": True}, "measure"),
    ],
)
def test_a_refusal_names_the_flag_to_drop(export, graph, options, flag):
    with pytest.raises(qstride.InputError) as refusal:
        export(graph, "qasm3", **options)
    assert refusal.value.with_flags.endswith(f"; drop --{flag}")
    rest = {name: value for name, value in options.items() if name != flag}
    assert export(graph, "qasm3", **rest).bytes


def test_only_a_sequence_with_a_query_has_an_oracle_to_export(export):
    assert export(sequence="query step", block="oracle").queries == 1
    assert export(sequence="step", marked=0, block="step").walk_steps == 1
    with pytest.raises(qstride.InputError, match="this sequence makes no query"):
        export(sequence="step", marked=0, block="oracle")


@pytest.mark.parametrize(("block", "is_noted"), [("search", True), ("oracle", False)])
def test_a_note_on_the_walk_does_not_come_with_its_oracle(export, block, is_noted):
    notes = export(sequence="query reflect", block=block).notes
    assert any("ignores the edges" in note for note in notes) == is_noted


@pytest.mark.parametrize("flat", [False, True])
@pytest.mark.parametrize("suffix", ["qasm", "qasm3"])
def test_only_a_flat_qasm3_file_has_a_note_on_its_missing_include(export, suffix, flat):
    report = export(suffix=suffix, flat=flat, **ONE_ROUND)
    assert (NO_INCLUDE in report.notes) == ("include " not in text_of(report))


def test_a_report_made_with_the_released_fields_is_not_flat():
    assert not Export("a.qasm", "qasm2", "search", "full", 3, 1, 1, False, 100).flat


@pytest.mark.parametrize(("block", "has_key"), [("step", True), ("oracle", False)])
def test_a_step_has_a_key_and_an_oracle_has_none(export, block, has_key):
    assert (OPENING in text_of(export(block=block, **ONE_ROUND))) == has_key


def test_a_list_s_file_counts_its_entries_and_is_in_the_full_encoding(export):
    header = header_of(export(LIST, subset_size=2))
    assert header.startswith("qstride circuit, format 2 The search for distinctness in 4 values")
    assert "It ends with 3 entries" in header
    assert '"encoding": "full"' in header


def test_a_list_s_step_has_no_counts_no_key_and_no_measurement(export):
    report = export(LIST, block="step", subset_size=2)
    assert "The step of the search for distinctness" in header_of(report)
    assert not re.search(f"It ends with|{OPENING}", header_of(report))
    assert "creg" not in text_of(report)


def test_a_header_names_coordinates_and_only_a_search_s_unusual_start(export):
    search = header_of(export("grid:2x2", sequence="query step", marked=3, start=1))
    assert 'marked "1/1", from "' in search
    assert header_of(export(start=1, steps=1)).count('from "') == 1


@pytest.mark.parametrize("options", [{"construction": "product"}, {"encoding": "subspace"}])
def test_the_step_of_a_search_in_stages_is_that_of_the_first(export, options):
    stages = {"walk": "continuous", "gamma": [0.5, 0.25], "time": [0.1, 0.1]}
    assert ": gamma 0.5, time" in header_of(export(block="step", **stages, **options))


def test_a_header_is_wrapped_to_fit_in_95_columns(export):
    def lines(label):
        graph = {label: ["b"], "b": [label]}
        text = text_of(export(nx.Graph(graph), marked=[label], **ONE_ROUND))
        return [line for line in text.splitlines() if line.startswith("// The multistep")]

    opening = len('// The multistep search on "graph", marked "".')
    assert [len(line) for line in lines("a" * (95 - opening))] == [95]
    assert lines("a" * (96 - opening))[0].endswith("marked")


def test_a_unary_file_keeps_its_rotations_whole_for_the_router():
    program = compile_search(qstride.plan("cycle:4", **ONE_ROUND), CircuitOptions("unary"))
    assert "givens" in whole_content(program, measure=True, loops=False).elementary().count_ops()
