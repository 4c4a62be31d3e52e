"""Reads why a message could not be mailed: in what words, whose fault it is, and whether to try again.

A reply's code does not say whose fault it is. A server may answer 550 to a recipient because of the office's sender,
or 554 to a message because the office has sent its quota for the day. So the enhanced code (RFC 3463) and the words
are read too.
"""

import re
from dataclasses import dataclass
from smtplib import SMTPDataError, SMTPRecipientsRefused, SMTPResponseException

ENHANCED_CODE = re.compile(r"\s*[245]\.(\d{1,3}\.\d{1,3})\b")
ADDRESS = re.compile(r"\S+@\S+")
# Enhanced codes, without their first figure.
NO_SUCH_ADDRESS = ("1.1", "1.2", "1.3", "1.6", "1.10", "2.1")
MAILBOX_FULL = "2.2"
MESSAGE_TOO_LONG = ("2.3", "3.4")
OF_THE_OFFICE = ("1.7", "1.8", "3.", "4.5", "5.", "7.")  # Its sender, the server itself, the protocol, and policy.

WORDS_OF_A_REFUSED_SENDER = re.compile(r"sender (address|domain|verif)|your ip\b|b(lo|la)ck ?list", re.IGNORECASE)
WORDS_OF_NO_SUCH_ADDRESS = re.compile(
    r"no such (user|mailbox|recipient)|(user|recipient) unknown|unknown (user|recipient)|mailbox unavailable"
    r"|invalid (address|recipient)",
    re.IGNORECASE,
)
WORDS_OF_A_LONG_MESSAGE = re.compile(r"message (size|too (big|large))", re.IGNORECASE)
WORDS_OF_A_FULL_MAILBOX = re.compile(r"(mail|in)box\b.*\b(full|quota|size)|over ?quota", re.IGNORECASE)
WORDS_OF_THE_CONTENT = re.compile(r"\b(spam|virus|content)\b", re.IGNORECASE)
WORDS_OF_THE_OFFICE = re.compile(
    r"quota|\blimit|too many|throttl|\bsender\b|\bsending\b|send ?as|from address|relay|authenticat|not verified",
    re.IGNORECASE,
)
SERVER_IN_TROUBLE = (421, 451, 454, 530)


@dataclass(frozen=True)
class Failure:
    reason: str
    # Of this message or its address. Otherwise it lies with the office or its server, and would hold up any message.
    is_particular: bool = False
    is_permanent: bool = False


def read_failure(error: Exception) -> Failure:
    if isinstance(error, SMTPRecipientsRefused):
        return _of_a_reply(*next(iter(error.recipients.values())), to_the_recipient=True)
    if isinstance(error, SMTPDataError):
        return _of_a_reply(error.smtp_code, error.smtp_error, to_the_recipient=False)
    if isinstance(error, SMTPResponseException):
        return Failure(_quoted(error.smtp_code, _as_text(error.smtp_error)))
    return Failure(f"It could not be handed over: {getattr(error, 'strerror', None) or error}.")


def _of_a_reply(code: int, reply: bytes | str, *, to_the_recipient: bool) -> Failure:
    text = _as_text(reply)
    reason = _quoted(code, text)
    words = ADDRESS.sub("", text)
    match = ENHANCED_CODE.match(text)
    enhanced = match[1] if match else ""
    is_permanent = code >= 500

    if WORDS_OF_A_REFUSED_SENDER.search(words):
        return Failure(reason)
    is_no_address = enhanced in NO_SUCH_ADDRESS or (to_the_recipient and WORDS_OF_NO_SUCH_ADDRESS.search(words))
    if is_no_address or enhanced in MESSAGE_TOO_LONG or WORDS_OF_A_LONG_MESSAGE.search(words):
        return Failure(reason, is_particular=True, is_permanent=is_permanent)
    # After the message is sent, a full mailbox is the sender's own: Microsoft 365 keeps a copy there.
    if to_the_recipient and (enhanced == MAILBOX_FULL or WORDS_OF_A_FULL_MAILBOX.search(words)):
        return Failure(reason, is_particular=True)
    if code in SERVER_IN_TROUBLE or enhanced == MAILBOX_FULL or WORDS_OF_THE_OFFICE.search(words):
        return Failure(reason)
    if enhanced.startswith(OF_THE_OFFICE) and not WORDS_OF_THE_CONTENT.search(words):
        return Failure(reason)
    return Failure(reason, is_particular=to_the_recipient or is_permanent, is_permanent=is_permanent)


def _as_text(reply: bytes | str) -> str:
    text = reply.decode(errors="replace") if isinstance(reply, bytes) else reply
    return text.replace("\0", "")


def _quoted(code: int, text: str) -> str:
    return f"The mail server answered “{code} {text}”."
