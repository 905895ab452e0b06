"""Reading records, their spectra and modal tests."""

import json
import math
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from ifcseismic.mechanics.decay import identify
from ifcseismic.mechanics.spectrum import period_grid, response_spectrum
from ifcseismic.model.dynamics import Record
from ifcseismic.model.text import InputError
from ifcseismic.project.records import read_floor_record
from sample_models import records as sample

VALUES = [0.0, 0.125, -0.25, 0.5, -0.375, 0.25, -0.125, 0.0625, 0.0, 0.0]
HEAD = "time (s),acceleration (g)"
SPANISH = "Piso 2\n\nTiempo [seg];Aceleración [cm/s²]\n"
AT2 = "PEER NGA\nSynthetic\nACCELERATION TIME SERIES IN UNITS OF G\nNPTS=   10, DT=   .0100 SEC\n"


def rows(form="{:.2f},{}", values=VALUES, step=0.01):
    return "".join(f"{form.format(n * step, value)}\n" for n, value in enumerate(values))


def read(tmp_path, content, unit=None):
    path = tmp_path / "r.csv"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_floor_record(path, unit, "--unit")


def write(path, step, values, head=HEAD):
    path.write_text(f"{head}\n{rows('{:.4f},{}', values, step)}")
    return path


@pytest.mark.parametrize(
    ("content", "unit", "factor"),
    [
        (f"{HEAD}\n{rows()}", None, 1),
        (f"{HEAD}\n{rows()}", "G", 1),
        (rows("{:.2f},,{}"), "g", 1),
        (rows(), "m/s2", 1 / 9.80665),
        (f"{HEAD}\r\n{rows()}".encode("utf-16"), None, 1),
        ((SPANISH + rows("{:.2f};{};").replace(".", ",") + ";;").encode("cp1252"), None, 1 / 980.665),
        ("# t (s)  a (m/sec^2)\n" + rows("  {:.3E}   {:.4E}"), None, 1 / 9.80665),
        ("Time\tAcc\nms\tgal\n" + rows("{:.0f}\t{}", step=10), None, 1 / 980.665),
        ("time (min),acc (g)\n" + rows("{:.12f},{}", step=0.01 / 60), None, 1),
        ("time_s,accel_g\n" + rows('"{:.2f}","{}"'), None, 1),
        (AT2 + "".join(f"{v:.6E}" if v < 0 else f" {v:.6E}" for v in VALUES), None, 1),
        (AT2.replace("NPTS=   10, DT=   .0100 SEC", " 10  0.0100  NPTS, DT") + rows("{1}"), None, 1),
    ],
)  # fmt: skip
def test_forms_of_one_record(tmp_path, content, unit, factor):
    record = read(tmp_path, content, unit)
    assert record.step == pytest.approx(0.01)
    assert record.values == pytest.approx(np.array(VALUES) * factor)


def test_rounded_times_are_even(tmp_path):
    record = read(tmp_path, f"{HEAD}\n{rows('{:.3f},{}', VALUES * 30, 1 / 256)}")
    assert record.step == pytest.approx(1 / 256, rel=1e-3)


