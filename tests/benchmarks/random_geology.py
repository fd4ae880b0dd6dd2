"""How often the error bars and the verdict are right, from the file alone, on random earths.

python tests/benchmarks/random_geology.py [FIRST_SEED [COUNT]]
"""

import sys
from collections import Counter
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1] / "support"))

from random_earths import judged


def main(first=100, count=20):
    outcomes, sizes = Counter(), {}
    for seed in range(first, first + count):
        with TemporaryDirectory() as folder:
            model, score = judged(seed, Path(folder))
        outcomes[model.verdict, score.is_right] += 1
        sizes.setdefault(model.verdict, []).append(score.sizes)
        checks = ", ".join(dict.fromkeys(reason.check for reason in model.reasons))
        print(
            f"Seed {seed}: velocity {score.velocity:.1%} ({score.velocity_within:.0%} within 2σ), "
            f"depth {score.depth:.0f} m ({score.within:.0%}), {score.strays:.0%} of picks astray; "
            f"{'right' if score.is_right else 'WRONG'}, {model.verdict} {checks}",
            flush=True,
        )
    for verdict, own in sizes.items():
        print(
            f"{verdict}: {outcomes[verdict, True]} right and {outcomes[verdict, False]} wrong; "
            f"{np.mean(np.abs(np.hstack(own)) < 2):.0%} of true depths within 2σ"
        )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
