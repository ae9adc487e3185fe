"""Finding strings, checking catalogues, and compiling them into one."""

import gettext
import os

import polib

from lims.translations import compile_catalogues
from tools import translations
from tools.strings import String, strings_in


def catalogues(folder, **areas):
    folder.mkdir(parents=True, exist_ok=True)
    for area, text in areas.items():
        (folder / f"{area}.po").write_text(text, encoding="utf-8")
    return translations.read_catalogues(folder)


def test_strings_are_found_in_python_and_in_templates(tmp_path):
    (tmp_path / "code.py").write_text(
        '_("a" "b"); Message("%(x)s c", x="no"); _("d" if x else "e"); _(name); pgettext("role", "f")\n'
        'translation.ngettext("g", "gs", 2); print("no")'
    )
    (tmp_path / "templates").mkdir()
    (tmp_path / "templates" / "page.html").write_text(
        '{% translate "95 %" %} _("no") {% include "x" with y=_("h") %} {% translate "i" context "state" %}\n'
        "{% blocktranslate trimmed count n=1 %}\n It's {{ n }}\n {% plural %}js{% endblocktranslate %}"
    )
    assert set(strings_in(tmp_path)) == {
        *map(String, ["ab", "%(x)s c", "d", "e", "95 %%", "h"]),
        String("f", "role"),
        String("i", "state"),
        String("g", plural="gs"),
        String("It's %(n)s", plural="js"),
    }


def test_missing_entries_are_printed_ready_to_fill_in(tmp_path, capsys):
    (tmp_path / "code.py").write_text("""_("Job failed"); _('Say "zzz"'); ngettext("z", "zs", 2)""")
    assert translations.main([str(tmp_path)]) == 1
    entries = polib.pofile(capsys.readouterr().out)
    assert [(entry.msgid, entry.msgid_plural) for entry in entries] == [('Say "zzz"', ""), ("z", "zs")]

    (tmp_path / "code.py").write_text('_("Job failed"); Message("%(text)s")')
    assert translations.main([str(tmp_path)]) == 0


def test_unused_conflicting_and_mismatched_entries_are_named(tmp_path):
    entries = catalogues(
        tmp_path,
        a='msgid "old"\nmsgstr "旧"\n\n# keep: a library\'s\nmsgid "kept"\nmsgstr "留"\n\nmsgid "bath"\nmsgstr "槽"',
        b='msgid "bath"\nmsgstr "浴"\n\nmsgid "%(n)s points"\nmsgstr "%(m)s 点"\n\nmsgid "%(p)s %%"\nmsgstr "%(p)s %"',
    )
    faults = list(translations.faults([*map(String, ["bath", "%(n)s points", "%(p)s %%"])], entries))
    assert [fault.split()[1] for fault in faults] == ["Obsolete", "Conflict:", "Placeholders", "Placeholders"]


def test_all_areas_are_compiled_into_one_catalogue_again_when_one_changes(tmp_path):
    folder = tmp_path / "zh_Hans" / "LC_MESSAGES"
    catalogues(folder, a='msgid "bath"\nmsgstr "浴"', b='msgid "point"\nmsgid_plural "points"\nmsgstr[0] "点"')
    compile_catalogues(tmp_path)
    os.utime(folder / "django.mo", (1, 1))
    catalogues(folder, a='msgid "bath"\nmsgstr "恒温槽"')
    compile_catalogues(tmp_path)

    with (folder / "django.mo").open("rb") as file:
        chinese = gettext.GNUTranslations(file)
    assert (chinese.gettext("bath"), chinese.ngettext("point", "points", 5)) == ("恒温槽", "点")
