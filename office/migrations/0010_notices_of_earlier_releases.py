"""Fills in what is known of the notices that earlier releases made, and holds back mail that they should not send.

Whether a notice went to a mail server or only to the data folder was not recorded, so that is left blank.
"""

from typing import Any

from django.db import migrations
from django.db.models import Q
from django.utils import timezone


def fill_in(apps: Any, schema_editor: Any) -> None:
    notices = apps.get_model("office", "Notice").objects
    old_paper = Q(body__startswith="This is not news: an old paper")
    notices.filter(old_paper, inbox_only=True).update(delivery="old-paper")
    notices.filter(~old_paper, inbox_only=True).update(delivery="not-accepted")

    waiting = notices.filter(mailed_at=None, inbox_only=False)
    has_no_password = Q(recipient__password__startswith="!")
    if not apps.get_model("office", "Office").objects.filter(is_demo=True).exists():
        to_invitees = waiting.filter(has_no_password, recipient__last_login=None, by_mail_only=False)
        to_invitees.update(inbox_only=True, delivery="not-accepted")
    accepted_invitations = waiting.filter(~has_no_password, by_mail_only=True, entry__isnull=False, discarded_at=None)
    accepted_invitations.update(discarded_at=timezone.now())

    entries = apps.get_model("office", "DocketEntry").objects
    for person in apps.get_model("office", "User").objects.filter(role__in=("officer", "staff")):
        theirs = notices.filter(recipient=person)
        if move := _last_move(entries, person):  # What came before may be another railroad's, and so stays closed.
            theirs = theirs.filter(Q(entry__gt=move.pk) | Q(entry=None, dated__gt=move.effective_on))
        theirs.update(railroads=sorted(person.railroads.values_list("pk", flat=True)))


def _last_move(entries: Any, person: Any) -> Any:
    """The latest docket entry by which the person left a railroad, or the Commission."""
    about = entries.filter(act__in=("change_person", "remove_staff"), subjects__contains=[f"user:{person.pk}"])
    for entry in about.order_by("-pk"):
        for change in entry.changes:
            if change["fact"] == "Railroads" and set(change["old"].split("; ")) - set(change["new"].split("; ")):
                return entry
    return None


class Migration(migrations.Migration):
    dependencies = [("office", "0009_what_became_of_each_notice"), ("crossings", "0001_initial")]

    operations = [migrations.RunPython(fill_in, migrations.RunPython.noop)]
