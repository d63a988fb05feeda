"""Lesson 10: its exercises in other right forms, and its figures against other methods."""

import numpy as np
import pytest
from scipy.integrate import trapezoid

import slotlib as sl
from slotlib.admittance import admittance_terms
from slotlib.constants import C0, ETA0
from slotlib.teaching.lessons import problems as lesson

RING = "sinc(k0 w cos(theta)/2)^2"
TILTED = "V0 L/a sinc(({1}) w/2) cos(({0}) L/2)/(pi^2 - ({0})^2 L^2)"
RIGHT = {
    "endless_slot": [
        "-j/(2 pi a eta0) sum(eps_n (sin(n w/2a)/(n w/2a))^2 H2(n,k0 a)/H2p(n,k0 a), n, 0, inf)",
        "k0/(2 pi j omega mu0 a) sum(sinc(n w/(2 a))^2 H2(n, k0 a)/H2p(n, k0 a), n)",
        r"Y' = \frac{1}{2\pi j a \eta_0} \sum_{n=-\infty}^{\infty} \mathrm{sinc}^2"
        r"\left(\frac{n\alpha}{2}\right) \frac{H_n^{(2)}(k_0 a)}{H_n^{(2)\prime}(k_0 a)}",
    ],
    "ring_conductance": [
        f"x = k0 a sin(theta); q = 2 {RING}/(pi eta0 sin(theta) (J(0, x)^2 + Y(0, x)^2))",
        f"2 k0 {RING}/(pi eta0 krho H1(0, krho a) H2(0, krho a))",
        f"2 pi sin(theta)/(eta0 abs(V0)^2) {RING} abs(V0/(pi sin(theta) H2(0, krho a)))^2",
        r"q(\theta) = \frac{2\, \mathrm{sinc}^2\left(\frac{1}{2} k_0 w\cos\theta\right)}"
        r"{\pi\eta_0\sin\theta\, |H_0^{(2)}(k_0 a\sin\theta)|^2}",
    ],
    "sinusoidal_spectrum": [
        "V0 k0/(pi a krho^2) sinc(n w/(2 a)) (cos(kz L/2) - cos(k0 L/2))/sin(k0 L/2)",
        "V0 k0 L^2/(8 pi a) sinc(n alpha/2) sinc((k0+kz) L/4) sinc((k0-kz) L/4)/sin(k0 L/2)",
    ],
    "uniform_tail": [
        "sinc(n alpha/2)^2 (1 - cos(kz L))/(2 j pi^2 a k0 eta0 kz)",
        "a kz/(j omega mu0) (L/(2 pi a) sinc(n alpha/2) sinc(kz L/2))^2",
        "-j sinc(n alpha/2)^2 sin(kz L/2)^2/(pi^2 a omega mu0 abs(kz))",
        "a krho/(omega mu0) (L/(2 pi a) sinc(n alpha/2) sinc(kz L/2))^2",
    ],
    "tilted_spectrum": [
        "V0 L/a sinc(k_t w/2) cos(k_s L/2)/(pi^2 - (k_s L)^2)",
        TILTED.format("kz cos(tau) + n sin(tau)/a", "n cos(tau)/a - kz sin(tau)"),
    ],
    "guide_reflection": [
        "(1 - Z0 Yap)/(1 + Z0 Yap)",
        "(1/Yap - 2 w/L Z_TE)/(1/Yap + 2 w/L Z_TE)",
        "b = sqrt(k0^2 - (pi/L)^2); Gamma = (L b - 2 w k0 eta0 Yap)/(L b + 2 w k0 eta0 Yap)",
        r"\Gamma = \frac{Y_0 - Y_{ap}}{Y_0 + Y_{ap}}",
    ],
    "guide_magnitude": [0.26, 0.263],
    "link_power": [1.3e-9, "1.26 nW"],
    "surface_field": [
        "2/(j pi k0 a) sum(eps_n j^n cos(n phi)/H2p(n, k0 a), n, 0, inf)",
        "x = k0 a; sum(j^n exp(-j n phi) (J(n, x) - Jp(n, x) H2(n, x)/H2p(n, x)), n)",
        "x = k0 a; exp(j x cos(phi)) - sum(j^n exp(j n phi) Jp(n, x) H2(n, x)/H2p(n, x), n)",
        r"\frac{H_z}{H_i} = \frac{-2j}{\pi k_0 a} \sum_n \frac{j^n e^{jn\phi}}"
        r"{H_n^{(2)\prime}(k_0 a)}",
    ],
}


@pytest.mark.parametrize(("name", "answer"), [(k, text) for k in RIGHT for text in RIGHT[k]])
def test_another_right_form_is_right(name, answer):
    feedback = getattr(lesson, name)(answer)
    assert feedback.correct, feedback


