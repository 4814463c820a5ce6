"""The bevel pair, the toothed belt and the rack.

They share a package, so that none has the name that ``new-plugin`` gives to a user's own type of the same name.
"""

from pathlib import Path

from gearnorm import Transmission, hookimpl
from gearnorm_common_drives.bevel import Bevel
from gearnorm_common_drives.rack import Rack
from gearnorm_common_drives.toothed_belt import ToothedBelt

GEARNORM_API = 1


@hookimpl
def gearnorm_transmissions() -> list[type[Transmission]]:
    return [Bevel, ToothedBelt, Rack]


@hookimpl
def gearnorm_translations() -> list[Path]:
    return [Path(__file__).with_name("ru.yaml")]
