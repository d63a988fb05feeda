import cmath
import csv
import math
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from slotlib.homework.problem import AmbiguousAnswer, UnreadableAnswer
from slotlib.homework.reading.text import read_number

with open(Path(__file__).parents[2] / "data/homework/typed_answers.csv", encoding="utf-8") as file:
    SAMPLES = [row for row in csv.DictReader(file) if "say so" not in row["reads_as"]]


@pytest.mark.parametrize("row", SAMPLES, ids=lambda row: row["text"])
def test_sample_spellings(row):
    value, unit = row["reads_as"].split()
    kind = "admittance" if unit == "S" else "impedance"
    assert read_number(row["text"], kind).value == pytest.approx(complex(value), rel=1e-3)


@pytest.mark.parametrize(
    "text",
    [
        "0.851 mS + j561 uS",
        "(8.51+j5.61)e-4",
        "1e-4(8.51+j5.61) 1/ohm",
        "about 1.019 mS at 33.4°",
        '"0·851 + j0·561 mA/V"',
        "0.000851 + j5.61×10^-4",
        "0.851mS+0.561jmS",
        "0.851\u00a0+\u2009j\u202f0.561\u00a0mS",
        "0.851 + j*0.561 millisiemens",
        "0.851 + J0.561 MilliSiemens",
        "0.851+i0.561 ms",
        ".851+.561j m℧",
        "0.851 + j(0.561) [mS]",
        "0.851 + j0.561 (mS).",
        "0.851 + j0.561 mΩ⁻¹",
        "Y [mS] = 0.851 + j0.561",
        "Y(f) ≈ 0.000851 + j0.000561",
        "Answer: 0.851 + j0.561 m S",
        "Y = G + jB = 0.851 + j0.561 mS",
        "G = 0.851 mS, B = 0.561 mS",
        "Re(Y) = 0,851 mS; Im(Y) = 0,561 mS",
        "(8.51+5.61i)·10⁻⁴ S",
        "(8,51 + j5,61) x 10^(-4)",
        "8.51x10-4 + j5.61x10-4",
        "10**-4 * (8.51 + 5.61j)",
        "8,51E-04+5,61E-04i",
        "8.51*^-4 + 5.61*^-4 I",
        "0.000851 + 0.000561im",
        "0.000 851 + j0.000 561",
        "(8.51D-04,5.61D-04)",
        "complex(0.000851, 0.000561)",
        "np.complex128(0.000851+0.000561j)",
        "ans =\n   1.0e-03 *\n\n   0.8510 + 0.5610i",
        r"$Y_{ap} = (0{,}851 + j0{,}561)\,\mathrm{mS}$",
        r"1.019 \angle 33.4^\circ \text{mS}",
        "1,019 ∠ 33,4º mS",
        "1.019 /_ 33.4 mS",
        "1.019mS∠0.583rad",
        "1.019∠(0.1856π) mS",
        "1.019∠-326.6 degrees mS",
        "1.019 e^(j33.4°) mS",
        "1.019e^j0.583 mS",
        "1.019e-3*exp(1j*0.583)",
        "Y_ap = 1/Z = 0.851+j0.561 mS",
        "0.851 + j+0.561 mS",
        "0.851-j-0.561 mS",
        "0.851 mS - j  -0.561 mS",
        "1/(819.1 - j540.0) S",
        "0.851 - 0.561/j mS",
        "0.851 + j0.561 mS % from Octave, with 400 terms",
        "8.51e-4 + 5.61e-4j  # result",
        "0.851 + j0.561 mS (at f = 3 GHz)",
        "0.851 + j0.561 mS (capacitive)",
        "0.851 + j0.561 mS, capacitive",
        "0.851 + j0.561 1/kΩ",
        "1.0e-03 *(0.851+0.561i)",
        "1.0e-03 * 0.851 + 0.561i",
        "array([0.000851+0.000561j])",
        "(0.000851,0.000561)",
        "Y in mS: 0.851 + j0.561.",
        "0.851 + 0.561 \\, j \\; \\mathrm{m}\\mathrm{S}",
        r"\left(851 + j561\right) \mu S",
        r"\frac{1.702 + j1.122}{2}\ \text{mS}",
        r"1.019\,e^{j 33.4^{\circ}} mS",
        r"(8.51 + j5.61) \times 10^{-4}",
        "０.８５１＋ｊ０.５６１ ｍＳ",
    ],
)
def test_other_spellings_of_one_admittance(text):
    assert read_number(text, "admittance").value == pytest.approx(851e-6 + 561e-6j, rel=1e-3)