@pytest.mark.parametrize(
    ("content", "unit", "message"),
    [
        (f"time,acceleration\n{rows()}", None, "unit of its accelerations is missing"),
        (f"Scaled to 0.4 g\n{rows()}", None, "unit of its accelerations is missing"),
        (f"{HEAD}\n{rows()}", "gal", "--unit says gal"),
        (rows(), "kg", "not a unit of acceleration"),
        (f"t (s),velocity (cm/s)\n{rows()}", "g", "not a unit of acceleration"),
        (f"t (s),a (10^-3 g)\n{rows()}", None, "not a unit of acceleration"),
        (rows().replace("0.04,-0.375\n", ""), "g", "line 5: a gap of 0.02 s"),
        (rows().replace("0.04,", "0.043,"), "g", "line 5: the steps are uneven"),
        (rows().replace("0.04,", "0.03,"), "g", "line 5: the time does not go up"),
        (rows().replace("-0.375", ""), "g", "line 5: a value is missing"),
        (rows().replace("-0.375", "NaN"), "g", "line 5: 'NaN' is not a number"),
        (rows().replace("0.00,0.0", "0.00,x"), "g", "line 1: 'x' is not a number"),
        (HEAD + "\n" + rows().replace("0.00,", "NaN,"), None, "line 2: 'NaN' is not a number"),
        (HEAD + "\n" + rows().replace("0.00,0.0", "0.00,"), None, "line 2: a value is missing"),
        (rows().replace("0.00,", "#DIV/0!,"), "g", "line 1: '#DIV/0!' is not a number"),
        (rows("{:.2f};{}").replace("0.5", "1,200"), "g", "points and commas are mixed"),
        (rows("{0:.2f},{1},{1}"), "g", "3 columns"),
        (rows("{1}"), "g", "found no record"),
        ("", "g", "found no record"),
        (b"PK\3\4\0\0", "g", "not a text file"),
        (rows(values=[0] * 10), "g", "every value is the same"),
        (rows(values=[100 * v for v in VALUES]), "g", "check its unit"),
        (rows(step=10), "g", "unit of its time"),
        (AT2 + "0.1 0.2", None, "NPTS says 10"),
        (AT2.replace("OF G", "OF CM/S") + rows("{1}"), None, "not a unit of acceleration"),
    ],
)
def test_bad_records(tmp_path, content, unit, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, content, unit)


@pytest.mark.parametrize(("period", "damping"), [(0.0731, 0.05), (0.437, 0.05), (0.29, 0.02)])
def test_the_grid_catches_a_sine_at_resonance(tmp_path, cli, period, damping):
    """In the steady state the amplification is 1 / (2 zeta)."""
    step = round(period / 60, 4)
    sine = 0.2 * np.sin(2 * np.pi * step * np.arange(4000) / period)
    outcome = cli("floor-spectrum", write(tmp_path / "r.csv", step, sine), "--json", "--damping", damping)
    found = json.loads(outcome.out)
    assert list(found) == ["period", "acceleration"]
    assert max(found["acceleration"]) == pytest.approx(0.2 / (2 * damping), rel=0.012)
    assert found["period"][np.argmax(found["acceleration"])] == pytest.approx(period, rel=0.012)
    assert found["acceleration"][0] == pytest.approx(0.2, rel=0.15)


def test_a_step_overshoots_between_samples():
    """A sudden constant load peaks at 1 + exp(-pi zeta / sqrt(1 - zeta^2)), at any period."""
    found = response_spectrum(Record("", 0.02, np.ones(200)), np.array([0.011, 0.03, 0.07, 0.5]), 0.05)
    assert found == pytest.approx(1 + math.exp(-math.pi * 0.05 / math.sqrt(1 - 0.05**2)), rel=0.01)


def test_the_peak_may_follow_the_record():
    """An impulse I gives an oscillator with little damping the pseudo-acceleration omega I."""
    found = response_spectrum(Record("", 0.01, np.array([0.0, 1.0, 0.0])), np.array([2.0]), 0.001)
    assert found == pytest.approx(math.pi * 0.01, rel=0.003)


@pytest.mark.parametrize("damping", [0.02, 0.05, 0.2])
def test_the_spectrum_agrees_with_eqsig(damping):
    """eqsig looks at samples only, and stops with the record, so it gets a finer and longer one."""
    sdof = pytest.importorskip("eqsig.sdof")
    values, periods = np.append(sample.roof_motion(3), 0), period_grid(0.05)[80:500:10]
    fine = np.interp(np.arange(0, 19, 0.002), sample.STEP * np.arange(len(values)), values)
    expected = sdof.pseudo_response_spectra(fine, 0.002, periods, damping)[2]
    found = response_spectrum(Record("", sample.STEP, values), periods, damping)
    assert found == pytest.approx(expected, rel=0.005)


def ringing(period, damping, step=0.002, count=4000, delay=0.3):
    after, omega = np.maximum(step * np.arange(count) - delay, 0), 2 * np.pi / period
    return np.exp(-damping * omega * after) * np.sin(omega * math.sqrt(1 - damping**2) * after)


