"""Saying all that a configuration changes about a run."""

from pathlib import Path

from matchproof.engines.target import Target


def description(target: Target) -> list[str]:
    """Lines for a command's output or a report. There are none if no file was read."""
    if target.config is None:
        return []
    lines = []
    symbols = ", ".join(venue.symbol for venue in target.venues)
    if "rulebooks" in target.from_config:
        lines.append(f"Rulebooks: {', '.join(Path(each).name for each in target.rulebooks)}.")
    if target.greeting:
        lines.append(f"Capabilities, as configured: {', '.join(sorted(target.greeting.capabilities))}.")
    if target.fixed:
        lines.append(f"A fixed environment on {target.venues[0].day}: {symbols}. What cannot run there is skipped.")
    elif target.venues:
        lines.append(f"The properties and the soak use only these markets: {symbols}.")
    for venue in target.venues:
        if own := venue.instrument.own_numbers:
            numbers = ", ".join(f"{field} {number}" for field, number in own.items())
            lines.append(f"{venue.symbol} is held to its own numbers, not the notice's: {numbers}.")
    if target.pins:
        lines.append(f"Pinned readings: {', '.join(f'{point} = {reading}' for point, reading in target.pins)}.")
    return [f"Configuration: {target.config}", *(f"  {line}" for line in lines)]
