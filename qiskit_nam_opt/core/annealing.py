"""One cooling of a netlist, as a skeleton or as a network. Temperatures are in CNOTs."""

from functools import cache
from typing import Final

from mypy_extensions import i64

from qiskit_nam_opt.core.heat import Heat
from qiskit_nam_opt.core.moves import HadamardMoves, Tables, WindowMoves
from qiskit_nam_opt.core.netlist import CX, H, Netlist
from qiskit_nam_opt.core.network import Network
from qiskit_nam_opt.core.pairs import Pairs
from qiskit_nam_opt.core.paths import PathTables
from qiskit_nam_opt.core.realization import realize
from qiskit_nam_opt.core.rewiring import Rewiring
from qiskit_nam_opt.core.skeleton import Skeleton

_STAGES: Final = 16
_QUENCH: Final = 0.04


@cache
def _tables() -> Tables:
    return Tables()


@cache
def _path_tables() -> PathTables:
    return PathTables()


class Annealer:
    def __init__(self, net: Netlist, pairs: Pairs, rotation: i64, heat: Heat) -> None:
        self.skeleton = Skeleton(net)
        self.heat = heat
        self.windows = WindowMoves(self.skeleton, pairs, heat, rotation, _tables())
        self.hadamards = HadamardMoves(self.skeleton, pairs, heat, rotation)

    def run(self, moves: i64) -> None:
        """Try moves at the present temperature."""
        graph = self.skeleton.graph
        for _ in range(moves):
            bits = self.heat.random.bits()
            node = graph.pick(bits)
            kind = graph.kinds[node]
            if kind == CX:
                self.windows.move(node, bits & 7 == 0)
            elif kind == H:
                self.hadamards.move(node)


def network_moves(network: Network, pairs: Pairs, heat: Heat) -> Rewiring:
    return Rewiring(network, pairs, heat, _path_tables())


def _temperature(stage: int, hot: float, cold: float) -> float:
    """Evenly down from hot to cold, and last a stage in which nothing goes uphill."""
    return _QUENCH if stage == _STAGES - 1 else hot + (cold - hot) * stage / (_STAGES - 2)


def cool_skeleton(
    net: Netlist, pairs: Pairs, moves: int, hot: float, cold: float, rotation: i64, seed: i64
) -> Netlist:
    heat = Heat(seed)
    annealer = Annealer(net, pairs, rotation, heat)
    for stage in range(_STAGES):
        heat.set_temperature(_temperature(stage, hot, cold))
        annealer.run(moves // _STAGES)
    return annealer.skeleton.netlist()


def cool_network(
    net: Netlist, pairs: Pairs, moves: int, hot: float, cold: float, seed: i64
) -> Netlist:
    heat, network = Heat(seed), Network(net)
    rewiring = network_moves(network, pairs, heat)
    for stage in range(_STAGES):
        heat.set_temperature(_temperature(stage, hot, cold))
        rewiring.run(moves // _STAGES)
    return realize(network, heat)
