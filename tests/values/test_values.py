import datetime
import random
import struct
from fractions import Fraction

import pytest

from reasoning.model.diagnostics import LimitError
from reasoning.model.limits import MAX_DIGITS
from reasoning.model.numbers import single
from reasoning.model.times import DATE, DAY, Duration, Moment, shifted
from reasoning.model.values import canonical, is_well_formed, literal_of, value_of
from tests.values.spelling import constant


@pytest.mark.parametrize(
    ("spelled", "expected"),
    [
        ("1.0", "1"),
        ("int:01", "1"),
        ("int: +7\n", "7"),
        ("-0.0", "0"),
        ("-.50", "-0.5"),
        ("5.", "5"),
        ("rational:2/8", "0.25"),
        ("rational:-2/6", "rational:-1/3"),
        ("unsignedLong:18446744073709551615", "18446744073709551615"),
        ("double:1000", "1e3"),
        ("double:2.50", "2.5e0"),
        ("double:-0", "-0e0"),
        ("double:1e999", "double:INF"),
        ("float:0.10000000001", "float:0.1"),
        ("float:1.2e1", "float:12"),
        ("float:1e39", "float:INF"),
        ("boolean:1", "true"),
        ("token:a b", "'a b'"),
        ("PlainLiteral:chat@FR", "'chat'fr"),
        ("PlainLiteral:a@b@", "'a@b'"),
        ("'colour'en-GB", "'colour'en-gb"),
        ("hexBinary:0aff", "hexBinary:0AFF"),
        ("base64Binary:YW Jj\nZA==", "base64Binary:YWJjZA=="),
        ("XMLLiteral:<a  y='1' x='2'/>", 'XMLLiteral:<a x="2" y="1"></a>'),
        ("dateTime:2023-12-31T24:00:00+00:00", "dateTime:2024-01-01T00:00:00Z"),
        ("dateTimeStamp:2024-03-01T17:30:01.500-02:30", "dateTime:2024-03-01T17:30:01.5-02:30"),
        ("time:24:00:00", "time:00:00:00"),
        ("date:-0044-03-15", "date:-0044-03-15"),
        ("gMonthDay:--02-29+00:00", "gMonthDay:--02-29Z"),
        ("yearMonthDuration:P1Y24M", "duration:P3Y"),
        ("dayTimeDuration:-PT36H0.50S", "duration:-P1DT12H0.5S"),
        ("duration:P0Y", "duration:PT0S"),
        ("unheardOf: 01", "unheardOf: 01"),
    ],
)
def test_each_value_has_one_spelling(spelled, expected):
    assert is_well_formed(constant(spelled))
    assert canonical(constant(spelled)) == constant(expected)
    assert canonical(constant(expected)) == constant(expected)


def test_equal_is_not_identical():
    spellings = ["0", "0e0", "-0e0", "float:0", "'0'", "false", "anyURI:0", "hexBinary:", "base64Binary:"]
    spellings += ["dateTime:2024-03-01T17:30:00+02:00", "dateTime:2024-03-01T15:30:00Z"]
    assert len({canonical(constant(text)) for text in spellings}) == len(spellings)


@pytest.mark.parametrize(
    "spelled",
    [
        *("int:1.0", "int:2147483648", "integer:1_0", "integer:١", "integer:", "positiveInteger:0"),
        *("decimal:1e3", "decimal:.", "rational:1/0", "double:inf", "double:nan", "boolean:True"),
        *("date:2023-02-29", "date:2024-13-01", "date:24-01-01", "time:24:00:01", "time:12:00:00+14:01"),
        *("dateTime:2024-01-01", "dateTimeStamp:2024-01-01T00:00:00", "duration:P", "duration:P1DT"),
        *("dayTimeDuration:P1M", "yearMonthDuration:P1D", "token: a", "NCName:a:b", "Name:1a"),
        *("hexBinary:abc", "base64Binary:YR==", "XMLLiteral:<a>", "XMLLiteral:&lol;", "PlainLiteral:a"),
    ],
)
def test_ill_formed_literals_stay_as_they_are(spelled):
    assert not is_well_formed(constant(spelled))
    assert canonical(constant(spelled)) == constant(spelled)


def test_numbers_are_exact_up_to_the_limit():
    assert value_of(constant("9" * MAX_DIGITS)) == 10**MAX_DIGITS - 1
    assert canonical(constant("0" * 9000 + "1." + "0" * 9000)) == constant("1")
    for text in ("9" * (MAX_DIGITS + 1), "0." + "0" * MAX_DIGITS + "1", f"gYear:{'9' * 9000}"):
        assert is_well_formed(constant(text))
        with pytest.raises(LimitError):
            canonical(constant(text))


def test_random_numbers_read_back():
    rng = random.Random(1)
    for _ in range(500):
        fraction = Fraction(rng.randint(-(10**30), 10**30), rng.choice([1, 3, 7, 2**40, 5**30, 10**25]))
        double = struct.unpack("d", rng.randbytes(8))[0]
        for number in (fraction, double, single(struct.unpack("f", rng.randbytes(4))[0])):
            assert value_of(literal_of(number)) == number or number != number


def test_the_calendar_agrees_with_pythons():
    rng = random.Random(2)
    for _ in range(2000):
        start, end = (datetime.date.fromordinal(rng.randint(1, 3_000_000)) for _ in range(2))
        moved = shifted(
            Moment(DATE, start.year, start.month, start.day), Duration(0, (end - start).days * DAY)
        )
        assert literal_of(moved).lexical == end.isoformat()
