import itertools
import random

import pytest

from reasoning.model import expressions as ex
from reasoning.model.diagnostics import LimitError
from reasoning.model.entities import Datatype
from reasoning.model.names import OWL, RDF, RDFS, SWRLB, SWRLM, XSD
from reasoning.model.terms import Literal
from reasoning.model.values import canonical
from reasoning.solvers.builtins import (
    Undefined,
    calculate,
    can_evaluate,
    compare,
    evaluate,
    in_range,
    known_names,
    patterns,
)
from tests.values.spelling import constant, constants


def run(call):
    """The computed arguments of each row of a call such as `add ? 1 2`."""
    name, _, rest = call.partition(" ")
    arguments = constants(rest)
    rows = evaluate((SWRLM if name in ("sqrt", "log") else SWRLB) + name, arguments)
    return [[new for old, new in zip(arguments, row, strict=True) if old is None] for row in rows]


CALLS = """
equal ? 3 => 3
equal 1 1e0 =>
notEqual @a @b =>
lessThan 'a' 'b' =>
booleanNot ? true => false
booleanNot true ? => false
add ? 0.1 0.2 3 => 3.3
add 10 3 ? 4 => 3
add 3e0 1 2 =>
subtract 1 ? 2 => 3
subtract 1 3 ? => 2
multiply ? float:1.5 12 => float:18
multiply ? float:0.1 1e0 => 0.1e0
multiply 1 ? 3 => rational:1/3
divide ? 1 8 => 0.125
divide 4 2 ? => 0.5
integerDivide ? -7 2 => -3
mod ? -7 2 => -1
mod ? 7.5e0 2 => 1.5e0
pow ? 2 100 => 1267650600228229401496703205376
pow ? 2 -2 => 0.25
pow ? 27 rational:2/3 => 9
pow ? -1 1000000000000000000001 => -1
pow ? 2 0.5 => 1.4142135623730951e0
unaryMinus 4 ? => -4
unaryPlus ? 4 => 4
abs ? float:-2 => float:2
ceiling ? 2.3e0 => 3e0
floor ? -2.3 => -3
round ? 2.5 => 3
round ? -2.5 => -2
roundHalfToEven ? 2.5 => 2
roundHalfToEven ? 3.24e0 1 => 3.2e0
roundHalfToEven ? 1250 -2 => 1200
sin ? 0 => 0e0
cos ? 0e0 => 1e0
tan ? float:0 => float:0
sqrt ? 6.25 => 2.5
sqrt ? 2 => 1.4142135623730951e0
log ? 1 => 0e0
stringEqualIgnoreCase 'Straße' 'STRASSE' =>
stringConcat ? 'n'en 1.50 '/' 2e3 => 'n1.5/2000'
substring ? 'abcdefg' 3 4 => 'cdef'
substring ? '12345' 1.5 2.6 => '234'
substring ? '12345' -3 5 => '1'
substring ? '12345' 4 => '45'
stringLength ? 'a😀' => 2
normalizeSpace ? '  a   b ' => 'a b'
upperCase ? 'é' => 'É'
lowerCase ? 'É' => 'é'
translate ? '--aaa--' 'abc-a' 'ABC' => 'AAA'
contains 'abc' 'b' =>
containsIgnoreCase 'abc' 'B' =>
startsWith anyURI:urn:x 'urn' =>
endsWith 'abc'en 'bc' =>
substringBefore ? 'a-b-c' '-' => 'a'
substringBefore ? 'abc' '-' => ''
substringAfter ? 'a-b-c' '-' => 'b-c'
matches 'abracadabra' 'bra' =>
matches 'Hello' '^h e' 'ix' =>
matches 'x:1' '^\\i\\c*$' =>
matches 'bcd' '^[a-z-[aeiou]]+\\p{IsBasicLatin}$' =>
replace ? 'abab' 'a(b)' '[$1\\$\\\\]' => '[b$\\][b$\\]'
replace ? 'a.b' '.' '$1' 'q' => 'a$1b'
tokenize ? 'a, b,a' '(,) *' => 'a' | 'b'
date date:2002-02-02Z ? ? ? ? => 2002 2 2 'Z'
date date:2002-02-02 ? 2 ? ? => 2002 2 ''
date date:2002-02-02+01:00 ? ? ? => 2002 2 2
date ? 2004 4 14 '+01:00' => date:2004-04-14+01:00
time ? 0 1 3.1 => time:00:01:03.1
dateTime dateTime:2008-01-28T00:01:03.1-05:00 ? ? ? ? ? ? ? => 2008 1 28 0 1 3.1 '-05:00'
yearMonthDuration duration:P3Y 1 24 =>
yearMonthDuration duration:-P14M ? ? => -1 -2
dayTimeDuration ? 1 27 0 0.5 => duration:P2DT3H0.5S
dayTimeDuration duration:PT100000S ? ? ? ? => 1 3 46 40
addYearMonthDurations ? duration:P1Y duration:P11M duration:P2M => duration:P2Y1M
subtractYearMonthDurations ? duration:P1M duration:P1Y => duration:-P11M
multiplyYearMonthDuration ? duration:P2Y11M 2.3 => duration:P6Y9M
divideYearMonthDurations ? duration:P2Y11M 1.5 => duration:P1Y11M
addDayTimeDurations ? duration:PT12H duration:PT13H => duration:P1DT1H
subtractDayTimeDurations ? duration:P1D duration:PT1S => duration:PT23H59M59S
multiplyDayTimeDurations ? duration:PT2H10M 2.1 => duration:PT4H33M
divideDayTimeDuration ? duration:PT1S 3 => duration:PT0.333333333S
divideDayTimeDuration ? duration:P3D duration:PT36H => 2
subtractDates ? date:2024-03-01 date:2024-02-01 => duration:P29D
subtractTimes ? time:11:12:00Z time:04:00:00-05:00 => duration:PT2H12M
addYearMonthDurationToDate ? date:2024-01-31 duration:P1M => date:2024-02-29
subtractYearMonthDurationFromDate ? date:2000-02-29Z duration:P1Y => date:1999-02-28Z
addDayTimeDurationToDate ? date:2004-10-30Z duration:P2DT2H30M => date:2004-11-01Z
subtractDayTimeDurationFromDate ? date:2000-10-30 duration:P3DT1H15M => date:2000-10-26
addDayTimeDurationToTime ? time:23:12:00+03:00 duration:P1DT3H15M => time:02:27:00+03:00
subtractDayTimeDurationFromTime ? time:00:00:00 duration:PT1S => time:23:59:59
addYearMonthDurationToDateTime ? dateTime:2000-10-30T11:12:00 duration:P14M => dateTime:2001-12-30T11:12:00
addDayTimeDurationToDateTime ? dateTime:2000-12-31T23:00:00 duration:PT1H => dateTime:2001-01-01T00:00:00
subtractDateTimesYieldingYearMonthDuration ? date:2024-05-09 date:2000-05-10 => duration:P23Y11M
subtractDateTimesYieldingYearMonthDuration ? date:2000-05-10 date:2024-05-10 => duration:-P24Y
resolveURI ? '../c' anyURI:http://example.org/a/b/ => anyURI:http://example.org/a/c
resolveURI ? 'Dog' 'http://example.org#' => 'http://example.org#Dog'
anyURI ? 'http' 'example.org' 80 'root' 'a=1' '' => anyURI:http://example.org:80/root?a=1
anyURI anyURI:http://example.org:80/a?b#c ? ? ? ? ? ? => 'http' 'example.org' '80' '/a' 'b' 'c'
""".strip().splitlines()


