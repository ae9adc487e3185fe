"""What programs and deployments written against a release depend on. This runs in a process of that code."""

import argparse
import hashlib
import inspect
import io
import json
import os
import re
import subprocess
import sys
from importlib import import_module
from pathlib import Path

from django.apps import apps
from django.core.management import call_command, get_commands, load_command_class
from django.db.migrations.loader import MigrationLoader
from django.urls import get_resolver

import lims

from . import internals
from .comparing import lines

CHECKOUT = Path(lims.__file__).parent.parent
PACKAGES = ("lims", "budgets", "certificates")
# The names that docs/python-api.md uses.
PUBLIC_NAMES = {
    "budgets.engine": """
        BudgetError Component MonteCarlo Problem Result Sweep allan_deviation coverage_factor evaluate evaluate_many
        expression_names fill_template format_table group_digits grubbs grubbs_critical mathml placeholders
        read_document statements sweep t_quantile
    """,
    "budgets.engine.examples": "compare example_names load_example",
    "budgets.engine.rounding": "plain round_estimate round_uncertainty",
    "budgets.engine.units": "conversion_factor",
    "certificates.thermometry": "RTDS THERMOCOUPLES Sensor sensor",
    "certificates.thermometry.sprt": "resistance_ratio",
    "certificates.traces": "Match match_readings read_trace",
}
# All their fields are public, as the keys of a result's JSON.
RESULT_CLASSES = ("Result", "Component", "MonteCarlo")
# They look internal, but the manual names them, or deployments do, or released migrations import them.
OTHER_NAMES = [
    *("lims.core.tables.TableError", "lims.wsgi.application", "lims.celery.app", "lims.cli.main"),
    *("lims.accounts.models.UserManager", "lims.accounts.numbering.validate_pattern", "lims.core.models.upload_path"),
    *("lims.core.fields.NumberTextField", "lims.core.fields.validate_not_negative"),
    "lims.core.fields.validate_positive",
]
# The settings are only read with these. Nothing connects to the addresses.
MADE_UP_SETTINGS = {
    "LIMS_DATA_DIR": "/made-up/other",
    "LIMS_BASE_URL": "https://lims.invalid",
    "DATABASE_URL": "postgresql://someone:made-up@database.invalid/laboratory",
    "REDIS_URL": "redis://broker.invalid:6379/2",
    "LIMS_REDIS_PREFIX": "made-up:",
    "LIMS_SECRET_KEY": "made-up-other",
    "LIMS_TRUSTED_PROXIES": "192.0.2.0/24",
    "LIMS_S3_URL": "https://s3.invalid/bucket/prefix",
    "LIMS_S3_ACCESS_KEY": "made-up-access",
    "LIMS_S3_SECRET_KEY": "made-up-secret",
    "LIMS_S3_REGION": "made-up-1",
    "LIMS_S3_ADDRESSING": "virtual",
    "LIMS_TIME_ZONE": "Asia/Urumqi",
    "LIMS_IDLE_MINUTES": "7",
    "LIMS_SMTP_URL": "smtp+tls://someone:made-up@mail.invalid",
    "LIMS_MAIL_FROM": "laboratory@mail.invalid",
    "LIMS_BACKUP_DIR": "/made-up/backups",
    "LIMS_BACKUPS_KEPT": "3",
    "LIMS_JOB_LEASE_SECONDS": "45",
    "LIMS_PULSE_FILE": "/made-up/pulse",
    "LIMS_LOG_LEVEL": "debug",
}
LOG = "设备编号,00260301\n时间,温度(℃)\n2026-03-09 08:31:23,21.2\n2026-03-09 08:32:23,21.4\n"
PRINT_SETTINGS = """
import json, lims.settings
from django.utils.functional import Promise

settings = {name: value for name, value in vars(lims.settings).items() if name.isupper()}
print(json.dumps(settings, default=lambda value: "" if isinstance(value, Promise) else str(value)))
"""


def is_ours(module):
    return module.partition(".")[0] in PACKAGES


def commands():
    found = {}
    for name, app in get_commands().items():
        if is_ours(app):
            found[name] = _arguments(load_command_class(app, name).create_parser("lims", name))
    return found


def _arguments(parser):
    options, positional, required = {}, [], []
    for action in parser._actions:
        if action.default is argparse.SUPPRESS:
            continue
        described = {"takes": action.nargs, "default": str(action.default), "choices": lines(action.choices or [])}
        for flag in action.option_strings:
            options[flag] = described
        if not action.option_strings:
            positional.append(described)
        elif action.required:
            required.append(action.option_strings[0])
    return {"options": options, "positional": positional, "required": required}


def outputs():
    """What the commands that have --json print for one file. The files are written to the working folder."""
    from budgets.engine.examples import load_example

    budget = load_example("jjf1059-a31-gauge-block").budget
    Path("budget.json").write_text(json.dumps(budget), "utf-8")
    Path("log.csv").write_text(LOG, "utf-8")
    found = {}
    for command, file in (("evaluate", "budget.json"), ("readlog", "log.csv")):
        printed = io.StringIO()
        call_command(command, file, "--json", stdout=printed)
        found[command] = json.loads(printed.getvalue())
    return found