@pytest.mark.parametrize(
    ("name", "answer", "words"),
    [
        ("ring_conductance", f"{RING}/(pi eta0 sin(theta) abs(H2(0, krho a))^2)", "twice that"),
        ("ring_conductance", f"2 {RING}/(pi eta0 sin(theta) H2(0, krho a)^2)", "magnitude"),
        ("guide_magnitude", 0.069, "power"),
        ("ring_conductance", "k0 a/eta0", "very thick"),
        (
            "sinusoidal_spectrum",
            "V0 k0/(pi a krho^2) sinc(n alpha/2) (cos(kz L/2) - cos(k0 L/2))",
            "at the centre",
        ),
        ("uniform_tail", "j sinc(n alpha/2)^2 sin(kz L/2)^2/(pi^2 a k0 eta0 kz)", "inductive"),
        (
            "tilted_spectrum",
            TILTED.format("kz cos(tau) - n sin(tau)/a", "n cos(tau)/a + kz sin(tau)"),
            "other way",
        ),
        ("guide_reflection", "(1/Yap - Z_TE)/(1/Yap + Z_TE)", "not Z_TE"),
        ("surface_field", "2/(j pi k0 a) sum((-j)^n exp(j n phi)/H2p(n, k0 a), n)", "toward"),
    ],
)
def test_a_likely_slip_is_named(name, answer, words):
    feedback = getattr(lesson, name)(answer)
    assert feedback.correct is False and words in feedback.message


@pytest.mark.parametrize(("ramp", "width"), [(0.25, 0.05), (0.05, 0.1)])
def test_a_ramped_field_has_the_admittance_of_a_plain_sum(ramp, width):
    slot = sl.ShapedSlot(0.25, 0.5, width, lambda z: np.minimum(1, (0.25 - abs(z)) / ramp))
    n, kz = np.arange(151)[:, None], np.append(np.arange(0, 20, 0.1), np.arange(20, 600))
    terms = np.where(n == 0, 2, 4) * admittance_terms(slot, C0, n, kz)
    y = lesson.ramp_admittance(ramp, width)
    assert y.real == pytest.approx(sl.aperture_conductance(slot, C0), 1e-3)
    assert y.imag == pytest.approx(trapezoid(terms.sum(axis=0), kz).imag, abs=1e-5)


@pytest.mark.parametrize("width", [0.025, 0.1])
def test_the_panel_loses_the_same_susceptance_in_each_decade(width):
    panel = lesson.Ramps()
    panel.image(ramp=1e-5, width=width)
    ramps, millisiemens = panel.susceptance.lines[-1].get_data()
    slope = np.polyfit(np.log(ramps[-8:]), millisiemens[-8:], 1)[0]
    assert slope == pytest.approx(1e3 / (np.pi**2 * ETA0 * width), 5e-3)


def test_in_front_of_a_thick_mast_the_field_lies_across_the_slot():
    panel = lesson.Tilt()
    panel.image(tilt=30, k0a=30)
    (right, up), _, behind = (axes.lines[-1].get_data() for axes in panel.ellipses)
    assert up == pytest.approx(right * np.tan(np.radians(30)), abs=0.02)
    assert abs(behind[1]).max() < 0.01 and abs(behind[0]).max() > 0.99


def on_a_flat_flange(length, width, k0):
    """Y_ap from the free-space Green's function, over all offsets between two points."""
    node, weight = np.polynomial.legendre.leggauss(30)
    u, v = np.meshgrid((node + 1) / 2, (node + 1) / 2)
    area = np.outer(weight, weight) / 4 * u * length * width  # u cancels the 1/R
    total = 0
    for z, t in ((length * u, width * u * v), (length * u * v, width * u)):
        rate, distance = np.pi / length, np.hypot(z, t)
        even, odd = (length - z) * np.cos(rate * z) / 2, np.sin(rate * z) / (2 * rate)
        overlap = (k0**2 * (even + odd) - rate**2 * (even - odd)) * (width - t)
        total += 4 * np.sum(area * overlap * np.exp(-1j * k0 * distance) / distance)
    return 1j * total / (2 * np.pi * k0 * ETA0 * width**2)


@pytest.mark.filterwarnings("ignore:wide slot")
def test_a_guide_in_a_thick_cylinder_reflects_as_in_a_flat_flange():
    guide, band = sl.AxialSlot(3, 22.86e-3, 10.16e-3), np.array([8.2e9, 10e9, 12.4e9])
    line = sl.line_impedance(guide, band)
    figure = lesson.across_the_band(band, sl.aperture_admittance(guide, band) * line).figure
    load = line * [on_a_flat_flange(guide.length, guide.width, 2 * np.pi * f / C0) for f in band]
    percent = 100 * abs((1 - load) / (1 + load)) ** 2
    assert figure.axes[1].lines[0].get_ydata() == pytest.approx(percent, 5e-3)


def test_the_scattered_wave_draws_the_pattern_of_a_thin_slot():
    axes = lesson.receiving(sl.AxialSlot(0.75, 0.5, 1e-5)).figure.axes[1]
    on_metal, pattern = (line.get_ydata() for line in axes.lines)
    assert pattern == pytest.approx(on_metal[::10], 1e-5)
    assert on_metal[0] == pytest.approx(2, 0.05)