@pytest.mark.parametrize("line", CALLS)
def test_results(line):
    call, expected = line.split(" =>")
    assert run(call) == [[canonical(c) for c in constants(row)] for row in expected.split("|")]


@pytest.mark.parametrize(
    "call",
    [
        *("equal 1 '1'", "add 4 1 2", "lessThan 2 2", "matches 'ab\n' 'b$'", "matches 'a' '[a-z-[aeiou]]'"),
        *("date date:2002-02-02 ? 3 ?", "tokenize ? '' ','", "contains 'abc' 'B'"),
    ],
)
def test_calls_that_do_not_hold(call):
    assert run(call) == []


@pytest.mark.parametrize(
    "call",
    [
        *("divide ? 1 0", "divide ? 1e0 0e0", "mod ? 1 0", "pow ? 0 -1", "pow ? -8 0.5", "sqrt ? -1"),
        *("log ? 0", "add ? 1 'a'", "add ? 1 @a", "add ? 1 int:x", "multiply 0 ? 0", "lessThan 1 'a'"),
        *("lessThan @a @b", "stringLength ? 12", "matches 'a' '('", "matches 'a' 'a' 'z'", "add ? ? 1"),
        *("tokenize ? 'a' 'x*'", "date ? 2023 2 29", "time ? 1 60 0", "date ? 2023 2 1 'CET'"),
        *("booleanNot ? 1", "addDayTimeDurationToDate ? date:2024-01-01 duration:P1M"),
    ],
)
def test_undefined_calls_say_why(call):
    with pytest.raises(Undefined, match=r"\w+ \w+"):
        run(call)


