import json
import os
import subprocess
import sys
from unittest.mock import Mock

import numpy as np
import pytest

import polerecov as pr
from polerecov.beyond.cli import main


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    samples, ell = pr.f2().samples(), np.arange(40)
    np.savetxt("f2.txt", np.column_stack([np.arange(61) + 0.5, samples.real, samples.imag]), "%.8f")
    np.savetxt("phases.txt", np.angle((ell - 5.3 + 0.8j) / (ell - 5.3 - 0.8j), deg=True) / 2)
    np.savetxt("short.txt", [1, 2, 3])
    np.savetxt("data.png", samples.real)


def run(capsys, line):
    main(line.split())
    return capsys.readouterr().out


def test_the_table_has_only_digits_that_mean_something(capsys):
    lines = run(capsys, "f2.txt").splitlines()
    assert lines[0] == "poles: The samples confirm 1 pole."
    real = lines[2].split()[0]
    assert float(real) == pytest.approx(6.2, abs=1e-9) and len(real) <= 13
    assert lines[-1] == "read: 61 samples at x = 0.5 to 60.5, columns x,re,im"


def test_json(capsys):
    answer = json.loads(run(capsys, "phases.txt --quantity phase-shift --degrees --json"))
    (pole,) = answer.pop("poles")
    # At full precision, rounding decides whether the sentence goes on to a doubtful candidate.
    assert answer.pop("reason").startswith("The samples confirm 1 pole")
    assert (answer["format"], answer["verdict"]) == (1, "poles")
    assert list(pole)[:5] == ["location", "residue", "location_error", "residue_error", "order"]
    assert 0 < pole["width"] < 1e-3 and 0 < answer["noise"]["median"] < 1e-14
    assert answer["read"] == {
        "samples": 40,
        "x": [0, 39],
        "even": True,
        "lines": [1, 40],
        "columns": ["value"],
        "quantity": "phase-shift",
        "notes": [],
    }
    assert pole["location"] + pole["residue"] == pytest.approx([5.3, 0.8, 0, 1.6], abs=1e-9)


def test_grid_and_noise_options(capsys):
    line = "phases.txt --quantity phase-shift --degrees --start 2 --noise 0.01 --json"
    (pole,) = json.loads(run(capsys, line))["poles"]
    assert pole["location"] == pytest.approx([7.3, 0.8], abs=1e-3)
    assert pole["location_error"] > 1e-5


def test_json_has_the_candidates_and_no_infinity(capsys):
    x = np.arange(40) * 1e10
    np.savetxt("huge.txt", np.column_stack([x, 1e305 / (x / 1e10 - 45)]))
    answer = json.loads(run(capsys, "huge.txt --json"), parse_constant=pytest.fail)
    assert answer["candidates"][0]["location"] == pytest.approx([45e10, 0])
    assert answer["candidates"][0]["residue"][0] is None


def test_negative_values_of_options(capsys):
    assert "x = -1000 to -990" in run(capsys, "phases.txt --start -1e3 --range -2e3:-990")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
def test_output_that_cannot_be_written_gives_no_traceback():
    command = [sys.executable, "-m", "polerecov", "f2.txt"]
    with open("/dev/full", "w") as full:
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
    assert done.returncode == 2
    assert done.stderr == "polerecov: error: cannot write the result: No space left on device\n"
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")


def test_an_interrupt_ends_quietly(capsys, monkeypatch):
    monkeypatch.setattr("polerecov.beyond.cli.find_poles", Mock(side_effect=KeyboardInterrupt))
    with pytest.raises(SystemExit, match="130"):
        main(["f2.txt"])
    assert capsys.readouterr() == ("", "")


def test_plot(capsys, tmp_path):
    run(capsys, "f2.txt --plot fit.png")
    assert (tmp_path / "fit.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    "line, cause",
    [
        ("absent.txt", "absent.txt: cannot be read: No such file"),
        (".", "cannot be read"),
        ("short.txt", "too few samples"),
        ("f2.txt --degrees", "needs --quantity phase-shift"),
        ("f2.txt --quantity amplitude", "invalid choice"),
        ("f2.txt --step 2", "has one"),
        ("phases.txt --step -1", "step must be"),
        ("f2.txt --noise nan", "--noise"),
        ("f2.txt --plot f2.txt", "must end in"),
        ("data.png --plot data.png", "would overwrite"),
        ("f2.txt --plot absent/fit.png", "cannot write"),
        ("f2.txt --range 3", "write it as A:B"),
        ("f2.txt --frobnicate", "unrecognized"),
    ],
)
def test_bad_input_gives_one_line_and_status_2(capsys, line, cause):
    with pytest.raises(SystemExit, match="2"):
        main(line.split())
    out, error = capsys.readouterr()
    assert (out, error.count("\n")) == ("", 1)
    assert cause in error


@pytest.mark.parametrize("flag, text", [("--help", "examples:"), ("--version", pr.__version__)])
def test_help_and_version(capsys, flag, text):
    with pytest.raises(SystemExit, match="0"):
        main([flag])
    assert text in capsys.readouterr().out
