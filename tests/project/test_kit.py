"""What a class is handed: notebooks without answers, handouts, and the text of the slides."""

import json
import os
import re
import subprocess
import sys
from collections import defaultdict
from zipfile import ZipFile

import course
import kit
import lite
import nbformat
import pytest
import slides
from nbformat.v4 import new_markdown_cell, new_notebook

NO_PICTURES = defaultdict(list)


def squeezed(text):
    return re.sub(r"\s+", "", text)


def answers(name):
    """Return each long line of a notebook's folded answers that stands nowhere else in it."""
    cells = course.read(name).cells
    text = "\n".join(cell.source for cell in cells)
    folds = [part.split("</details>")[0] for part in text.split("<details>")[1:]]
    folds = [fold.split("</summary>")[1] for fold in folds if "Hint</summary>" not in fold]
    lines = [line for fold in folds for line in fold.splitlines()]
    return [line for line in lines if len(line) > 30 and text.count(line) == 1]


@pytest.fixture(scope="module")
def students(tmp_path_factory):
    folder = tmp_path_factory.mktemp("kit") / "students"
    kit.write_students(folder)
    return folder


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("files")
    lite.write_files(folder, answers=False)
    return folder / "notebooks"


@pytest.mark.parametrize("place", ["students", "site"])
def test_no_answer_and_no_dead_link_is_handed_out(place, request):
    folder = request.getfixturevalue(place)
    texts = {
        path.name: "\n".join(cell.source for cell in nbformat.read(path, 4).cells)
        for path in folder.glob("*.ipynb")
    }
    assert [name for name in texts if "solution" in name] == []
    for name in course.handed_out(course.NOT_IN_THE_BROWSER, answers=False):
        text = texts[course.plain_name(name)]
        assert [line for line in answers(name) if line in text] == []
        assert set(re.findall("<summary>(.*?)</summary>", text)) <= {"Hint"}
        assert not re.search(r"(?i)worked solution|solutions", text), name
        for link in re.findall(r"\]\((?!http)([\w./-]+\.\w+)[#)]", text):
            assert (folder / link).exists(), (name, link)


@pytest.mark.parametrize("name", course.LESSONS)
def test_a_lessons_file_name_has_its_number(name):
    number = re.match(r"# Lesson (\d)", course.read(name).cells[0].source)[1]
    assert f"lesson{number}" in course.plain_name(name)


@pytest.mark.parametrize("name", course.LESSONS)
def test_a_handout_has_every_exercise_and_hint_but_no_answer(name):
    text = "\n".join(cell.source for cell in course.read(name).cells)
    handout = kit.handout(name, NO_PICTURES)
    exercises = re.findall(r"(?m)^### \d+\..*", text)
    assert len(exercises) >= 5 and all(title in handout for title in exercises)
    assert handout.count("*Hint:*") == text.count("<summary>Hint<")
    assert answers(name) and [line for line in answers(name) if line in handout] == []


@pytest.mark.parametrize("name", course.LESSONS)
def test_the_slides_keep_every_displayed_formula(name):
    book = course.read(name)
    text = "\n".join(cell.source for cell in book.cells).split("## Exercises")[0]
    deck = squeezed(slides.deck(book, NO_PICTURES))
    formulas = re.findall(r"\$\$.*?\$\$", slides.printing.for_paper(text), re.S)
    assert formulas and all(squeezed(formula) in deck for formula in formulas)


def test_a_slide_is_a_paragraph_and_an_answer_repeats_its_question():
    text = (
        "One, by E. Viano in *J. Approx. Theory*. Two:\n\n$$a=b$$\n\nwhere b is 1.\n\n"
        "Predict.\n\n1. Why?\n2. How?\n\n"
        "<details><summary>Answers</summary>\n\n1. So.\n2. Thus.\n\n</details>"
    )
    deck = slides.deck(new_notebook(cells=[new_markdown_cell(text)]), NO_PICTURES)
    pages = [re.sub("(?s)```.*?```", "", page) for page in deck.split(slides.NEW_SLIDE)[1:]]
    assert [re.findall(".+", page) for page in pages if page.strip()] == [
        ["One, by E. Viano in *J. Approx. Theory*.", "Two:", "$$a=b$$", "where b is 1."],
        ["Predict.", "1. Why?", "2. How?"],
        ["> 1. Why?", "So."],
        ["> 2. How?", "Thus."],
    ]


@pytest.mark.slow
def test_the_students_notebooks_run_on_their_wheel_alone(students, tmp_path):
    (wheel,) = students.glob("*.whl")
    ZipFile(wheel).extractall(tmp_path / "installed")
    script = [f"import support; assert support.__file__.startswith({str(tmp_path)!r})"]
    for name in ("00_start_here", "03_lesson3_several_poles", "fig1_contour"):
        cells = json.loads((students / f"{name}.ipynb").read_text("utf-8"))["cells"]
        script += ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]
    (tmp_path / "all.py").write_text("\n".join(script), "utf-8")
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "installed"), "MPLBACKEND": "agg"}
    environment.pop("POLERECOV_OUTPUT", None)
    subprocess.run([sys.executable, "all.py"], cwd=tmp_path, env=environment, check=True)
    assert (tmp_path / "runs" / "fig1_contour.png").exists()
