"""How long the design of a joint takes, beside the ordinary check of its model. Both are CPU time."""

import time
from collections.abc import Callable
from statistics import median

import kingpost
from kingpost.designing.case import groups_of
from kingpost.designing.joints import Designer
from kingpost.designing.limits import Limits
from kingpost.model.assemblies import assemblies

RUNS = 3
JOINTS = (
    ("frame-as-published", "Joint of Beam, Right strut"),
    ("frame", "Joint of Beam, Left strut"),
    ("frame", "Joint of Left strut, Right strut"),
    ("truss-node", "Joint of Chord, Strut, Tie"),
)


def seconds(work: Callable[[], object]) -> float:
    times = []
    for _ in range(RUNS):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return median(times)


def measure(example: str, name: str) -> str:
    model = kingpost.example(example)
    result, (joint,) = kingpost.check(model), (own for own in assemblies(model) if own.name == name)
    check = seconds(lambda: kingpost.check(model))
    search = seconds(lambda: Designer(model, result, Limits()).proposed(joint))
    return (
        f"{example:20} {name:34} {len(groups_of(joint)):6} {check:8.2f} {search:8.2f} {search / check:8.1f}"
    )


def main() -> None:
    print(f"{'Example':20} {'Joint':34} {'Groups':>6} {'Check':>8} {'Design':>8} {'Checks':>8}")
    for example, name in JOINTS:
        print(measure(example, name))


if __name__ == "__main__":
    main()
