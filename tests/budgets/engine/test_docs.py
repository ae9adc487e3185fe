import doctest
import json
import re
from pathlib import Path

from budgets import engine

DOCS = Path(__file__).parents[3] / "docs"


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (DOCS / page).read_text(encoding="utf-8"), re.DOTALL)


def test_the_examples_of_the_python_api_run_as_printed():
    source = "\n".join(blocks("python-api.md", "pycon"))
    outcome = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(source, {}, "python-api.md", None, 0))
    assert (outcome.failed, outcome.attempted > 30) == (0, True)


def test_every_public_name_is_in_the_python_api():
    page = (DOCS / "python-api.md").read_text(encoding="utf-8")
    assert [name for name in engine.__all__ if not re.search(rf"\b{name}\b", page)] == []


def test_the_format_pages_example_gives_the_table_that_is_printed():
    result = engine.evaluate(json.loads(blocks("budget-format.md", "json")[0]))
    assert engine.format_table(result) == blocks("budget-format.md", "text")[0].rstrip()
