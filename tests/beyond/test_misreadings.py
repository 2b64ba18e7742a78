"""Ordinary files that invite a wrong reading, and messages that could run on for pages."""

import io
import re
import zipfile

import numpy as np
import openpyxl
import pytest
from openpyxl.workbook.properties import CalcProperties

import polerecov as pr
from polerecov.beyond.cli import main

X = np.arange(24) / 4
F = 1 + 2 / (X - 3.1 - 0.7j)


def rows(*columns, mark=" "):
    return "".join(mark.join(map(str, row)) + "\n" for row in zip(*columns, strict=True))


def with_formulas(stored, **calculation):
    """Return a workbook of X, Re and Im in which `stored` maps a column to its formulas' values."""
    book = openpyxl.Workbook()
    book.calculation = CalcProperties(**{"fullCalcOnLoad": False} | calculation)
    book.active.append(["x", "Re", "Im"])
    for n, row in enumerate(zip(X, F.real, F.imag, strict=True)):
        book.active.append([f"={stored[i][n]:.17g}" if i in stored else row[i] for i in range(3)])
    book.save(file := io.BytesIO())
    with zipfile.ZipFile(file) as plain, zipfile.ZipFile(result := io.BytesIO(), "w") as copy:
        for name in plain.namelist():
            xml = re.sub(rb"<f>(.*?)</f><v ?(/>|></v>)", rb"<f>G1</f><v>\1</v>", plain.read(name))
            copy.writestr(name, xml)
    return result.getvalue()


@pytest.mark.parametrize(
    "stored, column", [({2: 0 * X}, 3), ({1: 0 * X, 2: 0 * X}, 2), ({1: F.real, 2: 0 * X}, 3)]
)
@pytest.mark.parametrize("pending", [{"fullCalcOnLoad": True}, {"calcOnSave": False}])
def test_a_zero_that_stands_in_for_a_result_is_no_value(read, stored, column, pending):
    with pytest.raises(ValueError, match=f"line 2, column {column}: .*recalculate"):
        read(with_formulas(stored, **pending))


def test_calculated_formulas_are_read_with_their_zeros(read):
    samples = read(with_formulas({0: X, 2: F.imag}, fullCalcOnLoad=True))
    assert samples.start == 0 and samples.values == pytest.approx(F)
    assert read(with_formulas({2: 0 * X})).values == pytest.approx(F.real)


def test_a_column_of_zeros_is_named(read):
    assert "column 3 holds only zeros" in " ".join(read(with_formulas({2: 0 * X})).notes)
    assert "zeros" not in " ".join(read(with_formulas({2: F.imag})).notes)


def two_port(keyword, factors=(1, 2, 3, 4)):
    parts = [part for factor in factors for part in (factor * F.real, factor * F.imag)]
    head = f"[Version] 2.1\n# MHz S RI R 75\n[Number of Ports] 2\n{keyword}\n[Network Data]\n"
    return head + rows(X, *parts)


@pytest.mark.parametrize("keyword", ["Two-Port Data Order", "Two-Port Order", "two_port_order"])
@pytest.mark.parametrize("order, place", [("12_21", 3), ("21_12", 2)])
def test_the_order_of_two_ports_in_any_spelling(read, keyword, order, place):
    samples = read(two_port(f"[{keyword}] {order}"), parameter="S21")
    assert samples.values == pytest.approx(place * F)


@pytest.mark.parametrize("keyword", ["", "[Two-Port Data Order] by rows"])
def test_an_unknown_order_of_two_ports_asks_where_it_matters(read, keyword):
    for parameter in ("S12", "S21"):
        with pytest.raises(ValueError, match="whether S12 or S21 comes first.*--columns"):
            read(two_port(keyword), parameter=parameter)
    assert read(two_port(keyword), parameter="S22").values == pytest.approx(4 * F)
    assert read(two_port(keyword, (1, 2, 2, 4)), parameter="S21").values == pytest.approx(2 * F)
    named = read(two_port(keyword), columns="x,skip,skip,re,im,skip,skip,skip,skip")
    assert named.values == pytest.approx(2 * F)


@pytest.mark.parametrize("ohms", ["2.5E-02", "5e+1", "+50", "50,0", "50 Ohm", "(50-3j)", "1e-1 2"])
def test_any_resistance_leaves_the_option_line_one(read, ohms):
    polar = rows(X, 20 * np.log10(abs(F)), np.angle(F, deg=True))
    assert read(f"# kHz S DB R {ohms}\n{polar}").values == pytest.approx(F)


@pytest.mark.parametrize("comment", ["# R 2.5e-2", "# R 50 ohm"])
def test_a_comment_on_a_resistor_is_no_option_line(read, comment):
    assert read(f"{comment}\n{rows(X, F.real, F.imag)}").values == pytest.approx(F)


@pytest.mark.parametrize("x", [X, np.geomspace(1, 9, 24), np.sqrt(X), X[::-1]])
@pytest.mark.parametrize("layout", ["xrXi", "xrX", "xXr", "xriX"])
@pytest.mark.parametrize("title", ["", "# sweep 3\n"])
def test_a_copy_of_x_is_no_part_of_the_value(read, x, layout, title):
    columns = {"x": x, "X": x.round(4), "r": F.real, "i": F.imag}
    with pytest.raises(ValueError, match=f"column {layout.index('X') + 1} is another x.*--columns"):
        read(title + rows(*(columns[letter] for letter in layout)))


