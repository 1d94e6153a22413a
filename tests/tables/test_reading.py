import datetime
import random

import openpyxl
import pytest

from reasoning.formats.tables import preview
from reasoning.model.document import TableColumn
from reasoning.model.names import XSD
from tests.support import answers

PRICES = [["tea", "2.5"], ["café", "1200"]]


@pytest.fixture
def read(tmp_path):
    def read(content, *columns, encoding="utf-8"):
        path = tmp_path / "t.csv"
        path.write_bytes(content.encode(encoding) if isinstance(content, str) else content)
        return preview(path, [TableColumn(*column) for column in columns])

    return read


def problems(found):
    return [(d.code, d.span.line) for d in found.diagnostics if d.severity != "info"]


def date(text):
    return f'"{text}"^^xsd:{"dateTime" if "T" in text else "date"}'


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        "item,price\ntea,2.5\ncafé,1200\n",
        "item;price\r\n\r\ntea;2,5\r\n;\r\ncafé;1.200\r\n",
        "item\tprice\t\t\rtea\t2.5\t\t\rcafé\t1,200",
        '"item", "price"\n"tea", "2,5"\n"café\xa0", "1 200"\n',
        "Prices, May\n\nitem;price\ntea;2,5\ncafé;1200\n",
        "Prices,,\n,,\n,item,price\n,tea,2.5\n,café,1200\n",
        "sep=|\nitem|price\ntea|2.5\nitem|price\ncafé|1200\n",
    ],
)
def test_each_way_of_saving_gives_the_same_facts(read, text, encoding):
    found = read(text, encoding=encoding)
    assert (found.rows, problems(found)) == (PRICES, [])


@pytest.mark.parametrize(
    ("cells", "wanted"),
    [
        (["1.234,5", "-0,5", "−3", "1E+03"], ["1234.5", "-0.5", "-3", "1E+03"]),
        (["1,234.5", "2,000", "1'000"], ["1234.5", "2000", "1000"]),
        (["1,250", "２，５"], ["1.250", "2.5"]),
        (["TRUE", "false"], ["true", "false"]),
        (["01/02/2024", "13/02/2024"], [date("2024-02-01"), date("2024-02-13")]),
        (["1/2/2024", "2/13/2024 1:05 PM"], [date("2024-01-02"), date("2024-02-13T13:05:00")]),
        (["01.02.2024", "2024/2/1", "1 Feb 2024", "February 1, 2024"], [date("2024-02-01")] * 4),
        (["2024-02-01 10:00:00+0100"], [date("2024-02-01T10:00:00+01:00")]),
        (
            ["New  York", "Mary", "1.2.3", "urn:x:y", "a/b"],
            ["New_York", "Mary", ":1.2.3", "<urn:x:y>", "<urn:surnia:kb#a%2Fb>"],
        ),
    ],
)
def test_cells(read, cells, wanted):
    found = read("k;v\n" + "".join(f"a;{cell}\n" for cell in cells))
    assert ([row[1] for row in found.rows], problems(found)) == (wanted, [])


@pytest.mark.parametrize(
    ("text", "code", "line", "said"),
    [
        ("k;v\na;1\nb;1.234\n", "ambiguous-value", 3, "`1.234` under `v` may be 1234 or 1.234"),
        ('k,v\na,"1,234"\n', "ambiguous-value", 2, "xsd:integer"),
        ("k,v\na,01/02/2024\n", "ambiguous-value", 2, "2024-02-01 or 2024-01-02"),
        ("k,v\na,31/12/24\n", "ambiguous-value", 2, "two digits"),
        ("k,v\na,2,5\nb,3,5\n", "bad-table", 2, "3 cells"),
        ('k,v\na,1\n"b,2\nc,3\n', "bad-table", 3, "never closed"),
        ("\n\n", "bad-table", 0, "empty"),
        (b"PK\x03\x04junk", "bad-table", 0, "damaged"),
        (b"\xd0\xcf\x11\xe0", "bad-table", 0, "Save it as .xlsx"),
    ],
)
def test_what_is_unclear_is_refused_with_its_line(read, text, code, line, said):
    found = read(text)
    assert (problems(found), found.count) == ([(code, line)], 0)
    assert said in found.diagnostics[-1].message


@pytest.mark.parametrize(
    ("text", "code", "line", "count"),
    [
        ("k,v\na,1\nb,\nc\n", "empty-cell", 3, 1),
        ("a,1\nb,2\n", "table-header", 1, 1),
        ("k,v\na,1\nb,n/a\n", "doubtful-cell", 3, 2),
        ("k,v\na,1\nTotal,1\n", "doubtful-cell", 3, 2),
        ("k,v\na,$5\n", "doubtful-cell", 2, 1),
        ("k,v\na,007\n", "doubtful-cell", 2, 1),
        ("From:,ann\nk,v,w\na,b,c\n", "table-header", 2, 1),
    ],
)
def test_nothing_is_dropped_or_bent_in_silence(read, text, code, line, count):
    found = read(text)
    assert (problems(found), found.count) == ([(code, line)], count)


def test_picked_columns_and_their_types(read):
    text = "Zip code;n;id;note\n007;1.234;12;\n"
    found = read(text, ("id", "individual"), ("zip_code", XSD + "string"), ("n", XSD + "integer"))
    assert (found.rows, problems(found)) == ([[":12", '"007"', "1234"]], [])
    assert found.types == ["Individual", "Text", "Whole number"]
    assert problems(read(text, ("id", XSD + "date"))) == [("bad-cell", 2)]
    assert "Did you mean `note`" in read(text, ("nots", "")).diagnostics[0].message


def test_a_workbook_through_a_facts_line(tmp_path):
    book = openpyxl.Workbook()
    sheet = book.create_sheet("May")
    for row in (["Stock"], [], ["item", "price", "day"], ["tea", 0.1 + 0.2, datetime.date(2024, 5, 1)]):
        sheet.append(row)
    book.save(tmp_path / "s.xlsx")
    text = f'@facts stock "{(tmp_path / "s.xlsx").as_posix()}" sheet "May"'
    assert answers(text, "stock(I, P, D)", "sworl") == {f"tea 0.3 {date('2024-05-01')}": "true"}
    assert preview(tmp_path / "s.xlsx").count == 1
    assert "It has: Sheet, May" in preview(tmp_path / "s.xlsx", sheet="June").diagnostics[0].message


def noise(seed):
    dice = random.Random(seed)
    pieces = [
        *',;;\t\n\n\n"\r\0 .-/:e0',
        "1",
        "12",
        "2024",
        "234",
        "a",
        "May",
        "é",
        "٣",
        "²",
        "true",
        "1e999",
        "sep=",
    ]
    text = "".join(dice.choices(pieces, k=dice.randint(0, 40)))
    types = dice.choices(
        ["", "individual", XSD + "int", XSD + "date", XSD + "decimal", "urn:t"], k=dice.randint(0, 1)
    )
    return dice.choice(["", "a;b\n", "a\n"]) + text, [("a", datatype) for datatype in types]


def test_any_text_gives_facts_or_a_message(read):
    for seed in range(300):
        text, columns = noise(seed)
        found = read(text, *columns)
        assert found.headings or problems(found), seed
