import pytest

from qiskit_nam_opt.formats import CircuitFileError, load


@pytest.fixture
def read(tmp_path):
    """Load text or bytes as a file with the given extension."""

    def read(content, extension):
        path = tmp_path / f"circuit.{extension}"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return load(path)

    return read


@pytest.fixture
def refuses(read):
    """Check that content is refused with the file, the line and the cause."""

    def refuses(content, extension, line, cause):
        with pytest.raises(CircuitFileError) as caught:
            read(content, extension)
        place, _, message = str(caught.value).partition(f"circuit.{extension}")
        assert place
        assert message.startswith(": " if line is None else f":{line}: ")
        assert cause in message.split("\n")[0]

    return refuses
