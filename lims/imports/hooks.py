"""The import buttons above the registers' lists."""

from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from lims.core.pages.page_hooks import add_button

add_button("customers:customers", _("Import"), lambda request: reverse("imports:customers"))
add_button("customers:models", _("Import"), lambda request: reverse("imports:models"))
add_button("customers:instruments", _("Import"), lambda request: reverse("imports:instruments"))
add_button("standards:standards", _("Import"), lambda request: reverse("imports:standards"))
add_button("standards:standards", _("Import correction tables"), lambda request: reverse("imports:certificates"))
