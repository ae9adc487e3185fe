"""How an area states who may reach its routes. Each `tests/routes/<area>.py` has a list of them, `ROUTES`."""

import importlib
import pkgutil
from collections.abc import Callable, Collection
from dataclasses import dataclass
from pathlib import Path

# Visitors are named for their fixtures. `superuser` holds no role.
STAFF = frozenset({"technician", "reviewer", "signatory", "manager"})
CUSTOMERS = frozenset({"customer_user", "outsider"})
SIGNED_IN = STAFF | CUSTOMERS
ANYONE = SIGNED_IN | {"anonymous", "superuser"}


@dataclass(frozen=True)
class Route:
    """Each of `allowed` gets `status`. Anyone else is sent to sign in, or gets 403 or 404.

    `args` names the fixtures whose `pk` fill the address. `args` and `data` may instead be functions, which are
    given `request.getfixturevalue`. What one visitor's request changes is rolled back before the next.
    """

    name: str
    allowed: Collection[str]
    args: tuple[str, ...] | Callable = ()
    method: str = "get"
    data: dict | Callable | None = None
    status: int | tuple[int, ...] = 200
    json: bool = False

    def arguments(self, fixture):
        return self.args(fixture) if callable(self.args) else [fixture(name).pk for name in self.args]

    def __str__(self):
        return f"{self.method}-{self.name}"


def all_routes():
    modules = [module.name for module in pkgutil.iter_modules([str(Path(__file__).parent)])]
    areas = [name for name in modules if name not in ("matrix", "conftest") and not name.startswith("test_")]
    return [route for area in areas for route in importlib.import_module(f"tests.routes.{area}").ROUTES]
