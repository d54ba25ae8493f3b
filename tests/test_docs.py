"""Run the examples in the README and the manual.

A page's blocks run in order in one empty folder, and its Python blocks share their names. In a
`console` block, each `$ stochship ...` line must succeed, and the lines shown under it must appear
in its output, in order. `...` stands for any text. Blocks in other languages are not run.
"""

import re
import shlex
import sys
from pathlib import Path
from types import ModuleType

import pytest

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(python|console)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
WITH_EXAMPLES = [page for page in PAGES if BLOCK.search(page.read_text("utf-8"))]


def name(page):
    return str(page.relative_to(ROOT))


def assert_shown(lines, output):
    rest = iter(" ".join(line.split()) for line in output.splitlines())
    for line in lines:
        pattern = ".*".join(map(re.escape, " ".join(line.split()).split("...")))
        if line.strip() not in ("", "..."):
            assert any(re.fullmatch(pattern, real) for real in rest), f"{line}\nnot in\n{output}"


def run_console(block, command):
    for example in re.split(r"^\$ ", block.replace("\\\n", " "), flags=re.MULTILINE)[1:]:
        line, *shown = example.splitlines()
        program, *arguments = shlex.split(line, comments=True)
        assert program == "stochship", f"Put this in an sh block, which is not run: {line}"
        ran = command(*arguments)
        assert ran.code == 0, f"{line}\n{ran.err}"
        assert_shown(shown, ran.out + ran.err)


@pytest.mark.parametrize("page", WITH_EXAMPLES, ids=name)
def test_the_examples_run(page, command, monkeypatch):
    module = ModuleType("example")
    monkeypatch.setitem(sys.modules, module.__name__, module)
    text = page.read_text("utf-8")
    for block in BLOCK.finditer(text):
        if block[1] == "console":
            run_console(block[2], command)
        else:
            lines_above = "\n" * text.count("\n", 0, block.start(2))
            exec(compile(lines_above + block[2], page, "exec"), vars(module))


@pytest.mark.parametrize("page", PAGES, ids=name)
def test_the_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!\w+:|#)([^)#]+)[^)]*\)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
