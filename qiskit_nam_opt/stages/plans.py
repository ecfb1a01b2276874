"""How much work each optimization level asks for. Budgets count moves, never seconds."""

import math
from dataclasses import dataclass
from typing import Final

LARGE: Final = 5000
"""Above this many CNOTs, work that is unlikely to remove any is left out."""

_FULL_SIZE: Final = 1500  # CNOTs
_FEWEST_MOVES: Final = 20.0


@dataclass(frozen=True)
class Plan:
    """Light or Heavy, then up to ``rounds`` of search with ``moves`` for each CNOT in each.

    The search ends when ``patience`` rounds in a row gain nothing.
    """

    heavy: bool
    rounds: int = 0
    moves: float = 0.0
    patience: int = 1

    def budget(self, cnots: int) -> tuple[int, int]:
        """The rounds, and the moves in each. A large circuit gets fewer for each CNOT."""
        share = min(1.0, _FULL_SIZE / max(cnots, 1))
        rounds = math.ceil(self.rounds * share)
        moves = self.moves * share * self.rounds / max(rounds, 1)
        return rounds, int(cnots * max(moves, min(self.moves, _FEWEST_MOVES)))


LIGHT: Final = Plan(heavy=False)
HEAVY: Final = Plan(heavy=True)
BY_LEVEL: Final = {
    1: LIGHT,
    2: Plan(heavy=True, rounds=2, moves=250),
    3: Plan(heavy=True, rounds=8, moves=700, patience=3),
}
