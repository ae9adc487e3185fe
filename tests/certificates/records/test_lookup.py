"""The thermocouple and RTD tables."""

import pytest
from django.urls import reverse


@pytest.fixture
def look_up(client, technician):
    client.force_login(technician)
    return lambda **query: client.get(reverse("records:lookup"), query).context


def test_a_temperature_gives_its_signal_and_a_signal_its_temperature(look_up):
    forward, inverse = look_up(sensor="K", junction="20", temperatures="８００", signals="32.4773")["rows"]
    assert forward == ["800", "33.2754", "32.4773", "0.041000"]
    assert float(inverse[0]) == pytest.approx(800, abs=0.002)


def test_with_no_value_the_whole_table_is_shown_and_an_rtd_has_no_junction(look_up):
    rows = look_up(sensor="Pt100", junction="20")["rows"]
    assert (rows[0][:3], rows[-1][0]) == (["-200", "18.5201", "18.5201"], "850")


@pytest.mark.parametrize(
    ("field", "text"), [("temperatures", "1400"), ("temperatures", "1,5"), ("signals", "60"), ("junction", "-300")]
)
def test_what_cannot_be_looked_up_is_named_at_its_field(look_up, field, text):
    assert list(look_up(sensor="K", **{field: text})["form"].errors) == [field]
