"""What this topic adds to the protocol."""

from ..topic import Topic

TOPIC = Topic(
    capabilities=(
        *("house-rules", "priority-groups", "account-revision", "stp-transfer"),
        *("market-to-limit", "protected-orders", "resting-market-orders"),
        *("if-touched", "trail-by-share", "peg-levels", "order-limits", "price-range", "volatility-interruption"),
    )
)
