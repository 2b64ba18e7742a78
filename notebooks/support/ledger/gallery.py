"""The gallery of figures/README.md: each figure with its caption and its links."""

DOTS = "The truncation is chosen on these 20 samples; the printed one is judged on all 61."
# Each notebook with its title and its caption. Any further lines are about its panels.
FIGURES = {
    "fig1_contour": (
        "Figure 1",
        "The path of integration behind the method. It runs down the imaginary axis and back "
        "around the sample points, which are the crosses. So it ties the function on that axis "
        "to the samples. The dot z' is the point at which the integral gives the function.",
    ),
    "fig2_f1_analytic": (
        "Figure 2",
        "A function with no pole.",
        "(a) Its analyticity sums level off. Each leaves out one sample, the one with index k. "
        "In the end the rounding errors of the samples take over. They show first in the lowest "
        "curve, which pauses where they pass through zero.",
        "(b) Each dot is a sample, rebuilt from all the others. " + DOTS,
    ),
    "fig3_f1_parameters": (
        "Figure 3",
        "The same checks as their settings change. The function decays like 1 / z^q.",
        "(a) The error of rebuilding, against the last term m. The curves ripple because "
        "successive terms overshoot and undershoot. At the notch near m = 330, the rounding error "
        "of the late samples' rebuilt values changes sign.",
        "(b) More samples lengthen the plateau. N0 is the index of the last one.",
        "(c) Faster decay makes the plateau end later. Each sum is divided by its value at "
        "m = 40. For q = 1 there is no plateau: that sum never stops climbing. It pauses only "
        "where its terms pass through zero.",
        "(d) The samples, rebuilt. For q = 1 the dots lie above and below the line in turn, "
        "because an alternating sum stops at a sample that is still large. " + DOTS,
    ),
    "fig4_f2_recovery": (
        "Figure 4",
        "A function with one pole.",
        "(a) The analyticity sums do not level off, but grow like a power of m. The lowest is the "
        "one that leaves out a sample beside the pole.",
        "(b, c) After some early swings, the curves settle at the pole and at its residue. The "
        "real parts go with the left scale, and the imaginary parts with the right. A bracket "
        "marks each range of convergence. The band itself is far thinner than the lines.",
        "(d) With the pole removed, the sums level off again. That takes a pole from a band of "
        "1e-11. The dashed curve uses the pole of (b), from the stated band of 1e-5.",
        "(e, f) Our own panels: the errors of the curves of (b) and (c). The strong part of each "
        "line is its range.",
    ),
    "fig5_f2_validation": (
        "Figure 5",
        "Checks on that pole.",
        "(a, b) The samples, rebuilt. The peaks fall between the sample points. The pole comes "
        "from a band of 1e-11. " + DOTS,
        "(c) The function times x - 10.5, computed between the samples.",
        "(d) The errors against the index N0 of the last sample. They zigzag because the samples "
        "enter with alternating signs. For even N0 the errors at the two ends of the range partly "
        "cancel in the mean, and for odd N0 they add.",
    ),
    "fig6_f3_cancellation": (
        "Figure 6",
        "A pole that is left when a double zero is divided by a triple zero.",
        "(a, b) Its location and its residue, with a bracket for each range of convergence. The "
        "ranges of the imaginary parts end early, because the function has further poles.",
        "(c, d) The samples, rebuilt. " + DOTS,
        "(e, f) Our own panels: the errors of the curves of (a) and (b).",
    ),
    "fig7_f4_near_zero": (
        "Figure 7",
        "A pole on the real axis, with a zero 0.3 away.",
        "(a) Location and residue still settle. The upright line near n = 430 is where the "
        "ratio's denominator changes sign. The lines at the left edge are the early swings.",
        "(b) The samples, rebuilt. The line breaks at the pole. " + DOTS,
    ),
    "table1_f4_near_zero": (
        "Table 1",
        "The error of z_p(n) as the pole's residue η shrinks. The table lists the longest run of "
        "each curve under the dashed line. In each dip the error changes sign. In each spike the "
        "ratio's denominator does. The curves end flat, at the distance from the pole to the last "
        "sample point.",
    ),
    "fig8_f5_noise": (
        "Figure 8",
        "Samples with relative noise of up to ε.",
        "(a) The noisier the samples, the sooner the curve leaves the pole. An upright line is a "
        "curve that jumps across the panel, before it arrives or after it has left.",
        "(b) Noise also shortens the plateau that follows the pole's removal. For exact samples "
        "the pole comes from a band of 1e-11, and for noisy ones from a band of a tenth of ε. The "
        "paper's caption names only 1e-4. All levels use the same random numbers, scaled by ε.",
        "(c) The median errors of 200 draws; the shading holds the middle 80 %. Under heavy noise "
        "they are in proportion to ε. Under light noise, the width of the band limits them too.",
        "(d) The samples, rebuilt at 10 % noise. The formula must then stop after a few terms, "
        "and the first dots miss the line. " + DOTS,
    ),
    "section7_remarks": (
        "Section 7",
        "The paper's closing remarks, which have no figure there. The miss is the distance from "
        "the estimate to the true pole.",
        "(a) A pole is found only among the samples, which are shaded, and not at their very ends.",
        "(b) On the partial waves of a Yukawa potential of strength g, the curve never comes near "
        "the rightmost pole for long.",
        "(c) The spacing of the samples matters little.",
    ),
}


def title(name: str) -> str:
    """Return the paper's name for the figure or table that a notebook makes."""
    return FIGURES[name][0]


def caption(name: str) -> str:
    """Return a figure's caption as one paragraph."""
    return " ".join(FIGURES[name][1:])


def markdown() -> str:
    """Return the gallery."""
    blocks = []
    for name, (heading, caption, *panels) in FIGURES.items():
        blocks += [f"### {heading}\n", f"![{heading}]({name}.png)\n", f"{caption}\n"]
        if panels:
            blocks.append("".join(f"- {panel}\n" for panel in panels))
        links = [f"[notebook](../notebooks/{name}.ipynb)", f"[PDF]({name}.pdf)"]
        links.append(f"[plotted data]({name}_data.csv)")
        if name.startswith("table"):
            links += [f"[Markdown]({name}.md)", f"[CSV]({name}.csv)"]
        blocks.append(" · ".join(links) + "\n")
    return "\n".join(blocks)
