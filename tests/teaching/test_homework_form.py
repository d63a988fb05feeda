import html

import pytest

import slotlib as sl
from slotlib.homework import QUANTITIES
from slotlib.teaching.form import HomeworkForm

TYPED = {
    "radius": "5 cm",
    "length": "6 cm",
    "width": "4 mm",
    "frequency": "3 GHz",
    "theta": "1.1",
    "phi": "0.5",
    "n": "2",
    "kz": "20",
    "depth": "2 cm",
    "probe_radius": "0.5 mm",
    "phi_2": "1.5",
}


def right_answers(kind):
    shape = {"axial": sl.AxialSlot, "circumferential": sl.CircumferentialSlot}[kind]
    slot, f = shape(0.05, 0.06, 0.004), 3e9
    return {
        "spectrum": sum(slot.spectrum(2, 20)),
        **sl.far_field(slot, f, 1.1, 0.5)._asdict(),
        "pattern_db": sl.pattern_db(slot, f, 1.1, [0, 1, 2, 3]),
        "pattern": 10 ** (sl.pattern_db(slot, f, 1.1, [0, 1, 2, 3]) / 20),
        "aperture_conductance": sl.aperture_admittance(slot, f).real,
        "admittance_per_length": sl.admittance_per_length(0.05, 0.004, f),
        "directivity": sl.directivity(slot, f, 1.1, 0.5),
        "radiated_power": sl.radiated_power(slot, f),
        "aperture_admittance": sl.aperture_admittance(slot, f),
        "line_impedance": sl.line_impedance(slot, f),
        "stub_admittance": sl.stub_admittance(slot, f, 0.02),
        "probe_reactance": sl.probe_reactance(slot, f, 0.0005),
        "input_impedance": sl.input_impedance(slot, f, 0.02, 0.0005),
        "mutual_admittance": sl.mutual_admittance(slot, shape(0.05, 0.06, 0.004, phi=1.5), f),
    }


@pytest.fixture
def form():
    filled = HomeworkForm()
    for name, text in TYPED.items():
        filled.givens[name].value = text
    return filled


def verdict(form, answer):
    form.answer.value = answer
    form.submit.click()
    return html.unescape(form.verdict.value)


@pytest.mark.usefixtures("no_diagnosis")
@pytest.mark.parametrize("kind", ["axial", "circumferential"])
@pytest.mark.parametrize("quantity", QUANTITIES)
def test_every_quantity_of_either_slot(form, kind, quantity):
    form.givens["kind"].value, form.quantity.value = kind, quantity
    right = right_answers(kind)[quantity]
    if QUANTITIES[quantity].is_relative:
        form.givens["phi"].value = ""
        right, wrong = (
            "phi (rad)\tmine\n" + "\n".join(f"{phi}\t{level}" for phi, level in enumerate(levels))
            for levels in (right, right / 2)
        )
    else:
        right, wrong = f"{right:.5g}", f"{1.3 * right or 0.1:.5g}"
    assert "✓" in verdict(form, right)
    assert "✗" in verdict(form, wrong)


def test_only_the_givens_that_matter_are_shown(form):
    form.quantity.value = "stub_admittance"
    shown = {name for name, field in form.givens.items() if field.layout.display != "none"}
    slot = {"kind", "radius", "ka", "length", "width"}
    assert shown == slot | {"frequency", "depth", "permittivity"}


def test_the_example_is_diagnosed_and_cannot_replace_what_was_typed():
    form = HomeworkForm()
    form.example.click()
    assert "visible-range-only" in form.verdict.value
    assert form.example.layout.display == "none"


def test_a_verdict_goes_when_an_entry_changes(form):
    assert "✗" in verdict(form, "1 mS")
    form.givens["width"].value = "5 mm"
    assert form.verdict.value == ""


def test_options_reach_the_checker(form):
    assert "1.84" not in verdict(form, "1.3 + j1.9")
    form.options["unit"].value, form.tolerance.value, form.reveal.value = "mS", "5 %", True
    assert "✓" in verdict(form, "1.3 + j1.9")
    assert "1.84" in form.verdict.value


@pytest.mark.parametrize(
    ("field", "text", "answer", "said"),
    [
        ("radius", "", "1", "radius"),
        ("phi", "30", "1", "30 deg"),
        ("phi", "0:10:180", "1", "0:10:180 deg"),
        ("phi", "30 deg", " ", "type your answer"),
        ("phi", "30 deg", "<b>1</b>", "<b>"),
    ],
)
def test_bad_entries_get_a_plain_message(form, field, text, answer, said):
    form.quantity.value, form.givens[field].value = "directivity", text
    assert "Not checked" in verdict(form, answer)
    assert said in verdict(form, answer)
    assert "<b>1" not in form.verdict.value


def test_a_doubtful_model_is_noted(form):
    form.givens["width"].value = "3 cm"
    assert "Note:" in verdict(form, "1 mS")


def test_a_formula_may_be_for_a_books_special_case(form):
    form.mode.value, form.givens["kind"].value = "A formula", "ring"
    form.quantity.value = "e_theta"
    thin = "V0/(j pi sin(theta) H2(0, k0 a sin(theta)))"
    assert "✗" in verdict(form, thin)
    assert form.narrowings["length"].layout.display == "none"
    form.narrowings["width"].value = "thin"
    assert "✓" in verdict(form, thin)


def test_a_formula_is_judged_and_typeset(form):
    form.mode.value = "A formula"
    assert form.quantity.value == "g_n"
    form.quantity.value, form.givens["kind"].value = "spectrum", "axial"
    form.givens["shape"].value = "uniform"
    right = "V0 L/(2 pi a) sinc(n alpha/2) sinc(kz L/2)"
    assert "✓" in verdict(form, right)
    assert "$$" in form.verdict.value
    assert "2 times" in verdict(form, "2 " + right)
    assert "Not checked" in verdict(form, right[:-1])
