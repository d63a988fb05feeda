"""The form of ``check_your_homework``: the checkers, for people who do not write Python."""

import html
import re
import warnings
from typing import Any

import ipywidgets as widgets

import slotlib as sl
from slotlib.homework import QUANTITIES, Text, Upload, Verdict
from slotlib.homework.formulas.narrowing import NARROWINGS, narrowings_of
from slotlib.homework.problem import APERTURES, FORMULAS, GIVENS, Given, Quantity
from slotlib.homework.reading.givens import read_tolerance
from slotlib.teaching.display import SOURCE
from slotlib.teaching.pictures import Bundle
from slotlib.teaching.style import GREY, ORANGE

from .upload import UploadButton

_FILE_OPTIONS = {
    "unit": "mS, for bare numbers",
    "decimal": ", for 1,277",
    "columns": "phi (deg), real, imag",
    "sheet": "Sheet2, or a variable",
}
_NUMBER, _FORMULA = "A number or a table", "A formula"
_HINTS = {
    _NUMBER: "A number with its unit, such as 0.85 + j0.56 mS, or a pasted table",
    _FORMULA: "Plain text or LaTeX, such as eps0/(krho H2p(n, krho a)) * (…)",
}
_PRINTED = {"theta": "θ", "phi": "φ", "tau": "τ", "eps": "ε", "0": "₀", "_2": "₂", "_r": "ᵣ"}
_EXAMPLE = {"radius": "5 cm", "length": "6 cm", "width": "4 mm", "frequency": "3 GHz"}
_EXAMPLE_ANSWER = "1.30 + j2.81 mS"
_LABELLED: dict[str, Any] = {"style": {"description_width": "12.5em"}, "layout": {"width": "auto"}}
_WITHOUT_WIDGETS = (
    "The form needs Python behind it. In JupyterLab, which `slotlib lab` starts, "
    "click here and press Shift+Enter."
)


class HomeworkForm:
    """Fields for a problem's givens and its answer, and the verdict on them."""

    def __init__(self) -> None:
        self.mode = widgets.Dropdown(options=list(_HINTS), description="My answer is", **_LABELLED)
        self.quantity = widgets.Dropdown(description="Quantity", **_LABELLED)
        self.givens = {name: _field(given) for name, given in GIVENS.items()}
        self.narrowings = {
            name: widgets.Text(
                description=f"Only for one {name}", placeholder=f"{hint}; empty: any", **_LABELLED
            )
            for name, hint in NARROWINGS.items()
        }
        self.answer = widgets.Textarea(description="Your answer", rows=2, **_LABELLED)
        self.upload = UploadButton(self._uploaded, self._upload_refused)
        self.remove = widgets.Button(icon="times", layout={"width": "auto"})
        self.file: Upload | None = None
        self.tolerance = widgets.Text("1", description="Tolerance (%)", **_LABELLED)
        self.options = {
            name: widgets.Text(description=name, placeholder=f"e.g. {hint}", **_LABELLED)
            for name, hint in _FILE_OPTIONS.items()
        }
        self.reveal = widgets.Checkbox(
            description="Show the right value", indent=False, layout={"width": "auto"}
        )
        self.submit = widgets.Button(description="Check", button_style="primary")
        self.example = widgets.Button(description="Try an example")
        self.verdict = widgets.HTMLMath().add_class("slotlib-verdict")
        self.folded = widgets.Accordion(
            [_grid(self.tolerance, *self.options.values())], titles=["Options"]
        )
        buttons = (self.submit, self.upload, self.remove, self.reveal, self.example)
        self.box = widgets.VBox(
            [
                _grid(self.mode, self.quantity, *self.givens.values(), *self.narrowings.values()),
                self.answer,
                widgets.Box(buttons, layout={"flex_flow": "row wrap", "margin": "0.5em 0"}),
                self.verdict,
                self.folded,
            ],
            layout={"max_width": "860px"},
        ).add_class("slotlib-form")

        self._offer_quantities()
        self._changed()
        self.mode.observe(self._offer_quantities, "value")
        for field in (self.mode, self.quantity, self.answer, self.tolerance, self.reveal):
            field.observe(self._changed, "value")
        for field in (*self.givens.values(), *self.narrowings.values(), *self.options.values()):
            field.observe(self._changed, "value")
        self.remove.on_click(lambda _: self._use_file(None))
        self.example.on_click(self._fill_in_example)
        self.submit.on_click(self._check)

    def _repr_mimebundle_(self, **_: Any) -> Bundle:
        note = html.escape(_WITHOUT_WIDGETS).replace("`slotlib lab`", "<code>slotlib lab</code>")
        fallback = {"text/plain": _WITHOUT_WIDGETS, "text/html": _notice(note, GREY)}
        return self.box._repr_mimebundle_() | fallback, {SOURCE: {}}

    @property
    def _is_formula(self) -> bool:
        return bool(self.mode.value == _FORMULA)

    def _offer_quantities(self, _: Any = None) -> None:
        table, before = FORMULAS if self._is_formula else QUANTITIES, self.quantity.value
        self.quantity.options = [(_capitalised(row.title), name) for name, row in table.items()]
        usual = "g_n" if self._is_formula else "aperture_admittance"
        self.quantity.value = before if before in table else usual
        self.answer.placeholder = _HINTS[self.mode.value]

    def _needed(self) -> dict[str, widgets.Widget]:
        """The fields that can change the verdict, by the name of their given."""
        quantity = (QUANTITIES | FORMULAS).get(self.quantity.value)
        if quantity is None:  # for a moment, while the choices are replaced
            return {}
        kind = self.givens["kind"].value
        fields = {name: self.givens[name] for name in _givens_of(quantity, kind)}
        if not self._is_formula:
            return fields
        choices = {name: field for name, field in fields.items() if GIVENS[name].choices}
        return choices | {name: self.narrowings[name] for name in narrowings_of(quantity, kind)}

    def _changed(self, _: Any = None) -> None:
        """Show what matters now. A verdict never stands beside entries that it was not for."""
        self.verdict.value = ""
        needed, is_number = self._needed(), not self._is_formula
        has_file = is_number and self.file is not None
        typed = [field.value for name, field in self.givens.items() if not GIVENS[name].choices]
        fields = (*self.givens.values(), *self.narrowings.values())
        shown = {field: field in needed.values() for field in fields}
        shown |= dict.fromkeys((self.upload, self.reveal, self.folded), is_number)
        shown[self.remove] = self.answer.disabled = has_file
        # The example would replace what has been typed.
        shown[self.example] = is_number and not any([self.answer.value, self.file, *typed])
        for widget, is_shown in shown.items():
            widget.layout.display = None if is_shown else "none"

    def _uploaded(self, file: Upload) -> None:
        self._use_file(file)
        self._check()

    def _upload_refused(self, reason: str) -> None:
        self._use_file(None)
        self._refuse(reason)

    def _use_file(self, file: Upload | None) -> None:
        self.file = file
        self.remove.description = f"Remove {file.name[:40]}" if file else ""
        self._changed()

    def _fill_in_example(self, _: Any) -> None:
        self.quantity.value, self.answer.value = "aperture_admittance", _EXAMPLE_ANSWER
        for name, text in (_EXAMPLE | {"kind": "axial"}).items():
            self.givens[name].value = text
        self._check()

    def _refuse(self, cause: str) -> None:
        self.verdict.value = _notice(f"<b>Not checked:</b> {html.escape(cause)}", ORANGE)

    def _check(self, _: Any = None) -> None:
        self.verdict.value = _notice("Checking…", GREY)
        try:
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always", sl.ModelWarning)
                verdict = self._judge()._repr_html_()
        except Exception as error:  # JupyterLab would hide a callback's traceback
            self._refuse(str(error) if isinstance(error, ValueError) else repr(error))
            return
        # In a widget, a plain link would leave JupyterLab and lose what was typed.
        verdict = verdict.replace("<a ", '<a target="_blank" style="text-decoration: underline" ')
        doubts = dict.fromkeys(str(w.message) for w in caught if w.category is sl.ModelWarning)
        notes = (_notice(f"<b>Note:</b> {html.escape(doubt)}", ORANGE) for doubt in doubts)
        self.verdict.value = f'<div style="line-height: 1.4">{verdict}</div>{"".join(notes)}'

    def _judge(self) -> Verdict:
        givens = {name: field.value.strip() for name, field in self._needed().items()}
        givens = {name: text for name, text in givens.items() if text}
        if not (self.answer.disabled or self.answer.value.strip()):
            raise ValueError("type your answer" + ", or upload a file" * (not self._is_formula))
        if self._is_formula:
            return sl.check_formula(self.quantity.value, self.answer.value, **givens)
        return sl.check(
            self.quantity.value,
            self.file or Text(self.answer.value),
            tolerance=read_tolerance(self.tolerance.value.strip("% ") + "%"),
            reveal=self.reveal.value,
            **{name: field.value.strip() or None for name, field in self.options.items()},
            **givens,
        )


