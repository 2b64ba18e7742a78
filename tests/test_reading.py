import io
import sys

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


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        path = tmp_path / "samples"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return pr.read_samples(path, **options)

    return read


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
    "numpy literals": each("({x}+0j) ({f:.18e})"),
    "reversed": LINES[0] + "".join(LINES[:0:-1]),
    "repeated": CLEAN + CLEAN,
    "xlsx": workbook(
        notes=[["nothing"]], data=[["A title"], [], ["x", "re", "im"], *TABLE.tolist()]
    ),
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
        (with_line(5, ""), {}, "line 5: a row is missing at x = 1.75"),
        (with_line(5, "1.8,1,1\n"), {}, "line 5: uneven spacing at x = 1.8"),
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
        ("x,modulus,angle\n" + BODY, {}, "line 1: cannot tell the columns"),
        (each("{x},{f},-1"), {}, "cannot be negative"),
        (each("{x},1,2,3,4"), {}, "5 columns and no header"),
        (CLEAN, {"columns": "x,value"}, "names 2 columns, but the data have 3"),
        (CLEAN, {"columns": "x,im,im"}, "needs value or re,im"),
        (CLEAN, {"energy": 1}, "only to a FRESCO"),
        ("", {}, "found no numbers"),
        ("1.5\n" * 500_001, {}, "too large: the limit is 2 MB"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\x01" + bytes(range(1, 99)), {}, "not a text table"),
        (b"PK\3\4 cut off", {}, "cannot read this as an .xlsx"),
        (npy(TABLE)[:-9], {}, "cannot read this as a .npy"),
        (npy(np.array([{}])), {}, "cannot read this as a .npy"),
        (npy(np.ones((3, 3, 3))), {}, "shape"),
        (workbook(a=TABLE.tolist(), b=TABLE.tolist()), {}, "pick one with --sheet: a, b"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_a_fault_is_named(read, content, options, message):
    with pytest.raises(ValueError, match=message):
        read(content, **options)


def fort7(energy, spin=0.5):
    waves = sorted({(ell + s, ell) for ell in range(10) for s in (spin, -spin) if ell + s >= 0})
    return "".join(
        f"{energy + j / 100:15.10f}{-ell / 7:15.10f}{ell:6}{j:6.1f}{j:6.1f} : S(L,J,JT)\n"
        for j, ell in waves
    )


def test_fort7_without_spin(read):
    samples = read(fort7(0, spin=0))
    assert (samples.start, samples.step) == (0, 1)
    assert samples.values == pytest.approx(np.arange(10) * (0.01 - 1j / 7))


def test_fort7_with_spin_and_energies(read):
    content = fort7(1) + fort7(2)
    listing = r"1 \(lines 1-19\), 2 \(lines 20-38\).*--energy.*plus \(J = L \+ 1/2\), minus.*--j"
    with pytest.raises(ValueError, match=listing):
        read(content)
    samples = read(content, energy=2, j="minus")
    assert samples.start == 1
    assert samples.values.real == pytest.approx(2 + (np.arange(1, 10) - 0.5) / 100)
    with pytest.raises(ValueError, match="--energy"):
        read(content, energy=3, j="plus")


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
