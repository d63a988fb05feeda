"""Python's objects: no unit, mask or index is lost, wherever it stands."""

import numpy as np
import pandas as pd
import pint
import pytest

import slotlib as sl
from slotlib.homework import UnreadableAnswer, check
from tests.homework import student
from tests.homework.example import CUT, DEGREES, E_PHI, GEOMETRY, GIVENS, LEVELS, PHI, SLOT, F
from tests.homework.reading.readings import likeliest

U = pint.get_application_registry()
HOLDERS = {
    "pair": lambda phi, e: (phi, e),
    "dict": lambda phi, e: {"E": e, "phi": phi},
    "rows": lambda phi, e: list(zip(phi, e, strict=True)),
    "records": lambda phi, e: [{"phi": a, "E": z} for a, z in zip(phi, e, strict=True)],
}


@pytest.mark.parametrize("holder", HOLDERS.values(), ids=HOLDERS)
def test_units_and_masks_survive(holder):
    reading = likeliest("e_phi", holder(DEGREES / 60 * U.deg, 1e3 * E_PHI * U.mV), **CUT)
    assert reading.values == pytest.approx(E_PHI)
    assert reading.problem.givens["phi"] == pytest.approx(PHI / 60)
    with pytest.raises(UnreadableAnswer, match="an impedance"):
        check("e_phi", holder(PHI, E_PHI * U.ohm), **CUT)
    masked = likeliest("e_phi", holder(PHI, np.ma.masked_where(DEGREES == 45, E_PHI)), **CUT)
    assert np.isnan(masked.values).nonzero()[0].tolist() == [3]


@pytest.mark.parametrize("argument", [np.asarray, float])
def test_a_function_may_return_units_or_a_mask(argument):
    def field(phi):
        return student.answer("e_phi", GEOMETRY, theta=np.pi / 2, phi=argument(phi))

    assert check("e_phi", lambda phi: 1e3 * field(phi) * U.mV, **CUT).correct
    assert not check("e_phi", lambda phi: field(phi) * U.mV, **CUT).correct
    assert (
        "missing"
        in check("e_phi", lambda phi: np.ma.masked_where(phi > 3, field(phi)), **CUT).message
    )


FRAME = pd.DataFrame({"phi": DEGREES, "pol": "H", "level": LEVELS, "on": pd.Timestamp(0)})


@pytest.mark.parametrize(
    "answer",
    [FRAME, FRAME.set_index("phi"), FRAME.sort_values("level"), pd.Series(LEVELS, DEGREES)[::-1]],
)
@pytest.mark.parametrize("phi", [None, PHI])
def test_pandas(answer, phi):
    assert check("pattern_db", answer, phi=phi, **CUT).correct


def test_an_index_that_only_counts_rows_is_no_angle():
    assert check("pattern_db", FRAME.level[::2], phi=PHI[::2], **CUT).correct
    with pytest.raises(UnreadableAnswer, match="at which phi"):
        check("pattern_db", FRAME.level, **CUT)


def test_pi_in_single_precision():
    theta = np.linspace(0, np.pi, 7)
    levels, single = sl.pattern_db(SLOT, F, theta, 0), theta.astype(np.float32)
    assert check("pattern_db", (single, levels), phi=0, **GIVENS).correct
    assert check("pattern_db", levels, theta=single, phi=0, **GIVENS).correct


def test_a_count_is_put_in_the_terms_of_the_problem():
    with pytest.raises(UnreadableAnswer, match="the problem asks for one number, and you gave 2"):
        check("aperture_admittance", [1j, 2j], **GIVENS)
