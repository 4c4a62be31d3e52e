"""Django app configuration of `mistakes`."""

from django.apps import AppConfig


class MistakesConfig(AppConfig):
    name = "mistakes"

    def ready(self) -> None:
        from mistakes.struck_links import refuse_struck_links
        from office.journal import act_is_ending

        act_is_ending.connect(refuse_struck_links)
