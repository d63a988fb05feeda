"""The form of ``check_your_homework``: `slotlib.check` for people who do not write Python."""

import html
import math
import re
import warnings
from typing import Any

import ipywidgets as widgets

from slotlib import ModelWarning
from slotlib.homework import QUANTITIES, Text, Upload, check, read_givens
from slotlib.teaching.panels import WIDGET_VIEW
from slotlib.teaching.pictures import Bundle
from slotlib.teaching.style import GREY, ORANGE

# Each given's label, and the hint in its empty field.
_GIVENS = {
    "radius": ("Cylinder radius a", "5 cm, or 0.5 lambda"),
    "length": ("Slot length L", "6 cm"),
    "width": ("Slot width w", "4 mm"),
    "frequency": ("Frequency f", "3 GHz"),
    "theta": ("Angle θ", "90 deg"),
    "phi": ("Angle φ", "30 deg, 0:10:180 deg"),
    "n": ("Order n", "2"),
    "kz": ("Wavenumber kz", "20 rad/m, or 0.5 k0"),
    "depth": ("Cavity depth d", "3 cm"),
    "probe_radius": ("Probe radius", "0.5 mm; empty for none"),
    "voltage": ("Slot voltage V₀", "2 V; empty for 1 V"),
    "phi_2": ("Second slot at φ", "45 deg"),
    "z_2": ("Second slot at z", "2 cm; empty for 0"),
    "length_2": ("Second slot’s length", "5 cm; empty if equal"),
    "width_2": ("Second slot’s width", "3 mm; empty if equal"),
}
_FILE_OPTIONS = {
    "unit": ("unit", "mS, for bare numbers"),
    "decimal": ("decimal", ", for 1,277"),
    "columns": ("columns", "phi (deg), real, imag"),
    "sheet": ("sheet", "Sheet2, or a variable"),
}
_NEED_VOLTAGE = ("spectrum", "e_theta", "e_phi", "radiated_power")
_KINDS = ("axial", "circumferential")
_EXAMPLE = {"radius": "5 cm", "length": "6 cm", "width": "4 mm", "frequency": "3 GHz"}
_EXAMPLE_ANSWER = "1.30 + j2.81 mS"
_LABELLED: dict[str, Any] = {"style": {"description_width": "10.5em"}, "layout": {"width": "auto"}}
_WITHOUT_WIDGETS = (
    "The form appears here when you run this notebook: start it with `slotlib lab`, "
    "then choose Run > Run All Cells."
)


