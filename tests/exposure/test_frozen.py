import copy
from dataclasses import FrozenInstanceError, dataclass, replace

import pytest

from reports.exposure import Row, Span


def test_a_row_is_frozen_and_behaves_as_any_dataclass():
    row = Row(Span(2412, 2412), "WLAN", measured_dbm=20)

    assert type(row) is Row
    assert (row.radio, row.measured_dbm, row.duty_percent) == ("WLAN", 20, 100)
    assert {row, copy.deepcopy(row), replace(row)} == {row}
    with pytest.raises(FrozenInstanceError):
        row.measured_dbm = 0
    with pytest.raises(TypeError, match="frequency"):
        Row()


def test_a_program_may_subclass_a_row():
    class Plain(Row):
        pass

    @dataclass(frozen=True)
    class Serial(Row):
        serial: str = ""

    assert Plain(None, "WLAN").radio == Serial(None, "WLAN", serial="A1").radio == "WLAN"
