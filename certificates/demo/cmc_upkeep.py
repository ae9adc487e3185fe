"""Keeping the scope up: a CMC evaluated from a record into the next version's draft, and a comparison."""

from budgets.cmc import evaluating, scoping
from budgets.cmc.models import Comparison, Evaluation, ScopeVersion
from budgets.cmc.plain.expressing import Choice, express
from budgets.cmc.plain.segments import Form
from certificates.demo.workshop import Demo, day
from certificates.records.models import Record, State
from lims.jobs.api import run_pending

ORDER = 80
SWEEPS = [
    ("gauge-block", "length", "0.5; 1; 5; 10; 25; 50; 70", Choice(Form.LINE, covering=True)),
    ("digital-multimeter", "dci", "10~100 mA", Choice(Form.LINE, covering=True)),
    ("torque-wrench", "torque", "", Choice(Form.RELATIVE)),
]
RESULTS = """\
-20 ℃; 0.05 ℃; 0.03 ℃; 0.02 ℃; resolution = 0.01 ℃
0 ℃; 0.02 ℃; 0.03 ℃; 0.01 ℃; resolution = 0.01 ℃
37 ℃; -0.01 ℃; -0.02 ℃; 0.02 ℃; resolution = 0.01 ℃
60 ℃; -0.06 ℃; -0.04 ℃; 0.02 ℃; resolution = 0.01 ℃
100 ℃; -0.05 ℃; -0.08 ℃; 0.02 ℃; resolution = 0.01 ℃"""


def build(demo: Demo) -> None:
    in_force = ScopeVersion.objects.get()
    scoping.start_draft(by=demo.manager, effective_from=day(30), note="复评审申请（虚构）")
    for procedure, quantity, values, choice in SWEEPS:
        for record in Record.objects.filter(procedure_slug=procedure, state=State.ISSUED)[:1]:
            evaluation = Evaluation(procedure=procedure, quantity=quantity, record=record.number, values=values)
            evaluating.request_evaluation(by=demo.technician, evaluation=evaluation)
            run_pending()
            evaluation = Evaluation.objects.get(pk=evaluation.pk)
            segments = express(evaluation.evaluated, choice)
            scoping.adopt_evaluation(by=demo.manager, evaluation=evaluation, segments=segments, replace=True)
    comparison = Comparison(
        name="温度数据采集仪测量审核（虚构）",
        organiser="示例省计量科学研究院",
        measured_on=day(-60),
        scope=in_force,
        procedure="jjf-1366",
        quantity="temperature",
        results=RESULTS,
    )
    evaluating.save_comparison(by=demo.technician, comparison=comparison)
