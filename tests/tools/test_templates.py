"""The check of the templates' form finds long and wrongly indented lines, and its indenting changes no text."""

import pytest

from tools import templates


@pytest.mark.parametrize("name", ["page.html", "page.css"])
def test_a_line_may_have_160_characters_and_no_more(tmp_path, capsys, name):
    (tmp_path / "other.html").write_text("<p></p>\n")
    (tmp_path / name).write_text("校" * 160 + "\n" + "x" * 161 + "\n", encoding="utf-8")
    assert templates.main([str(tmp_path)]) == 1
    assert capsys.readouterr().out == f"{tmp_path / name}:2: 161 characters, more than 160\n"


def test_a_long_variable_passes_only_when_it_stands_alone(tmp_path):
    variable = '{{ _("' + "word " * 40 + '") }}'
    page = tmp_path / "page.html"
    page.write_text(f"<p>\n  {variable}\n  {variable}{variable}\n</p>\n")
    assert templates.faults_of(page) == [f"{page}:3: 424 characters, more than 160"]


def test_wrong_indentation_is_found_and_put_right(tmp_path, capsys):
    page = tmp_path / "page.html"
    page.write_text("{% if a %}\n<p>\n<b>校</b>准\n</p>\n{% endif %}\n", encoding="utf-8")
    assert templates.main([str(tmp_path)]) == 1
    assert capsys.readouterr().out.startswith(f"{page}:2: wrongly indented")
    assert templates.main([str(tmp_path), "--indent"]) == 0
    assert page.read_text(encoding="utf-8") == "{% if a %}\n  <p>\n    <b>校</b>准\n  </p>\n{% endif %}\n"


@pytest.mark.parametrize(
    "kept",
    ["<pre>a\nb</pre>", "<textarea>a\nb</textarea>", "{% blocktranslate %}a\nb{% endblocktranslate %}"],
)
def test_indenting_leaves_alone_text_whose_spaces_count(kept):
    assert templates.indented(f"<div>\n<br>\n<p>{kept}</p>\n</div>\n") == f"<div>\n  <br>\n  <p>{kept}</p>\n</div>\n"


def test_a_trimmed_message_is_indented():
    source = "{% blocktranslate trimmed %}\na\n{% endblocktranslate %}\n"
    assert templates.indented(source) == "{% blocktranslate trimmed %}\n  a\n{% endblocktranslate %}\n"


def test_a_folder_without_templates_does_not_pass(tmp_path):
    with pytest.raises(SystemExit, match="2"):
        templates.main([str(tmp_path)])
