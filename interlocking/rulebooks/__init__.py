"""Rulebooks, each a TOML file in this folder or in one that an office adds. docs/rulebooks.md gives the format."""

from interlocking.rulebooks.loading import RulebookError, add_folder, get_rule, get_rulebook, rulebook_ids
from interlocking.rulebooks.rulebook import Procedure, Question, RequiredPaper, Rulebook
from interlocking.rulebooks.rules import Check, PeriodicTest, Rule

DEFAULT_RULEBOOK = "tx-1902"

__all__ = [
    "DEFAULT_RULEBOOK",
    "Check",
    "PeriodicTest",
    "Procedure",
    "Question",
    "RequiredPaper",
    "Rule",
    "Rulebook",
    "RulebookError",
    "add_folder",
    "get_rule",
    "get_rulebook",
    "rulebook_ids",
]
