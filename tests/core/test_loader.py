import pytest

from reasoning.formats.loader import Loader
from reasoning.model import limits
from reasoning.model.diagnostics import UsageError
from tests.support import answers, codes


def test_an_unchanged_import_is_not_read_again(tmp_path):
    (tmp_path / "data.hkb").write_text("[abox]\nA(a)")
    loader, path = Loader(), tmp_path / "main.hkb"
    first = loader.load_text('@import "data.hkb"\n[rules]\np(X) :- A(X).', path)
    second = loader.load_text('@import "data.hkb"\n[rules]\nq(X) :- A(X).', path)
    assert second.documents[1] is first.documents[1]
    assert second.blocks[0] is first.blocks[0]


def test_a_change_in_an_indirect_import_is_seen(tmp_path):
    (tmp_path / "main.hkb").write_text('@import "middle.hkb"')
    (tmp_path / "middle.hkb").write_text('@import "deep.hkb"\n[rules]\np(X) :- A(X).')
    (tmp_path / "deep.hkb").write_text("@prefix : <http://one/>\n[abox]\nA(a)")
    loader = Loader()
    assert answers(loader.load(tmp_path / "main.hkb"), "p(X)", "worl-wf") == {"a": "true"}
    (tmp_path / "deep.hkb").write_text("@prefix : <http://another/>\n[abox]\nA(b)")
    assert answers(loader.load(tmp_path / "main.hkb"), "p(X)", "worl-wf") == {"b": "true"}


def test_imports_may_form_a_cycle(tmp_path):
    (tmp_path / "main.hkb").write_text('@import "other.hkb"\n[abox]\nA(a)')
    (tmp_path / "other.hkb").write_text('@import "main.hkb"\n[tbox]\nA SubClassOf B')
    loader = Loader()
    for semantics in ("worl-wf", "sworl"):
        assert answers(loader.load(tmp_path / "main.hkb"), "B(X)", semantics) == {"a": "true"}


def test_a_table_is_read_again_when_it_changes(tmp_path):
    loader, text = Loader(), '@facts price "p.csv"'
    for price in ("2", "30"):
        (tmp_path / "p.csv").write_text(f"item,price\ntea,{price}\n")
        kb = loader.load_text(text, tmp_path / "main.hkb")
        assert answers(kb, "price(X, Y)", "sworl") == {f"tea {price}": "true"}


@pytest.mark.parametrize("line", ['@import "gone.owl"', '@import "."', '@facts p "gone.csv"'])
def test_what_cannot_be_read_is_reported_on_its_line(tmp_path, line):
    assert codes(Loader().load_text(f"\n{line}", tmp_path / "main.hkb")) == [("missing-import", 2)]


def test_imports_past_the_depth_limit_are_refused(tmp_path):
    for number in range(limits.MAX_IMPORT_DEPTH + 5):
        (tmp_path / f"{number}.hkb").write_text(f'@import "{number + 1}.hkb"')
    assert [d.code for d in Loader().load(tmp_path / "0.hkb").diagnostics] == ["limit"]


def test_a_file_past_the_size_limit_is_refused_unread(tmp_path):
    with open(tmp_path / "huge.hkb", "wb") as file:
        file.truncate(limits.MAX_FILE_BYTES + 1)
    with pytest.raises(UsageError, match="larger than the limit"):
        Loader().load(tmp_path / "huge.hkb")


def test_a_table_of_values_makes_a_data_property(tmp_path):
    (tmp_path / "p.csv").write_text("item,price\ntea,2\n")
    kb = Loader().load_text(
        '@facts price "p.csv"\n[tbox]\nFunctional: price\nprice Domain Item', tmp_path / "main.hkb"
    )
    assert answers(kb, "Item(X), price(X, P)") == {"tea 2": "true"}


def test_a_name_is_spelled_anew_when_an_edit_makes_it_ambiguous():
    text = "[rules]\np(<http://one/a>)."
    assert answers(text, "p(X)") == {"a": "true"}
    assert answers(text + " q(<http://two/a>).", "p(X)") == {"<http://one/a>": "true"}
