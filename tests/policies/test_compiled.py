import sys
from types import ModuleType

SOURCE = """
from typing import NamedTuple
from portcall.policies.compiled import kernel

class {name}(NamedTuple):
    value: int

@kernel
def doubled(given):
    return 2 * given.value

answer = doubled({name}(4))
"""


def test_a_kernel_is_cached_and_outlives_the_renaming_of_a_class(tmp_path, monkeypatch):
    file = tmp_path / "cached_kernel.py"
    for name in ("Before", "Afterwards"):
        file.write_text(SOURCE.format(name=name))
        for hits in (0, 1):
            module = ModuleType(file.stem)
            monkeypatch.setitem(sys.modules, file.stem, module)
            exec(compile(file.read_text(), str(file), "exec"), vars(module))
            assert (module.answer, module.doubled.stats.cache_hits.total()) == (8, hits)