@pytest.mark.parametrize(
    "call",
    [
        *("pow ? 9 99999999999", "pow ? 0.5 5000", "roundHalfToEven ? 1.5 99999999999"),
        *(
            "matches 'a' '((a{999}){999}){999}'",
            f"matches 'a' '{'(' * 5000}'",
            f"matches '{'a' * 60}!' '^(a|aa)+$'",
        ),
        f"replace ? '{'a' * 5000}' 'a' '{'b' * 5000}'",
        f"multiply ? {'9' * 3000} {'9' * 3000}",
    ],
    ids=lambda call: call[:30],
)
def test_limits(call, monkeypatch):
    monkeypatch.setattr(patterns, "MAX_REGEX_SECONDS", 0.05)
    with pytest.raises(LimitError):
        run(call)


def test_binding_patterns():
    assert can_evaluate(SWRLB + "add", [True, False, True])
    assert not can_evaluate(SWRLB + "add", [False, False, True])
    assert not can_evaluate(SWRLB + "abs", [True, False])
    assert not can_evaluate(SWRLB + "lessThan", [True, True, True])
    assert not can_evaluate(SWRLB + "date", [False, True, True, False])
    assert not can_evaluate(SWRLB + "nonesuch", [True])


ODD = constants(
    f"? ? 0 -1 2.5 rational:1/3 1e308 -0e0 double:NaN double:-INF float:3e38 {'9' * 400} "
    "'' 'a' '[' '\\' 'a'en @a "
    "true int:x date:2024-02-29 time:01:00:00Z dateTime:2024-02-29T01:00:00 gYear:2024 duration:P1M "
    "duration:-PT1S duration:P1M1D anyURI:http://[x hexBinary:00"
)


@pytest.mark.parametrize("iri", known_names())
def test_any_arguments_give_canonical_rows_or_a_reason(iri):
    rng = random.Random(iri)
    lengths = [n for n in range(2, 9) if can_evaluate(iri, [True] * n)]
    for _ in range(150):
        arguments = [rng.choice([None, rng.choice(ODD)]), *rng.choices(ODD, k=rng.choice(lengths[:2]) - 1)]
        try:
            rows = evaluate(iri, arguments)
        except (Undefined, LimitError):
            continue
        for row in rows:
            for old, new in zip(arguments, row, strict=True):
                assert new == old or (old is None and (new in arguments or new == canonical(new)))


def test_numbers_compare_by_size_and_times_by_instant():
    rising = [
        "double:-INF | -1 float:-1 | 0 -0e0 | 0.1 1e-1 float:0.1 | rational:1/3",
        "9007199254740992e0 | 9007199254740993",
        "date:2024-03-01 dateTime:2024-03-01T02:00:00+02:00 | dateTime:2024-03-01T16:00:00+05:00",
        "duration:P27D | duration:P1M | duration:P32D duration:PT768H",
        "'' | 'B' | 'a' token:a",
        "false | true",
    ]
    for line in rising:
        ranked = [(rank, c) for rank, group in enumerate(line.split("|")) for c in constants(group)]
        for (i, a), (j, b) in itertools.product(ranked, repeat=2):
            found = [compare(operator, a, b) for operator in ("<", "<=", "=", "!=", ">=", ">")]
            assert found == [i < j, i <= j, i == j, i != j, i >= j, i > j]


