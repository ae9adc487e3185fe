"""Drawing the inputs of a budget, with each component's own distribution and the stated correlations."""

from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np

from budgets.engine.components import Source
from budgets.engine.correlations import connected, root
from budgets.engine.distributions import Array, Marginal, attained_correlation, score_correlation
from budgets.engine.document import Budget
from budgets.engine.functions import Values
from lims.core.messages import Message

_CORRELATION_TOLERANCE = 0.01


def _marginal(source: Source) -> Marginal:
    return Marginal(source.distribution, source.dof if source.distribution == "t" else source.beta)


class _Block:
    """Components that are drawn together, because they are correlated or come from the same data."""

    def __init__(self, sources: list[Source], u: list[float], stated: Array, same_data: bool) -> None:
        self.sources, self.u = sources, u
        self.marginals = [_marginal(source) for source in sources]
        self.joint_t = same_data and len(set(self.marginals)) == 1 and self.marginals[0].name == "t"
        self.warning: Message | None = None
        self.mixing = root(stated) if self.joint_t or len(sources) == 1 else self._copula(stated)

    def _copula(self, stated: Array) -> Array:
        pairs = list(combinations(range(len(stated)), 2))
        scores = np.eye(len(stated))
        for a, b in pairs:
            scores[a, b] = scores[b, a] = score_correlation(self.marginals[a], self.marginals[b], stated[a, b])
        mixing = root(scores)
        mixing /= np.linalg.norm(mixing, axis=1, keepdims=True)  # matters only if the scores' matrix was indefinite
        scores = mixing @ mixing.T
        attained = {(a, b): attained_correlation(self.marginals[a], self.marginals[b], scores[a, b]) for a, b in pairs}
        a, b = max(pairs, key=lambda pair: abs(attained[pair] - stated[pair]))
        if abs(attained[a, b] - stated[a, b]) > _CORRELATION_TOLERANCE:
            self.warning = Message(
                "With their distributions, %(first)s and %(second)s get r = %(attained)s in Monte Carlo, "
                "not %(stated)s.",
                first=self.sources[a].id,
                second=self.sources[b].id,
                attained=f"{attained[a, b]:.3f}",
                stated=f"{stated[a, b]:.3g}",
            )
        return mixing

    def draw(self, random: np.random.Generator, size: int) -> Iterator[Array]:
        if len(self.sources) == 1:
            yield self.marginals[0].draw(random, size)
            return
        # Not a matrix product: BLAS may round differently with the number of threads that it uses.
        scores = np.einsum("ij,jk->ik", self.mixing, random.standard_normal((len(self.sources), size)))
        if self.joint_t:
            dof = self.marginals[0].parameter
            yield from scores * np.sqrt(dof / random.chisquare(dof, size))
        else:
            yield from (marginal.from_normal(row) for marginal, row in zip(self.marginals, scores, strict=True))


class Sampler:
    def __init__(self, budget: Budget, u: Sequence[float]) -> None:
        """`u` is each component's standard uncertainty, and zero for those that are not used."""
        sources, relations = budget.sources, budget.relations
        reads = budget.model.measurand.reads
        drawn = {index for index, source in enumerate(sources) if u[index] and source.input in reads}
        links = [*(pair[:2] for pair in relations.pairs), *relations.together, *((index,) for index in drawn)]
        groups = connected(kept for link in links if (kept := [index for index in link if index in drawn]))
        matrix = relations.matrix(len(sources))
        self.values = budget.values
        self.blocks = []
        for group in groups:
            members = sorted(group, key=lambda index: sources[index].id)
            same_data = any(set(together).issuperset(members) for together in relations.together)
            stated = matrix[np.ix_(members, members)]
            self.blocks.append(_Block([sources[i] for i in members], [u[i] for i in members], stated, same_data))
        self.blocks.sort(key=lambda block: block.sources[0].id)  # so that the order of inputs changes no draw

    @property
    def heaviest_tail(self) -> Source | None:
        """The t-distributed component with the fewest degrees of freedom."""
        sources = (source for block in self.blocks for source in block.sources if source.distribution == "t")
        return min(sources, key=lambda source: source.dof, default=None)

    def draw(self, random: np.random.Generator, size: int) -> list[Values]:
        offsets: dict[int, Array] = {}
        for block in self.blocks:
            for source, u, drawn in zip(block.sources, block.u, block.draw(random, size), strict=True):
                drawn *= u
                if source.input in offsets:
                    offsets[source.input] += drawn
                else:
                    offsets[source.input] = drawn
        for index, offset in offsets.items():
            offset += self.values[index]
        return [offsets.get(index, value) for index, value in enumerate(self.values)]
