"""Which edges may gain gates, and which results are accepted."""

from collections import Counter

import pytest

from qiskit_nam_opt.stages.edges import Edges
from tests.stages.helpers import line

TARGET = line(
    {(0, 1): 0.002, (1, 2): 0.008, (2, 3): 0.05, (0, 2): 0.003, (0, 3): 1.0, (3, 4): 0.002}
)
USED = Counter({(0, 1): 10, (1, 2): 2, (2, 3): 15})


def edges():
    return Edges(USED, TARGET.build_coupling_map(), TARGET)


def test_noisy_edges_broken_edges_and_idle_qubits_are_left_out():
    assert edges().usable == {(0, 1), (1, 2), (0, 2)}


@pytest.mark.parametrize(
    ("gates", "allowed"),
    [
        (USED, True),
        ({(0, 1): 4, (0, 2): 3, (2, 3): 15}, True),
        ({(0, 1): 28}, False),  # more gates
        ({(1, 2): 9, (2, 3): 15}, False),  # fewer, but with more error
        ({(0, 1): 1, (3, 4): 1}, False),  # on an idle qubit
    ],
)
def test_a_result_is_refused_if_it_is_worse_in_any_way(gates, allowed):
    assert edges().allow(Counter(gates)) == allowed
