import pytest
from hypothesis import given
from hypothesis import strategies as st

from synchronizers.oai.libconfig import with_values
from tests.support.oai import read_with_libconfig

TRICKY = st.sampled_from(['"', "\\", "\n", "#", "/*", '"; other = "', "\\x41", '\n@include "x"', "é", "1"])


@given(st.lists(TRICKY | st.characters(codec="utf-8", exclude_characters="\0")).map("".join))
def test_libconfig_reads_back_any_text(text):
    edited = with_values(with_values('key = "a"; other = "b";', {"key": text}), {"other": "c"})
    assert read_with_libconfig(edited.encode(), "key", "other") == [text, "c"]


def test_only_the_values_change():
    source = '# key = "r"\r\n/* key = "r" */ my-key = "key = \\"r\\""; g : { key : %s } // \xe9"\n'
    assert with_values(source % '"one" "two"', {"key": "new"}) == source % '"new"'


@pytest.mark.parametrize(("values", "cause"), [({"gone": "x"}, "does not set gone"), ({"key": "\0"}, "NUL")])
def test_refusals(values, cause):
    with pytest.raises(ValueError, match=cause):
        with_values('key = "a"; # gone = "b";', values)
