import io
import runpy
from pathlib import Path

import numpy as np
import openpyxl
import pytest

from mkcs_core.annealing.schedules.curves import SCHEDULES
from mkcs_core.annealing.schedules.files import parse_schedule, read_schedule
from mkcs_core.errors import InputError

TABLE = ((0, 0.5, 1), (8, 1.5, 0), (0.25, 3, 9))
PLAIN = "s,A,B\n0,8,0.25\n0.5,1.5,3\n1,0,9\n"
FIT = runpy.run_path(str(Path(__file__).parents[3] / "scripts/fit_schedules.py"))["fit"]


def columns(schedule):
    return schedule.s, schedule.a, schedule.b


@pytest.mark.parametrize(
    "data",
    [
        PLAIN.encode(),
        PLAIN.replace("\n", "\r\n").encode("utf-8-sig"),
        PLAIN.replace(",", "\t").encode("utf-16"),
        PLAIN.replace(",", ";").replace(".", ",").encode(),
        b"t (us),s,A,B,T (mK)\n20,1,0,9,12\n0,0,8,0.25,15\n10.01,0.5,1.5,3,13",
        b"0 0 8 0.25\n10 0.5 1.5 3\n20 1 0 9",
        PLAIN.replace("0.5,1.5,3\n", "0.5,1.5,3\n" * 2).encode(),
        b"0 8 0.25\n0.5   1.5 3\n1 0 9",
        b"s A(s) (GHz) B(s) (GHz)\n0 8 0.25\n0.5 1.5 3\n1 0 9",
        b"Mesur\xe9 en 2024\n\nB(s) (GHz),s,A(s) (GHz),c\n"
        b'9,1,0,1\n3,"0,5",1.5E+00,0.4\n,,,\n0.25,0,8,0\nSource: lab\n',
        b"s,A (MHz),B (MHz)\n0%,8000,250\n50%,1500,3000\n100%,0,9000",
        b",s,A(s) (J),B(s) (J),A(s) (GHz),B(s) (GHz)\n"
        b"0,0,5e-24,1e-25,8,0.25\n1,0.5,1e-24,2e-24,1.5,3\n2,1,0,6e-24,0,9",
    ],
)
def test_a_table_reads_the_same_however_it_was_saved(data):
    assert columns(parse_schedule(data, "mine")) == TABLE


def test_a_workbook_gives_its_standard_anneal():
    book = openpyxl.Workbook()
    book.active.append([None, "Column A", "s", "Anneal fraction"])
    for title, factor in (("Fast-Annealing Schedule", 2), ("Standard-Annealing Schedule", 1)):
        sheet = book.create_sheet(title)
        sheet.append(["s", "A(s) (GHz)", "B(s) (GHz)", "c (normalized)"])
        for s, a, b in zip(*TABLE, strict=True):
            sheet.append([s, factor * a, b, s])
    book.save(file := io.BytesIO())
    assert columns(parse_schedule(file.getvalue(), "mine")) == TABLE
    with pytest.raises(InputError, match="damaged"):
        parse_schedule(file.getvalue()[:500], "mine")


def test_a_table_is_interpolated_linearly():
    assert parse_schedule(PLAIN.encode(), "mine")(0.25) == (4.75, 1.625)
    assert SCHEDULES["linear"](0.3) == pytest.approx((7, 3))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "No table"),
        ("s,A,B\n", "no numbers"),
        ("s,A\n0,1\n1,0", "No table"),
        (PLAIN.replace("1.5", "n/a"), "Row 3 .* A must be a number, not 'n/a'"),
        (PLAIN.replace("1.5", "nan"), "Row 3"),
        (PLAIN.replace("1.5", "1e999"), "finite"),
        (PLAIN.replace("1.5", "-1.5"), "A must lie between"),
        (PLAIN.replace("1,0,9", "0.9,0,9"), "from 0 to 0.9"),
        (PLAIN + "0.5,2,3", "must increase"),
        (PLAIN.replace("A,B", "B,A"), "swapped"),
        (PLAIN.replace("A,B", "A (J),B (J)"), "must be in GHz"),
        *(
            (f"{heading}0,0,8,0\n4,0.4,3,2\n54,0.4,3,2\n60,1,0,9", "pause at s = 0.4")
            for heading in ("t,s,A,B\n", "Time (µs),s,A,B\n", "Zeit,s,A,B\n", "")
        ),
        (PLAIN.replace("0.5,1.5,3\n", "0.5,1.5,3\n" * 3), "pause at s = 0.5"),
        ("s,A,B,anneal_time\n0,8,0,0\n0.6,2,3,12\n1,0,9,12.5", "pace near s = 0.6"),
        ("t_us,s,A,B\n0,1,0,9\n5,0.4,3,2\n10,1,0,9", "reverse anneal"),
        ("[[0.0, 0.0], [4, 0.4], [10, 1]]", "anneal_schedule"),
        ('{"points": [\n [\n  0,\n  0\n ],\n [\n  9,\n  1\n ]\n]}', "anneal_schedule"),
        ("s,A,B\n0,8,0,25\n0,5,1,5,3\n1,0,9\n", "more cells"),
    ],
)
def test_a_bad_table_names_its_fault(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_schedule(text.encode(), "mine")


def test_the_fit_recovers_a_smooth_schedule():
    s = np.linspace(0, 1, 200)
    text = "\n".join(f"{x},{9 * np.exp(-7 * x * x)},{0.1 + 8 * x * x}" for x in s)
    table = parse_schedule(text.encode(), "mine")
    assert np.array(FIT(table)(s)) == pytest.approx(np.array(table(s)), abs=1e-4)


@pytest.mark.parametrize(
    ("name", "file"),
    [
        ("2000q", "DW_2000Q_6.csv"),
        ("advantage", "Advantage_system4_1.csv"),
        ("advantage", "09-1263A-B_Advantage_system4_1_annealing_schedule.xlsx"),
        ("advantage2", "Advantage2_system1.csv"),
    ],
)
def test_built_in_fits_come_from_the_published_tables(reference_data, name, file):
    table, built_in = read_schedule(reference_data / "schedules" / file), SCHEDULES[name]
    assert np.array(built_in(table.s)) == pytest.approx(np.array([table.a, table.b]), abs=0.013)
    assert np.array(built_in(table.s)) == pytest.approx(np.array(FIT(table)(table.s)), abs=1e-3)
    assert "fit" in built_in.title
