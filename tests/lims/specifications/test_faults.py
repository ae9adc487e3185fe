import pytest

from lims.specifications import faults


@pytest.mark.parametrize(("mpe", "columns"), [("60%FS", ["mpe"]), ("0.6%FS", [])])
def test_a_limit_is_judged_by_the_full_scale_of_a_range_that_ends_at_zero(mpe, columns):
    row = {"direction": "measure", "function": "dc_voltage", "range_low": "-100", "range_high": "0", "unit": "mV"}
    found = faults.of_model_ranges([row | {"resolution": "0.01", "mpe": mpe}])
    assert [fault.column.key for fault in found] == columns
