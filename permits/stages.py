"""The stages of a case, and what each one waits for."""

from django.db import models


class Stage(models.TextChoices):
    NEW = "new", "Not yet opened"  # Lasts only until the act that opens the case commits.
    APPLICATION_DRAFT = "application-draft", "Application in draft"
    APPLICATION_FILED = "application-filed", "Plan awaiting decision"
    APPLICATION_RETURNED = "application-returned", "Application returned"
    APPROVED = "approved", "Plan approved"
    PETITION_DRAFT = "petition-draft", "Petition in draft"
    PETITION_FILED = "petition-filed", "Awaiting an inspection date"
    PETITION_RETURNED = "petition-returned", "Petition returned"
    INSPECTION_SET = "inspection-set", "Inspection set"
    REPAIR = "repair", "Repairs needed"
    REPAIRED = "repaired", "Repairs reported"
    PASSED = "passed", "Ready for its permit"
    PERMITTED = "permitted", "Permit issued"
    DENIED = "denied", "Denied"
    WITHDRAWN = "withdrawn", "Withdrawn"
    CLOSED = "closed", "Closed unbuilt"


DRAFTS = (Stage.APPLICATION_DRAFT, Stage.PETITION_DRAFT)
RETURNED = (Stage.APPLICATION_RETURNED, Stage.PETITION_RETURNED)
ENDED = (Stage.PERMITTED, Stage.DENIED, Stage.WITHDRAWN, Stage.CLOSED)
OPEN = tuple(stage for stage in Stage if stage not in (*ENDED, Stage.NEW))

WHAT_NEXT: dict[str, str] = {
    Stage.APPLICATION_DRAFT: "The railroads complete the application, each signs it, and one of them files it.",
    Stage.APPLICATION_FILED: "A clerk approves the plan, returns it for amendment, or denies it.",
    Stage.APPLICATION_RETURNED: "The railroads amend the application, sign it again and file it again.",
    Stage.APPROVED: "The railroads build the plant, then petition for its inspection.",
    Stage.PETITION_DRAFT: "The railroads complete the petition, each signs it, and one of them files it.",
    Stage.PETITION_FILED: "A clerk sets the inspection, and every party gets notice of it.",
    Stage.PETITION_RETURNED: "The railroads amend the petition, sign it again and file it again.",
    Stage.INSPECTION_SET: "The inspector visits the plant and logs the three findings.",
    Stage.REPAIR: "The railroads make the repairs and report them. A clerk then sets a new inspection.",
    Stage.REPAIRED: "A clerk sets a new inspection, and every party gets notice of it.",
    Stage.PASSED: "A clerk issues the permit. Until then this plant gives no new right to cross without stopping.",
    Stage.PERMITTED: "This case is complete. The permit's own page says whether it is still in force.",
    Stage.DENIED: "This case is over. The railroads may start a new filing.",
    Stage.WITHDRAWN: "This case is over. The railroads may start a new filing.",
    Stage.CLOSED: "This case is over, and its approval has lapsed. The railroads may apply again.",
}

TONES: dict[str, str] = {
    **dict.fromkeys(Stage, "waiting"),
    **dict.fromkeys((*DRAFTS, Stage.WITHDRAWN, Stage.CLOSED), "plain"),
    **dict.fromkeys((*RETURNED, Stage.REPAIR), "caution"),
    Stage.PERMITTED: "clear",
    Stage.DENIED: "stop",
}
