"""From a judge's name to the judge. Only the one that is asked for is imported, which keeps the start quick."""

from pathlib import Path

from eigenword.judges.loaded_pack import LoadedPack
from eigenword.judges.protocol import Judge


def judge_named(loaded: LoadedPack, name: str) -> Judge:
    """`name` is one of `loaded.names`."""
    match name:
        case "combined":
            from eigenword.judges.combined.judge import CombinedJudge

            return loaded.get(CombinedJudge)
        case "differential" | "powers":
            from eigenword.judges.differential.judge import DifferentialJudge, PowersJudge

            return loaded.get(PowersJudge) if name == "powers" else loaded.get(DifferentialJudge)
        case "weighted":
            from eigenword.judges.weighted.judge import WeightedJudge

            return loaded.get(WeightedJudge)
        case "net":
            from eigenword.judges.net.judge import NetJudge

            return loaded.get(NetJudge)
        case "ngram":
            from eigenword.judges.ngram.judge import NgramJudge

            return loaded.get(NgramJudge)
        case "tags":
            from eigenword.judges.tags.judge import TagsJudge

            return loaded.get(TagsJudge)
    raise KeyError(name)


def choose_judge(loaded: LoadedPack, name: str | None, deep: bool = False, model: Path | None = None) -> Judge:
    """The judge of that name, or else the second opinion if `deep`, or else the pack's default."""
    if deep and name is None:
        from eigenword.judges.deep.judge import DeepJudge

        return DeepJudge(loaded, model)
    return judge_named(loaded, name or loaded.names[0])
