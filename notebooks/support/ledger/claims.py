"""What Sections 5 to 7 of the paper claim in words, each judged from the notebooks' numbers."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..figures.steps import FLAT
from .tables import rough

HOLDS, OTHER, PARTLY, FAILS = "holds", "holds with other settings", "holds in part", "does not hold"
# The paper's words, as we measure them.
ACCURATE = 1e-5  # "in excellent agreement": a miss under the paper's own band
GOOD_FIT = 1e-2  # the paper calls a rebuilding with this delta excellent
ALIKE = 0.25  # "very similar", "nearly constant": within this share
ORDER = 10  # "not appreciably", "measures": to within this factor
ERROR_BARS, MOSTLY = 2, 0.8  # twice an uncertainty should cover the error in this share of cases


class Claim(NamedTuple):
    """A claim and its place in the paper; our verdict, why, and the heading of the cell."""

    text: str
    where: str
    verdict: str
    evidence: str
    notebook: str
    heading: str


def _verdict(as_stated: bool, weaker: bool = False, then: str = PARTLY) -> str:
    """Judge a claim. If only a `weaker` form of it is true, the verdict is `then`."""
    if as_stated:
        return HOLDS
    return then if weaker else FAILS


def _listed(values: list[float]) -> str:
    return ", ".join(f"{value:.0f}" for value in values)


def _rising(values: list[float]) -> bool:
    return bool(np.all(np.diff(values) > 0))


def _analytic_functions(results: dict[str, dict]) -> Iterator[Claim]:
    name = "fig2_f1_analytic"
    ours = results[name]
    off = abs(ours["plateau height"] / ours["squared norm"] - 1)
    yield Claim(
        "Without a pole, the analyticity sum levels off at the squared norm.",
        "Section 5.2",
        _verdict(off < FLAT),
        f"The plateau's height is off by {rough(off)} of that norm.",
        name,
        "(a) The analyticity sum",
    )
    name = "fig3_f1_parameters"
    ours = results[name]
    ends = ours["end by digits"]
    yield Claim(
        "With better and more samples, that plateau lasts without end.",
        "Lemma 2",
        _verdict(_rising(ends)),
        f"With {_listed(ours['digits'])} digits it ends at m = {_listed(ends)}.",
        name,
        "More digits, and the end of the plateau",
    )
    power = ours["power of the squared terms"]
    yield Claim(
        "Beyond the plateau, the sum's terms grow like m to the power 2 N0.",
        "Eq. 80",
        _verdict(round(power) == 20),
        f"For N0 = 10 the power is {power:.2f}.",
        name,
        "How the sum runs away",
    )
    by_N0 = dict(zip(ours["N0 scanned"], ours["end by N0"], strict=True))
    some = [20, 40, 60, 100]
    up_to_60 = [end for N0, end in by_N0.items() if N0 <= 60]
    yield Claim(
        "More samples lengthen the plateau, but not beyond N0 = 60.",
        "Fig. 3b",
        _verdict(_rising(up_to_60) and max(by_N0.values()) == by_N0[60]),
        f"For N0 = {_listed(some)} it ends at m = {_listed([by_N0[N0] for N0 in some])}.",
        name,
        "(b) The number of samples",
    )
    by_q = dict(zip(ours["q scanned"], ours["end by q"], strict=True))
    with_one = {q: end for q, end in by_q.items() if end}
    yield Claim(
        "The faster f decays, like 1/z^q, the longer the plateau. For q = 1 there is none.",
        "Fig. 3c",
        _verdict(not by_q[1] and _rising(list(with_one.values()))),
        f"The first plateau is that of q = {min(with_one):.0f}. Its end moves from m = "
        f"{with_one[min(with_one)]:.0f} to {by_q[10]:.0f} as q goes to 10.",
        name,
        "(c) The decay of $f$",
    )
    slow, fast = (ours[f"q = {q}: delta, plotted samples"] for q in (1, 5))
    yield Claim(
        "Each sample can be rebuilt from the others, unless f decays slowly.",
        "Figs. 2b, 3d",
        _verdict(fast < GOOD_FIT < slow),
        f"On the plotted samples, delta is {rough(fast)} for q = 5, and {rough(slow)} for q = 1.",
        name,
        "(d) Reconstruction for each decay",
    )
    low, high = ours["delta within the plateau, plotted samples"]
    yield Claim(
        "The choice of truncation within the plateau is not critical.",
        "Fig. 3a",
        _verdict(high < ORDER * low, high < ORDER * GOOD_FIT),
        f"Any m from 50 to 240 rebuilds the plotted samples to {100 * high:.0f} %. But delta "
        f"varies from {rough(low)} to {rough(high)} there, and over all samples it reaches "
        f"{rough(ours['delta within the plateau, Eq. 89'][1])}.",
        name,
        "Is the choice of truncation critical?",
    )


def _one_pole(results: dict[str, dict]) -> Iterator[Claim]:
    name = "fig4_f2_recovery"
    ours, f3 = results[name], results["fig6_f3_cancellation"]
    ends = ours["end, pole left in"]
    yield Claim(
        "With a pole, the analyticity sum has no plateau.",
        "Fig. 4a",
        _verdict(not any(ends)),
        f"{np.count_nonzero(ends)} of {len(ends)} sums level off.",
        name,
        "(a) Is there a singularity?",
    )
    inside, outside = (
        np.count_nonzero([ours[f"end, {kind} {side}"] for kind in ("cut", "double pole")])
        for side in ("inside", "outside")
    )
    yield Claim(
        "That test also detects a cut, and a double pole whose residue is zero.",
        "Section 6",
        _verdict(inside == 0 and outside == 2),
        f"It detects {2 - inside} of 2 examples. With the singularity moved to Re z < 0, the "
        f"plateau is back in {outside} of 2.",
        name,
        "Other singularities",
    )
    yield Claim(
        "A regression of the sums on k gives the pole.",
        "Eq. 60",
        _verdict(ours["error of the regression"] < ACCURATE),
        f"At n = 50 it is off by {rough(ours['error of the regression'])}.",
        name,
        "The regression of the paper",
    )
    yield Claim(
        "The curve z_p(n) settles at the pole, and then leaves it.",
        "Section 5.1",
        _verdict(ours["miss of z_p"] < ACCURATE and ours["error at the last n"] > 1),
        f"It stays from n = {ours['n_min']:.0f} to {ours['n_max']:.0f}. At the last n, "
        f"its distance from the pole is {ours['error at the last n']:.0f}.",
        name,
        "(e), (f) Where the ranges end",
    )
    pole, residue = (max(ours[f"miss of {of}"], f3[f"miss of {of}"]) for of in ("z_p", "R_p"))
    yield Claim(
        "The estimates of the pole and its residue agree well with the truth.",
        "Figs. 4, 6",
        _verdict(max(pole, residue) < ACCURATE),
        f"The poles are off by at most {rough(pole)}, and the residues by {rough(residue)}.",
        name,
        "(c) The residue",
    )
    lengths = [[each[f"{part} z_p, L_p"] for part in ("Re", "Im")] for each in (ours, f3)]
    alike = [abs(imag / real - 1) < ALIKE for real, imag in lengths]
    yield Claim(
        "The real and the imaginary part have ranges of similar length.",
        "Section 6",
        _verdict(all(alike), any(alike)),
        "They are {:.0f} and {:.0f} for f2, but {:.0f} and {:.0f} for f3, which has further "
        "poles.".format(*lengths[0], *lengths[1]),
        "fig6_f3_cancellation",
        "(a) The location",
    )
    spreads = f3["miss of R_p"] / np.hypot(f3["Re R_p, spread"], f3["Im R_p, spread"])
    noisy = results["fig8_f5_noise"]
    errors = np.array(noisy["eps = 0.01: error of Re z_p in spreads"])
    covered = np.mean(errors < ERROR_BARS)
    yield Claim(
        "The spread serves as an uncertainty.",
        "Sections 5.1, 6",
        _verdict(spreads < ERROR_BARS and covered > MOSTLY),
        f"With 1 % noise, twice the spread covers the error of Re z_p in only "
        f"{100 * covered:.0f} % of the draws. With none, the residue of f3 is off by "
        f"{spreads:.1f} spreads.",
        "fig8_f5_noise",
        "Is the spread an error bar?",
    )
    returns = abs(ours["plateau height"] / ours["squared norm"] - 1) < FLAT
    yield Claim(
        "With the estimated pole removed, the plateau returns.",
        "Fig. 4d",
        _verdict(returns and ours["end, stated band"] > 0, returns, OTHER),
        f"It lasts to m = {ours['plateau end, narrow band']:.0f} if the pole comes from a band of "
        "1e-11. The paper states 1e-5.",
        name,
        "(d) Remove the pole and test again",
    )


def _checks(results: dict[str, dict]) -> Iterator[Claim]:
    name = "fig5_f2_validation"
    ours = results[name]
    stated, sharp = ours["delta, pole from the wider band"], ours["delta, plotted samples"]
    yield Claim(
        "With the estimated pole, the samples are rebuilt very well.",
        "Figs. 5a, 5b",
        _verdict(stated < GOOD_FIT, sharp < GOOD_FIT, OTHER),
        f"On the plotted samples delta is {stated:.3f}. With the pole from a band of 1e-11 it is "
        f"{rough(sharp)}, and {ours['delta, Eq. 89']:.3f} over all samples.",
        name,
        "(a), (b) All the samples, rebuilt",
    )
    stated, sharp = (
        ours[f"error between the samples, {each} band"] for each in ("wider", "narrow")
    )
    yield Claim(
        "With the pole known, f can be computed between the samples.",
        "Fig. 5c",
        _verdict(stated < GOOD_FIT, sharp < GOOD_FIT, OTHER),
        f"The error is {rough(stated)} of the largest value. With the pole from a band of "
        f"1e-11, it is {rough(sharp)}.",
        name,
        "(c) Between the samples",
    )
    few, more = ours["N0 = 10: error"], ours["N0 = 20: error"]
    yield Claim(
        "The error falls quickly with N0, and a few accurate samples suffice.",
        "Fig. 5d",
        _verdict(few < GOOD_FIT and more < few / ORDER),
        f"The pole is off by {rough(few)} for N0 = 10, and by {rough(more)} for N0 = 20.",
        name,
        "(d) How many samples does it take?",
    )
    f2, f4, misses = ours["f2: delta by miss"], ours["f4: delta by miss"], ours["misses tried"]
    yield Claim(
        "The error delta measures how good an estimate is.",
        "Sections 5.2, 7",
        _verdict(_rising(f2) and _rising(f4), _rising(f2)),
        f"On the plotted samples of f2, a pole that is off by {rough(misses[-1])} raises delta "
        f"from {rough(f2[0])} to {rough(f2[-1])}. "
        f"For f4, it goes only from {f4[0]:.4f} to {f4[-1]:.4f}.",
        name,
        "Does delta measure the accuracy?",
    )
    name = "table1_f4_near_zero"
    ours = results[name]
    nearest, furthest = ours["eta = 1e-07: L_p"], ours["eta = 0.0001: L_p"]
    yield Claim(
        "A zero beside the pole does the method little harm.",
        "Table 1",
        _verdict(nearest > furthest / 2),
        f"A zero 1,000 times nearer shortens the range only from {furthest:.0f} to {nearest:.0f}.",
        name,
        "The table",
    )
    nearer, cases = ours["Pade: nearer"], ours["Pade: cases"]
    with_zero, without = max(ours["Pade: false poles"]), max(ours["Pade: false poles, no zero"])
    yield Claim(
        "Such a zero troubles Padé's method more than this one.",
        "Section 6",
        _verdict(nearer < cases / 2, with_zero > without),
        f"On the same slightly noisy samples, a Padé fit has a pole nearer the truth in "
        f"{nearer:.0f} of {cases:.0f} cases. It also has up to {with_zero:.0f} false poles, which "
        f"we passed over by knowing the truth. Without the zero it has up to {without:.0f}.",
        name,
        "The comparison with Pade",
    )


def _noise(results: dict[str, dict]) -> Iterator[Claim]:
    name = "fig8_f5_noise"
    ours = results[name]
    ends = ours["end by digits"]
    yield Claim(
        "With less noise and more samples, the range lasts without end.",
        "Section 5.1, from Eq. 66",
        _verdict(_rising(ends)),
        f"With {_listed(ours['digits'])} digits it ends at n = {_listed(ends)}.",
        name,
        "Less noise, and more samples",
    )
    starts, ends = ours["median arrival by level"], ours["median departure by level"]
    yield Claim(
        "Noise moves the end of the range, but hardly its start.",
        "Fig. 8a",
        _verdict(_rising(ends[::-1]) and np.ptp(starts) < ALIKE * np.ptp(ends)),
        f"In the median, Re z_p(n) is right to 0.1 % for n = {starts[0]:.0f} to {ends[0]:.0f} "
        f"under noise of 0.01 %, and for n = {starts[-1]:.0f} to {ends[-1]:.0f} under 10 %.",
        name,
        "(a) Noise makes the curve leave sooner",
    )
    ends = ours["level until, by level"]
    yield Claim(
        "Noise shortens the plateau after the pole's removal.",
        "Fig. 8b",
        _verdict(_rising(ends[::-1])),
        f"From noise of 0.01 % to 5 %, its end moves from m = {ends[1]:.0f} to {ends[-1]:.0f}.",
        name,
        "(b) It also shortens the plateau after the pole's removal",
    )
    error = np.median(ours["eps = 0.1: relative error of Re z_p"])
    tried, in_stated_band = ours["noisiest draws, and those with a range in the narrowest band"]
    yield Claim(
        "Relative noise of 10 % still gives the pole's real part to about 1 %.",
        "Fig. 8c",
        _verdict(error < 0.01 and in_stated_band > tried / 2, error < 0.01, OTHER),
        f"The median error is {100 * error:.1f} %, with a band of 1e-2 or more. The caption's only "
        f"band is 1e-4, in which {in_stated_band:.0f} of {tried:.0f} draws have a range. But its "
        "printed spreads imply a wider one.",
        name,
        "(c) Error against noise",
    )
    ratios = [
        np.median(errors) / np.median(ours[key.replace("R_p", "z_p")])
        for key, errors in ours.items()
        if key.endswith(": error of R_p")
    ]
    yield Claim(
        "The residue is always less accurate than the pole.",
        "Fig. 8c",
        _verdict(min(ratios) > 1),
        f"Its median relative error is {min(ratios):.0f} to {max(ratios):.0f} times as large.",
        name,
        "(c) Error against noise",
    )


def _flatness(flat: bool, roughly: bool) -> str:
    if flat:
        return "flat to 1 %"
    return "flat only to 10 %" if roughly else "not flat"


def _remarks(results: dict[str, dict]) -> Iterator[Claim]:
    name = "section7_remarks"
    ours = results[name]
    inside = {place for place in ours["place: tried"] if 0 < place < ours["last sample point"]}
    found, outside = set(ours["place: found"]), len(ours["place: tried"]) - len(inside)
    yield Claim(
        "A pole outside the range of the samples is not found.",
        "Remark 1",
        _verdict(found <= inside),
        f"Of {outside} poles outside, {len(found - inside)} are found. Of {len(inside)} inside, "
        f"{len(found & inside)} are: those from Re z_p = {min(found):g} to {max(found):g}.",
        name,
        "Remark 1: the pole must lie among the samples",
    )
    flat, roughly = ours["no pole: flat, and roughly flat"]
    wrongly = ours["with poles: roughly flat"]
    yield Claim(
        "The analyticity sum tells whether partial waves have a pole.",
        "Remark 2",
        _verdict(flat and not wrongly, roughly and not wrongly),
        f"For a Yukawa potential with no pole, it is {_flatness(flat, roughly)}. Of "
        f"{len(ours['strength: tried'])} with poles, {wrongly:.0f} are flat to 10 %.",
        name,
        "Does the test of analyticity work on partial waves?",
    )
    misses = ours["strength: miss"]
    useful = [miss for miss in misses if miss < 0.1]  # a tenth of the step in l
    yield Claim(
        "The method finds the pole in the partial waves of a Yukawa potential.",
        "Remark 2",
        _verdict(len(useful) == len(ours["strength: tried"]), bool(useful)),
        f"For {len(misses)} potentials, the rightmost pole is off by {rough(min(misses))} to "
        f"{rough(max(misses))}. They have rows of poles, and the method is made for one.",
        name,
        "Remark 2: partial waves of a Yukawa potential",
    )
    spacings, misses = ours["spacing: tried"], ours["spacing: miss"]
    yield Claim(
        "The samples may have any spacing.",
        "Remark 3",
        _verdict(len(misses) == len(spacings) and max(misses) < ACCURATE),
        f"For spacings from {min(spacings):g} to {max(spacings):g}, the pole is off by at most "
        f"{rough(max(misses))}.",
        name,
        "Remark 3: any spacing",
    )
    right = [ours[f"{case}: right to five digits"] for case in ("two poles", "a double pole")]
    yield Claim(
        "The method extends to several poles, and to higher orders.",
        "Remark 4",
        _verdict(all(right), any(right)),
        f"The paper shows no algorithm. Our own gets {sum(right):.0f} of 2 cases right to five "
        "digits. We have not read the authors' sequel.",
        name,
        "Remark 4: higher orders, and several poles",
    )


TOPICS = {
    "Functions with no pole": _analytic_functions,
    "Finding one pole": _one_pole,
    "Checks, and a zero beside the pole": _checks,
    "Noise": _noise,
    "The closing remarks": _remarks,
}


def by_topic(results: dict[str, dict]) -> dict[str, list[Claim]]:
    """Return the claims of each topic, judged from the numbers that each notebook wrote."""
    return {topic: list(judge(results)) for topic, judge in TOPICS.items()}


def every(results: dict[str, dict]) -> list[Claim]:
    """Return all the claims in one list."""
    return [claim for group in by_topic(results).values() for claim in group]
