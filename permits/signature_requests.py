"""The notice that asks an officer to sign, and says what."""

from django.urls import reverse

from crossings.roster import officials_of
from interlocking.wording import full_stop, listed
from office.models import DocketEntry, Role, User
from office.notices import notify
from permits.contents import Contents


def ask_for_signatures(entry: DocketEntry, contents: Contents) -> list[User]:
    """Returns those asked. Whoever has just acted knows already."""
    case = contents.filing.case
    version = contents.version
    given = {signature.railroad for signature in version.signatures.filter(declined_because="")}
    asked = list(officials_of(set(contents.awaited) - given).filter(role=Role.OFFICER).exclude(pk=entry.actor_id or 0))
    holds = [f"- {name}: {value}" for name, value in contents.particulars.items() if value]
    holds += [f"- {slot.name}: {listed(files)}" for slot, files in contents.papers.items() if files]
    signers = listed(f"the {road}" for road in sorted(given, key=str))
    signed = f" It is signed by {full_stop(signers)}" if given else ""
    paragraphs = [
        f"The {contents.filing.kind} for {listed(case.crossings.all())} is complete. "
        f"It was last changed by {full_stop(version.made_by)}{signed}",
        *([entry.detail] if entry.changes else []),
        "\n".join(["It holds:", *holds]),
        "Read it at the address below. There you can sign for your railroad, or decline and say why. "
        "Any later change voids your signature.",
    ]
    subject = f"Your signature is needed: {case}"
    path = reverse("sign", args=[case.number])
    notify(entry, asked, subject, "\n\n".join(paragraphs), path, railroads=contents.awaited)
    return asked
