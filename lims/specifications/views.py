"""Pages that edit specifications and studies. They are shown on their model's or standard's own page."""

from typing import Any

from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy as _

from lims.core.pages.details import EditPage, RemovePage, RowPage
from lims.core.pages.history import HistoryPage
from lims.core.pages.page_hooks import Link
from lims.core.roles import STAFF
from lims.specifications import forms
from lims.specifications.models import ModelSpecification, StandardSpecification, Study


class UnderOwner(RowPage):
    """The address names the row's `owner`, a model or a standard, unless it has the row's own `pk`."""

    owner_field = "model"

    def new_object(self) -> Any:
        owners = self.model._meta.get_field(self.owner_field).related_model.objects.visible_to(self.request.user)
        return self.model(**{self.owner_field: get_object_or_404(owners, pk=self.kwargs["owner"])})

    def breadcrumbs(self) -> list[Link]:
        owner = getattr(self.object, self.owner_field)
        return [Link(str(owner), owner.get_absolute_url())]


class SpecificationPage(UnderOwner):
    def get_object(self) -> Any:
        """The owner's one specification, or an unsaved one."""
        rows = self.model.objects.visible_to(self.request.user)
        return rows.filter(**{self.owner_field: self.kwargs["owner"]}).first() or self.new_object()


class SpecificationEdit(SpecificationPage, EditPage):
    template_name = "pages/specifications/edit.html"
    add_title = _("Functions and ranges")

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        # With no version on a first form, whoever saves second is told of the first.
        context = super().get_context_data(**kwargs)
        return context | {"version": None} if self.object._state.adding else context


class ModelRangesEdit(SpecificationEdit):
    roles = ModelSpecification.editors
    model = ModelSpecification
    form_class = forms.ModelSpecificationForm


class StandardRangesEdit(SpecificationEdit):
    roles = StandardSpecification.editors
    model = StandardSpecification
    owner_field = "standard"
    form_class = forms.StandardSpecificationForm


class ModelRangesHistory(UnderOwner, HistoryPage):
    roles = STAFF
    model = ModelSpecification


class StandardRangesHistory(UnderOwner, HistoryPage):
    roles = STAFF
    model = StandardSpecification
    owner_field = "standard"


class StudyEdit(UnderOwner, EditPage):
    roles = Study.editors
    model = Study
    form_class = forms.StudyForm
    add_title = _("Add a repeatability study")


class StudyRemove(UnderOwner, RemovePage):
    roles = Study.editors
    model = Study


class StudyHistory(UnderOwner, HistoryPage):
    roles = STAFF
    model = Study
