"""Matching text in the database whatever its accents, without PostgreSQL's unaccent extension."""

from typing import Any

from django.db.models import CharField, Q, TextField, Transform

from interlocking.accents import ACCENTS, PLAIN_FORMS, unaccented

ONE_FOR_ONE = {letter: plain for letter, plain in PLAIN_FORMS.items() if len(plain) == 1}
ONE_FOR_SEVERAL = {letter: plain for letter, plain in PLAIN_FORMS.items() if len(plain) > 1}


class Unaccented(Transform):
    """As `interlocking.accents.unaccented` does it."""

    lookup_name = "unaccented"

    def as_sql(self, compiler: Any, connection: Any, *args: Any, **options: Any) -> tuple[str, Any]:
        text, text_params = compiler.compile(self.lhs)
        plain = f"translate(normalize(regexp_replace(normalize({text}, NFKD), %s, '', 'g'), NFC), %s, %s)"
        plain_params = [*text_params, ACCENTS, "".join(ONE_FOR_ONE), "".join(ONE_FOR_ONE.values())]
        for letter, letters in ONE_FOR_SEVERAL.items():
            plain = f"replace({plain}, %s, %s)"
            plain_params += [letter, letters]
        # Most text is ASCII, and is spared the work.
        sql = f"(CASE WHEN octet_length({text}) = length({text}) THEN {text} ELSE {plain} END)"
        return sql, [*text_params, *text_params, *text_params, *plain_params]


CharField.register_lookup(Unaccented)
TextField.register_lookup(Unaccented)


def containing(words: str, *fields: str) -> Q:
    """Any of the fields holds these words, whatever their letter case and accents."""
    wanted = unaccented(words)
    return Q(*((f"{field}__unaccented__icontains", wanted) for field in fields), _connector=Q.OR)


def matching(pattern: str, *fields: str) -> Q:
    """Any of the fields, without its accents, matches this regular expression in any letter case."""
    return Q(*((f"{field}__unaccented__iregex", pattern) for field in fields), _connector=Q.OR)
