"""One run of the core's annealer, with the settings that suit routed circuits."""

from collections.abc import Set
from typing import Final

from qiskit_nam_opt.core.annealing import Annealer
from qiskit_nam_opt.core.heat import Heat
from qiskit_nam_opt.core.netlist import Netlist
from qiskit_nam_opt.core.pairs import Pairs
from qiskit_nam_opt.stages.tally import Pair

_HOT: Final = 0.35
_COLD: Final = 0.15
_STEPS: Final = 20
_TEMPERATURES: Final = (*(_HOT * (_COLD / _HOT) ** (i / _STEPS) for i in range(_STEPS)), 0.05)
_ROTATION: Final = 1  # its energy, in sixteenths of a CNOT's


def cool(net: Netlist, pairs: Set[Pair] | None, moves: float, seed: int) -> Netlist:
    """Anneal a netlist without Toffolis. New CNOTs go only on ``pairs``, or with None anywhere."""
    allowed = Pairs(len(pairs or ()), pairs is None)
    for a, b in sorted(pairs or ()):
        allowed.add(a, b)
    heat = Heat(seed)
    annealer = Annealer(net, allowed, _ROTATION, heat)
    for temperature in _TEMPERATURES:
        heat.set_temperature(temperature)
        annealer.run(int(moves / len(_TEMPERATURES)))
    return annealer.skeleton.netlist()
