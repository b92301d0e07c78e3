"""Taking an engine on one tour."""

from functools import partial

from matchproof.errors import Unsupported
from matchproof.generators.settings import DEFAULT_EXAMPLES, Generation
from matchproof.generators.tours.catalogue import Tour
from matchproof.generators.tours.floor import Floor
from matchproof.generators.trial import Failure, Requests, Trial
from matchproof.referee import Referee

NOT_WHEN_FIXED = "a fixed environment cannot be taken on a tour, which needs resets and a clock"


def episodes_of(tour: Tour, options: Generation) -> int:
    count = -(-tour.episodes * options.examples // DEFAULT_EXAMPLES)
    return count * options.depth if tour.grows else max(count, tour.episodes)


def take_tour(tour: Tour, family: str, trial: Trial, options: Generation) -> Failure | None:
    """The first failure. Unsupported is raised if a rule was never reached, since that is no pass."""
    if trial.client.fixed:
        raise Unsupported(NOT_WHEN_FIXED)

    def episode(turn: int, referee: Referee) -> Requests:
        floor = Floor(trial.client, referee, f"{options.seed} {tour.slug} {family} {turn}", turn, options)
        return tour.script(floor, family) if family else tour.script(floor)

    why, due = "", episodes_of(tour, options)
    for turn in range(max(due, tour.episodes)):
        if turn >= due and all(trial.reached[rule] for rule in tour.must_reach):
            break
        try:
            if failure := trial.follow(partial(episode, turn)):
                return failure
        except Unsupported as reason:
            why = f"; {reason}"
    if missed := [rule for rule in tour.must_reach if not trial.reached[rule]]:
        raise Unsupported(f"it never reached: {', '.join(missed)}{why}")
    return None
