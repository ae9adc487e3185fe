"""How components relate: correlations, and lists of which only the largest counts."""

from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from budgets.engine import limits
from budgets.engine.components import Source
from budgets.engine.errors import refusal
from budgets.engine.fields import Fields, number_text, read_list
from budgets.engine.series import correlation_matrix
from lims.core.messages import Message, excerpt

Group = tuple[int, ...]


class Relations(NamedTuple):
    """Components are given by their positions."""

    pairs: tuple[tuple[int, int, float], ...]  # with r, which is not zero
    together: tuple[Group, ...]  # estimated from the same data, so that they share their degrees of freedom
    larger_of: tuple[Group, ...]

    def matrix(self, size: int) -> NDArray[np.float64]:
        matrix = np.eye(size)
        for first, second, r in self.pairs:
            matrix[first, second] = matrix[second, first] = r
        return matrix


def connected(groups: Iterable[Sequence[int]]) -> tuple[Group, ...]:
    """Merge the groups that share a member."""
    home: dict[int, set[int]] = {}
    for group in groups:
        if not home.get(group[0], set()).issuperset(group):
            merged = set(group).union(*(home.get(member, ()) for member in group))
            home.update(dict.fromkeys(merged, merged))
    return tuple(sorted({tuple(sorted(group)) for group in home.values()}))


def root(matrix: NDArray[np.float64]) -> NDArray[np.float64]:
    """The symmetric square root of a correlation matrix. Unlike Cholesky's, it exists for r = ±1."""
    values, vectors = np.linalg.eigh(matrix)
    return (vectors * np.sqrt(np.where(values > 1e-14 * len(matrix), values, 0))) @ vectors.T


def _members(listed: object, path: str, ids: dict[str, int]) -> Group:
    members: list[int] = []
    for index, entry in enumerate(read_list(listed, path, limits.COMPONENTS)):
        name = (number_text(entry) or "").strip()
        if name not in ids:
            raise refusal(Message("No single component has the id “%(id)s”.", id=excerpt(entry)), f"{path}[{index}]")
        if ids[name] in members:
            raise refusal(Message("“%(name)s” is used twice.", name=name), f"{path}[{index}]")
        members.append(ids[name])
    if len(members) < 2:
        raise refusal(Message("Name at least two components."), path)
    return tuple(members)


def _observed(sources: Sequence[Source], path: str) -> list[list[float]]:
    series = [source.series for source in sources if source.series and source.method == "bessel"]
    if len(series) < len(sources):
        raise refusal(Message("r can be estimated only between readings evaluated by Bessel's formula."), path)
    if len({(each.n, source.divisor, source.dof) for each, source in zip(series, sources, strict=True)}) > 1:
        raise refusal(Message("Series read together need the same number of readings, mean_of and dof."), path)
    return correlation_matrix(series)


def read_relations(
    document: Fields, sources: Sequence[Source], ids: dict[str, int], fitted: dict[tuple[int, int], float]
) -> Relations:
    pairs = dict(fitted)
    together: list[Group] = list(fitted)
    stated = 0
    for entry, path in document.entries("correlations", limits.CORRELATIONS):
        fields = Fields(entry, path)
        fields.allow(("between", "r", "source"))
        members = sorted(_members(fields.required("between"), fields.at("between"), ids))
        if (stated := stated + len(members) * (len(members) - 1)) > limits.COMPONENTS**2:
            raise refusal(Message("The same pairs of components are correlated many times over."), path)
        if fields.text("r") == "readings":
            together.append(tuple(members))
            matrix = _observed([sources[member] for member in members], fields.at("between"))
        else:
            matrix = [[fields.between("r", -1, 1)] * len(members)] * len(members)
        for (row, first), (column, second) in combinations(enumerate(members), 2):
            r = matrix[row][column]
            if abs(pairs.setdefault((first, second), r) - r) > 1e-12:
                names = {"first": sources[first].id, "second": sources[second].id}
                raise refusal(Message("%(first)s and %(second)s already have another correlation.", **names), path)
    larger_of = tuple(_members(entry, path, ids) for entry, path in document.entries("larger_of", limits.COMPONENTS))
    relations = Relations(tuple((*pair, r) for pair, r in sorted(pairs.items()) if r), connected(together), larger_of)
    if stated and np.linalg.eigvalsh(relations.matrix(len(sources)))[0] < -1e-10:
        message = Message("These correlations cannot all hold: their matrix is not positive semi-definite.")
        raise refusal(message, "correlations")
    return relations
