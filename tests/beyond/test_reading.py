import io
import sys
import zipfile

import numpy as np
import openpyxl
import pytest

import polerecov as pr

X = np.arange(12) / 2 + 0.25
F = pr.f2()(X).round(8)
ROWS = [(f"{x}", f"{f.real:.8f}", f"{f.imag:.8f}") for x, f in zip(X, F, strict=True)]
BODY = "".join(",".join(row) + "\n" for row in ROWS)
CLEAN = "x,re,im\n" + BODY
LINES = CLEAN.splitlines(keepends=True)
SPACED = BODY.replace(",", "  ")


def each(template):
    return "".join(template.format(x=x, f=f) + "\n" for x, f in zip(X, F, strict=True))


def workbook(**sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        page = book.create_sheet(name)
        for row in rows:
            page.append(row)
    book.save(file)
    return file.getvalue()


def npy(array):
    np.save(file := io.BytesIO(), array)
    return file.getvalue()


def npz():
    np.savez(file := io.BytesIO(), x=X)
    return file.getvalue()


def ods():
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
    return file.getvalue()


def labelled(template, body):
    return "".join(template.format(n) + line for n, line in enumerate(body.splitlines(True)))


POLAR = "".join(f"{x},{abs(f)},{np.angle(f) / 2}\n" for x, f in zip(X, F, strict=True))
DEGREES = "".join(f"{x} {abs(f)} {np.angle(f, deg=True)}\n" for x in X for f in [1 / (3 + 1j - x)])
TABLE = np.column_stack([X, F.real, F.imag])
FORMS = {
    "no header": BODY,
    "tabs": CLEAN.replace(",", "\t"),
    "aligned tabs": CLEAN.replace(",-", "\t\t-").replace(",", "\t"),
    "spaces": "# L ReS ImS; from a solver, at 50 MeV\n" + SPACED,
    "split names": "L  Im S  Re S\n" + each("{x} {f.imag:.8f} {f.real:.8f}"),
    "other order": "Imag,x (fm),Real,note\n" + each("{f.imag:.8f},{x},{f.real:.8f},fine"),
    "row numbers": ",x,re,im\n" + "".join(f"{n},{line}" for n, line in enumerate(LINES[1:])),
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 unmarked": CLEAN.encode("utf-16-be"),
    "code page": ("Größe in °\n" + CLEAN).encode("cp1252"),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "decimal commas": "sep=;\n" + CLEAN.replace(",", ";").replace(".", ","),
    "decimal commas, spaces": SPACED.replace(".", ","),
    "quoted": "".join('"' + '","'.join(row).replace(".", ",") + '"\n' for row in ROWS),
    "title": "Run 7 at 49.35 MeV\n\n" + CLEAN,
    "units": LINES[0] + "fm,mb,mb\n" + BODY,
    "comments": "% a\n"
    + "".join(LINES[:4])
    + "\n,,\n# b\n"
    + "".join(LINES[4:]).replace("\n", " # c\n"),
    "trailing delimiter": CLEAN.replace("\n", ",\n"),
    "fortran": each("{x:.3E} {f.real:.12E} {f.imag:.12E}").replace("E", "D"),
    "fortran pairs": each("{x} ({f.real:.8f}, {f.imag:.8f})"),
    "unicode minus": CLEAN.replace("-", "\u2212"),
    "literals": each("{x},{f:.8f}"),
    "literals with i": each("{x} {f:.8f}").replace("j", "i").replace("+", " + "),
    "j in front": each("{x}\t{f.real:.8f} {f.imag:+.8f}").replace(" +", " + j").replace(" -", "-j"),
    "numpy literals": each("({x}+0j) ({f:.18e})"),
    "reversed": LINES[0] + "".join(LINES[:0:-1]),
    "repeated": CLEAN + CLEAN,
    "xlsx": workbook(
        notes=[["nothing"]], data=[["A title"], [], ["x", "re", "im"], *TABLE.tolist()]
    ),
    "pandas, spaces": " x re im\n" + labelled("{} ", SPACED),
    "pandas, saved twice": "Unnamed: 0,x,re,im\n" + labelled("{},", BODY),
    "pandas, from an array": "0,1,2\n" + BODY,
    "R": '"x" "re" "im"\n' + labelled('"{}" ', SPACED),
    "a count line": "12\n" + SPACED,
    "a footer": CLEAN + "Finished in 3 s\n",
    "a preamble": "".join(f"Channel {n} has gain 2\n" for n in range(9)) + CLEAN,
    "optional notes": "x,re,im,note,temp\n"
    + BODY.replace("\n", ",,9\n").replace(",,9", ",odd,", 3),
    "prose on a phase": "# phase shifts at an angle of 30 deg\n" + BODY,
    "a remark between rows": SPACED.replace("\n", "\nwarning: step cut to 0.1\n", 2),
    "sentences": each("solving...\nx={x}, Re = {f.real:.8f} and Im = {f.imag:.8f}\n"),
    "columns that touch": each("{x} {f.real:.8f}{f.imag:+.8f}"),
    "julia": each("{x}\t{f:.8f}").replace("j", "im").replace("+", " + "),
    "mathematica": each("{{{x}, {f.real:.12e}, {f.imag:.12e}}},").replace("e", "`16.*^"),
    "octave": "# name: A\n# rows: 12\n" + each(" ({x},0) ({f.real:.8f},{f.imag:.8f})"),
    "long exponents": each("{x} {f.real:.12E} {f.imag:.12E}").replace("E-", "E-00"),
    "touchstone": "! one port\n# MHz S RI R 50\n" + SPACED.replace("\n", "\n! Z0 50 0\n"),
    "npy": npy(TABLE),
    "npy by rows": npy(np.array([X, F])),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_reads_as_the_clean_file(read, form):
    samples = read(FORMS[form])
    assert (samples.start, samples.step, samples.x_error) == (0.25, 0.5, 0)
    assert samples.values.tolist() == [complex(float(re), float(im)) for _, re, im in ROWS]
    assert samples.noise == pytest.approx(1e-8 / 6**0.5, abs=0)


@pytest.mark.parametrize(
    "content", [each("{f.real:.8f}"), each("{f.real:.8f}").replace(".", ","), npy(F.real)]
)
def test_values_alone_get_the_papers_grid(read, content):
    samples = read(content)
    assert (samples.start, samples.step, samples.columns) == (0.5, 1, ("value",))
    assert np.array_equal(samples.values, F.real)


def test_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(CLEAN.encode("utf-16"))))
    assert np.array_equal(pr.read_samples("-").values, F)


