"""Blind set B: model-written NumPy homework, 80 wrong answers and 10 right.

The right program is held as text; each case edits it, then runs it.
`python set_b.py` writes set_b.json in the current folder.
"""

import json
import random

import numpy as np

SETUP = """
from numpy import *
from scipy import special as sp
from scipy.constants import c, mu_0, epsilon_0
eta = mu_0*c; om = 2*pi*f; k = om/c; al = w/a; be = L/a
sa = lambda x: sinc(x/pi)
Ep = lambda n, kz: ax*L/a*sa(n*al/2)*cos(kz*L/2)/(pi**2 - (kz*L)**2)
Ez = lambda n, kz: (1 - ax)*L/a*cos(n*be/2)/(pi**2 - (n*be)**2)*sa(kz*w/2)
"""
FIELD = """
N = int(k*a) + 13; n = arange(-N, N + 1)
def terms(t):
    t = reshape(t, (-1, 1)); kz = k*cos(t); kr = k*sin(t); x = kr*a
    H = sp.hankel2(n, x); dH = sp.h2vp(n, x)
    u = Ez(n, kz); v = Ep(n, kz) - n*kz/(a*kr**2)*u
    return -1j/(pi*sin(t))*1j**n*u/H, 1j**n*v/dH/pi
Eth, Eph = (sum(C*exp(1j*outer(ph, n)), axis=1) for C in terms(th))
"""
SPHERE = """
dt = pi/90; dp = 2*pi/72; t = (arange(90) + .5)*dt; p = arange(72)*dp
Ft, Fp = (C @ exp(1j*outer(n, p)) for C in terms(t))
U = (abs(Ft)**2 + abs(Fp)**2)/(2*eta)
P = sum(U*sin(t)[:, None])*dt*dp
"""
APERTURE = """
s = (arange(200) + .5)/200; h = log((120/L if ax else 60/w)/(2*k)); tail = 2*k*exp(h*s)
kz = r_[k*(2*s + .25j*sin(pi*s)), tail]; dk = r_[k*(2 + .25j*pi*cos(pi*s)), tail*h]/200
kr = -1j*sqrt(kz**2 - k**2); x = kr*a
r = -sp.hankel2e(1, x)/sp.hankel2e(0, x); Y = 0
for m in range(int(50/al if ax else 120/be)):
    D = r - m/x; r = 1/(2*m/x - r)
    if ax: F = Ep(m, kz)**2*kr/D/(1j*om*mu_0)
    else: F = Ez(m, kz)**2*(1j*om*epsilon_0*D/kr + (m*kz/(a*kr**2))**2*kr/D/(1j*om*mu_0))
    Y += (2 if m else 1)*2*a*sum(F*dk)
"""
GUIDE = """
b10 = conj(sqrt(k**2 - (pi/L)**2 + 0j)); Zte = om*mu_0/b10
Z0 = 2*(w/L)*Zte; Ys = -1j/Z0/tan(b10*d)
"""
PROBE = "Xp = eta/(2*pi)*k*w*(-euler_gamma + log(2/(k*rp))) if rp else 0\n"


def program(quantity, axial):
    power = SPHERE if axial else APERTURE + "P = Y.real/2\n"
    return SETUP + {
        "e_phi": FIELD + "y = Eph",
        "e_theta": FIELD + "y = Eth",
        "pattern_db": FIELD + "E = sqrt(abs(Eth)**2 + abs(Eph)**2); y = 20*log10(E/E.max())",
        "directivity": FIELD + power + "U0 = (abs(Eth)**2 + abs(Eph)**2)/(2*eta); y = 4*pi*U0/P",
        "radiated_power": FIELD + power + "y = P",
        "aperture_admittance": APERTURE + "y = Y",
        "line_impedance": GUIDE + "y = Z0",
        "stub_admittance": GUIDE + "y = Ys",
        "input_impedance": APERTURE + GUIDE + PROBE + "y = 1/(Y + Ys) + 1j*Xp",
    }[quantity]


