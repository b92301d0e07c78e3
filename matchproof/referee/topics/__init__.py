"""The laws around the book, a module for each topic. Each is written from the notices, apart from any engine."""

from matchproof.referee.topic import Topic
from matchproof.referee.topics.auctions import Auctions
from matchproof.referee.topics.batches import Batches
from matchproof.referee.topics.cabinet import CabinetOrders
from matchproof.referee.topics.contingent import ContingentOrders
from matchproof.referee.topics.discussions import Discussions
from matchproof.referee.topics.expiries import Expiries
from matchproof.referee.topics.feed import DepthFeed
from matchproof.referee.topics.funds import Funds
from matchproof.referee.topics.house_rules import HouseRules
from matchproof.referee.topics.implied import ImpliedTrading
from matchproof.referee.topics.listings import Listings
from matchproof.referee.topics.market_orders import RestingMarketOrders
from matchproof.referee.topics.meetings import Meetings
from matchproof.referee.topics.pairs import Pairs
from matchproof.referee.topics.pegs import Pegs
from matchproof.referee.topics.positions import Positions
from matchproof.referee.topics.ranges import Ranges
from matchproof.referee.topics.sessions import Sessions
from matchproof.referee.topics.settlement import Settlement
from matchproof.referee.topics.stops import Stops

# The order matters. Each may take the events that are its own away from those after it, and the first to know how an
# order arrives judges it.
OF_ORDER_TYPES: tuple[type[Topic], ...] = (
    *(HouseRules, RestingMarketOrders, Ranges),
    *(Pairs, Expiries, Pegs, Funds, Stops, Auctions, Meetings, DepthFeed),
)

# Those that only watch come first, so that they see every event. A market that is not open comes before the rest.
TOPICS: tuple[type[Topic], ...] = (
    *(Positions, Settlement, Discussions, Listings, Sessions),
    *OF_ORDER_TYPES,
    *(ImpliedTrading, Batches, ContingentOrders, CabinetOrders),
)
