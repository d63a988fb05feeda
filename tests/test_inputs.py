import subprocess
import sys
import warnings

import numpy as np
import pint
import pytest

import slotlib as sl
from tests.reference import KINDS, F

SLOT = sl.AxialSlot(0.5, 0.6, 0.04)
CALLS = {
    sl.potential_coefficients: (1, 2.0),
    sl.far_field: (1.0, 0.5),
    sl.pattern_db: (1.0, 0.5),
    sl.directivity: (1.0, 0.5),
    sl.near_field: (1.0, 0.5, 0.1),
    sl.radiated_power: (),
    sl.aperture_admittance: (),
    sl.line_impedance: (),
    sl.stub_admittance: (0.3,),
    sl.probe_reactance: (0.001,),
    sl.input_impedance: (0.3, 0.001),
    sl.multimode_input_impedance: (0.3, 0.02),
}
every_function = pytest.mark.parametrize("function", CALLS)
BAD = [-1, 0, np.nan, np.inf, "0.5", None, True, 1j, [[1], [1, 2]]]


@pytest.mark.parametrize("kind", KINDS.values())
@pytest.mark.parametrize("name", ["radius", "length", "width"])
def test_bad_sizes_are_named(kind, name):
    for value in [*BAD, [0.1, 0.2]]:
        with pytest.raises(ValueError, match=name):
            kind(**{"radius": 0.5, "length": 0.6, "width": 0.04, name: value})


def test_units_are_not_silently_dropped():
    with pytest.raises(ValueError, match="radius.*SI"):
        sl.AxialSlot(pint.Quantity(5, "cm"), 0.05, 0.004)


def test_a_slot_may_not_wrap_the_cylinder():
    with pytest.raises(ValueError, match="width.*circumference"):
        sl.AxialSlot(0.01, 0.5, 0.07)
    with pytest.raises(ValueError, match="length.*circumference"):
        sl.CircumferentialSlot(0.05, 0.5, 0.01)


@every_function
def test_bad_arguments_are_named(function):
    for frequency in BAD:
        with pytest.raises(ValueError, match="frequency"):
            function(SLOT, frequency, *CALLS[function])
    with pytest.raises(ValueError, match="slot|aperture"):
        function(F, SLOT, *CALLS[function])


@every_function
def test_wrong_units_are_suspected(function):
    with pytest.raises(ValueError, match=r"k0 a\) is 3144 .* 0.01 to 1000.*millimetres"):
        function(sl.AxialSlot(50, 50, 4), 3e9, *CALLS[function])
    with pytest.raises(ValueError, match="GHz"):
        function(SLOT, 0.3, *CALLS[function])


@pytest.mark.parametrize(
    ("sizes", "name"),
    [((1, 11, 0.1), "length"), ((1, 0.005, 1e-3), "length"), ((1, 1, 1e-5), "width")],
)
def test_each_limit_of_the_range(sizes, name):
    with pytest.raises(ValueError, match=f"{name}/wavelength"):
        sl.aperture_admittance(sl.AxialSlot(*sizes), F)


@every_function
def test_frequency_broadcasts_and_scalars_stay_scalars(function):
    def parts(frequency):
        result = function(SLOT, frequency, *CALLS[function])
        return result if isinstance(result, tuple) else (result,)

    assert all(isinstance(part, float | complex) for part in parts(F))
    assert all(part.shape == (0,) for part in parts([]))
    column = np.array(parts([[1.1 * F], [F]]))
    assert column.shape[1:] == (2, 1)
    if function is not sl.pattern_db:  # which is relative to the other samples
        np.testing.assert_allclose(column[:, 1, 0], parts(F), rtol=1e-9)


@every_function
def test_a_wide_slot_warns_once_at_the_callers_line(function):
    with pytest.warns(sl.ModelWarning, match="wide slot") as caught:
        function(sl.AxialSlot(0.5, 0.6, 0.3), [F, 1.1 * F], *CALLS[function])
    assert [warning.filename for warning in caught] == [__file__]


def test_a_thick_probe_warns_and_a_thin_one_does_not():
    with pytest.warns(sl.ModelWarning, match="thick probe") as caught:
        sl.input_impedance(SLOT, [F, 1.1 * F], 0.3, probe_radius=0.06)
    assert len(caught) == 1
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        sl.input_impedance(SLOT, F, 0.3, probe_radius=0.005)


def test_huge_requests_are_refused_before_any_work():
    many = np.linspace(1, 3, 100_000)
    for function, extra in (sl.far_field, ()), (sl.near_field, (0,)):
        with pytest.raises(ValueError, match="GB of memory"):
            function(SLOT, F, many[:, None], many, *extra)
    with pytest.raises(ValueError, match="GB of memory"):
        sl.aperture_admittance(SLOT, np.broadcast_to(F, 10**10))


def test_other_mistakes():
    with pytest.raises(ValueError, match=r"theta \(2,\), phi \(3,\)"):
        sl.far_field(SLOT, F, [1, 2], [1, 2, 3])
    with pytest.raises(ValueError, match="theta.*radians.*90"):
        sl.far_field(SLOT, F, 90, 0)
    with pytest.raises(ValueError, match="n must be a whole number"):
        SLOT.spectrum(0.5, 0)
    with pytest.raises(ValueError, match="depth"):
        sl.input_impedance(SLOT, F, 0)


def test_importing_loads_no_heavy_library():
    code = "import sys, slotlib; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"matplotlib", "sympy", "pint", "IPython", "tqdm", "skrf", "openpyxl"} & set(loaded)
