"""The five searches, by name."""

from collections.abc import Sequence

from qstride.errors import one_of
from qstride.exact.search import Walk
from qstride.exact.walks.classical import Classical
from qstride.exact.walks.coined import Flip, Multistep, Skw
from qstride.exact.walks.continuous import Continuous

WALKS: dict[str, Walk] = {
    "multistep": Multistep(),
    "flip": Flip(),
    "skw": Skw(),
    "continuous": Continuous(),
    "classical": Classical(),
}

SCHEDULE_WORDS = ("steps", "queries", "gamma", "time")


def walk_names(names: Sequence[str]) -> list[str]:
    """Check a list of walks; it may be `all`, and is the multi-step walk if empty."""
    if "all" in names:
        return list(WALKS)
    return [one_of(name, "walk", WALKS) for name in dict.fromkeys(names)] or ["multistep"]


def idle_words(walk: str) -> set[str]:
    """The schedule words that leave this walk no choice."""
    return set(SCHEDULE_WORDS) - WALKS[walk].free_options
