"""Files as solvers and instruments write them, and one function in many layouts."""

import io
import re
import runpy
import zipfile
from collections import Counter

import numpy as np
import openpyxl
import pytest

import polerecov as pr


def s_of(ell, pole=5.3 + 0.8j):
    return (ell - np.conj(pole)) / (ell - pole)


def waves(spin, ells=range(10)):
    return sorted(
        (ell + s, ell) for ell in ells for s in np.arange(-spin, spin + 1) if ell + s >= 0
    )


def fort7(energy, spin=0.5):
    return "".join(
        f"{energy + j / 100:15.10f}{-ell / 7:15.10f}{ell:6}{j:6.1f}{j:6.1f} : S(L,J,JT)\n"
        for j, ell in waves(spin)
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


@pytest.mark.parametrize("j, offset", [("plus", 1.5), ("1/2", 0.5), (-0.5, -0.5), ("-3/2", -1.5)])
def test_fort7_with_any_spin(read, j, offset):
    samples = read(fort7(0, spin=1.5), j=j)
    assert samples.values.real == pytest.approx((samples.x + offset) / 100)


def test_fort7_with_a_target_that_has_spin(read):
    rows = [(ell, jt) for jt, ell in waves(0.5)]
    content = "".join(f"{jt / 9:.8f} 0.1 {ell} {ell:.1f} {jt} : S(L,J,JT)\n" for ell, jt in rows)
    with pytest.raises(ValueError, match=r"plus \(JT = J \+ 1/2\).*--jt"):
        read(content)
    assert read(content, jt="plus").values.real == pytest.approx((np.arange(10) + 0.5) / 9)


@pytest.mark.parametrize("rest", ["", "  0.5  0.0  0.5  0.0   2   1  1.00000000"])
def test_only_the_elastic_rows_of_a_fort7_at_smats_3_and_4(read, rest):
    content = ""
    for ell in range(20):  # the entrance channel is partition 2
        for s, out, partition in ((0.1, ell, 1), (s_of(ell), ell, 2), (0.2, ell + 2, 2)):
            content += f"{s.real:.10f} {s.imag:.10f} {out} {out:.1f} {ell:.1f} {partition} 1 "
            content += f"{ell} {ell:.1f}{rest}\n"
    assert read(content).values == pytest.approx(s_of(np.arange(20)), abs=1e-10)


@pytest.mark.parametrize("columns", [None, "re,im,x,skip,skip"])
def test_a_thinned_fort7_is_fitted_as_s_less_one_by_every_route(read, columns):
    ells = [*range(25), 30, 40, 60]
    content = "".join(
        f"{s_of(n).real:.10f} {s_of(n).imag:.10f} {n} {n}.0 {n}.0 : S(L,J,JT)\n" for n in ells
    )
    samples = read(content, columns=columns)
    for found in (pr.find_poles(samples), pr.find_poles(pr.partial_waves(samples))):
        assert found.samples == pytest.approx(s_of(np.array(ells)) - 1, abs=1e-10)
        assert found.poles == pytest.approx([5.3 + 0.8j], abs=1e-8) and found.variable == "l"


def test_fort45(read):
    content = "".join(
        f"{energy:10.3f}{np.angle(s_of(ell, pole), deg=True) / 2:9.3f}    0.000"
        f" for LJin = {ell:5} {j}\n"
        for energy, pole in ((5, 3.1 + 1j), (20, 5.3 + 0.8j))
        for j, ell in waves(0.5, range(25))
    )
    with pytest.raises(ValueError, match="pick one with --energy"):
        read(content)
    assert pr.find_poles(read(content, energy=2)).poles == pytest.approx([5.3 + 0.8j], abs=1e-4)
    with pytest.raises(ValueError, match="the file holds the quantity phase-shift"):
        read(content, energy=1, quantity="s-matrix")


def test_degrees_in_a_header_are_used(read):
    shifts = np.angle(s_of(np.arange(20)), deg=True) / 2
    content = "# L  delta (deg)\n" + "".join(f"{n} {d}\n" for n, d in enumerate(shifts))
    samples = pr.partial_waves(read(content), "phase-shift")
    assert samples.values == pytest.approx(s_of(np.arange(20)) - 1)


def test_the_messages_lead_through_a_log(read):
    content = "".join(
        f" Total spin {j} +, 1 chs\n"
        f"  S-matrix 1 = {s.real:.8f} {s.imag:.8f} for L={ell:3}, J= {j}\n\n"
        for energy in (0, 2)
        for j, ell in waves(0.5, range(25))
        for s in [s_of(ell, 5.3 + energy + 0.8j + (j > ell))]
    )
    with pytest.raises(ValueError, match="3 tables") as listing:
        read(content)
    table = int(re.findall(r"(\d): line.*S-matrix", str(listing.value))[-1])
    with pytest.raises(ValueError, match="name the 5 numbers with --columns"):
        read(content, table=table)
    with pytest.raises(ValueError, match="--j"):
        read(content, table=table, columns="skip,re,im,x,j")
    samples = read(content, table=table, columns="skip,re,im,x,j", j="minus")
    assert pr.find_poles(samples).poles == pytest.approx([7.3 + 0.8j], abs=1e-6)


PAIRS = {
    "RI": lambda s: (s.real, s.imag),
    "MA": lambda s: (abs(s), np.angle(s, deg=True)),
    "DB": lambda s: (20 * np.log10(abs(s)), np.angle(s, deg=True)),
}


@pytest.mark.parametrize("form", PAIRS)
@pytest.mark.parametrize("ports", [1, 2, 3, 5])
def test_touchstone(read, form, ports):
    x, lines = 2 + np.arange(12) / 8, [f"# GHz S {form} R 50 ! options"]
    scale = np.arange(1, ports**2 + 1).reshape(ports, ports) / 30
    for point in x:  # two ports go by columns on one line; more go by rows, four pairs to a line
        rows = [scale.T.ravel()] if ports == 2 else [r[i : i + 4] for r in scale for i in (0, 4)]
        cells = [
            " ".join(str(v) for s in row for v in PAIRS[form](s * s_of(point))) for row in rows
        ]
        lines += [f"{point} {cells[0]}", *cells[1:]]
    lines += [f"{point} 1.5 0.3 40 0.2" for point in x] * (ports == 2)  # noise parameters
    if ports > 1:
        with pytest.raises(ValueError, match="S11, S.*--parameter"):
            read("\n".join(lines))
    samples = read("\n".join(lines), parameter=f"s{ports}1")
    assert samples.values == pytest.approx(scale[-1, 0] * s_of(x), abs=1e-13)
    assert samples.x == pytest.approx(x)


X = 2 + np.arange(12) / 8
ROWS = "".join(f"{x} {s.real} {s.imag}\n" for x, s in zip(X, s_of(X), strict=True))


def matrices(count):
    """Return rows in which entry n of the matrix, counted from 1, is n times the function."""
    entries = np.outer(s_of(X), np.arange(1, count + 1))
    return "".join(
        f"{x} {' '.join(map(str, e.view(float)))}\n" for x, e in zip(X, entries, strict=True)
    )


SECOND = (
    "[Version] 2.0\n# Hz S RI\n[Number of Ports] {}\n{}\n[Network Data]\n{}[End]\n9 9 9\n".format
)


@pytest.mark.parametrize(
    "content, parameter, entry",
    [
        ("! 2026_12_21\n# GHz S RI R\n" + matrices(4), "S21", 2),
        ("# RI R 50\n" + matrices(4) + "2 1 1 1 1\n2.5 1 1 1 1\n", "S12", 3),
        (SECOND(2, "[Two-Port Data Order] 12_21\n[Reference]\n50\n75", matrices(4)), "S21", 3),
        (SECOND(2, "[Matrix Format] Upper", matrices(3)), "S21", 2),
        (SECOND(3, "[Matrix Format] lower", matrices(6)), "S13", 4),
        (SECOND(2, "", matrices(4).replace(" ", "\n")), "S22", 4),
        ("# Hz S RI R 50\n" + matrices(144), "S1,12", 12),
        ("# Hz S RI R 50\n" + matrices(144), "S11,2", 122),
        ("# Hz S RI R 50\n" + matrices(100), "S101", 91),
    ],
    ids=range(9),
)
def test_touchstone_follows_its_standard(read, content, parameter, entry):
    assert read(content, parameter=parameter).values == pytest.approx(entry * s_of(X))


def test_touchstone_defaults_and_doubts(read):
    polar = "".join(f"{x} 2 {10 * x}\n" for x in X)
    assert read("[Version] 2.0\n#\n" + polar).values == pytest.approx(
        2 * np.exp(1j * np.pi * X / 18)
    )
    with pytest.raises(ValueError, match="--parameter S1,12 or --parameter S11,2"):
        read("# Hz S RI R 50\n" + matrices(144), parameter="S112")
    cut = "# Hz S RI R 50\n" + matrices(9) + "9 1 1\n"
    with pytest.raises(ValueError, match="line 14.*3_numbers_for_19"):
        read(cut, parameter="S11")
    assert read(cut, parameter="S11", x_range=(None, 3)).x.size == 9


def test_coupled_channels_are_one_energy(read):
    content = "".join(
        f"{s.real:.10f} {s.imag:.10f} {out} {out:.1f} {ell:.1f} 1 {state} {ell} {ell:.1f}\n"
        for ell in range(12)
        for state in range(1, 12)
        for out, s in [(ell, s_of(ell)) if state == 1 else (ell + state % 3, 0.01 * state)]
    )
    assert read(content).values == pytest.approx(s_of(np.arange(12)), abs=1e-10)


def test_tables_are_listed_and_its_neighbours_are_named(read):
    with pytest.raises(ValueError, match="\n  50: line 639, 12 rows"):
        read("".join(f"run {'a' * n}\n" + ROWS.replace("\n", f"{n}\n") for n in range(50)))
    log = "".join(f"first guess {n} 0.5 0.25\n{n} 0.{n}1 0.25 is final\n" for n in range(9))
    assert "not used: table 2 between" in str(read(log, table=1, columns="x,re,im"))


@pytest.mark.parametrize(
    "old, new",
    [
        (rb"<fill>.*?</fill>", b"<fill/>"),
        (
            rb"schemas.openxmlformats.org/(spreadsheetml|officeDocument)/2006",
            rb"purl.oclc.org/ooxml/\1",
        ),
        (rb'(<row r="(\d+)".*?)</row>', rb'\1<c r="XFD\2" s="0"/></row>'),
    ],
    ids=["empty fill", "strict", "far empty cells"],
)
def test_workbooks_of_other_programs(read, old, new):
    book = openpyxl.Workbook()
    for x in X:
        book.active.append([x, s_of(x).real, s_of(x).imag])
    book.save(file := io.BytesIO())
    with zipfile.ZipFile(file) as ours, zipfile.ZipFile(other := io.BytesIO(), "w") as theirs:
        for name in ours.namelist():
            theirs.writestr(name, re.sub(old, new, ours.read(name)))
        assert any(theirs.read(name) != ours.read(name) for name in ours.namelist())
    assert read(other.getvalue()).values == pytest.approx(s_of(X))


def test_every_layout_is_read_rightly_or_asks_and_a_clear_one_never_asks(root, tmp_path):
    layouts = runpy.run_path(str(root / "tools/benchmarks/layouts.py"))
    rng, kinds = np.random.default_rng(0), Counter()
    for _ in range(300):
        layout = layouts["random_layout"](rng)
        allowed = ["right"] if layout.clear else ["right", "asks", "names the other reading"]
        assert layouts["outcome"](layout, tmp_path) in allowed, layout.content
        kinds[layout.kind] += 1
    assert len(kinds) == len(set(layouts["KINDS"]))
