"""The printed numbers that we do not get as stated, in groups, with the gravest group first."""

import re
from typing import NamedTuple

import numpy as np

from . import gallery, verdicts
from .published import CAUSES, PRINTED, Printed


class Group(NamedTuple):
    """Numbers that go wrong alike: a pattern for their names, and what follows from them."""

    what: str
    pattern: str
    grave: bool  # whether it would change a conclusion of the paper
    why: str


GROUPS = [
    Group(
        "Errors delta of the rebuilt samples",
        r"delta, Eq",
        True,
        "A small delta is the paper's evidence that an estimate is good. Ours are larger, and "
        "under noise the rebuilding fails.",
    ),
    Group(
        "The plateau after the pole's removal",
        r"narrow band",
        True,
        "With the stated band, the paper's check rejects a good estimate.",
    ),
    Group(
        "Where delta becomes small",
        r"becomes small",
        True,
        "The truncation must be chosen with more care than the paper says.",
    ),
    Group(
        "Results under heavy noise",
        r"^eps = (0.005|0.01|0.05|0.1): Re z_p(, spread)?$",
        False,
        "They need a wider band than the stated one, and the pole is then as good as printed.",
    ),
    Group(
        "Starts and lengths of ranges",
        r"L_p|n_min",
        False,
        "Each range is still hundreds of terms long.",
    ),
    Group("Spreads", r"spread", False, "They differ in both directions, and all are tiny."),
    Group("Truncations m_t", r"m_t", False, "Delta ripples, so its least value is found by luck."),
    Group("A residue", r"R_p$", False, "Ours is the nearer to the truth."),
    Group(
        "A zero of f4", r"zero|distance", False, "It is a misprint, and the method never uses it."
    ),
]
OTHERS = Group("Others", "", False, "These fit none of the groups, and we have not weighed them.")
NOT_AS_STATED = "differs", "other settings"


class Difference(NamedTuple):
    """A printed number that we do not get as stated, and the factor between it and ours."""

    notebook: str
    printed: Printed
    ours: str
    verdict: str
    factor: float


def group_of(printed: Printed) -> Group:
    """Return the first group that a number's name fits."""
    for group in GROUPS:
        if re.search(group.pattern, printed.name):
            return group
    return OTHERS


def _grouped(results: dict[str, dict]) -> dict[Group, list[Difference]]:
    found = {group: [] for group in [*GROUPS, OTHERS]}
    for name in PRINTED:
        for printed, ours, verdict in verdicts.rows(name, results[name]):
            if verdict in NOT_AS_STATED:
                ratio = abs(np.median(results[name][printed.name]) / float(printed.text))
                factor = max(ratio, 1 / ratio)
                found[group_of(printed)].append(Difference(name, printed, ours, verdict, factor))
    return {group: members for group, members in found.items() if members}


def _cause(members: list[Difference]) -> str:
    """Say how many of the numbers have a cause, need other settings, or are not explained."""
    causes = [each.printed.cause for each in members if each.verdict == "differs"]
    known = [str(number) for number, cause in enumerate(CAUSES, 1) if cause in causes]
    counts = {
        f"by cause {', '.join(known)}": len(causes) - causes.count(""),
        "by other settings": len(members) - len(causes),
        "not explained": causes.count(""),
    }
    return "; ".join(f"{count} {how}" for how, count in counts.items() if count)


def ranked(results: dict[str, dict]) -> list[tuple[str, ...]]:
    """Return the table of the groups, with its header."""
    rows = [("what differs", "count", "the furthest off", "explained?", "changes a conclusion?")]
    for group, members in _grouped(results).items():
        worst = max(members, key=lambda each: each.factor)
        example = (
            f"{gallery.title(worst.notebook)} prints {worst.printed.text}; we get {worst.ours}."
        )
        if worst.verdict == "other settings":
            example = f"{example[:-1]}, with other settings."
        weight = f"{'Yes' if group.grave else 'No'}. {group.why}"
        rows.append((group.what, str(len(members)), example, _cause(members), weight))
    return rows