@pytest.mark.parametrize(
    ("text", "kind", "value"),
    [
        ("1,277.5 Ohms", "impedance", 1277.5),
        ("1.277,5 OHM", "impedance", 1277.5),
        ("1 277 Ω", "impedance", 1277),
        ("1.277 Ω", "impedance", 1.277),
        ("1,277 - j0,5", "impedance", 1.277 - 0.5j),
        ("1,277 - j0.5", "impedance", 1277 - 0.5j),
        ("1,277e3", "impedance", 1277),
        ("1.2k", "impedance", 1200),
        ("1 MΩ", "impedance", 1e6),
        ("1 mΩ", "impedance", 1e-3),
        ("-j", "impedance", -1j),
        ("3 + j-4", "impedance", 3 - 4j),
        ("3 - -4j", "impedance", 3 + 4j),
        ("20 dBi", "ratio", 100),
        ("-10dB", "ratio", 0.1),
        ("0 dBm", "power", 1e-3),
        ("0.65 mW", "power", 0.65e-3),
        ("-12.5 dB", "level", -12.5),
        ("-∞ dB", "level", -math.inf),
        ("36 mV/m", "voltage", 0.036),
        ("3pi/4", "angle", 0.75 * math.pi),
        ("π/2 rad", "angle", math.pi / 2),
        ("2 rad/cm", "wavenumber", 200),
        ("21 1/m", "wavenumber", 21),
        ("0.125 1/m", "wavenumber", 0.125),
        ("2 rad m⁻¹", "wavenumber", 2),
        ("1 + j.5", "impedance", 1 + 0.5j),
        ("21/m", "wavenumber", 21),
        ("2 in", "length", 0.0508),
        ("1/j2", "impedance", -0.5j),
        ("1/2j", "impedance", -0.5j),
        ("1/2*j", "impedance", 0.5j),
        ("Complex[1,2]", "impedance", 1 + 2j),
        ("ComplexF64(1,2)", "impedance", 1 + 2j),
        ("j + 2", "impedance", 2 + 1j),
        ("1 + j - j3", "impedance", 1 - 2j),
        ("2.1-j0.002", "ratio", 2.1 - 0.002j),
        ("2.1(1-j0.001)", "ratio", 2.1 - 0.0021j),
        ("2.1*(1 - 1e-3i)", "ratio", 2.1 - 0.0021j),
        ("pi/4", "angle", math.pi / 4),
        ("-20 dB", "amplitude", 0.1),
        ("1/sqrt(2)", "amplitude", 0.5**0.5),
        ("2 + j1 mS/cm", "admittance per length", 0.2 + 0.1j),
        ("2 S/m", "admittance per length", 2),
        ("3 cm^-1", "wavenumber", 300),
        ("2 inches", "length", 0.0508),
        ("5 CM", "length", 0.05),
        ("915 mhz", "frequency", 915e6),
    ],
)
def test_other_kinds(text, kind, value):
    assert read_number(text, kind).value == pytest.approx(value)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1,277 mS", "ambiguous: it could be 1.277 or 1277.*decimal"),
        ("0.851 + j0.561 m", "a length, where an admittance is wanted"),
        ("50 ohm", "an impedance, where an admittance is wanted"),
        ("1∠0.5", "angle is ambiguous"),
        ("0.5 + j0,25", "same way"),
        ("8.51 + j5.61 × 10^-4", "ambiguous.*brackets"),
        ("1 2", "not expected"),
        ("3.2 (5.1 mS)", "not expected"),
        ("a = 1, b = 2", "several values"),
        ("1.3 or 1.5", "not expected"),
        ("1.3 mS or Y = 1.5 mS", "several values"),
        ("1.3, 1.5", "several values"),
        ("1.3 mS (or 1.5)", "several values"),
        ("1.3 mS # maybe 1.5 mS", "comment"),
        ("1.3 % in mS", "comment"),
        ("50 %", "not expected"),
        ("1.3 blorp", "not a unit"),
        ("1.3 mS/m", "admittance per length"),
        ("j-1.8", "sign after j"),
        ("1/2pi", "below the stroke"),
        ("2 1/2", "not expected"),
        ("1½", "not expected"),
        ("1.23(4)", "not expected"),
        ("1 mS mS", "two units"),
        ("1 ± 0.1", "not expected"),
        ("1.2.3", "not a number"),
        ("", "missing"),
        ("mS", "not expected"),
        ("(1", "missing"),
        ("nan", "not expected"),
        ("1/0", "finite"),
        ("1e999", "finite"),
        ("9^(9^9)", "finite"),
        ("__import__('os').getcwd()", "not expected"),
        ("1" * 1000, "characters"),
    ],
)
def test_refusals_name_the_cause(text, cause):
    with pytest.raises(UnreadableAnswer, match=cause):
        read_number(text, "admittance")


@pytest.mark.parametrize(
    ("text", "wavelengths"),
    [("lambda/2", 0.5), ("0.5*lambda", 0.5), ("3*lambda/4", 0.75), ("3λ/4", 0.75), ("1/4 λ", 0.25)],
)
def test_extra_units(text, wavelengths):
    value, _ = read_number(text, "length", None, {"lambda": 0.1, "λ": 0.1})
    assert value == pytest.approx(0.1 * wavelengths)


def test_the_option_settles_a_comma():
    with pytest.raises(AmbiguousAnswer) as caught:
        read_number("1,277", "impedance")
    assert caught.value.option == "decimal"
    assert read_number("1,277", "impedance", ",").value == 1.277
    assert read_number("1,277", "impedance", ".").value == 1277


@given(st.complex_numbers(min_magnitude=1e-9, max_magnitude=1e9))
def test_round_trip(z):
    for text in (
        repr(z),
        f"{z.real / 1e3:.9e} + j({z.imag / 1e3:.9e}) kΩ".replace(".", ","),
        f"{abs(z)!r}∠{math.degrees(cmath.phase(z))!r}°",
    ):
        assert read_number(text, "impedance").value == pytest.approx(z, rel=1e-8)


@given(st.lists(st.sampled_from([*"0159.,+-*/^()ej∠°= ", "mS", "exp", "pi", "inf"])).map("".join))
def test_any_text_is_a_number_or_a_refusal(text):
    try:
        assert not cmath.isnan(read_number(text, "admittance").value)
    except UnreadableAnswer as error:
        assert "cannot read" in str(error)
