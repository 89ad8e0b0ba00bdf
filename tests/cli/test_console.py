import io
import json
import sys

import pytest

from netflow.cli import main


@pytest.fixture
def printed_in_cp1252(monkeypatch, tmp_path):
    def printed(*options):
        (file := tmp_path / "net.csv").write_text("from,to,capacity\nKöln,東,3\n", encoding="utf-8")
        monkeypatch.setattr(sys, "stdout", console := io.TextIOWrapper(io.BytesIO(), "cp1252"))
        with pytest.raises(SystemExit):
            main(["solve", str(file), *options])
        return console.buffer.getvalue().decode("cp1252")

    return printed


def test_an_arrow_is_spelled_out_and_a_foreign_name_is_escaped(printed_in_cp1252):
    assert "Köln -> \\u6771" in printed_in_cp1252()


def test_json_keeps_every_letter(printed_in_cp1252):
    assert "Köln → 東" in json.loads(printed_in_cp1252("--json"))["proof"]["reason"]