def _givens_of(quantity: Quantity, kind_name: str) -> list[str]:
    """The givens that can change the answer. The frequency also gives "lambda" its size."""
    kind = APERTURES[kind_name]
    names = {"kind", "ka", "frequency", *kind.sizes, *quantity.variables, *quantity.optional}
    if quantity.kind == "admittance per length":  # of the endless axial slot alone
        names -= {"kind", "length"}
    if kind.tilt is not None and not quantity.kinds:
        names |= {"shape", "tilt"} if kind.tilt == 0 else {"shape"}
    if quantity.kind in ("voltage", "power"):
        names.add("voltage")
    has_second = len(quantity.slots) == 2
    return [
        name
        for name, given in GIVENS.items()
        if name in names or (has_second and given.of == "second")
    ]


def _field(given: Given) -> widgets.Widget:
    label = f"{_capitalised(given.title)} {given.symbol}"
    for typed, shown in _PRINTED.items():
        label = label.replace(typed, shown)
    label = re.sub(r" \w+_\w+$", "", label)  # a subscript that has no character of its own
    if given.choices:
        blank = [(given.default, "")] * (given.default not in given.choices)
        options = blank + [(choice, choice) for choice in given.choices]
        return widgets.Dropdown(options=options, description=label, **_LABELLED)
    hint = f"e.g. {given.example}" + f"; empty: {given.default}" * bool(given.default)
    return widgets.Text(placeholder=hint, description=label, **_LABELLED)


def _capitalised(title: str) -> str:
    return title[0].upper() + title[1:]


def _grid(*fields: widgets.Widget) -> widgets.GridBox:
    columns = "repeat(auto-fill, minmax(min(380px, 100%), 1fr))"
    return widgets.GridBox(fields, layout={"grid_template_columns": columns})


def _notice(markup: str, colour: str) -> str:
    style = f"border-left: 4px solid {colour}; padding: 0.6em 1em; line-height: 1.4"
    return f'<div class="tex2jax_ignore mathjax_ignore" style="{style}">{markup}</div>'
