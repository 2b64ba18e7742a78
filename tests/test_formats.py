"""Files as solvers and instruments write them, and one function in many layouts."""

import re

import numpy as np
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
    with pytest.raises(ValueError, match="perhaps --columns skip,re,im,x,j"):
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


def random_layout(rng, x, f):
    """Return text that holds f(x) in some layout, with whatever names its writer would give."""

    def pick(*options):
        return options[rng.integers(len(options))]

    degrees = np.angle(f, deg=True)
    columns, says = pick(
        ({pick("re", "Re(f)", "Real"): f.real, pick("im", "Im(f)", "Imag"): f.imag}, False),
        ({"Im": f.imag, "Re": f.real}, True),
        ({pick("f", "value"): f}, False),
        ({pick("mag", "|S|", "MAGNITUDE"): abs(f), pick("phase", "arg"): np.angle(f)}, True),
        ({pick("abs", "modulus"): abs(f), pick("phase(deg)", "angle"): degrees}, False),
        ({pick("dB", "S21(dB)"): 20 * np.log10(abs(f)), pick("deg", "phase"): degrees}, True),
    )
    columns = {pick("x", "freq", "E(MeV)"): x} | columns
    mark, digits = pick(",", " ", "\t", ";", "   ", ", "), pick(".12e", ".12f", ".15g", "")
    rows = [[f"{v:{digits}}" for v in row] for row in zip(*columns.values(), strict=True)]
    names = list(columns)
    if label := pick("", "", "{}", '"{}"', "row{}"):
        rows = [[label.format(n), *row] for n, row in enumerate(rows, pick(0, 1))]
        names = pick([], [""], ["index"], ["Unnamed: 0"] * (mark == ",")) + names
    lines = [mark.join(row) for row in rows]
    if pick(0, 0, 0, 1):
        lines = [
            " ".join(f"{n} = {c}" for n, c in zip(columns, row[bool(label) :], strict=True))
            for row in rows
        ]
    for _ in range(pick(0, 0, 3)):
        lines.insert(rng.integers(1, len(lines)), pick("", "# note", "step 3 converged"))
    digit_header = mark.join(map(str, range(len(columns))))
    heads = [mark.join(names), "# " + mark.join(names), "% " + " ".join(names)]
    head = pick(*heads) if says else pick(*heads, "", str(x.size), digit_header)
    return "\n".join([pick("", "Run 7", "# at 50 MeV"), head, *lines, pick("", "done")])


def test_every_layout_gives_the_same_samples_or_a_message(read):
    rng, outcomes = np.random.default_rng(0), []
    for _ in range(400):
        x = [np.arange(30) + 0.5, np.linspace(2, 9, 25), np.geomspace(1, 20, 30)][rng.integers(3)]
        f = (
            np.exp(2j * np.pi * rng.random())
            / (x + 1)
            / (x - complex(*rng.uniform([3, 0.2], [8, 1])))
        )
        content = random_layout(rng, x, f)
        try:
            samples = read(content)
        except ValueError as error:
            assert "--" in str(error), content
            outcomes.append(False)
        else:
            assert samples.x == pytest.approx(x, abs=1e-9), content
            assert samples.values == pytest.approx(f, abs=1e-9), content
            outcomes.append(True)
    assert np.mean(outcomes) > 0.5
