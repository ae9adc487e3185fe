"""The made-up laboratory, its staff and its two customers."""

from certificates.demo import pictures
from certificates.demo.workshop import YEARS, Demo, days_ago
from lims.accounts.models import Authorisation, Laboratory, User
from lims.core.roles import AUTHORISED_ROLES, Role
from lims.customers.models import Customer

NAME = "示例计量校准实验室"
PEOPLE = {
    "technician": ("李明远", "校准工程师", [Role.TECHNICIAN]),
    "reviewer": ("王思齐", "高级工程师", [Role.REVIEWER]),
    "signatory": ("张守正", "技术负责人", [Role.REVIEWER, Role.SIGNATORY]),
    "manager": ("赵维衡", "实验室主任", [Role.MANAGER]),
    "customer": ("陈小满", "", [Role.CUSTOMER]),
    "customer2": ("孙立秋", "", [Role.CUSTOMER]),
}


@days_ago(365 * YEARS)
def found_laboratory() -> Demo:
    Laboratory.objects.create(
        name=NAME,
        name_en="Example Calibration Laboratory",
        address="示例省示例市准绳路 1 号（虚构）",
        postcode="000000",
        phone="000-00000000",
        email="lab@example.com",
        logo=pictures.logo(),
        seal=pictures.seal(NAME),
        is_demo=True,
    )
    cold_chain = Customer.objects.create(name="示例冷链物流有限公司", address="示例市冷库路 8 号", contact="陈小满")
    pharma = Customer.objects.create(name="示例生物制药有限公司", address="示例市药谷大道 26 号", contact="孙立秋")
    staff = {name: _person(name, None) for name in ("technician", "reviewer", "signatory", "manager")}
    _person("customer", cold_chain)
    _person("customer2", pharma)
    return Demo(**staff, cold_chain=cold_chain, pharma=pharma)


def _person(username: str, customer: Customer | None) -> User:
    name, title, roles = PEOPLE[username]
    signature = None if customer else pictures.signature(name)
    values = [role.value for role in roles]
    user = User.objects.create_user(
        username, name=name, title=title, roles=values, customer=customer, signature=signature
    )
    for role in roles:
        if role in AUTHORISED_ROLES:
            Authorisation.objects.create(user=user, role=role)
    return user