# Each row: flags, what was done wrong, then pairs of right text and wrong text.
# Flags: a axial, c circumferential; p phi cut, t theta cut, s single direction; b below cutoff; r probe.
CASES = {
    "e_phi": [
        ("ap", "Divided by H instead of its derivative.", "v/dH", "v/H"),
        ("ap", "Passed the phi cut in degrees to exp.", "outer(ph, n)", "outer(degrees(ph), n)"),
        ("at", "Differentiated H with respect to rho, which adds a factor k_rho.", "sp.h2vp(n, x)", "kr*sp.h2vp(n, x)"),
        ("as", "Left the 1/2 out of the Hankel derivative identity.", "sp.h2vp(n, x)", "sp.hankel2(n - 1, x) - sp.hankel2(n + 1, x)"),
        ("at", "Wrote cos(kz L) for cos(kz L/2).", "cos(kz*L/2)", "cos(kz*L)"),
        ("ap", "Stored the field in a float array, which dropped the imaginary part.", "y = Eph", "y = Eph.real"),
        ("ap", "Used |n| as the Hankel order but kept j^n with signed n.", "sp.h2vp(n, x)", "sp.h2vp(abs(n), x)"),
        ("cp", "Dropped the radius from the coupling term n kz/(a k_rho^2).", "n*kz/(a*kr**2)", "n*kz/kr**2"),
        ("at", "Multiplied the final formula by sin theta, which had already cancelled.", "v/dH/pi", "v/dH/pi*sin(t)"),
        ("ap", "Called h2vp(n, x, 2), taking the 2 for the kind, and got the second derivative.", "sp.h2vp(n, x)", "sp.h2vp(n, x, 2)"),
        ("at", None),
        ("cp", None),
    ],
    "e_theta": [
        ("cp", "Wrote (-j)^n for j^n.", "1j**n*u", "(-1j)**n*u"),
        ("ct", "Swapped the roles of L and w in the transform, as for an axial slot with the field turned.", "cos(n*be/2)/(pi**2 - (n*be)**2)*sa(kz*w/2)", "sa(n*al/2)*cos(kz*L/2)/(pi**2 - (kz*L)**2)"),
        ("cs", "Lost the sign from j times j in the prefactor.", "-1j/(pi*sin(t))", "1j/(pi*sin(t))"),
        ("cp", "Used the scaled function hankel2e as if it were hankel2.", "H = sp.hankel2(n, x)", "H = sp.hankel2e(n, x)"),
        ("cp", "Skipped n = 0 in the sum.", "n = arange(-N, N + 1)", "n = r_[-N:0, 1:N + 1]"),
        ("ct", "Divided by k0 k_rho instead of k_rho^2 in f_n, losing the 1/sin theta.", "-1j/(pi*sin(t))", "-1j/pi"),
        ("cp", "Wrote a plus in the denominator pi^2 - (n beta)^2.", "pi**2 - (n*be)**2", "pi**2 + (n*be)**2"),
        ("cs", "Kept exp(-j k0 r)/r at r = 1 m in the answer.", "y = Eth", "y = Eth*exp(-1j*k)"),
        ("cp", "Used the large-argument form of H for every order, with |n| up to 10.", "sp.hankel2(n, x)", "sqrt(2/(pi*x))*exp(-1j*(x - n*pi/2 - pi/4))", "int(k*a) + 13", "10"),
        ("ct", None),
    ],
    "pattern_db": [
        ("ap", "Took 10 log10 of the field magnitude.", "20*log10", "10*log10"),
        ("at", "Swapped sin and cos, measuring theta from the horizon.", "kz = k*cos(t); kr = k*sin(t)", "kz = k*sin(t); kr = k*abs(cos(t)) + 1e-3"),
        ("cp", "Plotted E_theta alone off the principal plane.", "sqrt(abs(Eth)**2 + abs(Eph)**2)", "abs(Eth)"),
        ("ap", "Normalised by the max of the complex array, which NumPy picks by real part.", "E/E.max()", "abs(Eph/Eph.max())"),
        ("ap", "Kept only |n| <= 5.", "int(k*a) + 13", "5"),
        ("ap", "Used arange(N) for the harmonics and also 10 log10 of the field.", "arange(-N, N + 1)", "arange(N)", "20*log10", "10*log10"),
        ("ap", "Multiplied by H' instead of dividing, with |n| up to k0 a + 3.", "v/dH", "v*dH", "int(k*a) + 13", "int(k*a) + 3"),
        ("at", "Entered the slot length as a half length, so the slot is 2L long.", "al = w/a", "L = 2*L; al = w/a"),
        ("cp", "Divided the dB values by their largest magnitude instead of subtracting the peak.", "20*log10(E/E.max())", "20*log10(E)/abs(20*log10(E)).max()"),
        ("ap", None),
    ],
    "directivity": [
        ("as", "Used 2 pi instead of 4 pi.", "4*pi*U0", "2*pi*U0"),
        ("as", "Broadcast sin theta along the phi axis of a square grid.", "dp = 2*pi/72", "dp = 2*pi/90", "arange(72)", "arange(90)", "sin(t)[:, None]", "sin(t)"),
        ("as", "Gave the peak directivity instead of that in the stated direction.", "4*pi*U0", "4*pi*U.max()"),
        ("ap", "Computed the two-dimensional directivity of the cut.", "4*pi*U0/P", "U0/U0.mean()"),
        ("as", "Used steps in degrees in the power integral.", "*dt*dp", "*degrees(dt)*degrees(dp)"),
        ("cs", "Used the conductance G for the power, without the 1/2.", "Y.real/2", "Y.real"),
        ("at", "Weighted the power integral with |cos theta| instead of sin theta.", "sin(t)[:, None]", "abs(cos(t))[:, None]"),
        ("as", "Left 1/(2 eta) out of the intensity but kept it in the power.", "abs(Eph)**2)/(2*eta)", "abs(Eph)**2)"),
        ("ap", "Left j^n out of the series.", "1j**n*v", "v"),
        ("ap", None),
    ],
    "radiated_power": [
        ("a", "Treated the peak field as RMS and left out the 1/2.", "/(2*eta)", "/eta"),
        ("a", "Integrated theta from 0 to pi/2 and did not double.", "dt = pi/90", "dt = pi/180"),
        ("c", "Left E_phi out of the power of the circumferential slot.", "+ (m*kz/(a*kr**2))**2", "+ 0"),
        ("a", "Used Parseval but squared the sum of the coefficients' magnitudes.", "abs(Fp)**2", "sum(abs(terms(t)[1]), axis=1)[:, None]**2"),
        ("a", "Left 1/pi out of the far field.", "v/dH/pi", "v/dH"),
        ("a", "Multiplied by a^2 as the r^2 of the sphere, though 1/r was already removed.", "*dt*dp", "*dt*dp*a**2"),
        ("a", "Called the trapezoid rule without the sample spacing in either angle.", "sum(U*sin(t)[:, None])*dt*dp", "trapezoid(trapezoid(U*sin(t)[:, None]))"),
        ("c", "Integrated the far field from 5 to 175 degrees to avoid the singularity on the axis.", "P = Y.real/2", SPHERE.replace("dt = pi/90", "dt = radians(170)/90").replace("t = (arange", "t = radians(5) + (arange")),
        ("a", "Used numpy.sinc on n alpha/2 and also forgot the 1/2 in it.", "sa(n*al/2)", "sinc(n*al)"),
        ("c", None),
    ],
    "aperture_admittance": [
        ("a", "Integrated only over the visible range |kz| < k0.", "kr = -1j*sqrt", "kz = k*sin(pi*s/2) + 0j; dk = k*cos(pi*s/2)*pi/400\nkr = -1j*sqrt"),
        ("a", "Took the principal root for k_rho, the wrong branch beyond k0.", "-1j*sqrt(kz**2 - k**2)", "sqrt(k**2 - kz**2)"),
        ("a", "Doubled the n = 0 term when folding the sum.", "(2 if m else 1)", "2"),
        ("a", "Kept a stray 1/(2 pi) from the inverse transform.", "y = Y", "y = Y/(2*pi)"),
        ("a", "Wrote +j for -j in the prefactor.", "kr/D/(1j*om*mu_0)", "kr/D*1j/(om*mu_0)"),
        ("a", "Used |E|^2 on the complex contour instead of the analytic square.", "Ep(m, kz)**2", "abs(Ep(m, kz))**2"),
        ("a", "Used numpy.sinc, with its built-in pi.", "sinc(x/pi)", "sinc(x)"),
        ("c", "Subtracted the TE term instead of adding it.", "D/kr + (m", "D/kr - (m"),
        ("a", "Put k0 a instead of k_rho a in the Hankel functions.", "x = kr*a", "x = k*a + 0*kr"),
        ("a", None),
    ],
    "line_impedance": [
        ("a", "Left out the factor 2.", "2*(w/L)", "(w/L)"),
        ("c", "Used eta0 for the TE10 wave impedance.", "om*mu_0/b10", "eta"),
        ("a", "Left out the square root in Z_TE.", "om*mu_0/b10", "eta/(1 - (pi/(k*L))**2)"),
        ("a", "Wrote a plus under the root.", "k**2 - (pi/L)**2", "k**2 + (pi/L)**2"),
        ("c", "Followed the slide's |V|^2 slip and got 2 Z_TE/(w L).", "2*(w/L)", "2/(w*L)"),
        ("a", "Took the cutoff wavenumber as pi/(2L).", "(pi/L)**2", "(pi/(2*L))**2"),
        ("a", "Used f for omega in omega mu0/beta.", "om*mu_0/b10", "f*mu_0/b10"),
        ("a", "Entered the width in mm and the length in m.", "2*(w/L)", "2*(1000*w/L)"),
        ("c", None),
    ],
    "stub_admittance": [
        ("a", "Lost the minus sign.", "-1j/Z0", "1j/Z0"),
        ("c", "Used tan for cot, keeping -j.", "/tan(b10*d)", "*tan(b10*d)"),
        ("a", "Used 1/Z_TE as Y0.", "-1j/Z0", "-1j/Zte"),
        ("a", "Used the round-trip length 2d.", "tan(b10*d)", "tan(2*b10*d)"),
        ("a", "Used a 50 ohm line.", "-1j/Z0", "-1j/50"),
        ("c", "Converted beta d to degrees before calling tan.", "tan(b10*d)", "tan(b10*d*180/pi)"),
        ("ab", "Switched to coth below cutoff but kept the imaginary Z0, so the admittance is real.", "tan(b10*d)", "tanh(abs(b10)*d)"),
        ("a", "Took the electrical length as d/lambda_g, without 2 pi.", "tan(b10*d)", "tan(b10*d/(2*pi))"),
        ("a", "Wrote the guide wavelength as lambda times the root, instead of over it, in the cotangent.", "tan(b10*d)", "tan(k**2/b10*d)"),
        ("ab", None),
    ],
    "input_impedance": [
        ("a", "Left out the stub.", "1/(Y + Ys)", "1/Y"),
        ("c", "Subtracted the stub admittance.", "Y + Ys", "Y - Ys"),
        ("a", "Inverted the real and imaginary parts separately.", "1/(Y + Ys)", "1/(Y + Ys).real + 1j/(Y + Ys).imag"),
        ("a", "Handed in Y_in instead of Z_in.", "1/(Y + Ys)", "(Y + Ys)"),
        ("ar", "Put the probe reactance in parallel.", "1/(Y + Ys) + 1j*Xp", "1/(Y + Ys + 1/(1j*Xp))"),
        ("ar", "Used the cavity depth instead of w as the probe's length.", "k*w*(-euler", "k*d*(-euler"),
        ("a", "Stopped the sum in Y_ap at |n| = 15.", "int(50/al if ax else 120/be)", "16"),
        ("a", "Did not double the half-range kz integral and also left the 2 out of Z0.", "*2*a*sum", "*a*sum", "2*(w/L)", "(w/L)"),
        ("c", None),
    ],
}


