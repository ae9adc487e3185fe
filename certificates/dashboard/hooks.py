"""The search box, the home page's checklist and warnings, the manager's figures, and notices of a record's steps."""

from django.utils.translation import gettext_lazy as _

from certificates.dashboard import attention
from certificates.dashboard.announcing import announce_step
from certificates.dashboard.checklist import checklist
from certificates.records.trail import step_taken
from lims.core.pages.page_hooks import add_navigation, add_panel
from lims.core.roles import Role

step_taken.connect(announce_step)
add_navigation(_("Figures"), "dashboard:figures", section="administration", icon="chart", order=5)
add_panel("home", "pages/dashboard/_checklist.html", checklist, roles=[Role.MANAGER], order=0)
add_panel("header", "pages/dashboard/_search_box.html", lambda request: {}, order=10)
add_panel("home", "pages/dashboard/_failed_jobs.html", attention.failed_jobs, order=5)
add_panel(
    "home", "pages/dashboard/_late_orders.html", attention.late_orders, roles=[Role.TECHNICIAN, Role.MANAGER], order=30
)
add_panel(
    "home",
    "pages/dashboard/_standards.html",
    attention.expiring_standards,
    roles=[Role.TECHNICIAN, Role.MANAGER],
    order=35,
)
