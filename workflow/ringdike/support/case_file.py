"""The JSON files of `ringdike reliability`, `ringdike seepage` and `ringdike slope`."""

import json
from collections import Counter
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from ringdike.errors import InputError, Problem


def read_case_file(path: Path, whole_numbers: Callable[[str], Any] = int) -> Any:
    fault = partial(Problem, str(path))

    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        counts = Counter(key for key, _ in pairs)
        if repeated := sorted(key for key, count in counts.items() if count > 1):
            raise InputError(fault(f"{key}: is given twice", "Keep one.") for key in repeated)
        return dict(pairs)

    try:  # from bytes, json recognises UTF-8, UTF-16 and their byte-order marks
        text = path.read_bytes()
        return json.loads(text, object_pairs_hook=without_repeats, parse_int=whole_numbers)
    except OSError as error:
        problem = fault(f"cannot be read ({error.strerror})", "Check the path.")
    except UnicodeDecodeError:
        problem = fault("is not UTF-8 or UTF-16 text", "Save it as UTF-8.")
    except RecursionError:
        problem = fault("is nested too deeply", "Check the brackets.")
    except json.JSONDecodeError as error:
        remedy = "Check commas, quotes and brackets."
        problem = fault(f"is not JSON ({error.msg})", remedy, error.lineno, str(error.colno))
    raise InputError(problem)
