import re

from hypothesis import given, settings
from hypothesis import strategies as st

from gearnorm.reading.table.digits import plain_columns

PLAIN = st.from_regex(r"-?([0-9]{1,16}|[0-9]{1,7}\.[0-9]{0,8}|[0-9]?\.[0-9]{1,14})", fullmatch=True)


def read(rows, delimiter=",", decimal="."):
    text = "".join(delimiter.join(row) + "\n" for row in rows)
    columns = plain_columns(text.encode(), len(rows), len(rows[0]), delimiter, decimal, range(len(rows[0])))
    return columns and [column.tolist() for column in columns]


@settings(max_examples=400)
@given(st.lists(st.tuples(PLAIN, PLAIN), min_size=1, max_size=6), st.sampled_from([",.", ";,", "\t."]))
def test_plain_decimals_give_exactly_what_float_gives(rows, marks):
    typed = [[field.replace(".", marks[1]) for field in row] for row in rows]
    assert read(typed, *marks) == [list(map(float, column)) for column in zip(*rows, strict=True)]


@settings(max_examples=400)
@given(PLAIN, st.integers(0, 16), st.text(st.characters(max_codepoint=127, exclude_characters="\n"), max_size=2))
def test_anything_else_is_left_to_the_libraries(number, place, stray):
    field = number[:place] + stray + number[place + 1 :]
    plain = re.fullmatch(r"-?(\d+\.?\d*|\.\d+)", field) and len(field.lstrip("-")) <= 16
    assert read([["1.5"], [field]]) == ([[1.5, float(field)]] if plain else None)


def test_every_other_character_is_refused_in_every_place():
    for stray in set(map(chr, range(128))) - set("0123456789.-\n"):
        assert not any(read([["123456789012"[:n] + stray + "123456789012"[n:]]]) for n in range(13))


def test_a_short_row_beside_a_long_one_is_not_evened_out():
    assert read([["1", "2"], ["3"], ["4", "5", "6"]]) is None
