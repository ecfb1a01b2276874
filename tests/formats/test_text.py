import gzip
import subprocess
import sys

import pytest

from qiskit_nam_opt.formats import CircuitFileError, text

TEXT = "# café\nH a\n"


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_every_way_of_saving_reads_alike(tmp_path, encoding, ending, pack):
    path = tmp_path / "file"
    path.write_bytes(pack(TEXT.replace("\n", ending).encode(encoding)))
    assert text.read_text(path) == TEXT


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (gzip.compress(b"H a\n" * 9)[:-6], "gzip data is damaged"),
        (TEXT.encode("utf-16")[:-1], "UTF-16 text is damaged"),
        (b"PK\x03\x04\x00\x00", "binary"),
        (b" " * 2000, "over the limit"),
        (gzip.compress(b" " * 2000), "over the limit"),
    ],
    ids=["gzip", "utf-16", "binary", "large", "large when unpacked"],
)
def test_faults(tmp_path, monkeypatch, data, cause):
    monkeypatch.setattr(text, "MAX_BYTES", 1000)
    (tmp_path / "file").write_bytes(data)
    with pytest.raises(CircuitFileError, match=f"file: .*{cause}"):
        text.read_text(tmp_path / "file")


@pytest.mark.parametrize("name", ["absent", "."])
def test_what_is_not_a_file_is_refused(tmp_path, name):
    with pytest.raises(CircuitFileError, match="cannot read the file"):
        text.read_text(tmp_path / name)


def test_reading_text_does_not_import_qiskit():
    code = "import sys, qiskit_nam_opt.formats.text; print('qiskit' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "False\n"