@pytest.mark.parametrize("pair", ["duration:P1M duration:P30D", "@a @b", "1 true", "'a'en 'b'fr", "@a 'a'"])
def test_pairs_without_an_order(pair):
    a, b = constants(pair)
    assert compare("!=", a, b)
    with pytest.raises(Undefined):
        compare("<", a, b)


def test_arithmetic_on_times():
    assert calculate("+", constants("duration:P1M1D date:2024-01-31")) == constant("date:2024-03-01")
    assert calculate("-", constants("dateTime:2024-01-02T06:00:00 date:2024-01-01")) == constant(
        "duration:P1DT6H"
    )
    assert calculate("-", constants("duration:P1D")) == constant("duration:-P1D")
    assert calculate("*", [calculate("/", constants("1 3")), constant("3")]) == constant("1")


def restricted(datatype, **facets):
    return ex.DatatypeRestriction(
        Datatype(datatype),
        tuple(
            ex.FacetRestriction((RDF if name == "langRange" else XSD) + name, constant(limit))
            for name, limit in facets.items()
        ),
    )


@pytest.mark.parametrize(
    ("data_range", "inside", "outside"),
    [
        (Datatype(RDFS + "Literal"), "1 'a' unheardOf:x", "@a"),
        (Datatype(XSD + "byte"), "127 1.0 long:-128", "128 1.5 1e0 '1' int:x"),
        (Datatype(XSD + "decimal"), "1 0.5 rational:1/4", "rational:1/3 float:1"),
        (Datatype(OWL + "real"), "1 rational:1/3", "1e0"),
        (Datatype(XSD + "double"), "1e0 double:NaN", "1 float:1"),
        (Datatype(XSD + "string"), "'a' token:a", "'a'en anyURI:a"),
        (Datatype(XSD + "NCName"), "'a-b'", "'a:b' 'a b' 'a'en"),
        (Datatype(XSD + "dateTimeStamp"), "dateTime:2024-01-01T00:00:00Z", "dateTime:2024-01-01T00:00:00"),
        (Datatype(XSD + "dayTimeDuration"), "duration:P1D", "duration:P1M"),
        (restricted(XSD + "integer", minInclusive="18", maxExclusive="20"), "18 19", "17 20 18.5 18e0"),
        (restricted(XSD + "double", minInclusive="0e0"), "-0e0 double:INF", "double:NaN -1e0"),
        (restricted(XSD + "decimal", totalDigits="3", fractionDigits="1"), "12.5 -100", "1.25 1000"),
        (restricted(XSD + "string", minLength="2", pattern="'[a-c]+$?'"), "'ab' 'a$'", "'a' 'abd'"),
        (restricted(XSD + "base64Binary", length="4"), "base64Binary:YWJjZA==", "base64Binary:YWJj"),
        (restricted(RDF + "PlainLiteral", langRange="'en'"), "'a'en 'a'EN-gb", "'a' 'a'enm"),
        (
            restricted(XSD + "dateTime", minInclusive="dateTime:2024-01-01T00:00:00Z"),
            "dateTime:2024-01-01T01:00:00+01:00 dateTime:2024-01-01T14:00:01",
            "dateTime:2024-01-01T13:00:00 date:2025-01-01",
        ),
        (ex.DataComplementOf(ex.DataOneOf((Literal("01", XSD + "int"),))), "2 1e0", "1.0 @a"),
        (ex.DataUnionOf((Datatype(XSD + "boolean"), Datatype(XSD + "date"))), "true date:2024-01-01", "1"),
        (ex.DataIntersectionOf((Datatype(XSD + "byte"), Datatype(XSD + "unsignedInt"))), "0", "-1 200"),
    ],
)
def test_data_ranges(data_range, inside, outside):
    assert [c for c in constants(inside) if not in_range(data_range, c)] == []
    assert [c for c in constants(outside) if in_range(data_range, c)] == []
