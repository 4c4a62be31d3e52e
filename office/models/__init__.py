"""The models of `office`."""

from office.models.docket import Counter, DocketEntry
from office.models.documents import Document
from office.models.journal import RowChange
from office.models.notices import Notice
from office.models.office import Adoption, Office
from office.models.people import Role, Title, User
from office.models.submissions import Submission
from office.models.tokens import ApiToken

__all__ = [
    "Adoption",
    "ApiToken",
    "Counter",
    "DocketEntry",
    "Document",
    "Notice",
    "Office",
    "Role",
    "RowChange",
    "Submission",
    "Title",
    "User",
]
