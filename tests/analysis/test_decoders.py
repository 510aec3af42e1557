"""What `decode` makes of lists, classes, labels and sinks, and of damaged keys and results."""

import base64
import io
import json
import pickle
import zlib

import networkx as nx
import numpy as np
import pytest

import qstride
from qstride import InputError, LimitError
from qstride.analysis.decoding import saved_results
from qstride.analysis.decoding.bit_orders import (
    ClassicalBits,
    Notation,
    parse_outcome,
    usual_toolkit,
)
from qstride.analysis.decoding.count_parsing import parse_counts
from qstride.analysis.decoding.first_format import key_from_sentences
from qstride.analysis.decoding.headers import header_of_file
from qstride.plans.lists.problems import Distinctness

ONE_ROUND = {"steps": 1, "queries": 1}
SIZES = {"a": 2, "b": 1}
KEY = {
    "graph": "complete:2",
    "encoding": "full",
    "place": "vertex",
    "unit": "vertex",
    "numbering": ["index", [2]],
    "registers": {"vertex": [0]},
    "qubits": 2,
}


@pytest.fixture
def file_with(tmp_path):
    """Write only the header of an exported file, whose key differs from `KEY` by these fields."""

    def write(**fields):
        path = tmp_path / "circuit.qasm"
        lines = ["qstride circuit, format 2", "Key for `qstride decode`:", json.dumps(KEY | fields)]
        path.write_text("".join(f"// {line}\n" for line in lines) + 'include "qelib1.inc";\n')
        return path

    return write


def test_a_key_may_measure_a_single_qubit(file_with):
    assert qstride.decode(file_with(), {"1": 3}).counts == {"1": 3}


@pytest.mark.parametrize(
    "fields",
    [
        {"registers": {"vertex": [-1]}},
        {"registers": {"vertex": [2]}},
        {"qubits": 0},
        {"marked": ["1"]},
        {"unit": 1},
    ],
    ids=str,
)
def test_a_key_with_a_qubit_out_of_range_or_a_wrong_type_is_damaged(file_with, fields):
    with pytest.raises(InputError, match="is damaged; export the file again"):
        qstride.decode(file_with(**fields), {"1": 3})


@pytest.mark.parametrize(
    ("fields", "label"),
    [
        ({"graph": "grid:2x3"}, "0/1"),
        ({"graph": "grid:2x3", "has_labels": True, "labels": ["a", "b"]}, "b"),
        ({"graph": "grid:2x3", "unit": "clique"}, "clique:1"),
        ({"graph": "grid:old.csv"}, "1"),
    ],
)
def test_a_vertex_has_its_familys_coordinates_unless_the_key_names_it(file_with, fields, label):
    assert qstride.decode(file_with(**fields), {"1": 3}).found_label == label


@pytest.mark.parametrize("name", ["edges.txt", "edges:2.txt"])
def test_the_file_that_a_graph_came_from_is_not_opened_again(
    file_with, tmp_path, monkeypatch, name
):
    monkeypatch.chdir(tmp_path)
    nx.write_edgelist(nx.Graph([("a", "b")]), name, data=False)
    assert qstride.decode(file_with(graph=name), {"1": 3}).found_label == "1"


def test_a_file_without_measurements_is_refused_with_the_option_that_adds_them(tmp_path):
    path = tmp_path / "circuit.qasm"
    path.write_text("// qstride circuit, format 2\n")
    with pytest.raises(InputError, match="export a search or a step with measure=True"):
        qstride.decode(path, {"1": 3})


def test_a_header_of_the_first_format_keeps_marks_that_are_just_short_of_being_cut():
    marked = ",".join(map(str, range(100, 150)))
    header = f'The search on "complete:200", marked "{marked}". Encoding full, synthesis'
    assert len(marked) == 199
    assert key_from_sentences(header, {"vertex": 8}, "a.qasm").marked == list(range(100, 150))


def test_a_class_is_said_to_name_no_vertex():
    (note,) = qstride.decode(qstride.plan("simplex:4"), {"00": 1}, encoding="subspace").notes
    assert "models the dynamics but searches for nothing" in note


def test_a_shot_that_was_absorbed_at_the_first_step_names_no_place():
    walk = qstride.plan("cycle:4", start=0, absorb=1, steps=2)
    decoded = qstride.decode(walk, {"00 10": 5, "01 00": 1, "01 11": 2})
    assert (decoded.counts, decoded.leakage) == ({"2": 5}, 0)


def outcome_of(values, positions):
    """Write these entries of a list as Qiskit does: the values, and then their positions."""
    position_bits = (len(values) - 1).bit_length()
    value_bits = max(values).bit_length()
    entries = "".join(f"{values[position]:0{value_bits}b}" for position in reversed(positions))
    return entries + " " + "".join(f"{position:0{position_bits}b}" for position in positions[::-1])


