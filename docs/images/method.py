"""Draw method.png from the rules that the admittance really uses: python docs/images/method.py"""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

import slotlib as sl
from slotlib.admittance import admittance_terms
from slotlib.constants import C0
from slotlib.numerics.double_sum import kz_rule
from slotlib.reaction import sources_of

if __name__ == "__main__":
    slot, k0 = sl.AxialSlot(0.5, 0.5, 0.01), 2 * np.pi
    rule = kz_rule(sources_of([slot]), k0)
    figure = Figure(figsize=(9, 3.2), layout="constrained")
    path, tail = figure.subplots(1, 2)

    nodes = rule.nodes[rule.nodes.real < 3 * k0] / k0
    path.axhline(0, color="0.7", lw=0.8)
    for side in nodes, -nodes:
        path.plot(side.real, side.imag, ".-", color="C0", ms=3, lw=0.8)
    path.plot([-1, 1], [0, 0], "kx", ms=8)
    path.annotate("branch point", (1, -0.03), (1.2, -0.3), arrowprops={"arrowstyle": "->"})
    path.set(xlabel="Re $k_z/k_0$", ylabel="Im $k_z/k_0$", ylim=(-0.6, 0.6))
    path.set_title("The lifted path and its nodes")

    kz = np.geomspace(rule.edges[0], rule.edges[6], 20_000)
    tail.loglog(kz / k0, k0 * abs(admittance_terms(slot, C0, 0, kz)), lw=0.5)
    for edge in rule.edges[:7]:
        tail.axvline(edge / k0, color="k", ls="--", lw=0.8)
    tail.set(xlabel="$k_z/k_0$", ylabel="integrand of order 0 (S)", ylim=(1e-15, 1e-4))
    tail.set_title("The tail: 16 nodes between dashed lines")
    figure.savefig(Path(__file__).with_suffix(".png"), dpi=110)
