"""The manual's examples run as shown, and a notebook shows what it promises."""

import doctest
import re
from pathlib import Path

import nbclient
import nbformat
import pytest
import truthbound as tb


@pytest.mark.parametrize("page", ["docs/python.md", "README.md"])
def test_the_examples_print_what_is_shown(repository, page):
    examples = "\n".join(re.findall(r"```pycon\n(.*?)```", (repository / page).read_text(), re.DOTALL))
    test = doctest.DocTestParser().get_doctest(examples, {}, page, page, 0)
    results = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test)
    assert results.failed == 0 and results.attempted >= 2


def test_the_page_has_the_whole_api(repository):
    page = (repository / "docs/python.md").read_text()
    assert [name for name in tb.__all__ if not re.search(rf"`{name}\b", page)] == []


def test_a_notebook_shows_a_picture_a_table_and_progress():
    Path("claims.toml").write_text("claim = { source = '<script>$x$</script>', statement = 'R_3 < 2' }")
    cells = ["import truthbound as tb; tb.prove(2, grid='uniform:5').upper", "tb.audit('claims.toml', quiet=True)"]
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(cell) for cell in cells])
    first, second = (cell.outputs for cell in nbclient.NotebookClient(notebook).execute().cells)
    assert any("proved R_2 <= 1.5174" in output.get("text", "") for output in first)
    assert "Upper bound 1.517417277 for 2 tasks" in first[-1].data["image/svg+xml"]
    table = second[-1].data["text/html"]
    assert "<code>R_3 &#60; 2</code>" in table and ">holds</td>" in table and "<script" not in table
