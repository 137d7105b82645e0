import subprocess
import sys
from dataclasses import is_dataclass
from pathlib import Path
from typing import get_args, get_type_hints

import policy_tables


def classes_in(hint):
    if isinstance(hint, type) and hint.__module__.startswith("policy_tables"):
        yield hint
        if is_dataclass(hint) or issubclass(hint, tuple):
            for field in get_type_hints(hint).values():
                yield from classes_in(field)
    for argument in get_args(hint):
        yield from classes_in(argument)


def test_every_type_that_the_library_returns_is_exported():
    exported = [getattr(policy_tables, name) for name in policy_tables.__all__]
    hints = [get_type_hints(each).get("return", each) for each in exported if callable(each)]
    returned = {kind for hint in hints for kind in classes_in(hint)}
    assert policy_tables.Call in returned
    assert [kind for kind in returned if kind not in exported] == []


def test_importing_the_library_loads_nothing_heavy():
    script = "import sys, policy_tables; print({'numpy', 'scipy', 'numba'} & set(sys.modules))"
    root = Path(__file__).parents[2]
    assert subprocess.check_output([sys.executable, "-c", script], cwd=root).strip() == b"set()"