@pytest.mark.parametrize(
    "content, columns",
    [
        ("x,value,sigma\n" + each("{x},{f.real},0.01"), None),
        (each("{x},{f},0.01"), None),
        (each("{x},{f.real},{f.imag},0.01"), None),
        ("x,re,im,re_err,im_err\n" + each("{x},{f.real},{f.imag},0.006,0.008"), None),
        (each("a,0.01,{f.real},{x}"), "skip,error,value,x"),
    ],
)
def test_an_uncertainty_column(read, content, columns):
    samples = read(content, columns=columns)
    assert samples.noise == pytest.approx(0.01)
    assert np.array_equal(samples.values.real, F.real)


def test_significant_digits_give_a_relative_floor(read):
    assert read("1.234e3\n5.6e-2\n7.891e-5\n").noise == pytest.approx(
        np.array([1, 1e-5, 1e-8]) / 12**0.5
    )


@pytest.mark.parametrize("start, step, exact", [(1 / 6, 1 / 3, True), (0.4142, 0.31731, False)])
def test_rounded_x_still_gives_an_honest_pole(read, start, step, exact):
    x = start + step * np.arange(60)
    samples = read("".join(f"{a:.3f},{f}\n" for a, f in zip(x, pr.f2()(x), strict=True)))
    found = pr.find_poles(samples)
    assert (samples.x_error == 0) == exact
    assert (
        abs(found.poles[0] - (6.2 + 0.15j)) < 3 * found.pole_errors[0] < (1e-12 if exact else 1e-3)
    )


def with_line(number, text):
    return "".join(LINES[: number - 1]) + text + "".join(LINES[number:])


