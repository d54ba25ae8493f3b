"""The numbers that tune each search. None of them bears on whether a plan or a bound is valid."""

from typing import NamedTuple


class PricingParams(NamedTuple):
    fleet_arcs: int = 60_000_000  # in all graphs, about 1 GB, beyond which pricing gives up
    vessel_arcs: int = 20_000_000  # the same, in one graph
    arc_shares: int = 3  # even shares of `fleet_arcs` that one graph may take
    laycan_buckets: int = 4  # buckets of time in a typical laycan. Fewer give looser bounds.
    most_buckets: int = 200  # from the first laycan to the last
    order_growth: int = 3  # orders listed for each column wanted, and for each listed last time
    most_orders: int = 300_000  # listed for one vessel
    prefixes_per_order: int = 20  # that are looked at in listing them
    spare_prefixes: tuple[int, int] = (5000, 200_000)  # added to those: with a beam, and without
    small_graph: float = 3.0  # labels allowed for each node, from which there is no beam
    most_labels: int = 3_000_000  # in one vessel's completion bounds, at 152 bytes each
    label_slack: float = 2e-5  # of the largest freight, within which two labels are merged
    crowded_slack: float = 7e-3  # the same, in the completion bounds of a vessel with many labels
    many_labels: int = 750_000  # that count as such, and the most that a beam aims at
    labels_per_depth: float = 4.0  # that a vessel may make, for each unit of a request's depth
    node_labels_per_depth: float = 1 / 64  # the same, at one node
    most_node_labels: int = 500
    first_width: float = 0.1  # of the beam, as a share of the way from the floor to the top bound
    width_response: float = 0.4  # the power of the labels' shortfall by which the beam widens
    drift: float = 1.0  # of that way, by which the best label falls over the whole horizon
    chunk: int = 512  # orders bounded between two looks at the clock
    node_limit: int = 50_000  # in placing an order's bunker calls, after which a bound has to do
    nodes_per_second: int = 4000  # the same, for the time that is left
    nodes_per_depth: float = 1 / 2  # the same, for each unit of a request's depth
    tries_per_depth: float = 1 / 8  # routes valued exactly, for each unit of it
    undercut: float = 0.2  # of the room under a route's bound, by which to look below the need
    least_undercut: float = 1e-3  # of the need itself, added to that


class AlnsParams(NamedTuple):
    """A cooling is one run from the first temperature to the last. Kernels read this too."""

    temperatures: tuple[float, float] = (0.5, 0.03)  # as shares of what a typical cargo costs
    polishing_temperatures: tuple[float, float] = (0.04, 0.01)
    segments: int = 30  # of a cooling, at one temperature each
    brief_steps: int = 10  # for each cargo, in a brief cooling
    first_steps: int = 100  # for each cargo, in the first full cooling
    polishing_steps: int = 200  # for each cargo, in a cooling that polishes
    growth: int = 2  # of the steps, from one cooling to the next
    last_growth: int = 8  # the same, when time is short
    short_time: int = 5  # coolings like the last. With less left, time is short.
    patience: int = 2  # coolings in a row that may find nothing better
    recombine_after: tuple[int, ...] = (15, 23, 30)  # segments
    recombine_segments: int = 3  # whose time each recombining gets
    recombine_share: float = 0.5  # of the annealing's time at most, since it uses one core
    recombine_seconds: float = 0.5  # added to that
    relaxation_share: float = 0.5  # of a recombining's time, for the relaxation
    duals_every: int = 3  # segments between updates of the ends' duals
    smoothing: float = 0.5  # weight of the old duals, or all vessels would go to one region
    left_penalty: float = 10.0  # for leaving a cargo that must be carried, × the problem's scale
    new_best_score: float = 33.0  # for the operators of a step that finds the best solution yet
    better_score: float = 9.0  # a better one than the current
    accepted_score: float = 4.0  # a worse one that is accepted
    least_score: float = 0.05  # added in every step, so that no operator dies out
    reaction: float = 0.004  # how far a weight moves towards each score
    most_removed: int = 8  # cargoes in a step, plus the square root of their number
    worst_draws: int = 6  # calls among which worst removal picks
    related_reach: int = 3  # cargoes among which related removal draws, for each to remove
    related_bias: int = 2  # the power that leans that draw to the most related
    discharge_weight: float = 0.5  # of discharge ports against load ports, in relatedness
    short_string: int = 4  # most cargoes in a short string
    long_string: int = 3  # most in a long one, for each to remove
    skip_chance: float = 0.3  # that string removal passes over a cargo
    partner_chance: float = 0.15  # that a tail exchange settles for each next related cargo
    whole_chance: float = 0.3  # that it exchanges whole routes
    extra_vessel_chance: float = 0.2  # that a repair tries one more vessel, which may be idle
    any_vessel_chance: float = 0.02  # that a cargo which was left before tries every vessel
    blinking_chance: float = 0.1  # that a repair overlooks some cargoes
    blink_rate: float = 0.3  # the share that it then overlooks
    size_weight: float = 3.0  # of a full shipload against chance, in inserting the largest first
    noise: float = 4.0  # on the gain of an insertion, in temperatures for each level
    noise_levels: int = 3  # from 0, of which each repair draws one
    most_calls: int = 200  # on one route
    cached_routes: int = 50_000  # in a segment, which ends early if they run out
    cached_stops: int = 2_000_000  # on those routes
    endings: int = 3  # valued exactly for each order
    node_limit: int = 60  # in placing an order's bunker calls
    nodes_per_call: int = 4  # added to that limit


