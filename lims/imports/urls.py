"""Routes of the imports app. Whoever keeps a register may import into it."""

from functools import partial

from django.urls import path

from lims.core.access import allow
from lims.imports import views
from lims.imports.registers import REGISTERS

_PAGES = (
    ("", views.choose_file, ""),
    ("template.xlsx", views.blank_template, "-template"),
    ("<int:pk>/", views.check_file, "-check"),
)

app_name = "imports"
urlpatterns = [
    path(f"import/{slug}/{tail}", allow(*each.model.editors)(partial(view, register=each)), name=slug + suffix)
    for slug, each in REGISTERS.items()
    for tail, view, suffix in _PAGES
]
