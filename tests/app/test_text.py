import csv
import io

from hypothesis import given
from hypothesis import strategies as st
from markupsafe import Markup

from mkcs_app.parts.glossary import explained
from mkcs_core.csv_text import csv_text, guard_cell, unguard_cell


def test_a_term_is_explained_once_and_text_stays_text():
    marked = explained("The <b>gap</b>, the gap and the N-QUBO")
    assert marked.count("<dfn") == 2 and "<b>" not in marked
    assert marked.striptags() == "The <b>gap</b>, the gap and the N-QUBO"
    assert explained(Markup('<i title="gap">x</i>')) == '<i title="gap">x</i>'


def test_csv_guards_formulas_but_not_numbers():
    (row,) = csv.reader(io.StringIO(csv_text([["=1+1", "-3", -3.5, "@a", "a,b", None]])))
    assert row == ["'=1+1", "-3", "-3.5", "'@a", "a,b", ""]


@given(st.text("'=+-@1a", max_size=5))
def test_the_guard_can_be_undone(text):
    assert unguard_cell(guard_cell(text)) == text
