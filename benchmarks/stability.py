"""Time a stability study of C30V10B10, with ten trees at each of 5, 10, 15 and 50 scenarios."""

import sys

from measure import print_table, stochship, warm_up

LIMIT_SECONDS = 120


def main():
    warm_up()
    ran = stochship("study", "stability", "C30V10B10", "--sizes", "5,10,15,50", "--trees", 10)
    if ran.json is None:
        sys.exit(ran.output)
    trees = ran.json["trees"]
    proven = sum(tree["status"] == "optimal" for tree in trees)
    row = len(trees), proven, f"{ran.seconds:.1f}", ran.json["recommended_size"]
    print_table(("Trees", "Proven", "Seconds", "Recommended size"), [row])
    return ran.seconds >= LIMIT_SECONDS or proven < len(trees)


if __name__ == "__main__":
    sys.exit(main())
