"""Measurement uncertainty by JJF 1059.1 and JCGM 101, in plain Python. docs/python-api.md shows its use."""

from budgets.engine.coverage import coverage_factor, t_quantile
from budgets.engine.errors import BudgetError, Problem
from budgets.engine.evaluation import evaluate, evaluate_many
from budgets.engine.result import Component, Result
from budgets.engine.series import allan_deviation, grubbs, grubbs_critical
from budgets.engine.syntax import expression_names
from budgets.engine.templates import fill_template, placeholders

__all__ = [
    "BudgetError",
    "Component",
    "Problem",
    "Result",
    "allan_deviation",
    "coverage_factor",
    "evaluate",
    "evaluate_many",
    "expression_names",
    "fill_template",
    "grubbs",
    "grubbs_critical",
    "placeholders",
    "t_quantile",
]
