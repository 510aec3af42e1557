"""Write the command reference and the drawn circuits: `python docs/generate.py [FOLDER]`."""

import sys
from pathlib import Path

import typer

import qstride
from qstride.cli.app import app
from qstride.output import write_atomically

DOCS = Path(__file__).parent


def reference():
    sections = []
    for name, command in typer.main.get_command(app).commands.items():
        lines = [
            f"### qstride {name}",
            "",
            command.help,
            "",
            "| Option | Meaning |",
            "| --- | --- |",
        ]
        for option in command.params:
            is_option = option.param_type_name == "option"
            flags = ", ".join(option.opts + option.secondary_opts) if is_option else ""
            unset = option.default is None or option.default is False
            default = "" if unset else f" Default: {option.default}."
            usage = f"{flags} {option.metavar or ''}".strip()
            lines.append(f"| `{usage}` | {option.help}{default} |")
        sections.append("\n".join(lines))
    return "\n\n".join(sections)


def drawn(circuit):
    lines = str(circuit.draw("text", fold=110)).splitlines()
    return "```text\n" + "\n".join(line.rstrip() for line in lines) + "\n```"


def opened(graph, name, *inner, **words):
    gates = qstride.gates(graph, **words)
    circuit = gates.blank()
    circuit.append(getattr(gates, name), circuit.qubits)
    circuit = circuit.decompose()
    return drawn(circuit.decompose(list(inner)) if inner else circuit)


def blocks():
    return {
        "reference.md": {"commands": reference()},
        "encodings.md": {
            "search": drawn(qstride.circuit("simplex:3", measure=True)),
            "coin": opened("simplex:3", "coin", synthesis="shallow"),
            "shift": opened("simplex:7", "shift", "xor_swap", synthesis="shallow"),
            "subspace": opened("simplex:100", "step", "coin", encoding="subspace"),
        },
    }


def main(folder):
    for page, parts in blocks().items():
        text = (DOCS / page).read_text(encoding="utf-8")
        for name, content in parts.items():
            before, _, after = text.split(mark := f"<!-- {name} -->")
            text = f"{before}{mark}\n{content}\n{mark}{after}"
        write_atomically(folder / page, text)


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else DOCS)
