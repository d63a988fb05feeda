"""Output where the encoding has no Ω or φ, as in any pipe or redirection on Windows."""

import codecs
import io
import sys
import unicodedata

_SPELLINGS = str.maketrans({
    "Ω": "ohm", "α": "alpha", "β": "beta", "γ": "gamma", "ε": "eps", "η": "eta", "θ": "theta",
    "λ": "lambda", "μ": "mu", "π": "pi", "ρ": "rho", "τ": "tau", "φ": "phi", "ω": "omega",
    "Ē": "Ebar", "Σ": "sum", "∫": "integral", "∬": "integral", "∂": "d", "√": "sqrt", "∠": " at ",
    "°": " deg", "≈": "~", "≤": "<=", "≥": ">=", "±": "+-", "·": "*", "×": "x", "−": "-", "⁻": "^-",
    "–": "-", "²": "^2", "³": "^3", "ⁿ": "^n", "’": "'", "′": "'", "•": "*", "✓": "+", "✗": "x",
})  # fmt: skip


def spelt_out(text: str) -> str:
    """The text with the course's symbols in ASCII."""
    return unicodedata.normalize("NFKC", text.translate(_SPELLINGS))


def _spell_out(error: UnicodeError) -> tuple[str | bytes, int]:
    """Write our symbols in ASCII, and escape any other text, such as a name."""
    assert isinstance(error, UnicodeEncodeError)
    spelt = spelt_out(error.object[error.start : error.end])
    return (spelt, error.end) if spelt.isascii() else codecs.backslashreplace_errors(error)


def tolerate_narrow_consoles() -> None:
    codecs.register_error("slotlib", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="slotlib")
