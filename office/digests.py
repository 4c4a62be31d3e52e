"""The digest by which forms and their answers are told apart."""

import hashlib
import json


def json_digest(value: object) -> str:
    """Submissions are stored under these, so the same value must always give the same one."""
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()