@pytest.mark.parametrize("values", [[1, 2, 3, 1], [1, 2, 3, 1, 0]])
@pytest.mark.parametrize("positions", [[0, 3], [0, 1, 3], [0, 1, 2, 3]])
def test_the_length_of_an_outcome_tells_how_many_entries_of_a_list_it_holds(values, positions):
    decoded = qstride.decode(Distinctness(values), {outcome_of(values, positions): 2})
    assert (decoded.found, decoded.success_probability, decoded.notes) == ([0, 3], 1, ())


def test_a_subset_size_is_not_guessed_if_it_is_given_or_the_shots_are_listed():
    values = [1, 2, 3, 1]
    with pytest.raises(InputError, match="does not fit the circuit"):
        qstride.decode(Distinctness(values, subset_size=2), {outcome_of(values, [0, 3]): 2})
    assert qstride.decode(Distinctness(values), [outcome_of(values, [0, 1, 2, 3])]).found == [0, 3]


@pytest.mark.parametrize("notation", [Notation.SPACED, Notation.HEXADECIMAL])
def test_only_qiskit_writes_spaces_or_hexadecimal(notation):
    assert usual_toolkit(notation, SIZES) == ("qiskit", True)


def test_registers_in_the_wrong_order_do_not_fit_though_their_bits_add_up():
    bits = ClassicalBits.in_order(SIZES)
    assert bits.value_of(parse_outcome("1 01"), "qiskit") == 0b101
    with pytest.raises(InputError, match=r"which measures a\[2\] and b\[1\]"):
        bits.value_of(parse_outcome("10 1"), "qiskit")


def test_counts_may_stand_under_their_registers_name():
    counts = parse_counts({"meas": {"011": 5}}, SIZES)
    assert (counts.shots, counts.registers) == ([("011", 5)], ("meas",))


def test_a_toolkits_own_result_leaves_no_doubt_on_its_bit_order():
    # The bits 110 name no vertex of five, but the other way round they would.
    search = qstride.plan("complete:5", **ONE_ROUND)
    saved = {"results": [{"data": {"vertex": {"samples": ["0x6"], "num_bits": 3}}}]}
    assert qstride.decode(search, saved).notes == ()
    assert "The other way round finds 3" in qstride.decode(search, {"110": 1}).notes[0]


@pytest.mark.parametrize(
    "result",
    [
        {
            "data": {
                "a": {"samples": ["0x1", "0x2"], "num_bits": 2},
                "b": {"samples": ["0x1"], "num_bits": 1},
            }
        },
        {"header": {"creg_sizes": [["a", 2], ["a", 1]]}, "data": {"counts": {"0x1": 2}}},
    ],
    ids=["unequal shots", "one name twice"],
)
def test_a_saved_result_whose_registers_disagree_is_damaged(result):
    with pytest.raises(InputError, match="but it is damaged"):
        parse_counts({"results": [result]}, SIZES)


def saved_bit_array(data):
    array = {"__value__": base64.b64encode(zlib.compress(data)).decode()}
    return {"__type__": "BitArray", "__value__": {"array": array, "num_bits": 3}}


def test_a_saved_array_is_never_unpickled():
    saved = saved_bit_array(pickle.dumps(np.array([[1]], np.uint8)))
    with pytest.raises(InputError, match="but it is damaged"):
        parse_counts(saved, SIZES)


def test_a_saved_array_past_the_limit_is_refused_and_not_cut_short(monkeypatch):
    file = io.BytesIO()
    np.save(file, np.ones((5, 1), np.uint8))
    saved = saved_bit_array(file.getvalue())
    monkeypatch.setattr(saved_results, "_MAX_ARRAY_BYTES", file.tell())
    assert parse_counts(saved, SIZES).shots == [("001", 5)]
    monkeypatch.setattr(saved_results, "_MAX_ARRAY_BYTES", file.tell() - 1)
    with pytest.raises(InputError, match="but it is damaged"):
        parse_counts(saved, SIZES)


@pytest.mark.parametrize(
    ("parse", "most"),
    [(header_of_file, 10**9), (lambda path: parse_counts(path, SIZES), 2 * 10**8)],
    ids=["circuit", "counts"],
)
def test_too_large_a_file_is_refused_unread(tmp_path, parse, most):
    path = tmp_path / "large"
    with path.open("wb") as file:
        # This writes nothing, so the file takes no room.
        file.truncate(most + 1)
    with pytest.raises(LimitError, match=f"larger than the limit of {most:,} bytes"):
        parse(path)


def test_a_count_of_thousands_of_digits_is_refused_in_whole_words(tmp_path):
    path = tmp_path / "counts.json"
    path.write_text('{"001": ' + "1" * 5000 + "}")
    with pytest.raises(InputError, match=r"has 5000 digits\); save the counts as in"):
        parse_counts(path, SIZES)
