"""The commands that put a rule to work."""

from pathlib import Path
from typing import Annotated, Any

import typer

from gametoolkit import InputError
from gametoolkit.kit import Dialect, Result, Summary, number_list

from .... import roadsign
from .options import LongWork, RealModel
from .setting import Setting, by_block


def simulate(
    setting: Setting,
    work: LongWork,
    model: RealModel = None,
    trials: Annotated[
        int | None,
        typer.Option(help="Reads of each kind. Default: 20,000."),
    ] = None,
    seed: Annotated[int | None, typer.Option(help="Makes the run repeatable.")] = None,
) -> Result:
    """Play the equilibrium on real words, beside the prediction.

    gametoolkit roadsign simulate golay:23 --noise 0.05 --weights 100,100,200,10
    """
    results = []
    for game, _ in setting.blocks():
        with work.compute() as compute:
            solution = roadsign.solve(game, model, compute=compute)
        result = roadsign.simulate(solution, trials, seed=seed)
        results.append(Summary([repr(game), result], {"code": game.code.name} | result.as_dict()))
    return by_block(results)


def inspect(
    rule: Annotated[Path, typer.Argument(metavar="RULE", help="A file from 'solve --save'.")],
    dialect: Dialect,
    word: Annotated[
        list[str] | None,
        typer.Option(help="A received word: '1 0 3', 1,0,3, 103 or 0x1f02. Repeatable."),
    ] = None,
    words: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A file with a word on each row.")
    ] = None,
    errors: Annotated[
        list[str] | None,
        typer.Option(help="Your own reader's error counts, such as 0,2,1; -1 if it failed."),
    ] = None,
    length: Annotated[
        int | None, typer.Option(help="With --errors: the block's length, if there are two shapes.")
    ] = None,
    seed: Annotated[
        int | None, typer.Option(help="For tests only: a predictable coin defeats the rule.")
    ] = None,
) -> Result:
    """Apply a saved rule to received words or error counts.

    gametoolkit roadsign inspect rule.json --errors 0,2,-1
    """
    from ....codes.families.word_files import parse_word, read_words
    from ...deploy.inspection import Inspection, inspect_words

    detector = roadsign.Detector.load(rule, seed)
    if bool(word or words) == bool(errors):
        raise InputError("give either words (--word, --words) or error counts (--errors)")
    if errors:
        numbers = number_list("--errors", ",".join(errors))
        counts: list[Any] = [int(each) if each.is_integer() else each for each in numbers]
        return Inspection(detector.inspect_counts(counts, length), detector)
    alphabet_size = detector.blocks[0].code.alphabet_size
    received = [parse_word(text, alphabet_size) for text in word or []]
    lengths = [block.code.length for block in detector.blocks]
    received += read_words(words, alphabet_size, lengths, dialect) if words else []
    return inspect_words(detector, received)
