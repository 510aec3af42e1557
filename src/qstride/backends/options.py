"""The options that say how a circuit is run. They are checked without loading Qiskit."""

import numbers
import secrets
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias, Union, cast

from qstride.circuits.options import DeviceLike
from qstride.errors import InputError, LimitError, one_of, whole_number
from qstride.messages import Message, MessagePart, Option
from qstride.options import Options
from qstride.options import declaration as needs
from qstride.plans.dephasing import KINDS, Dephasing, parse_dephasing

if TYPE_CHECKING:
    from qiskit_aer.noise import NoiseModel

NoiseLike: TypeAlias = Union[float, str, "NoiseModel"]

STATEVECTOR = "statevector"
SHOTS = "shots"
SPARSE = "sparse"
EXACT = "exact"
BACKENDS = (STATEVECTOR, SHOTS, SPARSE, EXACT)

DEVIATION_LIMITS = {"double": 1e-9, "single": 1e-3}
"""How far a circuit's probability may differ from the exact model's by rounding, by precision."""

DEFAULT_SHOTS = 1024
MAX_SHOTS = 10_000_000


class SamplerLike(Protocol):
    """Anything with the `run` method of Qiskit's `BaseSamplerV2`."""

    def run(self, pubs: Any, *, shots: int | None = None) -> Any: ...


@dataclass(frozen=True)
class Settings:
    """The options that say how a circuit is run, checked and with every default filled in."""

    backend: str
    is_named: bool
    """Whether the user named the backend. If not, a large circuit may move to the sparse one."""
    is_sampled: bool
    """Whether shots are drawn at the end, in place of readings along the way."""
    shots: int
    seed: int
    precision: str
    noise: NoiseLike | None
    dephasing: Dephasing | None
    """What `noise` names, if that is a kind of dephasing."""
    device: DeviceLike | None
    sampler: SamplerLike | None
    notes: tuple[str, ...] = ()
    """Notes on the options that were given but have no effect on this backend."""

    @property
    def is_noiseless(self) -> bool:
        return self.noise is None and self.device is None and self.sampler is None

    @property
    def deviation_limit(self) -> float:
        return DEVIATION_LIMITS[self.precision]


def settings_from(options: Options, walk: str, *, has_circuit: bool) -> Settings:
    """Check the options and fill in their defaults. One that would be ignored is refused or noted.

    `walk` is the walk's name, for messages. A classical walk has no circuit.
    """
    sources = [Option(name) for name in ("noise", "device", "sampler") if name in options.given()]
    if len(sources) > 1:
        raise InputError(
            sources[0], " and ", sources[1], " each bring their own noise; give only one"
        )
    backend = _backend(options, walk, has_circuit)
    lacking: dict[str, MessagePart] = {}
    is_sampled = backend == SHOTS or options.shots is not None
    if not is_sampled:
        way = Option("shots") if backend == SPARSE else Option("backend", SHOTS)
        lacking[needs.SHOTS] = Message("is for drawing shots; give ", way, ", or drop it")
    if not has_circuit:
        lacking[needs.CIRCUIT] = f"acts on a circuit, and the {walk} walk has none; drop it"
    elif backend == EXACT:
        lacking[needs.CIRCUIT] = Message(
            "acts on a circuit, and ", Option("backend", EXACT), " has none; drop one"
        )
    dephasing = parse_dephasing(options.noise)
    # Dephasing is the one noise that the exact model has too.
    checked = replace(options, noise=None) if dephasing and has_circuit else options
    return Settings(
        backend=backend,
        is_named=options.backend is not None,
        is_sampled=is_sampled,
        shots=_shots(options.shots),
        seed=_seed(options.seed),
        precision=one_of(options.precision, "precision", DEVIATION_LIMITS),
        noise=str(dephasing) if dephasing else _noise(options.noise),
        dephasing=dephasing,
        device=options.device,
        sampler=options.sampler,
        notes=tuple(checked.check_effect(lacking)),
    )


def _backend(options: Options, walk: str, has_circuit: bool) -> str:
    """Return the backend that the options name or imply, and refuse one that contradicts them."""
    samplers = [name for name in ("shots", "device", "sampler") if name in options.given()]
    if options.backend is None:
        return SHOTS if samplers else STATEVECTOR if has_circuit else EXACT
    if hasattr(options.backend, "run"):
        is_sampler = not hasattr(options.backend, "target")
        raise InputError(
            Option("backend"),
            f" is one of {', '.join(BACKENDS)}; pass this {type(options.backend).__name__} as ",
            Option("sampler" if is_sampler else "device"),
        )
    backend = one_of(options.backend, "backend", BACKENDS)
    if backend == SPARSE:
        _require_for_sparse(options)
    elif samplers and backend != SHOTS:
        raise InputError(Option(samplers[0]), " needs ", Option("backend", SHOTS))
    if backend in (STATEVECTOR, SPARSE) and not has_circuit:
        raise InputError(
            f"the {walk} walk has no state vector; use ", Option("backend", EXACT), " or shots"
        )
    return backend


def _require_for_sparse(options: Options) -> None:
    """Refuse what the sparse backend cannot do: noise, devices, samplers and single precision."""
    sparse = Option("backend", SPARSE)
    for name, on_aer in (("noise", STATEVECTOR), ("device", SHOTS), ("sampler", SHOTS)):
        if name in options.given():
            raise InputError(
                Option(name),
                " does not work on ",
                sparse,
                ", which runs only perfect gates; drop it, or use ",
                Option("backend", on_aer),
            )
    if options.precision == "single":
        raise InputError(
            sparse,
            " needs double precision to tell which states are empty; drop ",
            Option("precision", "single"),
        )


def _shots(shots: object) -> int:
    if shots is None:
        return DEFAULT_SHOTS
    count = whole_number(shots, Option("shots"), 1)
    if count > MAX_SHOTS:
        raise LimitError(Option("shots"), f" may be at most {MAX_SHOTS:,}; lower it")
    return count


def _seed(seed: object) -> int:
    return secrets.randbits(32) if seed is None else whole_number(seed, Option("seed"), 0)


def _noise(noise: Any) -> NoiseLike | None:
    """Check a depolarizing rate, and write a bare P as `depolarizing:P`. A model is left alone."""
    if not isinstance(noise, str | numbers.Real):
        return cast("NoiseLike | None", noise)
    rate = depolarizing_rate(noise)
    return str(noise) if ":" in str(noise) else f"depolarizing:{rate!r}"


def depolarizing_rate(noise: object) -> float:
    """Parse the rate P from `depolarizing:P`, or from P alone.

    >>> depolarizing_rate("depolarizing:1e-3"), depolarizing_rate(0.01)
    (0.001, 0.01)
    """
    kind, colon, text = str(noise).rpartition(":")
    try:
        rate = float(text)
    except ValueError:
        rate = -1
    if (colon and kind.strip() != "depolarizing") or not 0 <= rate <= 1:
        others = ", ".join(f"{name}:P" for name in KINDS)
        raise InputError(
            "write ",
            Option("noise"),
            f" as depolarizing:P with P from 0 to 1, or as one of {others}; not {noise!r}",
        )
    return rate
