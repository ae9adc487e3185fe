"""Made-up people at a real server, who send what their browsers would."""

import random
import re
import threading
import time
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import requests

from benchmarks.measuring import insist

# Seconds between one save and the next, and between looks at the review queue.
TYPING, REVIEWING = (0.5, 2.5), (1, 3)
TIMEOUT_SECONDS = 120


@dataclass
class Tally:
    """What the server has acknowledged."""

    seconds: dict[str, list[float]] = field(default_factory=lambda: defaultdict(list))
    cells: dict[int, dict[str, str]] = field(default_factory=lambda: defaultdict(dict))
    corrections: list[tuple[int, str, str]] = field(default_factory=list)
    approved: list[int] = field(default_factory=list)


class Visitor:
    def __init__(self, url: str, user: int, tally: Tally, over: threading.Event) -> None:
        self.url, self.user, self.tally, self.over = url, user, tally, over
        self.session, self.chance = requests.Session(), random.Random(user)
        self.session.trust_env = False

    def get(self, path: str) -> requests.Response:
        return self._send("page", "GET", path)

    def post(self, path: str, kind: str = "form", **body: Any) -> requests.Response:
        return self._send(kind, "POST", path, headers={"X-CSRFToken": self.session.cookies["csrftoken"]}, **body)

    def _send(self, kind: str, method: str, path: str, **options: Any) -> requests.Response:
        start = time.perf_counter()
        response = self.session.request(method, self.url + path, timeout=TIMEOUT_SECONDS, **options)
        self.tally.seconds[kind].append(time.perf_counter() - start)
        insist(response.status_code == 200, f"{method} {path}: {response.status_code} {response.text[:200]}")
        return response

    def sign_in(self, username: str, password: str) -> None:
        self.password = password
        self.get("/accounts/login/")
        landed = self.post("/accounts/login/", "sign-in", data={"username": username, "password": password})
        insist("login" not in landed.url, f"{username} could not sign in.")

    def pause(self, span: tuple[float, float]) -> bool:
        """Says whether there is time to go on."""
        return not self.over.wait(self.chance.uniform(*span))


class Technician(Visitor):
    def work(self, loggers: Mapping[int, Mapping[str, str]], shared: int, own_cell: str) -> None:
        """Calibrate one logger after another. Now and then, type into a record that everybody else types into too."""
        self.pages: dict[int, dict[str, Any]] = defaultdict(dict)
        for instrument, cells in loggers.items():
            record = int(self.post("/records/new/", data={"instrument": instrument}).url.split("/")[-2])
            self.exchange(record)
            for batch in self._batches(cells):
                if not self.pause(TYPING):
                    return
                self.type(record, batch)
                if self.chance.random() < 0.15:
                    self.type(shared, {own_cell: f"{self.chance.uniform(19, 21):.1f}"})
            self.exchange(record, action="evaluate")
            while self.pages[record]["state"] == "evaluating":
                if not self.pause((1, 1)):
                    return
                self.exchange(record)
            self.get(self.exchange(record, action="submit")["next"])

    def _batches(self, cells: Mapping[str, str]) -> Iterator[dict[str, str]]:
        """One to six cells at a time, as typed or pasted. Some readings are mistyped first."""
        left = list(cells.items())
        while left:
            size = self.chance.randint(1, 6)
            batch, left = dict(left[:size]), left[size:]
            if self.chance.random() < 0.1:
                yield {path: text + "7" * (".readings." in path) for path, text in batch.items()}
            yield batch

    def type(self, record: int, cells: Mapping[str, str]) -> None:
        seen = self.pages[record].get("texts", {})
        self.exchange(
            record, changes={path: {"value": text, "base": seen.get(path, "")} for path, text in cells.items()}
        )
        self.tally.cells[record].update(cells)
        replaced = [
            path for path, text in cells.items() if ".readings." in path and seen.get(path) not in ("", None, text)
        ]
        self.tally.corrections += [(record, path, seen[path]) for path in replaced]

    def exchange(self, record: int, **asked: Any) -> dict[str, Any]:
        page = self.pages[record]
        body = {"user": self.user, "shape": page.get("shape", ""), "version": page.get("version", 0), **asked}
        answer = self.post(f"/records/{record}/exchange/", "save" if "changes" in asked else "step", json=body).json()
        trouble = {key: answer[key] for key in ("conflicts", "refused", "errors") if answer.get(key)}
        insist(not trouble, f"Record {record}: {trouble}")
        page.update(answer)
        return answer


class Reviewer(Visitor):
    def work(self, decision: str, turn: int, of: int) -> None:
        """Colleagues share the queue by the records' ids, since a second decision on a record is rightly refused."""
        state = {"check": "submitted", "approve": "checked"}[decision]
        while self.pause(REVIEWING):
            listed = self.get(f"/records/?queue=review&state={state}").text
            for record in {int(pk) for pk in re.findall(r'href="/records/(\d+)/"', listed) if int(pk) % of == turn}:
                snapshot = re.findall(r'name="snapshot" value="(\w+)"', self.get(f"/records/{record}/").text)[0]
                form = {"decision": decision, "snapshot": snapshot, "password": self.password}
                self.post(f"/records/{record}/decide/", data=form)
                if decision == "approve":
                    self.tally.approved.append(record)
