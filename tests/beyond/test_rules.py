"""The rules by which a header, or the lack of one, gives the columns their meaning."""

import numpy as np
import pytest

import polerecov as pr

N = np.arange(30)
X = 2 + N / 4
F = 2 + 1 / (X - 5.3 - 0.8j)
DEGREES, DECIBELS = np.angle(F, deg=True), 20 * np.log10(abs(F))


def table(header, *columns, mark=","):
    rows = (mark.join(map(str, row)) for row in zip(*columns, strict=True))
    return "\n".join([header, *rows, ""])


CLEAR = {
    "N,Frequency (GHz),Re,Im": (N + 1, X, F.real, F.imag),
    "time (s),Re,Im,T (K),wavelength": (N * 0.3, F.real, F.imag, 4 + N / 999, X),
    "Point,B (T),Re,Im": (N, X, F.real, F.imag),
    "Shot #,Re,Im,Field": (N + 1, F.real, F.imag, X),
    "freq,Power (dBm),Mag (dB),Phase (deg)": (X, 0 * N - 20, DECIBELS, DEGREES),
    "E,l,re,im": (0 * N + 50, X, F.real, F.imag),
    "angle,Re,Im": (X, F.real, F.imag),
    "f,Im,Re": (X, F.imag, F.real),
    "freq/Hz,Re(Z)/Ohm,-Im(Z)/Ohm": (X, F.real, -F.imag),
    "freq,Z',-Z''": (X, F.real, -F.imag),
    "freq,Re(Z),Im(-Z)": (X, F.real, -F.imag),
    "Frequency,X,Y,R,Theta": (X, F.real, F.imag, abs(F), DEGREES),
    "freq,|Z|,-Phase (°)": (X, abs(F), -DEGREES),
    "x,mag,phase/pi": (X, abs(F), DEGREES / 180),
    "x,mag,phase/2π": (X, abs(F), DEGREES / 360),
    "freq,S21 (dB),S21 (deg)": (X, DECIBELS, DEGREES),
    "f,20log10|S21|,arg [mrad]": (X, DECIBELS, 1000 * np.angle(F)),
    "Frequency,S21,S21\nHz,dB,deg": (X, DECIBELS, DEGREES),
    "freq,mag,-phase\n(Hz),(V),(deg)": (X, abs(F), -DEGREES),
    "freq,mag,phase\n# phase in degrees": (X, abs(F), DEGREES),
    "freq,Re,[-Im]": (X, F.real, -F.imag),
    "freq,Re,'\u2014Im": (X, F.real, -F.imag),
    "freq,Re,Im (negated)": (X, F.real, -F.imag),
    "freq,Re,Im\nHz,Ohm,-Ohm": (X, F.real, -F.imag),
    "freq,S21 - Real,S21 - Imag": (X, F.real, F.imag),
    "freq,S21_r,S21_i": (X, F.real, F.imag),
    "freq,Resistance,Reactance": (X, F.real, F.imag),
    "freq,Impedance,phase*180/pi": (X, abs(F), DEGREES),
    "freq,LogMag,Phase (deg)": (X, DECIBELS, DEGREES),
    "freq,|S|,2delta (deg)": (X, abs(F), DEGREES),
    "freq,Re,Im,X (mm)": (X, F.real, F.imag, np.sin(N)),
    "J,Re S,Im S": (X, F.real, F.imag),
    "index,re,im": (X, F.real, F.imag),
    ",re,im": (X, F.real, F.imag),
    "Var1,Var2,Var3": (X, F.real, F.imag),
    "Δf (kHz),Re,Im": (X, F.real, F.imag),
    "N,df (Hz),Re,Im": (N, X, F.real, F.imag),
    "Delta f,Amplitude,Phase (deg)": (X, abs(F), DEGREES),
    "freq,Rs,Xs": (X, F.real, F.imag),
    "omega,imchi,rechi": (X, F.imag, F.real),
    "freq,S21_i,S21_r": (X, F.imag, F.real),
    "freq,magdB,phasedeg": (X, DECIBELS, DEGREES),
    "Fréquence,Partie imaginaire,Partie réelle": (X, F.imag, F.real),
    "freq,Trace 1: Gain: Magnitude (dB),Trace 2: Gain: Phase (°)": (X, DECIBELS, DEGREES),
    "freq,Z[ohm],θ[deg]": (X, abs(F), DEGREES),
    "freq / Hz,Z / Ohm,neg. Phase / °": (X, abs(F), -DEGREES),
    "Wavelength,Refractive index,Extinction coefficient": (X, F.real, F.imag),
    "V1,V2,V3": (X, F.real, F.imag),
    "Frequency,Trace data,Trace data": (X, F.real, F.imag),
    "freq,R (V),Theta (deg)": (X, abs(F), DEGREES),
    "freq,Z (Ω),Phase (deg)": (X, abs(F), DEGREES),
    "freq,A,phi (rad)": (X, abs(F), np.angle(F)),
    "freq,Betrag,Winkel (º)": (X, abs(F), DEGREES),
    "freq,R,-X": (X, F.real, -F.imag),
    "freq,Zi,Zr": (X, F.imag, F.real),
    "freq,Img,Real": (X, F.imag, F.real),
    "freq,omega,re,im": (X, 2 * np.pi * X, F.real, F.imag),
    "T (K),f (Hz),Re,Im": (4 + N / 99, X, F.real, F.imag),
    "f,X,Y,R,Phase": (X, F.real, F.imag, abs(F), DEGREES),
    "theta,mag,re,im": (X, abs(F), F.real, F.imag),
    "freq,theta,mag,phase (deg)": (X, 0 * N + 45, abs(F), DEGREES),
    "freq,level (dB re 1 V),phase (deg)": (X, DECIBELS, DEGREES),
    "freq,Im at 4 K,Re at 4 K": (X, F.imag, F.real),
    "Time,Frequency,S21,S21\ns,GHz,dB,deg": (N / 3, X, DECIBELS, DEGREES),
    "freq,re,im": ([f"{x} GHz" for x in X], F.real, F.imag),
}


