"""docs/reference.md has a line for each public name, and for nothing else."""

import re
from importlib import import_module
from pathlib import Path

import pytest

PAGE = Path(__file__).parents[1] / "docs" / "reference.md"
PARTS = ["analysis", "batch", "moves", "paper", "plugin", "report", "tables", "testing"]


@pytest.mark.parametrize("module", ["dockopt", *(f"dockopt.{part}" for part in PARTS)])
def test_each_public_name_has_one_line(module):
    section = PAGE.read_text(encoding="utf-8").partition(f"\n## {module}\n")[2].split("\n## ")[0]
    listed = re.findall(r"^\| `(\w+)", section, re.MULTILINE)
    assert sorted(listed) == sorted(import_module(module).__all__)
