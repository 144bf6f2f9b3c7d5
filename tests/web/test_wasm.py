"""Every lab solves or explains itself, and says the same in WebAssembly as in native code."""

import numpy as np
import pytest

from crimemodels import ConvergenceError, ParameterError
from crimemodels.labs.running import final_view
from crimemodels.web import wasm
from tests.catalogue import LABS, agreement, anywhere, corner, taught_preset
from tests.released.test_released import RELEASED
from tests.web.runtime import KernelRaisedError, in_webassembly

OPENINGS = {
    f"{name}-{preset}": (lab, preset)
    for name, lab in LABS.items()
    for preset in lab.params.presets
    if preset == lab.default_preset or preset not in RELEASED[lab.model].get("presets", ())
}
every_lab = pytest.mark.parametrize("lab", LABS.values(), ids=LABS)


@pytest.fixture(scope="module", autouse=True)
def compiled(request):
    wasm.build(
        item.callspec.params["lab"]
        for item in request.session.items
        if item.module is request.module
    )


@pytest.mark.parametrize(("lab", "preset"), OPENINGS.values(), ids=OPENINGS)
def test_corners_and_random_points(lab, preset):
    hosted, solved = in_webassembly(lab), 0
    for changes in [pick(lab, seed, preset) for pick in (corner, anywhere) for seed in range(3)]:
        try:
            native = final_view(lab, preset, changes)
        except (ParameterError, ConvergenceError) as error:
            with pytest.raises(KernelRaisedError) as raised:
                final_view(hosted, preset, changes)
            assert str(error).encode() in raised.value.args[0]
            continue
        solved += 1
        for field, numbers in final_view(hosted, preset, changes).items():
            np.testing.assert_allclose(
                numbers,
                native[field],
                agreement(lab),
                agreement(lab) / 10,
                err_msg=f"{field} {changes}",
            )
    assert solved >= 2


@every_lab
def test_a_reused_instance_does_not_leak(lab):
    hosted = in_webassembly(lab)
    sizes = []
    for _ in range(3):
        final_view(hosted, taught_preset(lab), {})
        sizes.append(hosted.entry.exports["memory"].data_len(hosted.entry.store))
    assert sizes[-1] == sizes[1]
