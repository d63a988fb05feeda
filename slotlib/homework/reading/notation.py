"""The names in a formula: how each may be spelt, and how it is typeset.

One spelling stands for all of its forms: `k_rho` also covers `krho`, `k_{\\rho}` and `kρ`.
"""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from ..problem import GIVENS

# Each symbol, its LaTeX, and its spellings.
_SYMBOLS = {
    "j": ("j", "j i I im jmath imath ⅈ"),
    "e": ("e", "e E"),
    "pi": (r"\pi", "pi Pi PI"),
    "inf": (r"\infty", "inf Inf infty infinity Infinity"),
    "gamma": (r"\gamma", "gamma gamma_E EulerGamma eulergamma euler_gamma"),
    "c": ("c", "c c_0 C_0"),
    "mu0": (r"\mu_0", "mu_0 mu_o mu MU_0 u_0"),
    "eps0": (r"\epsilon_0", "eps_0 epsilon_0 eps_o epsilon_o eps epsilon EPS_0 ep_0 e_0"),
    "eta0": (r"\eta_0", "eta_0 eta_o eta ETA_0"),
    "a": ("a", "a"),
    "L": ("L", "L"),
    "w": ("w", "w W"),
    "d": ("d", "d L_WG L_wg"),
    "alpha": (r"\alpha", "alpha"),
    "beta": (r"\beta", "beta"),
    "V0": ("V_0", "V_0 V_o V"),
    "f": ("f", "f freq"),
    "omega": (r"\omega", "omega"),
    "lambda": (r"\lambda", "lambda_0 lambda lamda lam lambda_"),
    "k0": ("k_0", "k_0 k_o k"),
    "kz": ("k_z", "k_z"),
    "krho": (r"k_\rho", "k_rho"),
    "kbar_z": (r"\bar k_z", "kbar_z"),
    "kbar_rho": (r"\bar k_\rho", "kbar_rho"),
    "k_s": ("k_s", "k_s"),
    "k_t": ("k_t", "k_t"),
    "n": ("n", "n"),
    "m": ("m", "m"),
    "eps_n": (r"\epsilon_n", "eps_n epsilon_n"),
    "delta_n0": (r"\delta_{n0}", "delta_n0 delta_0n"),
    "theta": (r"\theta", "theta th"),
    "phi": (r"\phi", "phi"),
    "r": ("r", "r"),
    "u": ("u", "u"),
    "v": ("v", "v"),
    "beta10": (r"\beta_{10}", "beta_10"),
    "lambda_g": (r"\lambda_g", "lambda_g"),
    "k_c": ("k_c", "k_c"),
    "lambda_c": (r"\lambda_c", "lambda_c"),
    "f_c": ("f_c", "f_c"),
    "a_probe": (r"a_\mathrm{probe}", "a_probe a_p"),
    "eps_r": (r"\epsilon_r", "eps_r epsilon_r"),
    "s_f": ("s_f", "s_f s_0"),
    "Z_TE": (r"Z_\mathrm{TE}", "Z_TE Z_te Z_TE10"),
    "Z0": ("Z_0", "Z_0"),
    "Y0": ("Y_0", "Y_0"),
    "Yap": (r"Y_\mathrm{ap}", "Y_ap"),
    "Ystub": (r"Y_\mathrm{stub}", "Y_stub"),
    "Xprobe": (r"X_\mathrm{probe}", "X_probe"),
    "Ez": (r"\bar E_z", "E_z Ebar_z Ez_bar"),
    "Ephi": (r"\bar E_\phi", "E_phi Ebar_phi Ephi_bar"),
    "f_n": ("f_n", "f_n"),
    "g_n": ("g_n", "g_n"),
}
_NEW_GIVENS = [g.symbol for g in GIVENS.values() if any(g.typical) and g.symbol not in _SYMBOLS]
SYMBOLS = (*_SYMBOLS, *_NEW_GIVENS)

