"""The tuning of column generation and its tree. It changes speed, not what is proven."""

from dataclasses import dataclass


@dataclass(frozen=True)
class ColumnParams:
    """Sums of money are shares of the problem's `scale`. The gap is the bound less the cut-off."""

    # Column generation
    columns_per_round: int = 8  # for each owner
    first_depth: int = 256  # candidates that the pricer looks at, for each owner
    depth_factor: int = 8  # by which that grows, once pricing yields little
    last_depth: int = 16_384  # after which there is no limit
    penalty: float = 10  # for leaving an item that must be covered
    penalty_factor: float = 30  # by which that grows while such an item is left
    cut_groups: int = 5  # more need fewer rounds of Benders cuts, but every cut is a dense row
    first_slack: float = 0.1  # the error that those cuts may leave at first
    later_slack: float = 0.02  # and later, as a share of the master's distance from the bound
    pricing_cut_age: int = 10  # solves in which a cut has no dual, before it is dropped
    kept_columns: int = 20  # for each owner, from one master to the next
    # Diving with pricing
    dive_steps: int = 12  # about how many times it fixes columns
    dive_splits: int = 3  # fractional columns that it fixes at once, beside the largest
    dive_rounds: int = 3  # of pricing after each
    dive_time: float = 0.25  # for those rounds, as a share of the time that is left
    dive_columns: int = 60  # that it starts with, for each owner
    dive_slack: float = 1e-2  # the error of its Benders cuts
    # Enumeration
    first_width: float = 1e-3  # of reduced cost, times the square root of the owners
    first_pool: int = 150  # columns for each owner, below which a pool is not searched
    growth: float = 6.0  # of a pool's size, from one to the next
    last_growth: float = 15.0  # the same, if that reaches the proof
    least_growth: float = 1.5  # for which another is listed
    least_power: float = 2.5  # of the width, as which a pool is taken to grow
    power_margin: float = 1.1  # on the power that the last two showed
    listing_share: float = 0.4  # of the time that is left, for listing one
    most_listed: int = 2_000_000  # columns in one
    pool_rounds: int = 5  # of the tree, in a pool that cannot give the proof
    choices_per_round: int = 3_000  # in such a pool, for each round more
    # Pools that are valued whole, for other solvers
    width_factor: float = 1.6  # from one to the next
    last_step: float = 1.25  # by which one is widened more, if that reaches the proof
    most_valued: int = 133_333  # columns, above which no wider one is listed
    # Sifting
    working_columns: float = 4.0  # that a node starts with, for each of its rows
    entering_columns: float = 1.2  # in a round, likewise
    undercut: float = 0.1  # of the gap, by which a column is valued below what it needs
    overshoot: float = 0.2  # of the gap, by which the simplex goes on below the cut-off
    node_slack: float = 0.01  # of the gap, as the error of a node's bound
    dive_node_slack: float = 0.05  # the same, in a dive
    widest_gap: float = 0.5  # that those shares are of
    most_link_rows: int = 500  # in a node's program, beyond which it takes no Benders cuts
    # What other work costs, in steps of the simplex
    choices_per_step: int = 1000  # priced
    steps_per_value: int = 3
    steps_per_separation: int = 100
    # Cuts
    zero_half_cuts: tuple[int, int] = (80, 40)  # in a round: at the root, and at other nodes
    cut_rounds: tuple[int, int] = (50, 2)  # at most, likewise
    tailing_off: tuple[float, float] = (0.01, 0.05)  # of the gap, which a round must close
    least_violation: float = 0.05
    eliminations: int = 8  # in a search for cuts
    elimination_noise: float = 0.5  # on the shares by which each orders the columns
    size_power: float = 0.3  # of a set's size, by which its violation is divided
    # Branching
    probes: tuple[int, int] = (30, 14)  # strong-branching candidates: in early nodes, and later
    early_depth: int = 4  # to which a node counts as early
    probe_steps: int = 25  # of the dual simplex, for each side of a candidate
    plunge_share: float = 0.3  # of the gap, by which a plunge may fall below the best bound
    dive_backtracks: int = 3  # in a dive
    rounds_per_dive: int = 4  # of one worker's
    round_steps: int = 4000  # of the simplex, for each worker between two exchanges
    dealt_nodes: int = 8  # for each worker in a round


PARAMS = ColumnParams()
