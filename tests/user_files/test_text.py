import io
import pickle
import subprocess
import sys
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from user_files import MAX_BYTES, InputError, Problem, decode, read_text

TEXT = "name: Vidéo für Müller\nrate: 20 Mbps\n"


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "mac_roman", "cp850"],
)
def test_a_file_reads_the_same_however_it_was_saved(encoding, newline):
    assert decode(TEXT.replace("\n", newline).encode(encoding), "f") == TEXT


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("“Gold” at 5 €, São João, ¿qué?", "cp1252"),
        ("Usługa wideo, łącze", "cp1250"),
        ("Příliš rychlé", "cp1250"),
        ("Hızlı bağlantı", "cp1254"),  # noqa: RUF001
        ("# coding: cp1251\nВидео", "cp1251"),  # noqa: RUF001
        ("# -*- coding: gbk -*-\n视频", "gbk"),
    ],
)
def test_a_code_page_is_told_by_its_words_or_its_declaration(text, encoding):
    assert decode(text.encode(encoding), "f") == text


@pytest.mark.parametrize(
    "line",
    ["Видео".encode("cp1251"), "滴坑".encode("gbk"), "動画".encode("cp932"), "é".encode() + b" caf\xe9"],
)
def test_an_unclear_code_page_is_refused_with_its_line(line):
    with pytest.raises(InputError, match=r"f:2: .*save the file as UTF-8"):
        decode(b"a: b\r\nc: " + line, "f")


def test_an_unclear_code_page_does_no_harm_in_comments():
    comment = "  # 動画\n".encode("cp932")
    assert decode(comment + b"a: b\n", "f").endswith("\na: b\n")
    with pytest.raises(InputError, match="f:2: "):
        decode(b"a: |\n" + comment, "f")


def test_accents_are_composed_and_marks_dropped():
    assert decode("\ufeffe\u0301\n\ufeffb\n\x1a".encode(), "f") == "é\nb\n"


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"PK\x03\x04\x14\x00", "xlsx"),
        (b"\x7fELF\x02\x01\x01\x00\xff", "not a text file"),
        ("abc".encode("utf-16")[:-1], "cut short"),
        (b"# coding: klingon\n\xff", "klingon"),
    ],
)
def test_what_is_not_text_is_named(data, cause):
    with pytest.raises(InputError, match=cause):
        decode(data, "f")


def test_a_path_that_cannot_be_read_is_named(tmp_path):
    with (tmp_path / "huge").open("wb") as file:
        file.truncate(MAX_BYTES + 1)
    for name, cause in [
        ("gone", "no such file"),
        ("", "directory"),
        ("huge", "128 MiB"),
        ("huge/x", "cannot be read"),
    ]:
        with pytest.raises(InputError, match=cause) as caught:
            read_text(tmp_path / name)
        assert caught.value.problems[0].file == str(tmp_path / name)


def test_a_dash_is_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(TEXT.encode("utf-16"))))
    assert read_text("-") == TEXT


def test_an_error_prints_one_line_a_problem_and_crosses_processes():
    error = InputError(
        [Problem("a\n\x1b[2J", "f", 3), Problem("b", "f", 4, 2), Problem("c", "f"), Problem("d")]
    )
    assert str(pickle.loads(pickle.dumps(error))) == "f:3: a\\n\\x1b[2J\nf:4:2: b\nf: c\nd"


def test_the_package_imports_nothing_heavy():
    code = "import sys, user_files; sys.exit('yaml' in sys.modules or 'pydantic' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


@given(st.sampled_from([b"", b"\xff\xfe", b"\xef\xbb\xbf", b"# coding: cp932\n"]), st.binary())
def test_any_bytes_give_text_or_our_error(start, data):
    with suppress(InputError):
        assert "\r" not in decode(start + data, "f")
