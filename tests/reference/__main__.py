"""Hold the product to the reference on many random cases: python -m tests.reference [COUNT]."""

import argparse
import itertools
import math
import sys
import time
from collections import Counter
from random import Random

from tests.reference.cases import TERMS, UNCERTAIN_TERMS, draw
from tests.reference.disguises import with_sisters
from tests.reference.fleet import best_routes, optimum
from tests.reference.sequences import is_small
from tests.tramp.test_against_reference import (
    assert_figures,
    assert_holds_in_disguise,
    assert_holds_when_cramped,
    assert_prices_sequences,
    assert_proves,
)


def compare(case, rng, tally, valued_share):
    assert_prices_sequences(case, rng, 3)
    routes = [best_routes(case, vessel) for vessel in case.vessels]
    best = optimum(case, routes=routes)
    if best.low == -math.inf < best.high:
        tally["undecided by the reference"] += 1
        return
    tally["infeasible"] += best.high == -math.inf
    tally["bracketed within 1"] += best.high - best.low < 1
    for method in ("priced", "enumerated"):
        assert_proves(case, best, method)
    assert_holds_when_cramped(case, best, rng)
    assert_holds_in_disguise(case, best, rng)
    if best.low > -math.inf and len(case.scenarios) > 1 and rng.random() < valued_share:
        risk = rng.choice(({}, {"risk": rng.random(), "tail": rng.uniform(0.01, 1)}))
        tally["also valued, with risk" if risk else "also valued"] += 1
        assert_figures(case, routes, **risk)


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.reference", description=__doc__)
    parser.add_argument("count", type=int, nargs="?", default=2000)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--most", type=int, default=300, help="skip cases with more routes")
    parser.add_argument(
        "--uncertain", action="store_true", help="give every case markets and delays, and value it"
    )
    arguments = parser.parse_args()
    tally, terms, disagreeing = Counter(), Counter(), []
    for seed in itertools.count(arguments.first):
        if tally["cases"] == arguments.count:
            break
        case, used = draw(seed, always=UNCERTAIN_TERMS if arguments.uncertain else ())
        if seed % 4 == 0:
            case = with_sisters(case)
        if not is_small(case, arguments.most):
            tally["skipped as too large"] += 1
            continue
        try:
            compare(case, Random(seed), tally, 1 if arguments.uncertain else 0.4)
        except KeyboardInterrupt:
            break
        except Exception as error:
            disagreeing.append(seed)
            print(f"seed {seed}: {error!r}\n  with {', '.join(sorted(used))}", flush=True)
        tally["cases"] += 1
        terms.update(used)
        if tally["cases"] % 100 == 0:
            print(f"{tally['cases']} cases, up to seed {seed}", file=sys.stderr)
    print(*(f"{count:6} {what}" for what, count in tally.most_common()), sep="\n")
    print("Terms:", ", ".join(f"{term} {terms[term]}" for term in TERMS))
    print(f"CPU seconds: {time.process_time():.0f}. Disagreeing seeds: {disagreeing or 'none'}.")
    return bool(disagreeing)


if __name__ == "__main__":
    sys.exit(main())
