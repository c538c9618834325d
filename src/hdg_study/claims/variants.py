"""A variant is a claim with some of its keys replaced. It has no part in the claim's verdict."""

from hdg_study.planning.cases import Config

VARIANTS = FINER, OTHER_MESHES, REREAD = ("finer", "other_meshes", "reread")


def variants(claim: Config) -> dict[str, Config]:
    return {name: {**claim, **claim[name]} for name in VARIANTS if name in claim}