# Functions of one argument, and their other spellings.
FUNCTIONS = dict.fromkeys("sin cos sec csc sinh cosh tanh coth sinc exp".split(), "") | {  # noqa: SIM905
    "asin": "arcsin",
    "acos": "arccos",
    "atan": "arctan",
    "sqrt": "√",
    "ln": "log log_e",
    "cot": "cotg ctg cotan",
    "tan": "tg",
    "log10": "log_10 lg",
    "abs": "",
    "conj": "conjugate overline",
    "real": "Re re",
    "imag": "Im",
    "sign": "sgn",
    "factorial": "",
    "delta": "KroneckerDelta",
}
# Functions of an order and an argument. H is of the second kind unless it says otherwise.
CYLINDER_FUNCTIONS = {
    "H2": "H H2 h2 Hn Hn2 H2n hankel2 hankelh2 HankelH2",
    "H2p": "Hp H2p h2p Hnp Hn2p H2np Hp2 dH dH2 dHn H2d Hprime H2prime H2_prime Hn_prime h2vp",
    "H1": "H1 Hn1 H1n hankel1 hankelh1 HankelH1",
    "H1p": "H1p Hn1p H1np dH1 H1prime H1_prime h1vp",
    "J": "J Jn jv besselj BesselJ",
    "Jp": "Jp Jnp jvp",
    "Y": "Y Yn yv bessely BesselY",
    "Yp": "Yp Ynp yvp",
    "besselh": "besselh",
}
_OTHERS = {
    "sum": "sum Sum SUM symsum nsum NSum summation Sigma Σ ∑",
    "kr": "kr",  # k_rho, or k0 r
    "power": "pow power Power",
    "numpy_sinc": "npsinc",
    "integral": "int integral Integral Integrate integrate ∫",
}
_GREEK = {
    unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda"): letter
    for letter in "αβγδεζηθκλμνξπρστφχψω"
}

_MEANINGS = (
    {spelling: name for name, (_, spellings) in _SYMBOLS.items() for spelling in spellings.split()}
    | {name: name for name in _NEW_GIVENS}
    | {
        form: name
        for name, others in FUNCTIONS.items()
        for spelling in (name, *others.split())
        for form in (spelling, spelling.capitalize(), spelling.upper())
    }
    | {
        spelling: name
        for name, spellings in (CYLINDER_FUNCTIONS | _OTHERS).items()
        for spelling in spellings.split()
    }
)


def _pattern(spelling: str) -> str:
    def part(word: str) -> str:
        if word in _GREEK:
            return rf"(?:\\?(?:var)?{word}|{_GREEK[word]})"
        return r"\\?" * (len(word) > 1) + re.escape(word)

    head, _, below = spelling.partition("_")
    if not below:
        return part(head) + "_" * spelling.endswith("_")
    script = part(below)
    gap = "(?: ?_ ?| (?=0)|)" if below == "0" else "(?: ?_ ?)?"
    return rf"{part(head)}(?:{gap}{script}| ?_ ?[{{(] ?{script} ?[}})])"


@lru_cache(maxsize=256)
def _starting(letter: str, own: tuple[str, ...]) -> list[tuple[re.Pattern[str], str]]:
    """The names whose spelling may start with this letter."""
    return [
        (re.compile(_pattern(spelling)), name)
        for spelling, name in (_MEANINGS | {name: name for name in own}).items()
        if letter in (spelling[0], _GREEK.get(spelling.partition("_")[0]))
    ]


def name_at(text: str, start: int, own: Iterable[str] = ()) -> tuple[str, int] | None:
    """The longest name that starts there, and its end. `own` names are known besides the usual.

    >>> name_at("k_{z}L", 0), name_at("nα", 1)
    (('kz', 5), ('alpha', 2))
    """
    command = re.compile(r"\\[a-zA-Z]+").match(text, start)
    letter = re.sub(r"^\\?(var(?=[eptr]))?", "", text[start : start + 5])[:1]
    found = [
        (name, match.end())
        for pattern, name in _starting(letter, tuple(own))
        if (match := pattern.match(text, start))
        and match.end() >= (command.end() if command else 0)
    ]
    return max(found, key=lambda pair: pair[1], default=None)


def key_of(label: str) -> str:
    """One name for all the ways of writing a label: the symbol's own, if it is a known one."""
    name, end = (label and name_at(label, 0)) or ("", -1)
    if end == len(label):
        return name
    for word, letter in _GREEK.items():
        label = label.replace(letter, word)
    return re.sub(r"\\(var)?|[{} ]", "", label)


def latex_of(name: str) -> str:
    if name in _SYMBOLS:
        return _SYMBOLS[name][0]
    parts = [
        "\\" + part if part in _GREEK else rf"\mathrm{{{part}}}" if part[1:].isalpha() else part
        for part in re.findall(r"[^\W\d_]+|\d+", name)
    ]
    return parts[0] + f"_{{{' '.join(parts[1:])}}}" * (len(parts) > 1)
