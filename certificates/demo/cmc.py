"""The first accredited scope, in force before any certificate. Its figures are made up, after the CNAS annexes."""

from budgets.cmc import scoping
from budgets.cmc.models import Entry
from certificates.demo.workshop import YEARS, Demo, day, days_ago

ORDER = 5
COLUMNS = ("range", "form", "U", "unit", "a", "U_end", "conditions")
# A line without a procedure and quantity is a further segment of the entry above.
SCOPE = """
jjf-1366 temperature | -30 ℃ ≤ x ≤ 100 ℃ | absolute | 0.03 | ℃ | | | resolution < 0.1 ℃
| -30 ℃ ≤ x ≤ 100 ℃ | absolute | 0.07 | ℃ | | | resolution ≥ 0.1 ℃
jjf-ji-31 source.dc_voltage | -20 V ≤ x ≤ 20 V | line | 0.5 | μV | 4e-6
jjf-ji-31 source.dc_current | 0 mA ≤ x ≤ 30 mA | line | 0.05 | μA | 1.4e-5
jjf-ji-31 source.resistance | 0 Ω ≤ x ≤ 2 kΩ | line | 0.6 | mΩ | 8e-6
jjf-ji-31 source.frequency | 1 Hz ≤ x ≤ 100 kHz | line | 1 | mHz | 5e-7
jjf-ji-31 source.thermocouple.K | -200 ℃ ≤ x ≤ 1300 ℃ | absolute | 0.03 | ℃
jjf-ji-31 source.rtd.Pt100 | -200 ℃ ≤ x ≤ 800 ℃ | absolute | 0.005 | ℃
jjf-ji-31 measure.dc_voltage | -200 V ≤ x ≤ 200 V | line | 0.5 | μV | 4e-6
jjf-ji-31 measure.dc_current | -200 mA ≤ x ≤ 200 mA | line | 0.04 | μA | 3e-5
jjf-ji-31 measure.resistance | 0 Ω ≤ x ≤ 1 kΩ | line | 0.8 | mΩ | 1e-5
jjf-ji-31 measure.frequency | 1 Hz ≤ x ≤ 100 kHz | line | 1 | mHz | 2e-6
jjf-ji-31 measure.thermocouple.K | -200 ℃ ≤ x ≤ 1300 ℃ | absolute | 0.02 | ℃
jjf-ji-31 measure.rtd.Pt100 | -200 ℃ ≤ x ≤ 800 ℃ | absolute | 0.005 | ℃
pressure-gauge pressure | 0.1 MPa ≤ x ≤ 70 MPa | full_scale | 0.021
torque-wrench torque | 1 N·m ≤ x ≤ 2000 N·m | relative | 1.3
weighing-instrument mass | 2 g ≤ x ≤ 1 kg | range | 0.03 | g | | 0.04
| 1 kg < x ≤ 10 kg | range | 0.04 | g | | 0.4
brinell-tester hardness | 90 HBW ≤ x ≤ 125 HBW | relative | 2.3
| 125 HBW < x ≤ 225 HBW | relative | 1.5
| 225 HBW < x ≤ 330 HBW | relative | 1.6
gauge-block length | 0.5 mm ≤ x ≤ 100 mm | line | 0.058 | μm | 6.3e-7
glass-thermometer temperature | -30 ℃ ≤ x ≤ 100 ℃ | absolute | 0.06 | ℃ | | | resolution ≤ 0.2 ℃
| -30 ℃ ≤ x ≤ 100 ℃ | absolute | 0.08 | ℃ | | | resolution = 0.5 ℃
| -30 ℃ ≤ x ≤ 100 ℃ | absolute | 0.12 | ℃ | | | resolution = 1 ℃
base-metal-thermocouple temperature | 300 ℃ ≤ x ≤ 1100 ℃ | range | 1.4 | ℃ | | 0.9
pointer-meter dcv | 10 V ≤ x ≤ 100 V | absolute | 0.12 | V
pointer-meter dci | 0.1 A ≤ x ≤ 1 A | absolute | 0.0012 | A
pointer-meter acv | 10 V ≤ x ≤ 100 V | absolute | 0.12 | V | | | 40 Hz ≤ frequency ≤ 10 kHz
pointer-meter aci | 0.1 A ≤ x ≤ 1 A | range | 0.0012 | A | | 0.0013 | 40 Hz ≤ frequency ≤ 10 kHz
pointer-meter resistance | 10 Ω ≤ x ≤ 100 Ω | absolute | 0.12 | Ω
digital-multimeter dcv | 1 V ≤ x ≤ 10 V | line | 9 | μV | 3.0e-6
digital-multimeter dci | 10 mA ≤ x ≤ 100 mA | line | 0.70 | μA | 4.5e-5
digital-multimeter acv | 1 V ≤ x ≤ 10 V | line | 0.20 | mV | 1.1e-4 | | 20 Hz ≤ frequency < 40 Hz
| 1 V ≤ x ≤ 10 V | line | 0.14 | mV | 3.8e-5 | | 40 Hz ≤ frequency ≤ 20 kHz
digital-multimeter aci | 0.1 A ≤ x ≤ 1 A | line | 36 | μA | 2.6e-4 | | 20 Hz ≤ frequency ≤ 1 kHz
digital-multimeter resistance | 100 Ω ≤ x ≤ 1 kΩ | line | 0.9 | mΩ | 7.7e-6
power-sensor factor | 10 MHz ≤ x ≤ 12 GHz | relative | 1.7
| 12 GHz < x ≤ 18 GHz | relative | 2.2
signal-generator level | -45 dBm ≤ x ≤ 0 dBm | absolute | 0.18 | dB
signal-generator low_level | -110 dBm ≤ x < -45 dBm | absolute | 0.26 | dB
| -120 dBm ≤ x < -110 dBm | absolute | 0.34 | dB
"""


@days_ago(365 * YEARS)
def build(demo: Demo) -> None:
    scope = scoping.start_draft(by=demo.manager, effective_from=day(0), note="初次认可（虚构）")
    entries: list[Entry] = []
    for line in SCOPE.strip().splitlines():
        subject, *cells = (cell.strip() for cell in line.split("|"))
        if subject:
            procedure, quantity = subject.split()
            entries.append(Entry(scope=scope, procedure=procedure, quantity=quantity))
        entries[-1].segments.append(dict(zip(COLUMNS, cells, strict=False)))
    for entry in entries:
        scoping.save_entry(by=demo.manager, entry=entry)
    scope.refresh_from_db()
    scoping.publish_scope(by=demo.manager, scope=scope, version=scope.version)
