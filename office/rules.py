from office.models import Office


def cite(topic: str) -> str:
    """The office's rule on a topic, such as "Rule 7". A case cites the rulebook under which it was filed."""
    return Office.objects.get().rulebook.cite(topic)
