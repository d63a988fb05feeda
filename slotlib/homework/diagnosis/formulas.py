"""The course's formulas as a student types them. Each is a step at which a slip can be made.

Givens go by their symbols in `problem.GIVENS`. An array has a row for each order n, or after the
sum for each place where it might stop, and a column for each point.
"""

import re

_HALF_COSINE = "cos({0}/2)/(pi**2 - ({0})**2)"

# What students copy from the lessons, and so can miscopy.
COPIED = {
    "k0": "omega/c",
    "kz": "k0*cos(theta)",
    "k_rho": "k0*sin(theta)",
    "alpha": "w/a",
    "beta": "L/a",
    # The spectrum (lessons 04, 07 and 10)
    "S_n": "sinc(n*alpha/2)",
    "S_z": "sinc(kz*w/2)",
    "C_n": _HALF_COSINE.format("n*beta"),
    "C_z": _HALF_COSINE.format("kz*L"),
    "E_axial": "V0*L/a*S_n*C_z",
    "E_circumferential": "V0*L/a*C_n*S_z",
    "k_s": "kz*cos(tau) + n/a*sin(tau)",
    "k_t": "kz*sin(tau) - n/a*cos(tau)",
    "E_shaped": "V0/(2*pi*a)*sinc(k_t*w/2)*shape_transform(k_s, L)",
    # The far field (lesson 04)
    "x": "k_rho*a",
    "H": "hankel(n, x)",
    "dH": "(hankel(n - 1, x) - hankel(n + 1, x))/2",
    "v": "Ephi - n*kz/(a*k_rho**2)*Ez",
    "TM_n": "-j/(pi*sin(theta))*Ez/H",
    "TE_n": "v/(pi*dH)",
    "phase": "j**n*exp(j*n*phi)",
    "E_theta": "series(phase, TM_n)",
    "E_phi": "series(phase, TE_n)",
    "F": "sqrt(abs(E_theta)**2 + abs(E_phi)**2)",
    "U": "F**2/(2*eta0)",
    "dP": "(abs(E_theta)**2 + abs(E_phi)**2)/(2*eta0)*sin(theta)",
    "P": "integral(dP)",
    "G": "2*P/abs(V0)**2",
    "D": "4*pi*U/P",
    "level": "20*log10(F/max(F))",
    "amplitude": "F/max(F)",
    # The admittance (lessons 05 and 10)
    "y_phi": "k_rho*(H/dH)",
    "y_z": "(n*kz/a)**2/k_rho**3*(H/dH) - k0**2/k_rho*(dH/H)",
    "Y_ap": "a/(j*omega*mu0)*sum_integral(y*E**2)",
    "Y_12": "a/(j*omega*mu0)*sum_integral(y*E*E_2)",
    "Y_endless": "sum(S_n**2*(H/dH))/(2*pi*j*a*eta0)",
    # The cavity (lesson 06)
    "beta10": "root(eps_r*k0**2 - (pi/L)**2)",
    "Z_TE": "omega*mu0/beta10",
    "Z0": "2*(w/L)*Z_TE",
    "Y_stub": "-j/Z0*cot(beta10*d)",
    "X_probe": "eta0/(2*pi)*k0*w*(ln(2/(k_probe*a_probe)) - gamma)",
    "Z_in": "1/(Y_ap + Y_stub)*tap + j*X_probe",
    "tap": "cos(pi*s_f/L)**2",
}

# Other ways in which the same steps are written.
ALSO_COPIED = {
    "k0": ("2*pi/wavelength",),
    "k_rho": ("root(k0**2 - kz**2)",),
    "dH": ("hankel(n - 1, x) - n/x*H", "n/x*H - hankel(n + 1, x)"),
    "beta10": (
        "k0*root(eps_r - (wavelength/(2*L))**2)",
        "sqrt(eps_r)*root(k0**2 - (pi/L)**2/eps_r)",
    ),
    "Z_TE": (
        "eta0/root(eps_r - (pi/(k0*L))**2)",
        "eta0/sqrt(eps_r)/root(1 - (pi/(k0*L))**2/eps_r)",
    ),
    "Y_stub": ("1/(j*Z0*tan(beta10*d))",),
}

