"""How much work each optimization level asks for. Budgets count moves, never seconds."""

import math
from dataclasses import dataclass, replace
from typing import Final

LARGE: Final = 5000
"""Above this many CNOTs, work that is unlikely to remove any is left out."""

_FULL_SIZE: Final = 1500  # CNOTs


@dataclass(frozen=True)
class Plan:
    """Light or Heavy, then up to ``rounds`` of search with ``moves`` for each CNOT in each.

    The search ends when ``patience`` rounds in a row gain nothing.
    """

    heavy: bool
    rounds: int = 0
    moves: float = 0.0
    patience: int = 1
    fewest_moves: float = 20.0  # for each CNOT, however large the circuit

    def scaled(self, effort: float) -> "Plan":
        """The plan with ``effort`` times the moves, in more rounds and in longer ones."""
        rounds = math.ceil(self.rounds * math.sqrt(effort))
        return replace(
            self,
            rounds=rounds,
            moves=self.moves * effort * self.rounds / max(rounds, 1),
            patience=math.ceil(self.patience * math.sqrt(effort)),
            fewest_moves=self.fewest_moves * min(effort, 1.0),
        )

    def budget(self, cnots: int) -> tuple[int, int]:
        """The rounds, and the moves in each. A large circuit gets fewer for each CNOT."""
        share = min(1.0, _FULL_SIZE / max(cnots, 1))
        rounds = math.ceil(self.rounds * share)
        moves = self.moves * share * self.rounds / max(rounds, 1)
        return rounds, int(cnots * max(moves, self.fewest_moves))


LIGHT: Final = Plan(heavy=False)
HEAVY: Final = Plan(heavy=True)
BY_LEVEL: Final = {
    1: LIGHT,
    2: Plan(heavy=True, rounds=1, moves=280),
    3: Plan(heavy=True, rounds=8, moves=700, patience=3),
}