@pytest.mark.parametrize(
    "content, options, message",
    [
        (with_line(5, "1.75,,1\n"), {}, "line 5, column 2: the cell is empty"),
        (with_line(5, "1.75,1\n"), {}, "line 5, column 3: the cell is empty"),
        (with_line(5, "1.75,1,1,1\n"), {}, "line 5: 4 cells"),
        (with_line(5, "1.75,nan,1\n"), {}, "line 5, column 2: 'nan' is not a finite"),
        (with_line(5, "1.75,1e999,1\n"), {}, "'1e999' is not a finite"),
        (with_line(5, '1.75,"1,234",1\n'), {}, "'1,234' on line 5 has a comma"),
        (with_line(2, "about 0.25,1,1\n"), {}, "line 2, column 1"),
        ("value\nabout 1.5\n2.5\n3.5\n", {}, "line 2, column 1"),
        ('value\n""\n2.5\n3.5\n', {}, "line 2, column 1: the cell is empty"),
        ("1.5\n#N/A\n3.5\n", {}, "line 2, column 1: '#N/A'"),
        ('1.5\n""\n3.5\n', {}, "line 2, column 1: the cell is empty"),
        ("x,re,im\n" + each("{x},{f.real},"), {}, "line 2, column 3: the cell is empty"),
        (CLEAN + "0.75,1,1\n", {}, "line 14: x = 0.75 has a different value on line 3"),
        (each("{f.real},{f.imag}"), {}, "uneven spacing.*--columns"),
        (each("{x},{f.real},0.01"), {}, "imaginary part or an uncertainty"),
        ("x,first,second\n" + BODY, {}, "line 1: cannot tell the columns"),
        ("x,modulus,angle\n" + POLAR, {}, "degrees or radians; say --columns x,modulus,degrees"),
        ("x,modulus,degrees\n" + BODY, {}, "a modulus cannot be negative"),
        ("# the magnitude and the phase\n" + POLAR, {}, "line 1 speaks of other columns"),
        ("# L  phase(spin up)  phase(spin down)\n" + SPACED, {}, "cannot tell the columns"),
        ("# L delta+ delta-\n" + SPACED, {}, "cannot tell the columns"),
        ("E,|S|,delta\n" + POLAR, {}, "phase of the value, or half of it"),
        ("# L delta eta\n" + SPACED, {}, "say --columns x,delta/deg,modulus or"),
        ("x,mag,deg,error\n" + POLAR.replace("\n", ",1\n"), {}, "cannot tell the columns"),
        (each("{x} {x} {x}").replace(" 0.25\n", " 170\n"), {}, "column 2 is another x"),
        ("".join(f"{n} {n / 2 + 3} {f.real}\n" for n, f in enumerate(F)), {}, "row labels"),
        (DEGREES, {}, "runs like a phase in degrees; say .* --columns x,modulus,degrees"),
        (" value\n" + "".join(f"{n} {f.real}\n" for n, f in enumerate(F)), {}, "row labels"),
        (each("({x}, {f.real})"), {}, "real parts are spaced like x"),
        ("0\n" + "0.11\n-0.23\n0.07\n" * 4, {}, "--header or --no-header"),
        (each("{f.real}").replace("\n", "\nfailed\n", 1), {}, "line 2: 'failed' stands among"),
        (each("{f.real}") + "0.5-", {}, "line 13, column 1: '0.5-'"),
        ("12\n" + each("{x}xx{f.real}"), {}, "line 2: found no numbers"),
        (SPACED + "6.25  0.1", {}, "line 13: 2 cells, where others have 3"),
        (each("at {x} it is {f.real} {f.imag}"), {}, "name the 3 numbers with --columns"),
        (each("x = {x} f = {f.real}") + "x = 7 f = ******", {}, "line 13, column 6"),
        (CLEAN, {"table": 2}, "has 1 table; pick one with --table"),
        (CLEAN, {"x_range": (7, 8)}, "keeps no row: x runs from 0.25 to 5.75"),
        (CLEAN, {"x_range": "1:2"}, "must be a pair"),
        (CLEAN, {"parameter": "S21"}, "only to a Touchstone"),
        (CLEAN, {"j": "plus"}, "only to a FRESCO"),
        (
            "l,delta (rad)\n" + each("{x},0.1"),
            {"quantity": "phase-shift", "degrees": True},
            "radians",
        ),
        (workbook(a=[[x, "=1/A1"] for x in X]), {}, "formula has no stored value"),
        (npz(), {}, r"\.npz files are not read"),
        (ods(), {}, r"\.ods files are not read"),
        (npy(np.zeros((10**10, 0))), {}, r"shape \(10000000000, 0\)"),
        ("1" * 100_000 + "x", {}, "line 1 has 100,001 characters"),
        ("1" * 19_000 + "x", {}, "found no numbers"),
        (each("{x}e300,1"), {}, "write x in another unit"),
        (each("{x},{f},-1"), {}, "cannot be negative"),
        (each("{x},1,2,3,4"), {}, "5 columns and no header"),
        (CLEAN, {"columns": "x,value"}, "names 2 columns, but the data have 3"),
        (CLEAN, {"columns": "x,im,im"}, "needs value, db or re,im"),
        (CLEAN, {"energy": 1}, "only to a FRESCO"),
        ("", {}, "found no numbers"),
        ("1.5\n" * 500_001, {}, "500,001 rows, and the limit is 500,000; .* --range"),
        ("\n" * 3_000_001, {}, "too many lines"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\x01" + bytes(range(1, 99)), {}, "not a text table"),
        (b"PK\3\4 cut off", {}, "cannot read this as an .xlsx"),
        (npy(TABLE)[:-9], {}, "cannot read this as a .npy"),
        (npy(np.array([{}])), {}, "cannot read this as a .npy"),
        (npy(np.ones((3, 3, 3))), {}, "shape"),
        (workbook(a=TABLE.tolist(), b=TABLE.tolist()), {}, "pick one with --sheet: a, b"),
    ],
    ids=lambda value: value[:60] if isinstance(value, str) and "\n" not in value else "",
)
def test_a_fault_is_named(read, content, options, message):
    with pytest.raises(ValueError, match=message):
        read(content, **options)


@pytest.mark.parametrize("first", ["0", "12"])
def test_a_header_of_digits_or_a_count_is_no_sample(read, first):
    samples = read(f"{first}\n" + each("90{x}"))
    assert samples.values.size == 12 and "line 1 is taken for a header" in str(samples)


def test_a_first_sample_of_zero_stays(read):
    content = "".join(f"{np.sin(n / 5):g}\n" for n in range(20))
    assert [read(content, header=h).values.size for h in (None, False, True)] == [20, 20, 19]


def test_missing_rows_and_uneven_x_are_read_and_said(read):
    gap = read(with_line(5, ""))
    assert gap.x.tolist() == np.delete(X, 3).tolist() and "uneven: 1 of" in str(gap)
    moved = read(with_line(5, "1.8,1,1\n"))
    assert moved.x[3] == 1.8 and moved.notes == ("x is uneven",)


def test_rounded_uneven_x_still_gives_an_honest_pole(read):
    x = np.geomspace(1, 40, 80)
    found = pr.find_poles(
        read("".join(f"{a:.4f} {f}\n" for a, f in zip(x, pr.f2()(x), strict=True)))
    )
    assert abs(found.poles - (6.2 + 0.15j)).max() < 3 * found.pole_errors.max() < 1e-3


def test_x_in_single_precision_is_even(read):
    x = np.float32(0.05) + np.float32(0.1) * np.arange(40, dtype=np.float32)
    samples = read("".join(f"{a:.9g} {1 / (1 + a)}\n" for a in x))
    assert (samples.start, samples.step, samples.points) == (0.05, 0.1, None)


def test_a_range_applies_before_the_limit_and_hides_faults_outside_it(read):
    content = "".join(f"{n} {1 / (n + 1) if n else 'nan'}\n" for n in range(6000))
    assert read(content, x_range=(10, 19)).x.tolist() == list(range(10, 20))
    assert read(each("{f.real}"), x_range=(None, 4), start=1).x.tolist() == [1, 2, 3, 4]


@pytest.mark.parametrize("between", ["", "\n# second\n", "E = 20\n", LINES[0]])
def test_several_tables_are_listed_and_chosen(read, between):
    content = CLEAN + between + each("{x},{f.imag:.8f},{f.real:.8f}")
    with pytest.raises(
        ValueError, match=r"2 tables.*--table\n  1: line 2, 12 rows of 3 numbers: 0"
    ):
        read(content)
    assert np.array_equal(read(content, table=1).values, F)
    assert np.array_equal(read(content, table=2).values, 1j * F.conj())


def test_a_later_table_keeps_the_first_header_unless_it_has_its_own(read):
    content = "x,im,re\n" + BODY + "E = 20\n" + POLAR + "x,up,down\n" + BODY
    assert read(content, table=2).columns == ("x", "im", "re")
    with pytest.raises(ValueError, match="cannot tell the columns from 'x,up,down'"):
        read(content, table=3)


def test_the_limit_on_size(tmp_path):
    with open(tmp_path / "large", "wb") as file:
        file.truncate(50_000_001)
    with pytest.raises(ValueError, match="too large: the limit is 50 MB"):
        pr.read_samples(file.name)


@pytest.mark.parametrize(
    "quantity, degrees", [("s-matrix", False), ("phase-shift", False), ("phase-shift", True)]
)
def test_partial_waves_give_the_pole_in_l_and_the_residue_of_s(quantity, degrees):
    pole, ell = 5.3 + 0.8j, np.arange(40)
    s = (ell - pole.conjugate()) / (ell - pole)
    waves = s if quantity == "s-matrix" else np.angle(s) / 2 * (180 / np.pi if degrees else 1)
    found = pr.find_poles(pr.partial_waves(waves, quantity, degrees=degrees))
    assert found.poles == pytest.approx([pole], abs=1e-10)
    assert found.residues == pytest.approx([1.6j], abs=1e-10)


def test_samples_keep_their_own_grid(read):
    with pytest.raises(ValueError, match="its own start and step"):
        pr.find_poles(read(CLEAN), start=2)
