import csv
import datetime
import io
import json

import openpyxl

from reasoning.formats.tables import write_table

ROW = ["bob", "-2.5", '"=1+1"', '"@x"', '"-a"', '"a,\\"b\\"\\n"', '"2024-05-01"^^xsd:date', "1" * 20, '"12"']
HEADER = [f"X{n}" for n in range(len(ROW))]


def test_csv_holds_no_formula():
    rows = list(csv.reader(io.StringIO(write_table(HEADER, [ROW], ".csv").decode("utf-8-sig"))))
    assert rows == [HEADER, ["bob", "-2.5", "'=1+1", "'@x", "'-a", 'a,"b"\n', "2024-05-01", "1" * 20, "12"]]


def test_a_workbook_keeps_text_as_text_and_numbers_exact():
    sheet = openpyxl.load_workbook(io.BytesIO(write_table(HEADER, [ROW, ['"\\u0001"']], ".XLSX"))).active
    day = datetime.datetime(2024, 5, 1)
    assert [cell.value for cell in sheet[2]] == [
        "bob",
        -2.5,
        "=1+1",
        "@x",
        "-a",
        'a,"b"\n',
        day,
        "1" * 20,
        "12",
    ]
    assert sheet["C2"].data_type == "s"


def test_json_spells_values_as_the_abox_does():
    assert json.loads(write_table(HEADER, [ROW], ".json")) == {"columns": HEADER, "rows": [ROW]}
