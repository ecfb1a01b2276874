"""How much work each optimization level asks for. Budgets count moves, never seconds."""

import math
from dataclasses import dataclass
from typing import Final


@dataclass(frozen=True)
class Plan:
    """Light or Heavy, then up to ``rounds`` of search with ``moves`` for each CNOT in each.

    The search ends when ``patience`` rounds in a row gain nothing. A circuit of more than ``size``
    CNOTs gets fewer rounds and fewer moves, so that the total stays about the same.
    """

    heavy: bool
    rounds: int = 0
    moves: float = 0.0
    patience: int = 1
    size: int = 3000

    def budget(self, cnots: int) -> tuple[int, float]:
        """The rounds, and the moves in each, for a circuit of this many CNOTs."""
        share = math.sqrt(min(1.0, self.size / max(cnots, 1)))
        return math.ceil(self.rounds * share), max(self.moves * share, min(self.moves, 50)) * cnots


LIGHT: Final = Plan(heavy=False)
HEAVY: Final = Plan(heavy=True)
BY_LEVEL: Final = {
    1: LIGHT,
    2: Plan(heavy=True, rounds=4, moves=200, patience=1),
    3: Plan(heavy=True, rounds=24, moves=400, patience=6),
}