@pytest.mark.parametrize("lead", ["", "# ", "% columns: "])
@pytest.mark.parametrize("header", CLEAR)
def test_a_header_decides(read, header, lead):
    samples = read(table(lead + header, *CLEAR[header]))
    assert samples.x == pytest.approx(X) and samples.values == pytest.approx(F)


@pytest.mark.parametrize(
    "title",
    [
        "# scattering amplitude, phase convention of Newton",
        "# magnitude and phase, converted to Re and Im",
        "# Real and imaginary parts against frequency",
        "# resonance frequency",
        "# real axis samples",
        "# l S-matrix elements",
        "# step size error",
        "# power -20 dBm",
        "T = 4 K, P = -20 dBm",
        "50 MeV",
        "Phase shifts",
    ],
)
def test_a_title_is_no_header(read, title):
    assert read(table(title, X, F.real, F.imag)).values == pytest.approx(F)
    assert read(table(title, X, F.real)).values == pytest.approx(F.real)
    assert read(table(title, F.real)).values == pytest.approx(F.real)


@pytest.mark.parametrize(
    "header, columns, cause",
    [
        (
            "wavelength,energy,re,im",
            (X, 1 / X, F.real, F.imag),
            "x could be 'wavelength' or 'energy'",
        ),
        ("x,Re S11,Im S21", (X, F.real, F.imag), "'s11' belongs to only one"),
        ("x,Re (mV),Im (V)", (X, F.real, F.imag), "'mv' belongs to only one"),
        ("x,re,1000*im", (X, F.real, F.imag), "belongs to only one"),
        ("x,|S|^2,phase (deg)", (X, abs(F), DEGREES), "belongs to only one"),
        ("x,Re (pA),Im (A)", (X, F.real, F.imag), "'pa' belongs to only one"),
        ("x,Re(Z),Im(Y)", (X, F.real, F.imag), "'y' belongs to only one"),
        ("N,field,re,im", (N, abs(X - 5), F.real, F.imag), "x could be 'N' or 'field'"),
        ("time,field,re,im", (N, X**2, F.real, F.imag), "x could be 'time' or 'field'"),
        ("E,sigma,dsig", (X, F.real, abs(F)), "could be the value, or its error"),
        ("x,y,e", (X, F.real, abs(F)), "do not run as these names say"),
        ("freq,magnitude", (X, -DECIBELS), "suggests dB; say .* --columns x,db"),
        ("# unit: dBm\nfreq,level", (X, -DECIBELS), "suggests dB"),
        ("# unit: dBm\nfreq,level", (X, DECIBELS), "suggests dB"),
        ("freq,Re S11,Im S11,S21", (X, F.real, F.imag, abs(F)), "could be S11 or S21"),
        ("freq,R,jX", (X, F.real, F.imag), "could be a part of the value"),
        ("freq,S21,S21", (X, DECIBELS, DEGREES), "are not one value"),
        ("# f S11 phase error", (X, F.real, F.imag, abs(F)), "cannot tell the columns"),
        ("freq,Vi,Vr", (X, abs(F), F.real), "could be a part of the value"),
        ('f,"dB(S(1,1))","deg(S(2,1))"', (X, DECIBELS, DEGREES), "'s11' belongs to only one"),
        ("w,Re G,-Im G/pi", (X, F.real, F.imag), "'pi' belongs to only one"),
        ("f,signal (V),error (mV)", (X, F.real, abs(F)), "'mv' belongs to 'error"),
        ("X value,freq,re,im", (N / 2, X, F.real, F.imag), "x could be 'X value' or 'freq'"),
        ("   1.0e+03 *\n", (X, F.real, F.imag), "multiplies the whole table"),
        ("wavelength,group index,other", (X, F.real, F.imag), "could be a part of the value"),
        ("x,value,other", (X, F.real, F.imag), "'other' could be a part of the value"),
        ("x,S11,S21", (X, F.real, F.imag), "are not one value"),
        (",re,im", (N, F.real, F.imag), "could be x, or only row labels"),
        ("freq,re,im", ([f"{x * 1000:,}" for x in X], F.real, F.imag), "names fewer columns"),
        ("x re im", (X, F.real), "no values for 'im'"),
        ("l,delta", (N, [""] * 30), "no values"),
        ("freq,T,magnitude", (X, 0 * X + 4), "no values"),
        ("", ([f"{x}furlong" for x in X], F.real, F.imag), "could be x, but is no number"),
        ("", (F.real, F.imag, X), "say --columns x,re,im or --columns re,im,x"),
        ("", (X, DECIBELS, DEGREES), "say --columns x,re,im or .*x,db,degrees"),
        ("# the imaginary and real parts", (X, F.imag, F.real), "--columns x,im,re"),
        ("# the signal with its error", (X, F.real, F.imag), "--columns x,value,error"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_could_change_the_answer_is_asked(read, header, columns, cause):
    with pytest.raises(ValueError, match=cause):
        read(table(header, *columns))


@pytest.mark.parametrize("other", ["N", "time (s)", "T (K)"])
@pytest.mark.parametrize("order", [N, N * 7 % 30])
def test_f_is_the_frequency_however_it_runs(read, other, order):
    content = table(f"{other},f,Re,Im", N, X[order] ** 2, F.real[order], F.imag[order])
    assert read(content).x == pytest.approx(X**2)


@pytest.mark.parametrize("header", ["E,N,dN", "# E,I,ΔI", "nm,T,u(T)", "# t,v,err"])
def test_a_value_with_a_short_name_and_its_error(read, header):
    samples = read(table(header, X, F.real, abs(F) / 50))
    assert samples.values == pytest.approx(F.real) and samples.noise == pytest.approx(abs(F) / 50)


@pytest.mark.parametrize(
    "header", ["# Column 1 - freq\n# Column 2 - Im\n# Column 3 - Re", "# freq - Im - Re"]
)
def test_a_dash_that_parts_names_is_no_minus(read, header):
    assert read(table(header, X, F.imag, F.real)).values == pytest.approx(F)


@pytest.mark.parametrize("name", ["2delta", "tan(delta)", "sin^2 delta"])
def test_a_function_of_the_phase_shift_is_not_taken_for_it(read, name):
    content = table(f"l,{name}", N, F.imag)
    with pytest.raises(ValueError, match="function of the phase shift.*--columns x,value"):
        read(content, quantity="phase-shift")
    assert read(content, quantity="phase-shift", columns="x,value").values == pytest.approx(F.imag)


@pytest.mark.parametrize("turn", np.exp(1j * np.arange(6)))
def test_large_parts_with_no_header_are_not_taken_for_db_and_degrees(read, turn):
    values = 900 * turn / (X + 1) / (X - 5.3 - 0.8j)
    assert read(table("", X, values.real, values.imag)).values == pytest.approx(values)
    with pytest.raises(ValueError, match="runs like a phase in degrees"):
        read(table("", X, abs(values), np.angle(values, deg=True)))


def test_names_of_several_words_between_spaces(read):
    header = "# drive frequency (Hz) S21 phase deg S21 magnitude dB"
    assert read(table(header, X, DEGREES, DECIBELS, mark=" ")).values == pytest.approx(F)
    assert read(table("# k Im S Re S", X, F.imag, F.real, mark=" ")).values == pytest.approx(F)
    for header in ("beam energy Real Imag N", "beam energy  Real  Imag  N"):
        assert read(table(header, X, F.real, F.imag, N, mark=" ")).values == pytest.approx(F)


def test_brackets_that_may_mean_a_minus_are_not_dropped(read):
    with pytest.raises(ValueError, match="line 2, column 2"):
        read(table("x,re,im", X, [f"({f.real:.5f})" for f in F], F.imag.round(5)))


def test_what_is_not_used_is_reported(read):
    samples = read(table("N,freq (GHz),Re Z,-Im Z,note", N, X, F.real, -F.imag, ["a", "b"] * 15))
    for part in ("column 1, 'N'", "column 5, 'note'", "'GHz', 'Z'", "sign of column 4 is reversed"):
        assert part in str(samples)


def test_a_reading_that_the_numbers_allow_is_named(read):
    content = table("", X, -DECIBELS, np.angle(F))
    assert "--columns x,db,radians" in str(read(content))
    assert read(table("", X, 1 + 1 / X, 15 / (X - 5.1))).values.imag == pytest.approx(
        15 / (X - 5.1)
    )


def test_a_header_gives_its_signs_to_named_columns(read):
    content = table("x,Re,-Im", X, F.real, -F.imag)
    for columns, values in (("x,re,im", F), ("x,re,-im", F), ("x,re,+im", F.conj())):
        assert read(content, columns=columns).values == pytest.approx(values)


@pytest.mark.parametrize(
    "cells, mark",
    [
        ([f'"{x * 2e8:,.0f}"' for x in X], ","),
        ([f"{x * 2e8:,.0f}".replace(",", "\u202f") for x in X], "\t"),
        ([f"{x * 200:g}MHz" if x < 5 else f"{x / 5:g}GHz" for x in X], ","),
        ([f"{x * 200:g} MHz" if x < 5 else f"{x / 5:g} GHz" for x in X], " "),
    ],
)
def test_x_with_units_or_in_thousands(read, cells, mark):
    assert read(table("", cells, F.real, F.imag, mark=mark)).x == pytest.approx(X * 2e8)


def test_one_comma_groups_thousands_beside_decimal_points(read):
    cells = [f"{x * 200:,.0f}" for x in X]
    assert read(table("", cells, F.real, mark="\t")).x == pytest.approx(X * 200)


@pytest.mark.parametrize("mark", ",.")
def test_hundreds_show_that_a_mark_groups_thousands(read, mark):
    x, counts = ([f"{each:,.0f}".replace(",", mark) for each in c] for c in (X * 1000, X * 200))
    samples = read(table("x;counts", x, counts, mark=";"))
    assert samples.x == pytest.approx(X * 1000) and samples.values == pytest.approx(X * 200)


def test_a_comma_that_could_group_thousands_is_reported(read):
    samples = read(table("x;y", [f"{x:.3f}".replace(".", ",") for x in X], N**2, mark=";"))
    assert samples.x == pytest.approx(X) and "column 1 is taken for a decimal mark" in str(samples)


@pytest.mark.parametrize("order", [1, -1])
def test_a_logarithmic_sweep_with_no_header_runs_either_way(read, order):
    x = np.geomspace(10, 1e6, 51)
    z = 20 + 250 / (1 + 1j * x / 30)
    x_first, x_last = (x, z.real, z.imag), (z.real, z.imag, x)
    assert read(table("", *(each[::order] for each in x_first))).values == pytest.approx(z)
    with pytest.raises(ValueError, match="--columns re,im,x"):
        read(table("", *(each[::order] for each in x_last)))


def test_a_column_of_remarks_may_start_empty(read):
    remarks = ["marker" if n == 7 else "" for n in N]
    assert read(table("x,re,im,note", X, F.real, F.imag, remarks)).values == pytest.approx(F)


def test_r_and_i_are_the_parts_of_one_name(read):
    assert read(table("# E,SI,SR", X, -F.imag, F.real)).values == pytest.approx(F.conj())


def test_x_does_not_start_over_where_its_unit_grows(read):
    x = np.geomspace(1, 1e6, 61)[:-1].round(2)
    cells = [f"{each:g} Hz" if each < 1000 else f"{each / 1000:.9g} kHz" for each in x]
    assert read(table("freq,re,im", cells, np.sin(x), np.cos(x))).x == pytest.approx(x)


@pytest.mark.parametrize(
    "header, columns",
    [
        ("Pixel,Shift,Counts", (N, X, F.real)),
        ("nm,Reflectance,lamp", (X, [f"{each}%" for each in F.real], 0 * N)),
        ("theta,intensity", (X, F.real)),
        ("q,R,dR,dq", (X, F.real, abs(F), X / 100)),
        ("# Q (1/A)  R  dR  dQ", (X, F.real, abs(F), X / 100)),
        ("#L Energy  Epoch  Seconds  Detector", (X, N**1.1, 0 * N + 1, F.real)),
        ("dE (meV),intensity,error", (X, F.real, abs(F))),
        ("# sqrt(s),sigma,stat,syst", (X, F.real, abs(F), abs(F))),
        ("Sample,Frequency,Transmission", (N + 1, X, F.real)),
        ("Frequency,Power (dBm),Response", (X, 0 * N - 20, F.real)),
    ],
)
def test_a_real_value_among_other_columns(read, header, columns):
    samples = read(table(header, *columns))
    assert samples.x == pytest.approx(X) and samples.values == pytest.approx(F.real)


def test_one_name_above_a_pair_of_numbers(read):
    pairs = [f"{f.real},\t{f.imag}" for f in F]
    samples = read(table("Index\tfrequency\tv(out)", N, X, pairs, mark="\t"))
    assert samples.x == pytest.approx(X) and samples.values == pytest.approx(F)


def test_the_unit_of_an_unused_phase_is_not_that_of_the_values(read):
    assert read(table("freq,re,im,phase (deg)", X, F.real, F.imag, DEGREES)).unit == ""


def test_decibels_alone_are_a_power(read):
    assert read(table("nm,transmission [dB]", X, DECIBELS)).values == pytest.approx(abs(F) ** 2)
    assert read(table("nm,loss [dB]", X, DECIBELS)).values == pytest.approx(abs(F) ** -2)
    assert read(table("Hz,noise (dBm)", X, DECIBELS)).values == pytest.approx(abs(F) ** 2)
    assert read(table("nm,IL (dB)", X, DECIBELS)).values == pytest.approx(abs(F) ** -2)
    assert read(table("nm,angle,powerdb", X, 0 * X, DECIBELS)).values == pytest.approx(abs(F) ** 2)


def test_an_uncertainty_follows_its_name(read):
    content = table("% E (MeV),dE,sigma (mb),error (%)", X, 0 * X + 9, F.real, 0 * X + 2)
    assert read(content).noise == pytest.approx(F.real / 50)


@pytest.mark.parametrize(
    "header, unit, options",
    [
        ("l,eta,delta", 1, {}),
        ("L,|S|,phase shift (deg)", 180 / np.pi, {}),
        ("L,Magnitude,PhaseShift (deg)", 180 / np.pi, {}),
        ("", 180 / np.pi, {"columns": "x,modulus,delta", "degrees": True}),
        ("L,MAGNITUDE,PHASE", 1, {"columns": "x,modulus,delta", "quantity": "s-matrix"}),
    ],
)
def test_a_modulus_and_a_phase_shift(read, header, unit, options):
    s = (N - 5.3 + 2j) / (N - 5.3 - 0.8j)
    found = pr.find_poles(read(table(header, N, abs(s), unit * np.angle(s) / 2), **options))
    assert found.poles == pytest.approx([5.3 + 0.8j]) and found.residues == pytest.approx([2.8j])


@pytest.mark.parametrize(
    "header, options", [("l,delta", {}), ("l,phase shift", {}), ("", {"columns": "x,delta"})]
)
def test_a_phase_shift_that_is_fitted_as_plain_values_is_reported(read, header, options):
    delta = np.arctan2(0.8, 5.3 - N)
    plain = read(table(header, N, delta), **options)
    assert plain.values == pytest.approx(delta) and "--quantity phase-shift" in str(plain)
    assert "--quantity" not in str(read(table(header, N, delta), quantity="phase-shift", **options))


def test_large_phase_shifts_with_no_unit_are_said_to_be_possibly_in_degrees(read):
    delta = np.arctan2(0.8, 5.3 - N)
    for header, values, doubted in [
        ("l,delta", np.degrees(delta), True),
        ("l,delta", delta, False),
        ("l,delta (rad)", 10 * delta, False),
    ]:
        assert (
            "--degrees" in str(read(table(header, N, values), quantity="phase-shift"))
        ) == doubted


@pytest.mark.parametrize("modulus", [1, 0.9])
def test_a_constant_modulus_is_not_taken_to_be_rounded_to_one_digit(read, modulus):
    delta = np.arctan2(0.8, 5.3 - N).round(8)
    found = pr.find_poles(read(table("l,eta,delta", N, modulus + 0 * N, delta)))
    assert found.poles == pytest.approx([5.3 - 0.8j])  # S = (5.3 - l + 0.8i) / (5.3 - l - 0.8i)


def test_a_phase_that_only_gives_the_sign_is_exact(read):
    f = (1 / (X - 5.3)).round(8)
    samples = read(table("x,mag,phase (deg)", X, abs(f), 180 * (f < 0)))
    assert samples.values == pytest.approx(f) and samples.noise.max() < 1e-8


@pytest.mark.parametrize(
    "header, cause",
    [
        ("x,Re,|Im|", "lost its sign"),
        ("x,abs(Re Z),Im Z", "lost its sign"),
        ("x,Re (meV),Im (MeV)", "convert that column"),
        ("x,Re (kHz),Im (Hz)", "convert that column"),
        ("x,signal (mV),error (V)", "lacks that prefix"),
        ("x,value (kOhm),error (Ohm)", "lacks that prefix"),
    ],
)
def test_a_lost_sign_or_a_differing_scale_is_asked_about(read, header, cause):
    with pytest.raises(ValueError, match=cause):
        read(table(header, X, F.real, abs(F.imag)))


@pytest.mark.parametrize("text", ["ERROR timeout", "#N/A,#N/A,#N/A", "5.2S,0.1O,0.2x"])
def test_a_line_of_text_between_the_rows_is_reported(read, text):
    lines = table("x,re,im", X, F.real, F.imag).splitlines()
    lines[12] = text
    assert f"not used: line 13, {text!r}" in read("\n".join(lines)).notes


@pytest.mark.parametrize("header", ["freq,R,X", "freq,chi_r,chi_i"])
def test_a_word_that_gave_a_column_its_role_is_not_called_unused(read, header):
    assert "not used" not in str(read(table(header, X, F.real, F.imag)))


def test_a_phase_shift_in_units_of_pi(read):
    s = (N - 5.3 + 0.8j) / (N - 5.3 - 0.8j)
    waves = read(table("# l phase/pi", N, np.angle(s) / 2 / np.pi), quantity="phase-shift")
    assert pr.partial_waves(waves).values == pytest.approx(s - 1)


@pytest.mark.parametrize(
    "title, unit",
    [
        ("phase shifts are in degrees", "degrees"),
        ("phase shifts, converted from degrees", ""),
        ("angles in degrees", ""),
    ],
)
def test_a_title_may_give_the_unit_of_phase_shifts(read, title, unit):
    assert read(table(f"# {title}\nl,delta", N, F.real)).unit == unit


@pytest.mark.parametrize("name", ["delta(pi pi)", "pi-pi phase shift", "δ_ππ"])
def test_a_pion_is_no_unit(read, name):
    assert read(table(f"s,{name}", X, F.real)).unit == ""


def test_an_x_measured_twice_gives_the_weighted_mean(read):
    content = table("x,value,error", X, 0 * X + 1, 0 * X + 0.3) + "3.0,1.5,0.4\n"
    samples = read(content)
    assert samples.x == pytest.approx(X) and "31 rows are averaged to 30" in str(samples)
    assert (samples.values[4], samples.noise[4], samples.noise[5]) == pytest.approx(
        (1.18, 0.24, 0.3)
    )


@pytest.mark.parametrize("way", [1, -1])
def test_a_second_sweep_is_averaged_with_the_first(read, way):
    sweeps = 1 / X + np.random.default_rng(0).normal(size=(2, 30)) / 100
    samples = read(table("x,y", [*X, *X[::way]], [*sweeps[0], *sweeps[1, ::way]]))
    assert samples.values == pytest.approx(sweeps.mean(axis=0))


def test_two_different_sweeps_are_two_tables(read):
    content = table("x,y", [*X, *X], [*(1 / X), *(1.2 / X)])
    with pytest.raises(ValueError, match="2 tables"):
        read(content)
    assert read(content, table=2).values == pytest.approx(1.2 / X)
    assert read(content, average=True).values == pytest.approx(1.1 / X)


@pytest.mark.parametrize("x", [N, X])
def test_two_curves_at_the_same_x_are_averaged_only_on_request(read, x):
    content = table("x,y", np.repeat(x, 2), np.ravel([1 / X, 1.2 / X], "F"))
    with pytest.raises(ValueError, match="different value on line 2; say --average"):
        read(content)
    assert read(content, average=True).values == pytest.approx(1.1 / X)


def test_two_spins_for_each_l_are_not_a_coarse_x(read):
    ell = np.repeat(N, 2)[1:]
    for options in ({}, {"quantity": "phase-shift", "x_range": (5, 25)}):
        with pytest.raises(ValueError, match="name x and any J"):
            read(table("", ell, 1 / (1 + np.arange(59))), **options)


@pytest.mark.parametrize("start, step", [(100, 0.625), (100.25, 0.5), (100, 0.99), (200, -0.3)])
def test_a_coarse_x_is_put_back_on_its_grid(read, start, step):
    x = start + step * np.arange(200)
    samples = read(table("", x.round(), 1 / (x - 50)))
    assert samples.values == pytest.approx(1 / (np.sort(x) - 50))
    assert (
        samples.x == pytest.approx(np.sort(x), abs=2 * samples.x_error + 1e-9)
        and samples.x_error < 0.2
    )


@pytest.mark.parametrize(
    "row", ["2.25,oops,1", "2.25,1", "2.25,1,1,1", "2.2x5,1,1", ",1,1", "2.25,nan,1"]
)
@pytest.mark.parametrize("header", ["x,re,im", ""])
def test_a_bad_cell_outside_the_range_does_not_matter(read, header, row):
    lines = table(header, X, F.real, F.imag).splitlines()
    content = "\n".join([*lines[:2], row, *lines[3:]])
    assert read(content, x_range=(3, None)).values == pytest.approx(F[4:])
    with pytest.raises(ValueError, match="line 3"):
        read(content, x_range=(None, 7))
