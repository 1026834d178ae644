from reports.models.backups import BackupRun
from reports.models.chain import HistoryLink
from reports.models.contents import DraftPdf, Photograph, Signature
from reports.models.devices import Antenna, AntennaGain, Device, Radio
from reports.models.evaluations import Evaluation, KnownVerdict, PinnedRules, PowerRow, State
from reports.models.evidence import Answer, Source, SourceFile
from reports.models.history import HistoryEntry
from reports.models.imports import PendingImport, RememberedAnswer, RememberedColumns
from reports.models.jobs import Job
from reports.models.lab import Lab
from reports.models.limits import (
    LimitConfirmation,
    LimitDraft,
    LimitLine,
    LimitRevision,
    LimitTable,
)
from reports.models.modules import ContainedModule
from reports.models.people import Role, User
from reports.models.records import IssuedReport, MarketPdf, ReviewStep
from reports.models.sign_in import AccountEvent, FormerPassword, SignInPolicy
from reports.models.tokens import ApiToken
from reports.models.validation import ValidationAcceptance, ValidationRun

__all__ = [
    "AccountEvent",
    "Answer",
    "Antenna",
    "AntennaGain",
    "ApiToken",
    "BackupRun",
    "ContainedModule",
    "Device",
    "DraftPdf",
    "Evaluation",
    "FormerPassword",
    "HistoryEntry",
    "HistoryLink",
    "IssuedReport",
    "Job",
    "KnownVerdict",
    "Lab",
    "LimitConfirmation",
    "LimitDraft",
    "LimitLine",
    "LimitRevision",
    "LimitTable",
    "MarketPdf",
    "PendingImport",
    "Photograph",
    "PinnedRules",
    "PowerRow",
    "Radio",
    "RememberedAnswer",
    "RememberedColumns",
    "ReviewStep",
    "Role",
    "SignInPolicy",
    "Signature",
    "Source",
    "SourceFile",
    "State",
    "User",
    "ValidationAcceptance",
    "ValidationRun",
]
