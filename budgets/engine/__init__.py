"""Measurement uncertainty by JJF 1059.1 and JCGM 101, in plain Python. docs/python-api.md shows its use."""

from budgets.engine.coverage import coverage_factor, t_quantile
from budgets.engine.errors import BudgetError, Problem
from budgets.engine.evaluation import evaluate, evaluate_many
from budgets.engine.files import read_document
from budgets.engine.many_points import sweep
from budgets.engine.propagation import Sweep
from budgets.engine.result import Component, MonteCarlo, Result
from budgets.engine.result_forms import group_digits, statements
from budgets.engine.series import allan_deviation, grubbs, grubbs_critical
from budgets.engine.syntax import expression_names
from budgets.engine.table import format_table
from budgets.engine.templates import fill_template, placeholders
from budgets.engine.typesetting import mathml

__all__ = [
    "BudgetError",
    "Component",
    "MonteCarlo",
    "Problem",
    "Result",
    "Sweep",
    "allan_deviation",
    "coverage_factor",
    "evaluate",
    "evaluate_many",
    "expression_names",
    "fill_template",
    "format_table",
    "group_digits",
    "grubbs",
    "grubbs_critical",
    "mathml",
    "placeholders",
    "read_document",
    "statements",
    "sweep",
    "t_quantile",
]
