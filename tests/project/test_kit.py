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
import lesson_rules
import lite
import nbformat
import pytest
import slides
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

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
    handout = kit.handout(course.read(name), NO_PICTURES)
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


def fold(title, inside):
    return f"<details><summary>{title}</summary>{inside}</details>"


def handed_out(monkeypatch, *cells):
    monkeypatch.setattr(course, "read", lambda name: new_notebook(cells=list(cells)))
    return course.for_a_class(["mine"], {}, answers=False)["mine.ipynb"]


def test_a_lecturers_own_answers_are_taken_out_and_the_hints_stay(monkeypatch):
    text = "Why? " + fold("Hint 2", "Think.") + fold("Solution", "SECRET ![](attachment:a.png)")
    question = new_markdown_cell(text, attachments={"a.png": {"image/png": "SECRET"}})
    solution = new_code_cell("print('SECRET')", metadata={"tags": ["solution"]})
    on_paper = kit.handout(new_notebook(cells=[question, solution]), NO_PICTURES)
    for copy in on_paper, json.dumps(handed_out(monkeypatch, question, solution)):
        assert "Think." in copy and "SECRET" not in copy


@pytest.mark.parametrize(
    "cell, cause",
    [
        (new_markdown_cell(fold("Hint", fold("Answer", "97"))), "a fold lies inside a fold"),
        (new_markdown_cell("<details open><summary>Answer</summary>97</details>"), "write each"),
        (new_markdown_cell("<details>97</details>"), "write each fold"),
        (new_code_cell("m4 = 97\nprint(several.check(1, m4))"), "'m4 = 97.* is filled in"),
    ],
)
def test_an_answer_that_would_leak_is_refused(monkeypatch, cell, cause):
    with pytest.raises(ValueError, match=cause):
        handed_out(monkeypatch, cell)


FORMULA_AS_OUTPUT = new_output("display_data", {"text/plain": "<IPython.core.display.Math object>"})


@pytest.mark.parametrize(
    "cell, advice",
    [
        (new_markdown_cell(r"\begin{align} a &= b \end{align}"), r"between \$\$"),
        (new_markdown_cell(r"$$a = b \tag{7}$$"), "tag cannot be typeset"),
        (new_markdown_cell("![Board](board.png)"), "paste the picture"),
        (new_markdown_cell('<img src="board.png">'), "paste the picture"),
        (new_markdown_cell("H<sub>2</sub>O"), "<sub> would be lost"),
        (new_code_cell("Math('x')", outputs=[FORMULA_AS_OUTPUT]), "needs a browser"),
    ],
)
def test_what_would_be_lost_in_print_is_refused(cell, advice):
    harmless = new_markdown_cell(r"If $a<b$ and $c>d$, `<b>` is $$\begin{matrix}1\end{matrix}$$")
    lesson_rules.check_printable("mine", new_notebook(cells=[harmless]))
    with pytest.raises(ValueError, match=advice):
        lesson_rules.check_printable("mine", new_notebook(cells=[harmless, cell]))


def test_a_pasted_picture_reaches_the_slides_and_the_handout(tmp_path):
    pasted = {"a.png": {"image/png": "Ynl0ZXM="}}
    book = new_notebook(cells=[new_markdown_cell("![a](attachment:a.png)", attachments=pasted)])
    slides.printing.unpack_pasted(book, tmp_path)
    (file,) = tmp_path.iterdir()
    assert file.read_bytes() == b"bytes"
    assert file.name in slides.deck(book, NO_PICTURES) and file.name in kit.handout(
        book, NO_PICTURES
    )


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
