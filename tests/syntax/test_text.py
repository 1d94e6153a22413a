import os

import pytest

from reasoning.formats.text import decode, encode, write_atomically
from reasoning.model.diagnostics import Severity

TEXT = "[abox]\nCafé(münchen) % “quoted”\n"


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-be", "cp1252"]
)
def test_every_way_of_saving_gives_the_same_text_and_is_kept(encoding, newline):
    decoded = decode(TEXT.replace("\n", newline).encode(encoding))
    assert decoded.text == TEXT
    assert encode(TEXT + "é\n", decoded) == (TEXT + "é\n").replace("\n", newline).encode(encoding)


@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        ("cp1252", "à côté de l’hôtel, très naïve"),
        ("cp1252", "Größe(müller) señor(año) São(joão) Ørsted(ærø)"),
        ("cp1252", "p(a,\xa0“é”) – 5 €"),
        ("cp1250", "Miasto(łódź) Książka(żółć)"),
        ("cp1250", "Město(plzeň) Řeka(dyje) příliš"),
        ("cp1251", "Город(москва) Человек(иван)"),
        ("cp1253", "Πόλη(αθήνα) Άνθρωπος(νίκος)"),
        ("cp1251", "Дом(мама) папа"),
        ("cp932", "都市(東京) 人(たなか)"),
        ("gbk", "城市(北京) 学生(张三)"),
        ("cp949", "도시(서울) 학생(철수)"),
        ("cp950", "城市(台北) 學生(小明)"),
        ("cp1254", "Şehir(diyarbakır) Öğrenci(ayşe)"),
    ],
)
def test_the_code_page_is_told_by_its_words_and_named(encoding, text):
    decoded = decode(text.encode(encoding))
    assert decoded.text == text
    assert encoding in decoded.diagnostics[0].message


def test_damaged_unicode_is_an_error_at_its_place():
    data = "é\r\nüb".encode() + b"\xff"
    decoded = decode(data)
    [problem] = decoded.diagnostics
    assert (problem.severity, problem.span.line, problem.span.column) == (Severity.ERROR, 2, 3)
    assert encode(decoded.text, decoded) == data


def test_mixed_line_endings_survive_until_an_edit():
    decoded = decode(b"a\r\nb\nc\r\n")
    assert encode(decoded.text, decoded) == b"a\r\nb\nc\r\n"
    assert encode("a\nb\n", decoded) == b"a\r\nb\r\n"


def test_a_character_outside_the_code_page_makes_the_file_utf8():
    assert encode("é ⊑", decode(b"caf\xe9")) == "é ⊑".encode()


def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    path = tmp_path / "a.hkb"
    write_atomically(path, b"old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match=r"No space.*a\.hkb"):
        write_atomically(path, b"new")
    assert {p.name: p.read_bytes() for p in tmp_path.iterdir()} == {"a.hkb": b"old"}


@pytest.mark.skipif(os.name == "nt", reason="needs links and modes")
def test_writing_keeps_links_and_permissions(tmp_path):
    target, link = tmp_path / "target", tmp_path / "link"
    target.touch(0o600)
    link.symlink_to(target)
    write_atomically(link, b"new")
    assert (link.is_symlink(), target.read_bytes(), target.stat().st_mode & 0o777) == (True, b"new", 0o600)
