"""Runs the examples of the README and of each docs page, top to bottom in an empty folder.

A fenced block is treated by its opening line:
    ```python                   is run; the blocks of one page share their names
    ```console                  each `$ dockopt ...` line is run and must exit with 0, or with N if
                                it ends in `# exit N`; the lines below it must appear in its output
    ```output                   its lines must appear in what the last python block printed
    ```toml title="a.toml"      any block with a title is written to that file, and not run
Other blocks, such as ```sh, are only shown. In expected output, `...` stands for any text.
"""

import re
import shlex
import sys
import types
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
FENCE = re.compile(r'^```(\w*)(?: title="([^"]+)")?\n(.*?)^```$', re.MULTILINE | re.DOTALL)
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def assert_shows(output, expected):
    flat = " ".join(output.split())
    for line in expected.splitlines():
        pattern = ".*".join(map(re.escape, " ".join(line.split()).split("...")))
        assert re.search(pattern, flat), f"{line!r} is not in:\n{output}"


def run_console(block, cli):
    for step in re.split(r"^\$ ", block.replace("\\\n", " "), flags=re.MULTILINE)[1:]:
        command, _, expected = step.partition("\n")
        program, *arguments = shlex.split(command, comments=True)
        assert program == "dockopt", "put other commands in a ```sh block"
        ran, status = cli(*arguments), re.search(r"# exit (\d)", command)
        assert ran.status == (int(status[1]) if status else 0), ran.out + ran.err
        assert_shows(ran.out + ran.err, expected)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_run_and_links_lead_somewhere(page, cli, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    module = types.ModuleType("example")
    monkeypatch.setitem(sys.modules, "example", module)
    text, printed = page.read_text(encoding="utf-8"), ""
    for language, title, block in FENCE.findall(text):
        if title:
            Path(title).parent.mkdir(parents=True, exist_ok=True)
            Path(title).write_text(block, encoding="utf-8")
        elif language == "python":
            exec(compile(block, f"<{page.name}>", "exec"), vars(module))
            printed = capsys.readouterr().out
        elif language == "output":
            assert_shows(printed, block)
        elif language == "console":
            run_console(block, cli)
    for target in re.findall(r"\]\((?!https?:|#)([^)#]+)", FENCE.sub("", text)):
        assert (page.parent / target).exists(), f"{page.name} links to {target}"
