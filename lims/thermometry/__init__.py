"""Reference functions of thermometers, in plain Python and NumPy. Temperatures are in ℃ on ITS-90.

    k = sensor("K")          # one of THERMOCOUPLES or RTDS
    k.range, k.unit          # (-270.0, 1372.0), "mV"
    k.forward(800)           # 33.2754 mV, with the reference junction at 0 ℃
    k.slope([0, 800])        # mV/℃; an array in, an array out
    k.inverse(33.2754)       # 800.0 ℃

    W, dW_dt = sprt.resistance_ratio(25, a=-1.5e-4, b=-1.2e-5)

Whatever is out of range raises a ValueError whose first argument is a `Message`.
"""

from lims.thermometry import sprt
from lims.thermometry.catalogue import RTDS, THERMOCOUPLES, sensor
from lims.thermometry.curves import Sensor

__all__ = ["RTDS", "THERMOCOUPLES", "Sensor", "sensor", "sprt"]
