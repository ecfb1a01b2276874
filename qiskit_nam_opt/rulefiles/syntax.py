"""The text of a rule file."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

FORMAT = 1
_MAX_COEFFICIENT = 16
_PHASE_STEPS = {"t": 1, "s": 2, "z": 4, "sdg": -2, "tdg": -1}
_ARITY = {"x": 1, "h": 1, "rz": 1, "cx": 2} | dict.fromkeys(_PHASE_STEPS, 1)
_NAME = r"[^\W\d]\w*"
_RULE = re.compile(r"(?:[^:;()]*:)?([^<=>@]*)(<=>|=>)([^<=>@]*)(?:@(.*))?")
_GATE = re.compile(rf"\s*({_NAME})\s*(?:\(([^()]*)\))?([\w\s,]*)")
_TERM = re.compile(
    rf"\s*([+-]?)\s*(?:(\d{{1,6}})\s*\*?\s*)?({_NAME})?\s*(?:/\s*([1-9]\d{{0,5}}))?\s*"
)


class RuleError(ValueError):
    """A rule file that cannot be used. The message gives the file, the line and the cause."""


@dataclass(frozen=True)
class Angle:
    steps: int = 0  # of pi/4
    terms: tuple[tuple[str, int], ...] = ()


@dataclass(frozen=True)
class Gate:
    """An x, h, cx or rz, times ``exp(i * phase * pi/8)``."""

    name: str
    qubits: tuple[str, ...]
    angle: Angle = Angle()
    phase: int = 0


@dataclass(frozen=True)
class Line:
    path: str
    number: int
    text: str

    def error(self, cause: str) -> RuleError:
        shown = self.text if len(self.text) <= 200 else self.text[:200] + "..."
        return RuleError(f"{self.path}:{self.number}: {cause}\n    {shown}")


@dataclass(frozen=True)
class Statement:
    """``left`` is claimed to be ``exp(i * phase * pi/8)`` times ``right``."""

    line: Line
    left: tuple[Gate, ...]
    right: tuple[Gate, ...]
    phase: int
    both_ways: bool


def parse(text: str, path: str) -> Iterator[Statement]:
    lines = _lines(text, path)
    header = next(lines, Line(path, 1, ""))
    version = re.fullmatch(r"format\s+(\d{1,6})", header.text, re.IGNORECASE)
    if version is None:
        raise header.error(f"a rule file must begin with 'format {FORMAT}'.")
    if int(version[1]) != FORMAT:
        raise header.error(f"this release reads only format {FORMAT}.")
    for line in lines:
        parts = _RULE.fullmatch(line.text)
        if parts is None:
            raise line.error("expected 'gates => gates' or 'gates <=> gates'.")
        phase = Angle() if parts[4] is None else _angle(parts[4], 8, line)
        if phase.terms:
            raise line.error("the phase after '@' must be a multiple of pi/8.")
        left, right = _gates(parts[1], line), _gates(parts[3], line)
        yield Statement(line, left, right, phase.steps, parts[2] == "<=>")


def _lines(text: str, path: str) -> Iterator[Line]:
    """Without comments. A line that begins with an arrow or '@', or follows a ';', is joined on."""
    start, parts = 0, list[str]()
    for number, raw in enumerate(text.split("\n"), 1):
        content = raw.partition("#")[0].strip()
        if not content:
            continue
        if parts and not (content.startswith(("=>", "<=>", "@")) or parts[-1].endswith(";")):
            yield Line(path, start, " ".join(parts))
            parts = []
        start = start if parts else number
        parts.append(content)
    if parts:
        yield Line(path, start, " ".join(parts))


def _gates(text: str, line: Line) -> tuple[Gate, ...]:
    return tuple(_gate(part, line) for part in text.split(";") if part.strip())


def _gate(text: str, line: Line) -> Gate:
    parts = _GATE.fullmatch(text)
    if parts is None:
        raise line.error(f"cannot read the gate '{text.strip()}'.")
    name, qubits = parts[1].lower(), tuple(parts[3].replace(",", " ").split())
    if name not in _ARITY:
        raise line.error(f"unknown gate '{parts[1]}'. Use {', '.join(_ARITY)}.")
    if len(qubits) != _ARITY[name] or len(set(qubits)) != len(qubits):
        wanted = "two different qubits" if name == "cx" else "one qubit"
        raise line.error(f"'{text.strip()}': {name} takes {wanted}.")
    if (name == "rz") != (parts[2] is not None):
        raise line.error(f"'{text.strip()}': rz takes an angle, and no other gate does.")
    if name in _PHASE_STEPS:
        return Gate("rz", qubits, Angle(_PHASE_STEPS[name]), _PHASE_STEPS[name])
    return Gate(name, qubits, _angle(parts[2], 4, line) if name == "rz" else Angle())


def _angle(text: str, divisions: int, line: Line) -> Angle:
    """A sum of multiples of ``pi / divisions`` and whole multiples of variables."""
    sums: dict[str, Fraction] = {}
    for piece in re.split(r"(?<=\w)\s*(?=[+-])", text):
        term = _TERM.fullmatch(piece)
        if term is None or not (term[3] or term[2] == "0"):
            raise line.error(f"cannot read the angle '{text.strip()}'. Write it like 'x - 3pi/4'.")
        name = "pi" if (term[3] or "pi").lower() == "pi" else term[3]
        value = Fraction(int(term[1] + (term[2] or "1")), int(term[4] or 1))
        sums[name] = sums.get(name, Fraction()) + value * (divisions if name == "pi" else 1)
    steps = sums.pop("pi", Fraction())
    if steps.denominator != 1:
        raise line.error(f"'{text.strip()}' is not a multiple of pi/{divisions}.")
    if any(value.denominator != 1 or abs(value) > _MAX_COEFFICIENT for value in sums.values()):
        raise line.error(f"a variable's factor must be a whole number up to {_MAX_COEFFICIENT}.")
    return Angle(int(steps), tuple((name, int(value)) for name, value in sums.items() if value))
