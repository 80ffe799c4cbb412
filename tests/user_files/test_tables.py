import csv
import io
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from user_files import InputError
from user_files.tables import MAX_LINES, read_table, write_table


def read(text):
    return list(read_table(text, "f", ["imsi", "service"], ["plane"]))


@pytest.mark.parametrize(
    "text",
    [
        "imsi,service\n001,web",
        "\ufeffimsi;service\r\n001;web\r\n",
        "imsi\tservice\tplane\n001\tweb\n",
        "sep=;\nimsi;service\n001;web\n",
        'Subscribers, "March\n,,\n IMSI , Services ,\n\n,,\n 001 , web ,\n\n',
        ',Service,Customer,IMSI\n0,web,"Doe,\nJ.",001\n',
        '"imsi" , "service"\n"001" , "web" \n',
        "imsi,service\n'001,web\nimsi,service\n",
        'imsi,service\n="001",web\n',
    ],
)
def test_a_table_as_people_save_it_reads_like_a_clean_one(text):
    assert [row for _, row in read(text)] == [{"imsi": "001", "service": "web", "plane": ""}]


def test_lines_are_the_files_own():
    assert [line for line, _ in read('title\nimsi,service\n\n1,"a\nb"\n2,c\n')] == [4, 6]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (" \n", "f: the file is empty"),
        ("001,web\n", "f:1: found no column 'imsi' or 'service'"),
        ("title\nimsi,slice\n", "f:2: found no column 'service'"),
        ("imsi,service,IMSI\n", "f:1: the column 'imsi' appears twice"),
        ("imsi,service,plan\n", "f:1: unknown column 'plan'; did you mean 'plane'"),
        ("imsi,service\n1,a,b\n2,a\n3,a,b\n", "f:2: this row has more cells.*\nf:4: "),
        ('imsi,service,note\n1,a,"open\n2,a,\n', "f:2: a quote"),
        ('imsi,service,note\n1,a,"open\n2,a,"again\n', "f:2: a quote"),
        pytest.param("imsi,service\n1," + "a" * 200_000, "f:2: .*limit", id="long cell"),
        pytest.param("imsi,service" + "\n" * (MAX_LINES + 1), "limit of 2,097,152 lines", id="many lines"),
    ],
)
def test_a_fault_gets_its_line_and_cause(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_no_cell_is_a_formula_under_any_delimiter():
    text = write_table(["a", "b"], [["=1+1", -5], {"a": "@x", "b": "x;=1"}, ["-x", None]])
    assert text == "a,b\n'=1+1,-5\n'@x,\"x;=1\"\n'-x,\n"


CELLS = st.text("ab1é'\"=+-@,;|#\t\n ", max_size=6).map(str.rstrip)


@given(st.lists(st.tuples(CELLS, CELLS).filter(any)))
def test_what_is_written_reads_back(rows):
    text = write_table(["imsi", "service"], rows)
    assert [(row["imsi"], row["service"]) for _, row in read(text)] == rows
    assert not any(
        cell.lstrip().startswith(tuple("=+-@")) for row in csv.reader(io.StringIO(text)) for cell in row
    )


@given(st.sampled_from(["", "imsi,service\n", "imsi;service;"]), st.text() | st.text('a,;"\n\r\0 '))
def test_only_our_error_escapes(start, text):
    with suppress(InputError):
        assert all(row.keys() == {"imsi", "service", "plane"} for _, row in read(start + text))