def noise(level, count=4000):
    return level * np.random.default_rng(7).standard_normal(count)


@pytest.mark.parametrize(("period", "damping"), [(0.05, 0.01), (0.125, 0.03), (0.4, 0.05), (0.9, 0.15)])
def test_a_noisy_decay_with_gravity_drift_and_a_second_mode(period, damping):
    values = ringing(period, damping) + 0.4 * ringing(period / 3.3, 0.03) + noise(0.03)
    found = identify(Record("", 0.002, values + np.linspace(1, 1.2, 4000)))
    assert found.period == pytest.approx(period, rel=0.01)
    assert found.damping == pytest.approx(damping, rel=0.06)
    assert found.longer is None


def test_a_second_blow_is_left_off():
    values = ringing(0.2, 0.03) + 0.7 * ringing(0.2, 0.03, delay=4.13) + noise(0.01)
    assert identify(Record("", 0.002, values))[:2] == pytest.approx((0.2, 0.03), rel=0.03)


def test_a_weaker_first_mode_is_named():
    found = identify(Record("", 0.002, ringing(0.05, 0.01) + 0.15 * ringing(0.25, 0.02) + noise(0.01)))
    assert (found.period, found.longer) == pytest.approx((0.05, 0.25), rel=0.03)


def test_the_input_undoes_a_double_hit(tmp_path, cli):
    blow = np.zeros(4000)
    blow[100:103], blow[205:208] = (400, 800, 400), (250, 500, 250)
    response = np.convolve(blow, ringing(0.16, 0.04, delay=0))[:4000] / 2000 + noise(0.01)
    hammer = write(tmp_path / "in.csv", 0.002, blow, "time (s),force (N)")
    outcome = cli("modal-test", write(tmp_path / "out.csv", 0.002, response), "--input", hammer, "--json")
    assert json.loads(outcome.out) == pytest.approx({"period": 0.16, "damping": 0.04}, rel=0.02)
    outcome = cli("modal-test", tmp_path / "out.csv", "--input", write(hammer, 0.002, blow[:3000]))
    assert (outcome.code, "same instants" in outcome.err) == (2, True)


@pytest.mark.parametrize(
    "values",
    [
        noise(1),
        noise(1).cumsum(),
        ringing(0.2, 0, delay=0),
        ringing(0.2, 0.02, delay=7.97),
        ringing(0.005, 0.01),
        np.array(VALUES),
    ],
    ids=["noise", "drift", "machine", "cut short", "too fast", "tiny"],
)
def test_what_is_no_decay_is_refused(values):
    with pytest.raises(InputError):
        identify(Record("", 0.002, values))


def test_the_samples_and_their_plots(tmp_path, cli):
    floor, hammer = sample.FOLDER / "synthetic_floor.csv", sample.FOLDER / "synthetic_hammer.csv"
    assert read_floor_record(floor, None, "").values == pytest.approx(sample.roof_motion(1), abs=1e-4)
    assert "peak is 1 g" in cli("floor-spectrum", floor, "--out", tmp_path).out
    assert 'Period = "0.125 s"\n  Damping = 0.03' in cli("modal-test", hammer, "--out", tmp_path).out
    assert [Image.open(path).size for path in tmp_path.glob("*.png")] == [(900, 720)] * 2
    assert (tmp_path / "synthetic_floor.spectrum.csv").read_text("utf-8-sig").startswith("period (s)")
    for damping in ("5", "0", "much"):
        assert cli("floor-spectrum", floor, "--damping", damping).code == 2


def test_a_run_without_records_imports_none_of_this(clinic):
    script = (
        "import sys, ifcseismic; ifcseismic.check('clinic.ifc', 'project.toml')['components']; "
        "ends = ('.records', '.recorded', '.rocking', '.spectrum', '.decay', '.frame', '.plots'); "
        "assert not [name for name in sys.modules if name.startswith('ifcseismic') and name.endswith(ends)]"
    )
    root = str(Path(__file__).parents[1])
    subprocess.run([sys.executable, "-c", f"import sys; sys.path.insert(0, {root!r}); {script}"], check=True)