def digits(x, count):
    return float(f"{x:.{count}g}")


def draw(rng, quantity, flags):
    f = rng.choice([0.915, 1.2, 2, 2.45, 3.5, 5, 9.375, 15]) * 1e9

    def size(low, high):
        return digits(rng.uniform(low, high) * 299792458 / f, 3)

    g = dict(kind="axial" if "a" in flags else "circumferential", radius=size(0.17, 1.88),
             length=size(0.35, 0.75), width=size(0.02, 0.08), frequency=f)
    if quantity in ("line_impedance", "stub_admittance", "input_impedance"):
        g["length"] = size(0.36, 0.48) if "b" in flags else size(0.53, 0.85)
        if quantity != "line_impedance":
            g["depth"] = size(0.1, 0.6)
    if "r" in flags:
        g["probe_radius"] = size(0.002, 0.008)
    if set(flags) & set("pts"):
        theta = [range(5, 176, 5), range(10, 171, 10)] if "t" in flags else [30, 45, 60, 70, 90, 90, 120]
        phi = [range(0, 361, 10), range(-180, 181, 15), range(0, 181, 5)] if "p" in flags else [0, 0, 15, 40, 75, 120]
        g["theta"], g["phi"] = (np.radians(rng.choice(x)).tolist() for x in (theta, phi))
    return g


