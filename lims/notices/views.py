"""One's own notices."""

from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from lims.core.access import SignedInRequest, allow
from lims.core.roles import EVERYONE
from lims.notices.models import Notice

NOTICES_A_PAGE = 50


@allow(*EVERYONE)
def notices(request: SignedInRequest) -> HttpResponse:
    mine = Notice.objects.visible_to(request.user)
    if request.method == "POST":
        mine.filter(read=False).update(read=True)
        return redirect("notices:notices")
    page = Paginator(mine, NOTICES_A_PAGE).get_page(request.GET.get("page"))
    return render(request, "pages/notices/notices.html", {"page": page})


@allow(*EVERYONE)
def notice(request: SignedInRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(Notice.objects.visible_to(request.user), pk=pk)
    found.read = True
    found.save(update_fields=["read"])
    return redirect(found.path)