def settings():
    """The manual's variables, and each setting that they change: its default, and its value when they are set."""
    manual = (CHECKOUT / "docs" / "settings.md").read_text("utf-8")
    usual = _settings_with({"LIMS_DATA_DIR": "/made-up/data", "LIMS_SECRET_KEY": "made-up"})
    changed = {}
    for name, value in _settings_with(MADE_UP_SETTINGS).items():
        if value != usual.get(name) and not name.endswith(".BACKEND"):
            changed[name] = {"default": usual.get(name), "set": value}
    return {"variables": lines(sorted(set(re.findall(r"`(LIMS_\w+|\w+_URL)`", manual)))), "effects": changed}


def _settings_with(variables):
    environment = {"PYTHONPATH": os.environ["PYTHONPATH"], **variables}
    printed = subprocess.check_output([sys.executable, "-c", PRINT_SETTINGS], env=environment)
    return _flattened(json.loads(printed))


def _flattened(tree, prefix=""):
    leaves = {}
    for key, value in tree.items():
        if isinstance(value, dict):
            leaves |= _flattened(value, f"{prefix}{key}.")
        else:
            leaves[prefix + key] = value
    return leaves


def names():
    """The public names with their signatures, and whether each that only looks internal is there."""
    words = set(re.findall(r"\w+", (CHECKOUT / "docs" / "python-api.md").read_text("utf-8").lower()))
    found = {}
    for path, listed in PUBLIC_NAMES.items():
        module = import_module(path)
        for name in listed.split():
            if hasattr(module, name):
                found[f"{path}.{name}"] = _described(getattr(module, name), words)
    for path in OTHER_NAMES:
        module, _, name = path.rpartition(".")
        found[path] = callable(getattr(import_module(module), name, None))
    return found


def _described(value, words):
    if inspect.isclass(value):
        return {"members": _members(value, words)}
    if callable(value):
        return _signature(value)
    return lines(value)


def _members(cls, words):
    """The fields, methods and properties that the manual uses."""
    members = {}
    for base in reversed(cls.__mro__):
        if not is_ours(base.__module__):
            continue
        for name, value in vars(base).items():
            if name.lower() in words:
                members[name] = _signature(value) if inspect.isfunction(value) else {}
        for name in inspect.get_annotations(base):
            if name.lower() in words or cls.__name__ in RESULT_CLASSES:
                members[name] = {}
    return {name: member for name, member in members.items() if not name.startswith("_")}


def _signature(function):
    parameters, required = {}, []
    for position, parameter in enumerate(inspect.signature(function).parameters.values()):
        described = parameters[parameter.name] = {}
        if parameter.kind is not parameter.KEYWORD_ONLY:
            described["position"] = position
        if parameter.kind is not parameter.POSITIONAL_ONLY:
            described["by name"] = True
        if parameter.default is not parameter.empty:
            described["default"] = repr(parameter.default)
        elif parameter.kind not in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD):
            required.append(parameter.name)
    return {"parameters": parameters, "required": required}


def jobs():
    from lims.celery import app

    return {
        "jobs": internals.queues_of_jobs(),
        "queues": lines(sorted(queue.name for queue in app.conf.task_queues)),
        "celery tasks": lines(sorted(name for name in app.tasks if not name.startswith("celery."))),
    }


def models():
    """Each model's table by its label, and the SHA-256 of each migration's text."""
    tables = {model._meta.label: model._meta.db_table for model in apps.get_models() if is_ours(model.__module__)}
    migrations = {}
    for (app, name), migration in MigrationLoader(None).disk_migrations.items():
        if is_ours(migration.__module__):
            text = Path(inspect.getfile(type(migration))).read_text("utf-8")
            migrations[f"{app}.{name}"] = hashlib.sha256(text.encode()).hexdigest()
    return {"tables": tables, "migrations": migrations}


def routes():
    return lines(sorted(set(_routes_under(get_resolver()))))


def _routes_under(resolver, prefix=""):
    for entry in resolver.url_patterns:
        # What the view calls a part of the address is its own affair.
        route = prefix + re.sub(r"\?P<\w+>|:\w+(?=>)", "", str(entry.pattern)).strip("^$")
        if hasattr(entry, "url_patterns"):
            yield from _routes_under(entry, route)
        else:
            yield route


def openapi():
    document = io.StringIO()
    call_command("spectacular", format="openapi-json", stdout=document)
    return json.loads(document.getvalue())


def chinese(templates):
    """What a stored message with each template reads as. Each parameter's value is its name in brackets."""
    found = {}
    for template in templates:
        params = {name: f"<{name}>" for name in re.findall(r"%\((\w+)\)", template)}
        found[template] = internals.in_chinese({"template": template, "params": params})
    return found


PARTS = [commands, outputs, settings, names, jobs, models, routes]


def describe(templates_file, target):
    found = {part.__name__: part() for part in PARTS}
    found["openapi"] = openapi()
    found["messages"] = chinese(json.loads(Path(templates_file).read_text("utf-8")))
    Path(target).write_text(json.dumps(found), "utf-8")
