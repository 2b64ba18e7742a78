"""Every number that the paper prints in Section 6. Only the ledger reads this file."""

from typing import NamedTuple


class Printed(NamedTuple):
    """A number as printed, the rule that judges ours against it, and the cause of a miss."""

    name: str
    text: str
    rule: str
    cause: str = ""


CAUSES = {
    "range": "The samples missing beyond N0 = 60 end this range, even in exact arithmetic. More "
    "samples give ranges as long as the printed ones (see the errata).",
    "rounding": "Our sums are exact. Floating-point sums end the range earlier, at a point that "
    "depends on their order, and the paper does not state its arithmetic.",
    "poles": "The further poles of f3 pull z_p(n) out of the band (see the errata).",
    "gradual": "Our delta falls gradually, and the paper does not say what counts as small.",
    "chance": "Just outside our 95 % range, as one number in twenty should be.",
    "start": "Exact arithmetic leaves z_p(10) outside the stated band (see the errata).",
    "spread": "A standard deviation over a range is ruled by the few points at its two ends, "
    "which differ. The printed one for Re z_p of f2 is the size of a standard error of the mean.",
    "inherited": "R_p(n) inherits the error of z_p, times about log(2n), so the two estimates of "
    "a small imaginary part differ by more than the band. Neither spread includes that error.",
    "m_t": "Delta oscillates with m between minima of like depth, so its minimiser is not stable.",
    "eq89": "Eq. 89 gives every sample equal relative weight, so the smallest samples rule it. "
    "The printed values are closer to delta over the plotted samples.",
    "delta": "Delta over the plotted samples is our reading; the paper does not say which samples "
    "its value covers, or how it computed Q_n.",
    "zero": "A misprint (see the errata).",
    "text": "The text contradicts Table 1 for the same experiment (see the errata).",
    "wide": "The paper's band for this noise level is unknown: its printed spread does not fit "
    "in the band it states (see the errata). Ours is eps/10.",
    "noisy end": "The printed n_max is below the printed length of the same range, so it is the "
    "end of no range in Fig. 8a (see the errata).",
}

_CLEAN = {"N0": 60, "eps": 0}
SETTINGS = {
    "fig2_f1_analytic": _CLEAN | {"q": 5, "C": 1e3, "shift": 5},
    "fig3_f1_parameters": _CLEAN | {"q": 5, "C": 1e3, "shift": 5, "k": 10},
    "fig4_f2_recovery": _CLEAN | {"pole": 6.2 + 0.15j, "C": 1e4, "q": 3, "shift": 5, "band": 1e-5},
    "fig5_f2_validation": _CLEAN | {"pole": 6.2 + 0.15j, "q": 3, "shift": 5},
    "fig6_f3_cancellation": _CLEAN | {"pole": 9.45 + 0.37j, "q": 2, "shift": 5, "band": 1e-5},
    "fig7_f4_near_zero": _CLEAN | {"pole": 5, "eta": 1e-4, "q": 3, "shift": 10, "band": 1e-4},
    "table1_f4_near_zero": _CLEAN | {"pole": 5, "q": 3, "shift": 10, "band": 1e-4},
    "fig8_f5_noise": {"N0": 60, "pole": 5.2 + 0.2j, "q": 5, "shift": 5, "band": 1e-4},
}


def _delta(m: str, delta: str, prefix: str = "", rules: str = "exact factor") -> list[Printed]:
    first, second = rules.split()
    return [
        Printed(f"{prefix}m_t, plotted samples", m, first, "m_t"),
        Printed(f"{prefix}delta, Eq. 89", delta, second, "eq89"),
        Printed(f"{prefix}delta, plotted samples", delta, second, "delta"),
    ]


def _estimate(name: str, mean: str, spread: str, length: str, end: str = "range") -> list[Printed]:
    return [
        Printed(name, mean, "band", "inherited" if name == "Im R_p" else ""),
        Printed(f"{name}, spread", spread, "factor", "spread"),
        Printed(f"{name}, L_p", length, "range", end),
    ]


def _true_residue(real: str, imag: str) -> list[Printed]:
    return [Printed("true Re R_p", real, "exact"), Printed("true Im R_p", imag, "exact")]


def _table_row(eta: float, *texts: str) -> list[Printed]:
    names = "zero", "distance", "n_min", "n_max", "L_p"
    rules = "exact", "exact", "exact", "range", "range"
    causes = "zero", "zero", "", "rounding", "rounding"
    rows = zip(names, texts, rules, causes, strict=True)
    return [Printed(f"eta = {eta:g}: {name}", *rest) for name, *rest in rows]


