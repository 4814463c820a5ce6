import re

from hypothesis import given, settings
from hypothesis import strategies as st

from gearnorm.reading.cells import to_number
from gearnorm.reading.table.digits import RegularRows

PLAIN = st.from_regex(r"-?([0-9]{1,16}|[0-9]{1,7}\.[0-9]{0,8}|[0-9]?\.[0-9]{1,14})", fullmatch=True)


def read(rows, delimiter=",", decimal="."):
    text = "".join(delimiter.join(row) + "\n" for row in rows)
    regular = RegularRows.split(text, len(rows), delimiter)
    if regular is None or regular.width != len(rows[0]):
        return None
    columns = [regular.short_decimals(place, decimal) for place in range(regular.width)]
    return None if any(column is None for column in columns) else [column.tolist() for column in columns]


@settings(max_examples=400)
@given(st.lists(st.tuples(PLAIN, PLAIN), min_size=1, max_size=6), st.sampled_from([",.", ";,", "\t."]))
def test_plain_decimals_give_exactly_what_float_gives(rows, marks):
    typed = [[field.replace(".", marks[1]) for field in row] for row in rows]
    assert read(typed, *marks) == [list(map(float, column)) for column in zip(*rows, strict=True)]


@settings(max_examples=400)
@given(PLAIN, st.integers(0, 16), st.text(st.characters(max_codepoint=127, exclude_characters="\n"), max_size=2))
def test_anything_else_is_no_short_decimal(number, place, stray):
    field = number[:place] + stray + number[place + 1 :]
    plain = re.fullmatch(r"-?(\d+\.?\d*|\.\d+)", field) and len(field.lstrip("-")) <= 16
    assert read([["1.5"], [field]]) == ([[1.5, float(field)]] if plain else None)


@settings(max_examples=400)
@given(st.one_of(st.floats().map(repr), st.text("0123456789.,eE+-_ naif", max_size=8)), st.sampled_from(".,"))
def test_the_fast_path_gives_what_the_general_way_gives(cell, decimal):
    column = RegularRows.split(f"1;0\n{cell};0\n", 2, ";").numbers(0, decimal)
    assert column is None or column.tolist() == [1, to_number(cell.strip(), decimal)]


def test_exponents_and_long_numbers_take_the_fast_path():
    column = RegularRows.split(" 1,5e-3\n0,30000000000000004\n+2\n", 3, ";").numbers(0, ",")
    assert column.tolist() == [0.0015, 0.1 + 0.2, 2]


def test_every_other_character_is_refused_in_every_place():
    for stray in set(map(chr, range(128))) - set("0123456789.-\n"):
        assert not any(read([["123456789012"[:n] + stray + "123456789012"[n:]]]) for n in range(13))


def test_a_short_row_beside_a_long_one_is_not_evened_out():
    assert read([["1", "2"], ["3"], ["4", "5", "6"]]) is None