def test_a_copy_of_x_can_be_skipped(read):
    content = rows(X, F.real, X, F.imag)
    assert read(content, columns="x,re,skip,im").values == pytest.approx(F)
    assert read("frequency re frequency im\n" + content).values == pytest.approx(F)


def test_two_curves_side_by_side_are_not_one_value(read):
    with pytest.raises(ValueError, match="column 3 is another x"):
        read(rows(X, F.real, 7 + 2 * X, abs(F)))


WIDE = rows(X, F.real, F.imag, abs(F))


@pytest.mark.parametrize(
    "log, options",
    [
        (rows(X, X**2) + "results\n" + WIDE, {"table": 2}),
        (WIDE.replace("\n", "\nconverged\n"), {}),
    ],
    ids=["one of two tables", "text between the rows"],
)
def test_the_names_may_stop_early_in_a_log_whose_rows_have_no_words(read, log, options):
    samples = read(log, columns="x,re,im", **options)
    assert samples.values == pytest.approx(F) and "not used: column 4" in samples.notes


def test_the_names_may_not_stop_early_in_a_plain_table(read):
    with pytest.raises(ValueError, match="names 3 columns, but the data have 4"):
        read(WIDE, columns="x,re,im")


PAIRS = rows(F.real, F.imag, mark=",")
CITI = f"CITIFILE A.01.01\nNAME DATA\nVAR FREQ MAG 24\nDATA S RI\nBEGIN\n{PAIRS}END\n"
RAW = "Title: * rc\nDate: today\nPlotname: AC Analysis\nFlags: complex\nNo. Variables: 2\n"


@pytest.mark.parametrize(
    "content, name",
    [
        (CITI, "CITIfile"),
        ("\ufeff# analyser 2\r\n!\r\n" + CITI.replace("\n", "\r\n"), "CITIfile"),
        (f"    -1\n    58\nbeam\n{WIDE}    -1\n", "UFF"),
        (f"    -1\r\n   151   \r\nmodel\r\n    -1\r\n{WIDE}", "UFF"),
        (b"    -1\n    58b     1     2    11   192\nbeam\n" + F.tobytes(), "UFF"),
        (f"{RAW}Values:\n{PAIRS}", "SPICE raw"),
        (f"{RAW}Binary:\n".encode() + F.tobytes(), "SPICE raw"),
        (f"{RAW}Binary:\n".encode("utf-16-le") + F.tobytes(), "SPICE raw"),
    ],
    ids=range(8),
)
def test_a_format_that_is_not_read_is_named(read, content, name):
    with pytest.raises(ValueError, match=f"{name}.* not read; export a table"):
        read(content)


def test_what_only_resembles_such_a_format_is_read(read):
    counts = [-1, 58, 151, 164, 90, 41, 20, 11, 7]
    assert read("".join(f"{count:6}\n" for count in counts)).values.tolist() == counts
    for title in ("# from a CITIFILE A.01.00\n", "Title: rc\nPlotname: AC Analysis\n"):
        assert read(title + rows(X, F.real, F.imag)).values == pytest.approx(F)


def test_named_columns_take_the_numbers_of_any_text(read):
    assert read(CITI, columns="re,im").values == pytest.approx(F)


def fits_a_screen(message):
    return len(message.splitlines()) <= 24 and len(message) <= 24 * 80


def test_a_long_list_of_tables_keeps_its_two_ends(read):
    log = "".join(f"pass {'i' * n}\n{rows(X, (n * F).real.round(3))}" for n in range(1, 301))
    with pytest.raises(ValueError, match="tables; pick one with --table\n  1: line 2,") as error:
        read(log + WIDE)
    assert fits_a_screen(str(error.value))
    number = re.search(r"(\d+): line \d+, 24 rows of 4 numbers", str(error.value))[1]
    assert read(log + WIDE, table=int(number), columns="x,re,im").values == pytest.approx(F)


FORT7 = "".join(
    f"{n / 999:12.8f}{ell / 9:12.8f}{ell:4}{ell:6.1f}{ell:6.1f} : S(L,J,JT)\n"
    for n in range(400)
    for ell in range(9)
)


@pytest.mark.parametrize(
    "content, options, cause",
    [
        (FORT7, {}, "the energies 1 .* pick one with --energy"),
        (WIDE, {"columns": "x," * 5000}, "--columns needs"),
        (f"x,{'a' * 5000},{'b' * 5000}\n" + rows(X, F.real, F.imag, mark=","), {}, "--columns"),
    ],
    ids=["energies", "option", "names"],
)
def test_a_message_that_quotes_much_keeps_its_cause_and_its_fix(read, content, options, cause):
    with pytest.raises(ValueError, match=cause) as error:
        read(content, **options)
    assert fits_a_screen(str(error.value))


def test_the_command_does_not_list_a_folder_of_surplus_files(capsys):
    with pytest.raises(SystemExit):
        main([f"sweep{n}.csv" for n in range(2000)])
    message = capsys.readouterr().err
    assert "unrecognized arguments" in message and fits_a_screen(message)


def test_a_table_in_place_of_a_path_is_not_quoted_whole():
    with pytest.raises(ValueError, match="cannot be read") as error:
        pr.read_samples(WIDE * 9)
    assert fits_a_screen(str(error.value))