def _noisy(eps: float, *texts: str) -> list[Printed]:
    names = "Re z_p, L_p", "Re z_p", "Re z_p, spread"
    rows = zip(names, texts, strict=True)
    cause = "wide" if eps > 1e-3 else "chance"
    return [Printed(f"eps = {eps:g}: {name}", text, "draws", cause) for name, text in rows]


PRINTED = {
    "fig2_f1_analytic": [
        Printed("plateau start", "40", "about"),
        Printed("plateau end", "240", "about"),
        *_delta("122", "2.74e-5"),
    ],
    "fig3_f1_parameters": [
        Printed("m at which delta becomes small", "50", "about", "gradual"),
        Printed("N0 at which the plateau stops growing", "60", "about"),
        *_delta("41", "2.08e-2", "q = 1: "),
        *_delta("72", "1.38e-2", "q = 2: "),
        *_delta("29", "1.08e-3", "q = 3: "),
        *_delta("138", "4.87e-4", "q = 4: "),
        *_delta("122", "2.74e-5", "q = 5: "),
    ],
    "fig4_f2_recovery": [
        *_true_residue("7.110146", "-0.2858122"),
        *_estimate("Re z_p", "6.20000005", "1.5e-7", "416"),
        *_estimate("Im z_p", "0.14999996", "1.9e-7", "418"),
        *_estimate("Re R_p", "7.1101458", "7.4e-6", "509"),
        *_estimate("Im R_p", "-0.28581197", "5.6e-7", "454"),
        Printed("band, lower edge", "6.199969", "band"),
        Printed("band, upper edge", "6.200031", "band"),
        Printed("n_min", "10", "range", "start"),
        Printed("n_max", "426", "range", "range"),
        Printed("plateau end, narrow band", "230", "about"),
    ],
    "fig5_f2_validation": _delta("40", "1.19e-3"),
    "fig6_f3_cancellation": [
        *_true_residue("1.433941e-2", "-7.348186e-4"),
        *_estimate("Re z_p", "9.4500018", "4.7e-6", "552"),
        *_estimate("Im z_p", "0.3700014", "4.8e-6", "489", "poles"),
        *_estimate("Re R_p", "1.4339431e-2", "1.4e-8", "553"),
        *_estimate("Im R_p", "-7.34952e-4", "1.2e-8", "524", "poles"),
        *_delta("36", "1.17e-2"),
    ],
    "fig7_f4_near_zero": [
        Printed("zero", "4.68343", "exact"),
        *_estimate("Re z_p", "5.000003", "2.1e-5", "318"),
        *_estimate("Re R_p", "9.999946e-5", "6.4e-10", "295", "rounding"),
        Printed("n_min, band centred on the pole", "23", "exact"),
        Printed("n_max, band centred on the pole", "350", "range", "rounding"),
        *_delta("82", "9.91e-3"),
    ],
    "table1_f4_near_zero": [
        *_table_row(1e-4, "4.68343", "0.31657", "23", "364", "342"),
        *_table_row(1e-5, "4.96637", "0.03363", "36", "327", "292"),
        *_table_row(1e-6, "4.99662", "0.00338", "55", "296", "242"),
        *_table_row(1e-7, "4.99966", "0.00034", "93", "257", "165"),
        Printed("eta = 1e-07: n_min (in the text)", "74", "range", "text"),
        Printed("eta = 1e-07: n_max (in the text)", "274", "range", "text"),
    ],
    "fig8_f5_noise": [
        *_true_residue("9.005168e-6", "-8.855849e-7"),
        *_estimate("eps = 0: Re z_p", "5.199999", "1.7e-5", "399"),
        *_noisy(1e-4, "70", "5.20006", "1.4e-4"),
        *_noisy(1e-3, "41", "5.19984", "1.7e-4"),
        *_noisy(5e-3, "27", "5.20168", "6.3e-4"),
        *_noisy(1e-2, "24", "5.19519", "9.7e-4"),
        *_noisy(5e-2, "15", "5.1951", "5.4e-3"),
        Printed("eps = 0.0001: n_max", "65", "draws", "noisy end"),
        Printed("eps = 0.01: n_max", "20", "draws", "noisy end"),
        Printed("eps = 0.1: relative error of Re z_p", "0.01", "draws"),
        *_delta("11", "1.105", "eps = 0.1: ", "draws draws"),
    ],
}