class BoundingParams(NamedTuple):
    classes: tuple[int, ...] = (1, 4)  # of labels, in each stage of heuristic pricing
    orders_per_column: int = 6  # listed for each column wanted
    most_labels: int = 3_000_000  # for one vessel, at about 150 bytes each
    first_step: float = 0.2  # by which the premium falls, as a share of a typical prize
    growth: float = 6.0  # of the labels that is aimed at, from one premium to the next
    least_growth: float = 1.3  # for which another is tried
    time_margin: float = 0.6  # of the time left, which the next is expected to take at most
    kept_orders: int = 30  # for each vessel, that are valued as true routes


class PlannerParams(NamedTuple):
    """A share is of the time that is left when its step begins."""

    pricing: PricingParams = PricingParams()
    alns: AlnsParams = AlnsParams()
    bounding: BoundingParams = BoundingParams()
    large: int = 4000  # cargoes × vessels, from which a brief ALNS gives the first plan
    many_arcs: int = 20_000  # for each vessel, beyond which it does so too
    brief_share: float = 0.1  # for that ALNS
    arcs_per_second: int = 200_000  # of each core's time, beyond which graphs are too slow to price
    opening_share: float = 0.15  # for ALNS, where there are no graphs
    opening_seconds: float = 20.0  # at most
    estimating_share: float = 0.35  # for heuristic pricing of relaxed routes
    diving_share: float = 0.3  # for a dive with them
    polishing_share: float = 0.25  # for polishing what a dive leaves
    bounding_share: float = 0.8  # for exact pricing of relaxed routes
    fruitless_dives: int = 4  # in a row, after which the time goes to ALNS
    graph_share: float = 0.3  # for building the graphs
    pricing_share: float = 0.7  # for column generation and its dive
    heuristic_share: float = 0.45  # for heuristic pricing, before the dive
    heuristic_depth: int = 2048  # orders that it looks at for a vessel
    fallback_share: float = 0.5  # for ALNS or the routes in hand, where pricing cannot finish
    improving_share: float = 0.3  # for a better incumbent, before a pool is listed for Pyomo
    listing_share: float = 0.25  # for each try at listing that pool
    pool_rate: int = 300  # routes in that pool, for each second that is left
    pool_seconds: float = 10.0  # that count as left, at the least
    loading_seconds: float = 1.0  # that a step may need just to load its kernels
    fair_gap: float = 0.01  # beyond which a plan is polished in overtime
    blame_seconds: float = 5.0  # for finding the cargoes that make a case infeasible
    few_scenarios: int = 50  # up to which the extensive form beats cuts in a general solver


class DelayRiskParams(NamedTuple):
    solve_share: float = 0.4  # of the time left, for the best plan under one set of weights
    least_seconds: float = 2.0  # that such a solve gets
    solve_gap: float = 0.25  # of each, as a share of the gap that is asked for
    settled: float = 0.5  # likewise, within which other weights could lower a bound no further
    rounds: int = 40  # sets of weights, before a branch


class InsertionParams(NamedTuple):
    tries: int = 8  # orders and endings valued exactly, once one of them can be sailed
    most_tries: int = 60  # the same, while none can
    node_limit: int = 2000  # in placing an order's bunker calls
    most_orders: int = 200  # kept while a vessel's dockings and cargoes aboard are placed


class QuoteParams(NamedTuple):
    without_share: float = 0.5  # of a cargo's time, for the best plan without it
    round_share: float = 0.6  # of the time left, for the best plan with it at one rate
    first_gap: float = 0.01  # with flexible tonnes, of the solve at its own rate
    rounds: int = 12  # rates that are tried
    rate_growth: float = 3.0  # of a rate at which none of the cargo is lifted
    precision: float = 1e-3  # money a tonne, within which the rate is settled
    gaps: float = 1.5  # added to that: what the gap that is asked for comes to on a tonne
