"""How much work each optimization level asks for."""

from dataclasses import dataclass
from typing import Final


@dataclass(frozen=True)
class Plan:
    """Light or Heavy, then ``rounds`` of search that share ``moves`` for each CNOT."""

    heavy: bool
    rounds: int = 0
    moves: float = 0.0
    max_moves: float = 0.0


LIGHT: Final = Plan(heavy=False)
HEAVY: Final = Plan(heavy=True)
BY_LEVEL: Final = {
    1: LIGHT,
    2: Plan(heavy=True, rounds=2, moves=2_000, max_moves=2e7),
    3: Plan(heavy=True, rounds=8, moves=20_000, max_moves=2e8),
}
