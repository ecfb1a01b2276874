"""The search beside the best published counts. Each of our results is verified."""

from functools import partial
from pathlib import Path

import qiskit_nam_opt as nam
from benchmarks import tools
from benchmarks.common import Counts, cell, checked, counts, mean_ratios, read, table, timed
from benchmarks.published import BEST_KNOWN


def run(corpus: Path) -> str:
    columns: list[list[Counts]] = [[], [], [], []]
    rows, records = [], [0, 0]
    for name, best in BEST_KNOWN.items():
        circuit = read(corpus, name)
        result, seconds = timed(partial(nam.optimize, circuit, "search", allow_new_pairs=True))
        found = [checked(circuit, nam.optimize(circuit, level)) for level in ("light", "heavy")]
        found += [counts(tools.tzap(circuit)), checked(circuit, result)]
        for column, values in zip(columns, found, strict=True):
            column.append(values)
        marked = [str(value) for value in found[-1]]
        for i in range(2):
            if found[-1][i] < best[i]:
                records[i] += 1
                marked[i] = f"**{marked[i]}**"
        rows.append(
            [name, *map(cell, found[:-1]), " / ".join(marked), cell(best), f"{seconds:.1f}"]
        )
    means = [mean_ratios(column, list(BEST_KNOWN.values())) for column in columns]
    rows.append(["**mean ratio to best known**", *means, "", ""])
    header = ["circuit", "Light", "Heavy", "tzap -O3", "search", "best known", "seconds"]
    tally = f"Below the best known (bold): {records[0]} totals and {records[1]} CNOT counts."
    return f"{table(header, rows)}\n\n{tally}"