def solve(code, g):
    names = dict(ax=g["kind"] == "axial", a=g["radius"], L=g["length"], w=g["width"], f=g["frequency"],
                 d=g.get("depth", 1), th=g.get("theta", 1), ph=g.get("phi", 0), rp=g.get("probe_radius", 0))
    with np.errstate(all="ignore"):
        exec(code, names)
    return np.atleast_1d(names["y"])


def main():
    rng, cases = random.Random(17), []
    for quantity, rows in CASES.items():
        for flags, bug, *edits in rows:
            right = code = program(quantity, "a" in flags)
            for old, new in zip(edits[::2], edits[1::2]):
                assert old in code, old
                code = code.replace(old, new)
            for _ in range(20):  # Redraw until the bug shows.
                g = draw(rng, quantity, flags)
                ref, y = solve(right, g), solve(code, g)
                u, v = (10 ** (x / 20) if quantity == "pattern_db" else x for x in (ref, y))
                shows = abs(u - v).max() > 0.025 * abs(u).max()
                if np.isfinite(y).all() and abs(ref).max() > 1e-8 and (bug is None or shows):
                    break
            else:
                raise RuntimeError(bug)
            count = rng.randint(4, 6)
            real, imag = ([digits(x, count) for x in part] for part in (y.real, y.imag))
            cases.append(dict(id=f"b{len(cases) + 1:02}", quantity=quantity, givens=g, real=real,
                              imag=imag if any(imag) else None, bug=bug))
    with open("set_b.json", "w") as file:
        file.write("[\n" + ",\n".join(map(json.dumps, cases)) + "\n]\n")


if __name__ == "__main__":
    main()
