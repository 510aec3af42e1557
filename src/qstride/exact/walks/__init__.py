"""The five searches, by name."""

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