# What goes without saying, though it can still be got wrong.
UNDERSTOOD = {
    "c": "299792458",
    "omega": "2*pi*f",
    "eta0": "mu0*c",
    "eps0": "1/(mu0*c**2)",
    "wavelength": "c/f",
    "k_probe": "k0*sqrt(real(eps_r))",
    "sinc": "lambda u: sin(u + 1e-30)/(u + 1e-30)",
    "cot": "lambda u: 1/tan(u)",
    "root": "lambda u: decaying_root(u)",
    "hankel": "hankel2",
    "angle": "lambda u: u",
    "sin": "lambda u: sine(angle(u))",
    "cos": "lambda u: cosine(angle(u))",
    "abs": "magnitude",
    "ln": "natural_log",
    "shape_transform": "own_shape",
    "count": "lambda m: 1 + 0*m",  # how often the order m enters a sum
    "series": "lambda phases, terms: summed(count(n), terms, phases)",
    "n": "radiating_orders(k0*a)",
    "E_ring": "V0*(n == 0)*S_z",
    "Ez": "E*moved*sin(tau)",
    "Ephi": "E*moved*cos(tau)",
    "moved": "exp(j*(kz*z_0 - n*phi_0))",
    "integral": "lambda terms: over_sphere(terms, k0*a)",
    "y_mixed": "-n*kz/(a*k_rho)*H/dH",
}

# Under the admittance's integral k_z is free, and of the Hankel functions only a ratio is finite.
IN_THE_INTEGRAL = {
    "kz": "k0*nodes",
    "k_rho": "root(k0**2 - kz**2)",
    "H": "1",
    "dH": "log_derivative(n, x)/x",
    "reach": "inf",  # where the integral stops, in units of k0
    "dkz": "k0*kz_weights(reach)",
    "sum": "lambda terms: summed(order_weights(count), terms)",
    "sum_integral": "lambda terms: integrated(order_weights(count), terms, dkz)",
}

# What a kind of aperture makes simpler. An exact zero spares the work, and hides no typo.
_ALONG_Z = {"Ez": "E*moved", "Ephi": 0, "y": "y_z"}
OF_KIND = {
    "axial": {"E": "E_axial", "Ez": 0, "Ephi": "E*moved", "v": "Ephi", "TM_n": 0, "y": "y_phi"},
    "circumferential": {"E": "E_circumferential", **_ALONG_Z},
    "ring": {"E": "E_ring", **_ALONG_Z},
    "shaped": {"E": "E_shaped", "y": float("nan")},  # it has no admittance
}

# A quantity or a kind that is not here still has its givens and its result examined.
RESULTS = {
    "spectrum": "E*moved",
    "e_theta": "E_theta",
    "e_phi": "E_phi",
    "pattern": "amplitude",
    "pattern_db": "level",
    "directivity": "D",
    "radiated_power": "P",
    "aperture_conductance": "G",
    "aperture_admittance": "Y_ap",
    "mutual_admittance": "Y_12",
    "admittance_per_length": "Y_endless",
    "line_impedance": "Z0",
    "stub_admittance": "Y_stub",
    "probe_reactance": "X_probe",
    "input_impedance": "Z_in",
}

# fmt: off
_IN_PRINT = {
    "pi": "π", "omega": "ω", "theta": "θ", "phi": "φ", "alpha": "α", "beta": "β", "beta10": "β₁₀",
    "gamma": "γ", "eta0": "η0", "mu0": "μ0", "eps0": "ε0", "eps_r": "ε_r", "kz": "k_z",
    "k_rho": "k_ρ", "k_probe": "k", "wavelength": "λ", "tau": "τ", "root": "√", "sqrt": "√",
    "H": "H_n", "dH": "H_n′", "hankel": "H", "sum": "Σ", "series": "Σ", "integral": "∫",
    "sum_integral": "Σ∫", "dP": "[the integrand]",
    "Ez": "Ē_z", "Ephi": "Ē_φ", "E": "Ē", "E_2": "Ē_2", "E_axial": "Ē_φ", "E_shaped": "Ē",
    "E_circumferential": "Ē_z", "E_theta": "E_θ", "E_phi": "E_φ", "F": "|E|",
    "S_n": "sinc(nα/2)", "S_z": "sinc(k_z·w/2)", "C_n": "[the cosine’s transform]",
    "C_z": "[the cosine’s transform]", "x": "[k_ρa]", "v": "[the source of the TE waves]",
    "TM_n": "[the term of E_θ]", "TE_n": "[the term of E_φ]", "phase": "[jⁿ·exp(jnφ)]",
    "y": "[the kernel]", "y_phi": "[the kernel]", "y_z": "[the kernel]", "Y_endless": "Y′",
    "shape_transform": "transform", "tap": "[the feed’s factor]", "P": "P_rad",
    "level": "[the pattern]", "amplitude": "[the pattern]",
}
# fmt: on


def in_print(formula: str) -> str:
    """A formula in the lessons' symbols.

    >>> in_print("root(k0 ** 2 - (pi / L) ** 2)")
    '√(k0² − (π/L)²)'
    """
    text = re.sub(r" ?(\*\*|\*|/) ?", r"\1", formula)
    text = re.sub(r"\w+", lambda name: _IN_PRINT.get(name[0], name[0]), text)
    for typed, printed in (("**2", "²"), ("**3", "³"), ("**", "^"), ("*", "·"), ("-", "−")):
        text = text.replace(typed, printed)
    return text
