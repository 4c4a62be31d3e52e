"""The worker's lane for mail. A mail server can hang for minutes, and nothing else must wait for it."""

from office.lanes import Lane
from office.mail import mail_unsent


class Mailer(Lane):
    def __init__(self) -> None:
        super().__init__("mailer", mail_unsent)


mailer = Mailer()