class HomeworkForm:
    """Fields for a problem's givens and its answer, and the verdict on them."""

    def __init__(self) -> None:
        titles = [(q.title[0].upper() + q.title[1:], name) for name, q in QUANTITIES.items()]
        self.quantity = widgets.Dropdown(
            options=titles, value="aperture_admittance", description="Quantity", **_LABELLED
        )
        self.givens = {
            "kind": widgets.Dropdown(options=_KINDS, description="Kind of slot", **_LABELLED),
            **_text_fields(_GIVENS),
            "kind_2": widgets.Dropdown(
                options=[("as the first", ""), *zip(_KINDS, _KINDS, strict=True)],
                description="Second slot’s kind",
                **_LABELLED,
            ),
        }
        self.answer = widgets.Textarea(
            description="Your answer",
            placeholder="A number with its unit, such as 0.85 + j0.56 mS, or a pasted table",
            rows=2,
            **_LABELLED,
        )
        self.upload = widgets.FileUpload(description="Upload a file", layout={"width": "12em"})
        self.remove = widgets.Button(icon="times", layout={"width": "auto", "display": "none"})
        self.file: Upload | None = None
        self.tolerance = widgets.Text("1", description="Tolerance (%)", **_LABELLED)
        self.options = _text_fields(_FILE_OPTIONS)
        self.reveal = widgets.Checkbox(description="Show the right value", indent=False)
        self.submit = widgets.Button(description="Check", button_style="primary")
        self.example = widgets.Button(description="Try an example")
        self.verdict = widgets.HTML().add_class("slotlib-verdict")
        self.box = self._arrange()

        self._show_needed_fields()
        self.quantity.observe(self._show_needed_fields, "value")
        for field in (self.quantity, self.answer, self.tolerance, self.reveal):
            field.observe(self._changed, "value")
        for field in (*self.givens.values(), *self.options.values()):
            field.observe(self._changed, "value")
        self.upload.observe(self._uploaded, "value")
        self.remove.on_click(lambda _: self._use_file(None))
        self.example.on_click(self._fill_in_example)
        self.submit.on_click(self._check)

    def _repr_mimebundle_(self, **_: Any) -> Bundle:
        view = self.box._repr_mimebundle_()[WIDGET_VIEW]
        note = html.escape(_WITHOUT_WIDGETS).replace("`slotlib lab`", "<code>slotlib lab</code>")
        return {
            "text/plain": _WITHOUT_WIDGETS,
            "text/html": _notice(note, GREY),
            WIDGET_VIEW: view,
        }, {}

    def _arrange(self) -> widgets.Widget:
        def grid(*fields: widgets.Widget) -> widgets.GridBox:
            columns = "repeat(auto-fill, minmax(min(340px, 100%), 1fr))"
            return widgets.GridBox(fields, layout={"grid_template_columns": columns})

        def row(*parts: widgets.Widget) -> widgets.Box:
            return widgets.Box(parts, layout={"flex_flow": "row wrap", "margin": "0.5em 0"})

        self.reveal.layout.width = "auto"
        parts = [
            grid(self.quantity, *self.givens.values()),
            self.answer,
            row(self.submit, self.upload, self.remove, self.reveal, self.example),
            self.verdict,
            widgets.Accordion([grid(self.tolerance, *self.options.values())], titles=["Options"]),
        ]
        return widgets.VBox(parts, layout={"max_width": "800px"}).add_class("slotlib-form")

    def _needed(self) -> set[str]:
        quantity = QUANTITIES[self.quantity.value]
        # The frequency also gives "lambda" and "k0" their size.
        names = {"kind", "radius", "length", "width", "frequency"}
        names |= {*quantity.variables, *quantity.optional}
        if quantity.name in _NEED_VOLTAGE:
            names.add("voltage")
        if len(quantity.slots) == 2:
            names |= {name for name in self.givens if name.endswith("_2")}
        return names

    def _show_needed_fields(self, _: Any = None) -> None:
        needed = self._needed()
        for name, field in self.givens.items():
            field.layout.display = None if name in needed else "none"

    def _changed(self, _: Any = None) -> None:
        """A verdict never stands beside entries that it was not given for."""
        self.verdict.value = ""
        # The example would replace what has been typed.
        typed = self.answer.value or self.file or any(self.givens[name].value for name in _GIVENS)
        self.example.layout.display = "none" if typed else None

    def _uploaded(self, _: Any) -> None:
        if self.upload.value:
            entry = self.upload.value[0]
            self._use_file(Upload(entry["name"], bytes(entry["content"])))
            self._check()

    def _use_file(self, file: Upload | None) -> None:
        self.file = file
        if file is None:
            self.upload.value = ()
        self.answer.disabled = file is not None
        self.remove.description = f"Remove {file.name[:40]}" if file else ""
        self.remove.layout.display = None if file else "none"
        self._changed()

    def _fill_in_example(self, _: Any) -> None:
        self.quantity.value, self.answer.value = "aperture_admittance", _EXAMPLE_ANSWER
        for name, text in (_EXAMPLE | {"kind": "axial"}).items():
            self.givens[name].value = text
        self._check()

    def _check(self, _: Any = None) -> None:
        self.verdict.value = _notice("Checking…", GREY)
        try:
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always", ModelWarning)
                verdict = self._judge()
        except Exception as error:  # JupyterLab would hide a callback's traceback
            cause = str(error) if isinstance(error, ValueError) else repr(error)
            self.verdict.value = _notice(f"<b>Not checked:</b> {html.escape(cause)}", ORANGE)
            return
        doubts = dict.fromkeys(str(w.message) for w in caught if w.category is ModelWarning)
        notes = (_notice(f"<b>Note:</b> {html.escape(doubt)}", ORANGE) for doubt in doubts)
        self.verdict.value = f'<div style="line-height: 1.4">{verdict}</div>{"".join(notes)}'

    def _judge(self) -> str:
        texts = {name: self.givens[name].value.strip() for name in self.givens}
        texts = {name: text for name, text in texts.items() if name in self._needed()}
        _refuse_degrees_without_unit(texts)
        if "phi_2" in texts and not (texts["phi_2"] or texts["z_2"]):
            raise ValueError("say where the second slot is: give its φ, its z, or both")
        givens = read_givens(texts)
        if self.file is None and not self.answer.value.strip():
            raise ValueError("type your answer, or upload a file")
        verdict = check(
            self.quantity.value,
            self.file or Text(self.answer.value),
            tolerance=_fraction(self.tolerance.value),
            reveal=self.reveal.value,
            **{name: field.value.strip() or None for name, field in self.options.items()},
            **givens,
        )
        # In a widget, a plain link would leave JupyterLab and lose what was typed.
        link = '<a target="_blank" style="text-decoration: underline" '
        return verdict._repr_html_().replace("<a ", link)


def _text_fields(table: dict[str, tuple[str, str]]) -> dict[str, widgets.Text]:
    return {
        name: widgets.Text(description=label, placeholder=f"e.g. {hint}", **_LABELLED)
        for name, (label, hint) in table.items()
    }


def _notice(markup: str, colour: str) -> str:
    style = f"border-left: 4px solid {colour}; padding: 0.6em 1em; line-height: 1.4"
    return f'<div class="tex2jax_ignore mathjax_ignore" style="{style}">{markup}</div>'


def _fraction(percent: str) -> float:
    number = percent.replace(",", ".").strip("% ")
    if not (re.fullmatch(r"\d*\.?\d+", number) and 0 < float(number) < 100):
        raise ValueError(f"the tolerance must be a percentage between 0 and 100, not {percent!r}")
    return float(number) / 100


def _refuse_degrees_without_unit(texts: dict[str, str]) -> None:
    """A bare 30 is 30 radians, which nobody means, and a right answer would be called wrong."""
    for name in ("theta", "phi", "phi_2"):
        text = texts.get(name, "")
        bare = re.fullmatch(r"(?:[-+\d.\s]+:)*\s*[-+]?(\d+)(?:[.,]\d*)?", text)
        if bare and float(bare[1]) > math.tau:
            raise ValueError(f"{_GIVENS[name][0]} has no unit; type {text} deg, or {text} rad")
