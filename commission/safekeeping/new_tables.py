"""Runs the migrations on a database that has no tables yet, in a fraction of Django's usual time.

After each operation Django makes the class of every related model again, and here nearly all models are related.
A test holds that the tables come out the same either way.
"""

from collections.abc import Sequence
from typing import Any

from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.state import ProjectState


class SparingState(ProjectState):
    """It makes again only the model that changed. Django still makes them all before a migration's own Python."""

    def reload_model(self, app_label: str, model_name: str, delay: bool = False) -> None:
        if "apps" not in vars(self):
            return
        self.is_delayed = True
        for name, model in list(self.apps.all_models[app_label].items()):
            owner: Any = model._meta.auto_created or model  # A many-to-many field's table goes with its model.
            if owner._meta.model_name == model_name:
                self.apps.unregister_model(app_label, name)
        self.apps.render_multiple([self.models[app_label, model_name]])


def create_tables(targets: Sequence[tuple[str, str]] | None = None) -> None:
    """As far as each app's named migration, or else all the way."""
    executor = MigrationExecutor(connection)
    state = SparingState(real_apps=executor.loader.unmigrated_apps)
    executor.migrate(targets or executor.loader.graph.leaf_nodes(), state=state)
