"""The tags and message types that Matchproof uses, under the names that FIX 5.0 SP2 gives them."""

from enum import IntEnum, StrEnum


class Tag(IntEnum):
    Account = 1
    AvgPx = 6
    BeginSeqNo = 7
    BeginString = 8
    BodyLength = 9
    CheckSum = 10
    ClOrdID = 11
    CumQty = 14
    EndSeqNo = 16
    ExecID = 17
    ExecInst = 18
    ExecTransType = 20
    HandlInst = 21
    SecurityIDSource = 22
    LastPx = 31
    LastQty = 32
    MsgSeqNum = 34
    MsgType = 35
    NewSeqNo = 36
    OrderID = 37
    OrderQty = 38
    OrdStatus = 39
    OrdType = 40
    OrigClOrdID = 41
    PossDupFlag = 43
    Price = 44
    RefSeqNum = 45
    SecurityID = 48
    SenderCompID = 49
    SendingTime = 52
    Side = 54
    Symbol = 55
    TargetCompID = 56
    Text = 58
    TimeInForce = 59
    TransactTime = 60
    RawDataLength = 95
    RawData = 96
    PossResend = 97
    EncryptMethod = 98
    StopPx = 99
    CxlRejReason = 102
    OrdRejReason = 103
    HeartBtInt = 108
    MinQty = 110
    TestReqID = 112
    OrigSendingTime = 122
    GapFillFlag = 123
    ExpireTime = 126
    ResetSeqNumFlag = 141
    NoRelatedSym = 146
    ExecType = 150
    LeavesQty = 151
    CashOrderQty = 152
    SecurityType = 167
    MaturityMonthYear = 200
    PegOffsetValue = 211
    MDReqID = 262
    SubscriptionRequestType = 263
    MarketDepth = 264
    MDUpdateType = 265
    AggregatedBook = 266
    NoMDEntryTypes = 267
    NoMDEntries = 268
    MDEntryType = 269
    MDEntryPx = 270
    MDEntrySize = 271
    MDEntryID = 278
    MDUpdateAction = 279
    MDEntryRefID = 280
    MDReqRejReason = 281
    MDEntryPositionNo = 290
    RefTagID = 371
    RefMsgType = 372
    SessionRejectReason = 373
    ExecRestatementReason = 378
    BusinessRejectRefID = 379
    BusinessRejectReason = 380
    CxlRejResponseTo = 434
    MultiLegReportingType = 442
    PartyIDSource = 447
    PartyID = 448
    PartyRole = 452
    NoPartyIDs = 453
    PegMoveType = 835
    PeggedPrice = 839
    LastFragment = 893
    TotNumReports = 911
    DisplayMethod = 1084
    PegPriceType = 1094
    DefaultApplVerID = 1137
    DisplayQty = 1138
    SelfMatchPreventionID = 2362
    SelfMatchPreventionInstruction = 2964


class Kind(StrEnum):
    Heartbeat = "0"
    TestRequest = "1"
    ResendRequest = "2"
    Reject = "3"
    SequenceReset = "4"
    Logout = "5"
    ExecutionReport = "8"
    OrderCancelReject = "9"
    Logon = "A"
    NewOrderSingle = "D"
    OrderCancelRequest = "F"
    OrderCancelReplaceRequest = "G"
    OrderStatusRequest = "H"
    MarketDataRequest = "V"
    MarketDataSnapshot = "W"
    MarketDataIncrement = "X"
    MarketDataRequestReject = "Y"
    BusinessMessageReject = "j"
    Control = "UMP"  # Matchproof's own; a type that starts with U is private


class Exec(StrEnum):
    """ExecType. OrdStatus has the same codes, but for the last five."""

    New = "0"
    PartialFill = "1"
    Fill = "2"
    DoneForDay = "3"
    Canceled = "4"
    Replaced = "5"
    PendingCancel = "6"
    Rejected = "8"
    PendingNew = "A"
    Expired = "C"
    PendingReplace = "E"
    Restated = "D"
    Trade = "F"
    TradeCorrect = "G"
    TradeCancel = "H"
    OrderStatus = "I"


def tag_name(tag: int) -> str:
    name = next((each.name for each in Tag if each == tag), None)
    return f"{name} ({tag})" if name else f"tag {tag}"
